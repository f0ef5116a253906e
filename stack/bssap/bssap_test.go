package bssap

import (
	"bytes"
	"encoding/hex"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/fixture"
)

var (
	home    = Cell{MCC: "001", MNC: "01", LAC: 100, ID: 1}
	abroad  = Cell{MCC: "999", MNC: "123", LAC: 200, ID: 258}
	imsi    = IMSI("001010000000001")
	key     = []byte{0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8}
	command = RadioCommand{BCCH: 871, NCC: 5, BCC: 3, Channel: 1, Timeslot: 2, Training: 3, Frequency: 513, Reference: 42, Power: 5}
	circle  = Estimate{0x10, 0x40, 0, 0, 0x40, 0, 0, 0x14}
	deliver = []byte{0x04, 0x02, 0x91, 0x21, 0, 0, 0x13, 0x21, 0x42, 0x21, 0x43, 0x65, 0, 2, 0xc8, 0x34} // "Hi" from +12
	submit  = []byte{0x01, 7, 0x02, 0x91, 0x21, 0, 0, 2, 0xc8, 0x34}                                     // "Hi" to +12
)

const (
	homeOctets    = " 05 08 00 00f110 0064 0001 "    // identifier, length, whole CGI, PLMN, LAC, CI
	abroadOctets  = " 05 08 00 993921 00c8 0102 "    // the MNC's third digit is in the second octet
	imsiOctets    = " 08 09 10100000000010 "         // length, first digit with odd and type 1, digits
	commandOctets = " 17 09 062b eb67 0a6201 2a 05 " // RR Handover Command: cell, channel, reference, power
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func carrying(m Message) *ConnectionOrientedInformation {
	return &ConnectionOrientedInformation{APDU: must(NewAPDU(m))}
}

func generic(name, octets string) *Generic {
	b := fixture.Hex(octets)
	return &Generic{b[0], name, b[1:]}
}

// vector is a message, its frame, and what tshark must read in it.
type vector struct {
	le      bool
	message Message
	octets  string
	read    map[string]string
}

var vectors = []vector{
	{false, generic("Handover Required", "11 04010c 1b 1a09 01 00c80102 00c80003"),
		"00 10 11 04010c 1b 1a09 01 00c80102 00c80003", map[string]string{"gsm_a.bssmap.cell_ci": "0x0102,0x0003", "gsm_a.bssmap.cause": "0x0c"}},
	{false, &HandoverRequest{Channel: SpeechChannel(), Encryption: Encryption{1<<1 | 1<<3, key}, Classmark: PlainClassmark(), Serving: home, Target: abroad, Cause: new(CauseBetterCell), IMSI: &imsi},
		"00 37 10 0b03010801 0a09 0a a1a2a3a4a5a6a7a8 1203531802" + homeOctets + abroadOctets + "04010c 08" + imsiOctets,
		map[string]string{"e212.imsi": string(imsi), "gsm_a.bssmap.cell_lac": "0x0064,0x00c8", "gsm_a.A5_3_algorithm_sup": "1", "gsm_a.SM_cap": "1"}},
	{false, &HandoverRequest{
		Channel: SpeechChannel(), Encryption: Encryption{Permitted: NoCiphering}, Classmark: Classmark{0x33}, Target: home,
		Serving: Cell{CellServiceArea, "001", "01", 7, 9}, Other: []Element{{idCircuit, []byte{0, 33}}, {idSpeechVersion, []byte{1}}, {0x7f, []byte{1, 2, 3, 4}}},
	}, "00 29 10 0b03010801 0a0101 1d33 05080b00f11000070009 010021" + homeOctets + "4001 7f01020304", nil},
	{false, &HandoverRequestAcknowledge{Command: must(command.Layer3())}, "00 0c 12" + commandOctets, nil},
	// tshark opens the command above only on a connection whose cell it knows, so here it is bare.
	{false, &GenericDTAP{Octets: must(command.Layer3())}, "01 00 09 062b eb67 0a6201 2a 05", map[string]string{
		"gsm_a.rr.bcch_arfcn": "871", "gsm_a.rr.ncc": "5", "gsm_a.rr.bcc": "3", "gsm_a.rr.timeslot": "2",
		"gsm_a.rr.training_sequence": "3", "gsm_a.rr.single_channel_arfcn": "513", "gsm_a.rr.ho_ref_val": "42",
	}},
	{false, generic("Handover Command", "13"+commandOctets+abroadOctets), "00 16 13" + commandOctets + abroadOctets, nil},
	{false, &HandoverDetect{}, "00 01 1b", nil},
	{false, &HandoverComplete{Other: []Element{{idRRCause, []byte{0}}}}, "00 03 14 1500", nil},
	{false, &HandoverFailure{Cause: CauseNoRadioResource}, "00 04 16 040121", nil},
	{false, &HandoverPerformed{Cause: CauseBetterCell, Cell: home}, "00 0e 17 04010c" + homeOctets, nil},
	{false, &ClearRequest{Cause: 0xf001}, "00 05 22 0402f001", nil},
	{false, generic("Clear Command", "20 040109"), "00 04 20 040109", nil},
	{false, &Generic{Type: 0x58, Name: "Classmark Request"}, "00 01 58", nil},
	{false, &PerformLocationRequest{IMSI: new(IMSI("00101000000001"))}, "00 0e 2b 440100 0808 01101000000000f1", nil},

	{false, &Disconnect{Clearing: Clearing{Cause: CallNormalClearing}}, "01 00 05 03 25 02e090", map[string]string{"gsm_a.dtap.cause": "0x10"}},
	{false, &Release{Transaction: Transaction{2, true}}, "01 00 02 a3 2d", map[string]string{"gsm_a.dtap.tio": "2", "gsm_a.dtap.ti_flag": "1"}},
	{false, &ReleaseComplete{Transaction{ID: 9}, &Clearing{Cause: CallUserBusy, Origin: OriginLocalNetwork}, nil, 2}, "01 00 07 7389 aa 0802e291", map[string]string{"gsm_a.dtap.tie": "9"}},
	{false, &CPData{Relay: &RPData{ToMobile: true, Reference: 5, Centre: "15550", TPDU: deliver}},
		"01 03 1c 09 01 19 01 05 04915155f0 00 10" + hex.EncodeToString(deliver), map[string]string{"gsm_sms.sms_text": "Hi", "gsm_a.dtap.cld_party_bcd_num": "15550"}},
	{false, &CPData{Relay: &RPData{Reference: 5, Centre: "1555", CentreType: 0x81, TPDU: submit}},
		"01 03 15 09 01 12 00 05 00 03815155 0a" + hex.EncodeToString(submit), map[string]string{"gsm_sms.tp-da": "12"}},
	{false, &CPData{Relay: &RPAck{ToMobile: true, Reference: 5}}, "01 03 05 09 01 02 03 05", nil},
	{false, &CPData{Relay: &RPError{Reference: 5, Cause: RPMemoryFull, TPDU: []byte{0, 0xd3, 0}}},
		"01 03 0c 09 01 09 04 05 0116 4103 00d300", map[string]string{"gsm_a.rp.cause": "22", "gsm_sms.tp-fcs": "0xd3"}},
	{false, &CPData{Relay: &RPMemoryAvailable{6}}, "01 03 05 09 01 02 06 06", map[string]string{"gsm_a.rp.msg_type": "0x06"}},
	{false, &CPAck{Transaction{Reply: true}}, "01 03 02 89 04", nil},
	{false, &GenericDTAP{linkSMS, []byte{0x09, 0x10, 0x16}}, "01 03 03 09 10 16", map[string]string{"gsm_a.dtap.cp_cause": "22"}},
	{false, &GenericDTAP{Octets: []byte{0x03, 0x4f}}, "01 00 02 03 4f", nil},

	{true, &PerformLocationRequest{
		Cell: &home, Client: new(ClientEmergency), Priority: new(PriorityHighest),
		QoS:  &QoS{Horizontal: Accuracy{true, 20}, ResponseTime: ResponseDelayTolerant, Altitude: true},
		APDU: new(must(NewAPDU(&TALayer3{TimingAdvance: 7}))), IMSI: &imsi,
	}, "00 2b 2b 440100" + homeOctets + "480130 430100 3e04 01940080 490004 01 0d0107 00" + imsiOctets, map[string]string{
		"gsm_bssmap_le.lcsClientType.clientCategory": "0x03", "gsm_bssmap_le.lcsQos.horizontalAccuracy": "0x14",
		"gsm_bssmap_le.lcsQos.responseTimeCategory": "0x02", "gsm_bsslap.ta": "0x07", "e212.imsi": string(imsi),
	}},
	{true, &PerformLocationResponse{Estimate: &circle, Positioning: &Positioning{{MethodUplinkTimeDifference, UsageFailed}, {MethodTimingAdvance, UsageUsed}}},
		"00 10 2d 4508 1040000040000014 4603 00 40 03", map[string]string{"gsm_a.gad.uncertainty_code": "20", "gsm_bssmap_le.pos_data.pos_method": "0x08,0x00"}},
	{true, &PerformLocationResponse{Cause: &LCSCause{LCSMethodFailure, 6}}, "00 05 2d 47020506", map[string]string{"gsm_bssmap_le.diagnosticValue": "0x06"}},
	{true, &PerformLocationAbort{Cause: LCSCause{Value: LCSAborted}}, "00 04 2e 470107", nil},
	{true, carrying(&TARequest{}), "00 06 2a 490002 01 01", map[string]string{"gsm_bsslap.msg_type": "1"}},
	{true, carrying(&TAResponse{Cell: 258, TimingAdvance: 63}), "00 0b 2a 490007 01 02 090102 013f", map[string]string{"gsm_bsslap.ta": "0x3f", "gsm_a.bssmap.cell_ci": "0x0102"}},
	{true, carrying(&UTDOARequest{}), "00 06 2a 490002 01 11", map[string]string{"gsm_bsslap.msg_type": "17"}},
	{true, carrying(&UTDOAResponse{Channel: ChannelDescription{0x0b, 0x20, 0x07}, Cell: Cell{Form: CellInArea, LAC: 100, ID: 2}}),
		"00 11 2a 49000d 01 12 100b2007 24050100640002", map[string]string{"gsm_a.rr.timeslot": "3", "gsm_a.rr.single_channel_arfcn": "7", "gsm_a.bssmap.cell_lac": "0x0064"}},
	{true, &ConnectionlessInformation{Source: LMUElement("0010112"), Destination: NetworkElement{Area: Cell{Form: CellArea, LAC: 100}}, APDU: &APDU{ProtocolLLP, []byte{1}}},
		"00 12 3a 4a0506000111f2 4a03050064 4900020201", nil},
	{true, carrying(&Reject{Cause: LAPProcedureNotSupported}), "00 08 2a 490004 01 0a 1802", map[string]string{"gsm_bsslap.msg_type": "10", "gsm_bsslap.cause": "2"}},
	{true, carrying(&Abort{Cause: 6}), "00 08 2a 490004 01 0c 1806", map[string]string{"gsm_bsslap.msg_type": "12", "gsm_bsslap.cause": "6"}},
	{true, &Reset{Cause: CauseEquipmentFailure}, "00 04 30 040120", nil},
	{true, &ResetAcknowledge{}, "00 01 31", nil},
}

func protocolOf(le bool) *protocol {
	if le {
		return bssmapLE
	}
	return bssmap
}

func checkEqual(t *testing.T, want, got any, err error) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestVectors(t *testing.T) {
	for _, v := range vectors {
		t.Run(Name(v.message), func(t *testing.T) {
			encode, decode := Encode, Decode
			if v.le {
				encode, decode = EncodeLE, DecodeLE
			}
			want := fixture.Hex(v.octets)
			if got, err := encode(v.message); err != nil || !bytes.Equal(got, want) {
				t.Errorf("got %x, %v; want %x", got, err, want)
			}
			got, err := decode(want)
			checkEqual(t, v.message, got, err)
		})
	}
}

func TestInnerMessages(t *testing.T) {
	m, err := APDU{ProtocolBSSLAP, fixture.Hex("02 090102 013f 1402aabb")}.Message()
	checkEqual(t, &TAResponse{258, 63, []Element{{0x14, []byte{0xaa, 0xbb}}}}, m, err)
	hopping := RadioCommand{Channel: 2, Hopping: true, Frequency: 63<<6 | 1, Rest: []byte{0xd0}}
	for _, want := range []RadioCommand{command, hopping} {
		got, err := must(want.Layer3()).RadioCommand()
		checkEqual(t, want, got, err)
	}
	if _, err := (APDU{ProtocolLLP, []byte{1}}).Message(); !errors.Is(err, errInvalid) {
		t.Error(err)
	}
	if _, err := (RadioCommand{BCCH: 1024}).Layer3(); !errors.Is(err, errInvalid) {
		t.Error(err)
	}
}

func TestWhatOthersSend(t *testing.T) {
	for octets, want := range map[string]Message{
		"00 0e 17" + homeOctets + "04010c": &HandoverPerformed{Cause: CauseBetterCell, Cell: home}, // out of order
		"00 0a 22 040109 f001aa 040101":    &ClearRequest{0x09, []Element{{0xf0, []byte{0xaa}}, {idCause, []byte{1}}}},
		"00 07 2b 440100 050107":           &PerformLocationRequest{Other: []Element{{idCell, []byte{7}}}}, // a bad optional element
		"00 03 ee 0102":                    &Generic{Type: 0xee, Body: []byte{1, 2}},
		"01 80 08 03 65 03608090 1c00":     &Disconnect{Clearing: Clearing{Cause: CallNormalClearing}, Rest: []byte{0x1c, 0}, Sequence: 1}, // numbered, with a recommendation
	} {
		got, err := Decode(fixture.Hex(octets))
		checkEqual(t, want, got, err)
	}
}

func TestBadOctets(t *testing.T) {
	for octets, want := range map[string]string{
		"00 00":                           "hold no message",
		"02 01 21":                        "discriminator at offset 0",
		"00 05 21":                        "length at offset 1",
		"01 00 00":                        "protocol discriminator at offset 3",
		"00 01 22":                        "Clear Request: cause is missing",
		"00 03 22 0400":                   "Clear Request: cause at offset 3",
		"00 04 22 040180":                 "cause at offset 3",
		"00 02 1b f0":                     "element 0xf0 at offset 3",
		"00 03 2a 4900":                   "apdu at offset 3",
		"00 08 17 04010c 05020100":        "cell at offset 6",
		"01 00 04 03 25 01e0":             "Disconnect: cause at offset 5",
		"01 03 05 09 01 02 07 00":         "relay type at offset 6",
		"01 03 08 09 01 03 040501 16 00":  "CP-DATA: cause at offset 9",
		"01 03 08 09 01 05 0105 00 00 00": "service centre at offset 8",
	} {
		_, err := Decode(fixture.Hex(octets))
		if !errors.Is(err, errInvalid) && !errors.Is(err, errMissing) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", octets, err, want)
		}
	}
}

func TestBadValues(t *testing.T) {
	for want, m := range map[string]Message{
		"message is missing":      nil,
		"not a message of BSSMAP": &TARequest{},
		"channel: invalid":        &HandoverRequest{},
		"there is no key":         &HandoverRequest{Channel: SpeechChannel(), Encryption: Encryption{Permitted: 1 << 1}},
		`MNC "1"`:                 &HandoverPerformed{Cell: Cell{MCC: "001", MNC: "1"}},
		"neither 7 bits":          &ClearRequest{Cause: 0x80},
		`IMSI "0010x0001"`:        &PerformLocationRequest{IMSI: new(IMSI("0010x0001"))},
		"cannot have 256 octets":  &HandoverRequestAcknowledge{Command: make(Layer3, 256)},
		"a frame holds 255":       &HandoverRequestAcknowledge{Command: make(Layer3, 255)},
		"rrCause":                 &HandoverComplete{Other: []Element{{ID: idRRCause}}},
		"transaction":             &CPAck{Transaction{ID: 128}},
		"relay message":           &CPData{},
		"service centre":          &CPData{Relay: &RPData{}},
	} {
		if b, err := Encode(m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %x, %v; want %q", b, err, want)
		}
	}
	if _, err := EncodeLE(&PerformLocationRequest{}); !errors.Is(err, errMissing) {
		t.Errorf("a request without a cell: %v", err)
	}
	if _, err := EncodeLE(&HandoverDetect{}); !errors.Is(err, errInvalid) {
		t.Errorf("handover in BSSAP-LE: %v", err)
	}
	if _, err := NewAPDU(&Reset{}); !errors.Is(err, errInvalid) {
		t.Errorf("BSSMAP in BSSLAP: %v", err)
	}
}

func TestTree(t *testing.T) {
	payloads := Payloads{
		Shape: func([]byte) *tree.Node { return tree.NewString("", "a shape") },
		TPDU:  func(_ []byte, toMobile bool) *tree.Node { return tree.NewBool("", toMobile) },
	}
	var all strings.Builder
	for _, v := range vectors {
		show := Tree
		if v.le {
			show = TreeLE
		}
		all.WriteString(must(show(fixture.Hex(v.octets), payloads)).Flow())
	}
	for _, octets := range []string{"00 0c 53 0a09 02 a1a2a3a4a5a6a7a8", "00 06 53 0a09 02 a1a2", "00 07 52 1a04 02000100", "00 04 03 040221", "00 01 1b  00 0c 53 0a09 02 a1a2a3a4a5a6a7a8"} {
		all.WriteString(must(Tree(fixture.Hex(octets), Payloads{})).Flow())
	}
	for _, want := range []string{
		"target: {mcc: 999, mnc: 123, lac: 200, ci: 258}, cause: betterCell, imsi: 001010000000001",
		"permitted: [A5/1, A5/3]", "sac: 9", "{element: callID, value: 01020304}", "arfcn: 513, reference: 42",
		"{message: Connect Acknowledge,", "centre: 15550, tpdu: true", "estimate: a shape",
		"apdu: {message: TA Response, cell: 258, timingAdvance: 63}", "diagnostic: qosNotAttainable",
		"{message: Clear Command, elements: [{element: cause, value: callControl}]}",
		"{element: cells, value: [{lac: 200, ci: 258}, {lac: 200, ci: 3}]}", "{element: cells, value: 02000100}", "{element: cause, value: 0221}",
		"{message: Cipher Mode Command, elements: [{element: encryption,",
		"{message: Handover Detect, next: {message: Cipher Mode Command,",
	} {
		if !strings.Contains(all.String(), want) {
			t.Errorf("no tree has %s", want)
		}
	}
	if strings.Contains(all.String(), "a1a2") {
		t.Error("a tree shows the key")
	}
}

func FuzzDecode(f *testing.F) {
	for _, v := range vectors {
		f.Add(v.le, fixture.Hex(v.octets))
	}
	f.Fuzz(func(t *testing.T, le bool, b []byte) {
		// A right length lets changes reach the inner layers.
		if b = bytes.Clone(b); len(b) > 3 && b[0] <= frameDTAP {
			b[1+b[0]] = byte(len(b)) - 2 - b[0]
		}
		p := protocolOf(le)
		if _, err := frameTree(p, b, Payloads{}); err != nil {
			return
		}
		again, err := encodeFrame(p, must(decodeFrame(p, b)))
		if err != nil {
			return // sending is stricter than receiving
		}
		if _, err := decodeFrame(p, again); err != nil {
			t.Fatalf("%x is written as %x: %v", b, again, err)
		}
	})
}

func TestEachPartOfATreeKnowsItsOctets(t *testing.T) {
	const encryption = " 0a09 0a a1a2a3a4a5a6a7a8 "
	request := fixture.Hex("00 37 10 0b03010801" + encryption + "1203531802" + homeOctets + abroadOctets + "04010c 08" + imsiOctets)
	var got []string
	for _, part := range must(Tree(request, Payloads{})).Children {
		got = append(got, hex.EncodeToString(request[part.Offset:part.Offset+part.Length]))
	}
	want := []string{"10", "0b03010801", encryption, "1203531802", homeOctets, abroadOctets, "04010c", "08" + imsiOctets}
	if strings.Join(got, ",") != strings.ReplaceAll(strings.Join(want, ","), " ", "") {
		t.Errorf("the parts have %v, want %v", got, want)
	}

	relayed := must(Encode(&CPData{Relay: &RPData{Centre: "12", TPDU: submit}}))
	reference := func([]byte, bool) *tree.Node { return tree.NewMap("", tree.NewInt("reference", 7).At(1, 1)) }
	if part := must(Tree(relayed, Payloads{TPDU: reference})).Lookup("relay.tpdu.reference"); part.Offset != len(relayed)-len(submit)+1 {
		t.Errorf("a short message's second octet is at %d of %d", part.Offset, len(relayed))
	}
}
