package dissect

import (
	"fmt"
	"strings"
	"testing"

	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
)

// The messages of these tests are put together in hex, without the project's encoders.

func size(s string) int { return len(fixture.Hex(s)) }

// tlv is a BER element.
func tlv(tag string, content ...string) string {
	all := strings.Join(content, "")
	if size(all) > 127 {
		tag += "81"
	}
	return tag + lv(all)
}

func lv(s string) string { return fmt.Sprintf("%02x%s", size(s), s) }

func begin(otid string, rest ...string) string {
	return tlv("62", tlv("48", otid), strings.Join(rest, ""))
}

func proceed(otid, dtid string, rest ...string) string {
	return tlv("65", tlv("48", otid), tlv("49", dtid), strings.Join(rest, ""))
}

func finish(dtid string, rest ...string) string {
	return tlv("64", tlv("49", dtid), strings.Join(rest, ""))
}

func dialoguePortion(pdu string) string {
	return tlv("6b", tlv("28", "0607 00118605010101", tlv("a0", pdu)))
}

// request opens a dialogue in the context 0.4.0.0.1.0.n.v, given as two octets.
func request(context string) string {
	return dialoguePortion(tlv("60", tlv("a1", "0607 0400000100"+context)))
}

func invoking(code int, argument string) string {
	return tlv("6c", tlv("a1", fmt.Sprintf("020101 0201%02x", code), argument))
}

func answering(code int, result string) string {
	return tlv("6c", tlv("a2", "020101", tlv("30", fmt.Sprintf("0201%02x", code), result)))
}

// titled is an ITU address: route on an international E.164 title with an even number of digits.
func titled(ssn, digits string) string { return "12" + ssn + "00 12 04" + digits }

var hlr, vlr, otherVLR = titled("06", "9910"), titled("07", "9920"), titled("07", "9930")

// unitdata is a UDT or UDTS, which start with their type and their class or cause.
func unitdata(start, called, calling, data string) string {
	return fmt.Sprintf("%s 03 %02x %02x", start, 3+size(called), 3+size(called+calling)) + lv(called) + lv(calling) + lv(data)
}

func udt(from, to, data string) string { return unitdata("09 80", to, from, data) }

// segment is an XUDT whose segmentation starts with the given octet: 80 for the first, plus how many follow.
func segment(from, first, data string) string {
	pointers := fmt.Sprintf("04 %02x %02x %02x", 4+size(hlr), 4+size(hlr+from), 4+size(hlr+from+data))
	return "11 81 0f" + pointers + lv(hlr) + lv(from) + lv(data) + "10 04" + first + "010000 00"
}

// transfer is an M3UA DATA from point code 1 to 2.
func transfer(si int, data string) string {
	padding := -size(data) & 3
	return fmt.Sprintf("01000101 %08x 0210 %04x 00000001 00000002 %02x 02 00 05", 24+size(data)+padding, 16+size(data), si) +
		data + strings.Repeat("00", padding)
}

func suaTLV(tag string, content ...string) string {
	value := strings.Join(content, "")
	return fmt.Sprintf("%s %04x", tag, 4+size(value)) + value + strings.Repeat("00", -size(value)&3)
}

// adaptation is a message of SUA or M3UA, of a class and type.
func adaptation(kind string, parameters ...string) string {
	body := strings.Join(parameters, "")
	return fmt.Sprintf("0100 %s %08x", kind, 8+size(body)) + body
}

var suaVLR = suaTLV("0102", "0001 0005", suaTLV("8001", "00000004 05 00 01 04 990102"), suaTLV("8003", "00000007"))

// connectionless is a CLDT from a VLR's title to an HLR's point code.
func connectionless(rest ...string) string {
	return adaptation("0701", suaTLV("0006", "00000007"), suaTLV("0115", "00000081"), suaVLR,
		suaTLV("0103", "0002 0003", suaTLV("8002", "00000065"), suaTLV("8003", "00000006")), suaTLV("0116", "00000000"), strings.Join(rest, ""))
}

// referring opens a USSD dialogue with a destination reference.
func referring(destination string) string {
	open := tlv("be", tlv("28", "0607 04000001010101", tlv("a0", tlv("a0", tlv("80", destination)))))
	return dialoguePortion(tlv("60", "a109 0607 04000001001302", open))
}

const reference = "tcap.dialogue.user-information.0.map-DialoguePDU.map-open.destinationReference"

const (
	imsiOctets        = "00010121436587f9" // 001010123456789
	updateLocationArg = "3014 0408" + imsiOctets + "8103 919930 0403 919920"
)

var updateLocation = begin("0a", request("0103"), invoking(2, updateLocationArg))

func decodeHex(t testing.TB, v mtp.Variant, text string) *Message {
	t.Helper()
	b := fixture.Hex(text)
	layer := Guess(b, v)
	if layer == "" || layer == LayerMAP {
		t.Fatalf("%x is guessed as %q", b, layer)
	}
	return NewStream(v).Decode(layer, b)
}

// The paths of the first component's parameter.
const argument, result = "tcap.components.0.argument", "tcap.components.0.result"

const (
	// To 1234, in the default alphabet: "Hi".
	submit = "01 07 04912143 00 00 02 c834"
	// From 1234, on 2 January 2026 at 03:04:05 UTC+2, in UCS-2: "Ж".
	deliver = "04 04912143 00 08 62102030405080 02 0416"
	// "*100#" in packed septets.
	ussd = "300a 04010f 0405 aa180c3602"
)

var moForwardSM = begin("01", request("1503"), invoking(46, tlv("30", "8403 919950 8203 919960", tlv("04", submit))))

var samples = []struct {
	name         string
	variant      mtp.Variant
	hex, summary string
	has          string // YAML that the tree must match
}{
	{"every layer", mtp.ITU, transfer(3, udt(vlr, hlr, updateLocation)), "begin: updateLocation", `{
		m3ua.protocolData: {opc: 1, dpc: 2, ni: 2, sls: 5}, sccp: {called: {ssn: 6, digits: 9901}, returnOnError: true},
		tcap: {otid: 0a, dialogue.context: networkLocUpContext-v3}, ` + argument + `: {imsi: 001010123456789, vlr-Number: 9902}}`},
	{"ITU label", mtp.ITU, "83 02400050" + udt(vlr, hlr, updateLocation), "begin: updateLocation", "mtp3: {dpc: 2, opc: 1, sls: 5, ni: 2}"},
	// National; subsystem and point code, in that order; title with a translation type.
	{"ANSI", mtp.ANSI, "83 030201 060504 1f" + udt("c3 07 060504", "89 06 0a 2143", updateLocation), "begin: updateLocation",
		"{variant: ansi, mtp3: {dpc: 66051, opc: 263430, sls: 31}, sccp: {calling: {ssn: 7, pc: 263430}, called: {ssn: 6, translationType: 10, digits: 1234}}}"},
	{"24 bits", mtp.China, "83 030201 060504 0f" + udt("43 060504 07", "43 030201 06", updateLocation), "begin: updateLocation",
		"sccp: {calling: {ssn: 7, pc: 263430}, called: {ssn: 6, pc: 66051}}"},
	{"16 bits", mtp.Japan, "03 aaca bb0b 05" + udt("43 bb0b 07", "43 aaca 06", updateLocation), "begin: updateLocation",
		"{variant: japan, mtp3: {dpc: 51882, opc: 3003, sls: 5}, sccp.called: {ssn: 6, pc: 51882}}"},

	{"MTP2", mtp.ITU, "83 82 3f 83 02400050" + udt(vlr, hlr, updateLocation), "begin: updateLocation", "{mtp2: {bsn: 3, bib: 1, fsn: 2}, mtp3.dpc: 2}"},
	{"extended MTP2", mtp.ITU, "0181 0281 0900 85 02400050 0100 10 00", "ISUP RLC releaseComplete", "{mtp2: {extended: true, bsn: 257, fsn: 258}, mtp3.opc: 1}"},
	{"link status", mtp.ITU, "ff ff 01 01", "MTP2 link status: normal alignment", "mtp2.data: 01"},
	{"fill-in with check bits", mtp.ITU, "ff ff 00 ffff", "MTP2 fill-in", "mtp2.checkBits: true"},
	{"SUA", mtp.ITU, connectionless(suaTLV("010b", updateLocation)), "begin: updateLocation", `sua: {type: CLDT, routingContext: [7],
		protocolClass: {class: 1, returnOnError: 1}, source: {title.digits: 99102, ssn: 7}, destination: {pc: 101, ssn: 6}}`},
	{"draft 8 of SUA", mtp.ITU, connectionless(suaTLV("0003", updateLocation)), "begin: updateLocation", "sua.userData.tag: 3"},
	{"SUA's return", mtp.ITU, adaptation("0702", suaTLV("0106", "00000101"), suaVLR, suaTLV("010b", updateLocation)),
		"returned (no translation for this specific address): begin: updateLocation", "sua.cause: {type: 1, value: 1}"},
	{"SUA's connection", mtp.ITU, adaptation("0801", suaTLV("0104", "00000009"), suaTLV("0103", "00020001", suaTLV("8003", "000000fe")), suaTLV("010b", "000121")),
		"BSSAP CORE: clearComplete", "sua.userData.decoded.message: Clear Complete"},
	{"draft 5 of M3UA", mtp.ITU, adaptation("0101", suaTLV("0003", "83 02400050", udt(vlr, hlr, updateLocation))), "begin: updateLocation", "{m3ua.draft: 5, mtp3.dpc: 2}"},
	{"draft 6 of M3UA", mtp.ITU, adaptation("0101", suaTLV("0001", "00000004"), suaTLV("0003", "3f 83 02400050", udt(vlr, hlr, updateLocation))),
		"begin: updateLocation", "{m3ua: {draft: 6, networkAppearance: 4, draftProtocolData.lengthIndicator: 3f}, mtp3.dpc: 2}"},
	{"draft 7 of M3UA", mtp.ITU, adaptation("0101", suaTLV("0081", "83 02400050", udt(vlr, hlr, updateLocation))), "begin: updateLocation", "m3ua.draft: 7"},
	{"a draft's DUNA", mtp.ITU, adaptation("0201", suaTLV("0083", "00000007")), "M3UA DUNA: point code 7", "m3ua.affected.0.pc: 7"},

	{"a modem's delivery", mtp.ITU, "05 91 99190010" + deliver, "SMS-DELIVER from 1234: Ж", "sms: {serviceCentre: 99910001, decoded.text: Ж}"},
	{"a modem's submission", mtp.ITU, "00" + submit, "SMS-SUBMIT to 1234: Hi", `sms.serviceCentre.digits: ""`},
	{"a PDU from a card", mtp.ITU, "07 91 9919000009f0" + submit + "ffff", "SMS-SUBMIT to 1234: Hi", "sms.decoded.trailing: ffff"},
	{"a TPDU alone", mtp.ITU, "01 00 0b919919100000f1 00 00 02 c834", "SMS-SUBMIT to 99910100001: Hi", "sms.serviceCentre: null"},
	{"a status report", mtp.ITU, "00 06 07 04912143 62102030405080 62102030406080 00", "SMS-STATUS-REPORT about 1234: delivered", "sms.decoded.reference: 7"},

	{"stray octets at every layer", mtp.ITU, transfer(3, udt(vlr, hlr, updateLocation+"0000")+"0102030405") + "ffffffffff", "begin: updateLocation",
		"{m3ua.trailing: ffffffffff, sccp.trailing: 0102030405, tcap.trailing: 0000, error: null}"},
	{"stray octets after SUA", mtp.ITU, connectionless(suaTLV("010b", updateLocation)) + "00", "begin: updateLocation", "sua.trailing: 00"},
	{"stray octets after management", mtp.ITU, udt("4201", "4201", "03 06 0700 00 0000"), "SST: SSN 6 at point code 7", "scmg.trailing: 0000"},
	{"stray octets after BSSMAP", mtp.ITU, udt("42fe", "42fe", "0001 31 2b"), "BSSAP UDT: resetAcknowledge", "sccp.decoded: {message: Reset Acknowledge, trailing: 2b}"},
	{"a bare IMSI as the reference", mtp.ITU, begin("01", referring("82"+imsiOctets[2:])), "begin", reference + ".imsi: 281010123456789"},
	{"a reference of the same length", mtp.ITU, begin("01", referring("91"+imsiOctets[2:])), "begin", reference + ": {plan: isdn, digits: 1010123456789}"},

	{"M3UA error", mtp.ITU, "01000000 00000010 000c0008 00000019", "M3UA ERR: invalid routing context", "m3ua.errorCode: 25"},
	{"DUNA", mtp.ITU, "01000201 00000014 0012000c 00000007 00000008", "M3UA DUNA: point code 7 and 1 more", "m3ua.affected.1.pc: 8"},
	{"registration", mtp.ITU, "01000901 00000024 0207001c 020a0008 00000001 020b0008 00000009 7fff0005 aa000000", "M3UA REG REQ",
		"m3ua.routingKey: {localKeyID: 1, destination.pc: 9, unknown.value: aa}"},
	{"subsystem test", mtp.ITU, udt("4201", "4201", "03 06 0700 00"), "SST: SSN 6 at point code 7", "scmg: {ssn: 6, pc: 7}"},
	{"returned", mtp.ITU, unitdata("0a 01", vlr, hlr, updateLocation), "returned (no translation for this specific address): begin: updateLocation", "sccp.returnCause: 1"},
	{"check bits left on", mtp.ITU, udt(vlr, hlr, updateLocation) + "beef", "begin: updateLocation", "sccp.trailing: beef"},
	{"parameters out of order", mtp.ITU, "09 00 06 02 07 024207 024206 01ff", "SCCP UDT", "sccp: {called.ssn: 6, calling.ssn: 7, data: ff}"},

	{"ISUP", mtp.ITU, transfer(5, "0100 10 00"), "ISUP RLC releaseComplete", "{m3ua.protocolData.data: 01001000, isup: {cic: 1, type: RLC}}"},
	{"CAP by its context", mtp.ITU, begin("01", request("3201"), invoking(0, "3003 800107")), "CAP begin: initialDP", "tcap.components.0.argument.serviceKey: 7"},
	{"CAP by its subsystem", mtp.ITU, udt(titled("92", "9940"), titled("08", "9920"), finish("01", invoking(22, "0402 8490"))), "CAP end: releaseCall", "tcap.components.0.argument.allCallSegments: {location: 4, value: 16}"},
	{"a subsystem of nobody's", mtp.ITU, udt("42c8", "4298", finish("01", invoking(22, "0402 8490"))), "TCAP end: operation 22", "error: null"},
	{"a gsmSCF with CAP's subsystem", mtp.ITU, udt(hlr, titled("92", "9940"), finish("01", answering(71, "3002 3000"))), "end: anyTimeInterrogation result", "error: null"},
	{"ANSI TCAP", mtp.ITU, udt(vlr, hlr, "e206 c704 00000001"), "ANSI TCAP UDT", "sccp.data: e206c70400000001"},

	{"indefinite and long lengths", mtp.ITU, "6280 48010a 6c8119 a180 020101 020139 3080 048108" + imsiOctets + "0000 0000 0000",
		"begin: restoreData", argument + ".imsi: 001010123456789"},
	{"a DEFAULT that is absent", mtp.ITU, begin("01", request("0103")), "begin", "tcap.dialogue.protocol-version: null"},
	{"a DEFAULT that is present", mtp.ITU, begin("01", dialoguePortion(tlv("60", "80020780 a109 0607 04000001000103"))), "begin", "tcap.dialogue.protocol-version: 0780"},
	{"unknown operation", mtp.ITU, begin("01", request("0103"), invoking(127, "0500")), "begin: operation 127", "tcap.components.0.bytes: 0500"},
	{"unknown extension", mtp.ITU, begin("01", request("0103"), invoking(57, tlv("30", "0408", imsiOctets, "9f6301aa"))), "begin: restoreData", argument + ".unknownExtension: 9f6301aa"},
	{"breach", mtp.ITU, begin("01", request("0103"), invoking(57, tlv("30", "0408", imsiOctets, "0401 01"))), "begin: restoreData", `breaches: ["RestoreDataArg.lmsi: size 1 is not 4"]`},
	{"version 1", mtp.ITU, begin("01", invoking(9, tlv("30", "8008", imsiOctets, "3003 0a0101"))), "begin: sendParameters", argument + ".requestParameterList: [requestAuthenticationSet]"},
	{"an old form in a new dialogue", mtp.ITU, begin("01", request("0203"), invoking(3, "0408"+imsiOctets)), "begin: cancelLocation", "tcap.components.0.mapVersion: 2"},
	{"error", mtp.ITU, finish("01", tlv("6c", tlv("a3", "020101 020108 3003 0a0100"))), "end: error roamingNotAllowed",
		"tcap.components.0.parameter.roamingNotAllowedCause: plmnRoamingNotAllowed"},
	{"reject", mtp.ITU, finish("01", tlv("6c", tlv("a4", "020101 810102"))), "end: reject mistypedParameter", "tcap.components.0.invokeID: 1"},
	{"TCAP's abort", mtp.ITU, tlv("67", "490101 4a0101"), "abort: by TCAP, unrecognizedTransactionID", "tcap.dtid: 01"},
	{"refusal", mtp.ITU, tlv("67", "490101", dialoguePortion(tlv("61", "a109 0607 04000001000102 a203 020101 a305 a103 020102"))),
		"abort: refused, context not supported (offers networkLocUpContext-v2)", "tcap.dialogue.result: reject-permanent"},
	{"user's abort", mtp.ITU, tlv("67", "490101", dialoguePortion(tlv("64", "800100", tlv("be", tlv("28", "0607 04000001010101", tlv("a0", "a403 830100")))))),
		"abort: by the user, applicationProcedureCancellation (handoverCancellation)", "tcap.dialogue.type: dialogueAbort"},

	{"submitted SMS", mtp.ITU, moForwardSM, "begin: mo-ForwardSM", argument + ".decoded: {type: SMS-SUBMIT, to.digits: 1234, text: Hi}"},
	{"delivered SMS in version 2", mtp.ITU, begin("01", request("1902"), invoking(46, tlv("30", "8008", imsiOctets, "8403 919950", tlv("04", deliver)))),
		"begin: forwardSM", argument + `.decoded: {type: SMS-DELIVER, text: Ж, time: "2026-01-02T03:04:05+02:00"}`},
	{"SMS that is none", mtp.ITU, begin("01", request("1503"), invoking(46, tlv("30", "8403 919950 8203 919960 0401 01"))),
		"begin: mo-ForwardSM", "{error: null, " + argument + ": {sm-RP-UI: 01, decoded: null}}"},
	{"USSD", mtp.ITU, begin("01", request("1302"), invoking(59, ussd)), "begin: processUnstructuredSS-Request", argument + `.decoded: "*100#"`},
	{"BSSMAP in MAP", mtp.ITU, proceed("01", "02", invoking(33, tlv("a3", tlv("30", "0a0101 0403 00011b")))),
		"continue: processAccessSignalling", argument + ".an-APDU.decoded.message: Handover Detect"},
	{"BSSMAP in SCCP", mtp.ITU, udt("42fe", "42fe", "0001 31"), "BSSAP UDT: resetAcknowledge", "sccp.decoded.message: Reset Acknowledge"},
	{"shape", mtp.ITU, finish("01", answering(83, tlv("30", "0408 10 c00000 c00000 01"))), "end: provideSubscriberLocation result",
		result + ".locationEstimate: {shape: circle, latitude: -45, longitude: -90, uncertainty: 1}"},
}
