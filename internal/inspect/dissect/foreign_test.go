package dissect

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

func captureOf(link int, frames ...string) []byte {
	file := pcapHeader(link)
	for _, frame := range frames {
		file = append(file, pcapRecord(frame)...)
	}
	return file
}

func readAll(t *testing.T, in []byte, opts Options) (source *Source, messages []*Message) {
	t.Helper()
	source, err := Open(bytes.NewReader(in), opts)
	if err != nil {
		t.Fatal(err)
	}
	for m, err := source.Next(); err == nil; m, err = source.Next() {
		messages = append(messages, m)
	}
	return source, messages
}

// dataBetween is an M3UA DATA with SCCP between two point codes.
func dataBetween(opc, dpc int, data string) string {
	return adaptation("0101", suaTLV("0210", fmt.Sprintf("%08x %08x 03020005", opc, dpc), data))
}

func TestTheVariantIsFound(t *testing.T) {
	ansi := udt("89 07 0a 9920", "89 06 0a 9910", updateLocation)
	wide := udt("13 060504 07 001204 9920", "13 030201 06 001204 9910", updateLocation)
	for _, c := range []struct {
		want mtp.Variant
		hex  string
	}{
		{mtp.ITU, udt("13 0100 07 001204 9920", "0b 0200 06 00 9910", updateLocation)},
		{mtp.ITU, transfer(3, udt("92 07 001204 9920", "92 06 001204 9910", updateLocation))}, // with the national bit
		{mtp.ITU, "03 82 3f 83 02400050" + udt(vlr, hlr, updateLocation)},                     // MTP2, as long as a 24-bit label
		{mtp.ANSI, ansi},
		{mtp.ANSI, transfer(3, ansi)},
		{mtp.ANSI, "83 030201 060504 1f" + ansi + "00000000000000"},
		{mtp.ANSI, "83 82 3f 83 030201 060504 1f" + ansi},
		{mtp.ANSI, dataBetween(0x040506, 0x010203, udt("8b 07 060504 0a 9920", "85 06 00 12 9910", updateLocation))},
		{mtp.ANSI, adaptation("0101", suaTLV("0002", "83 030201 060504 1f", ansi))},
		{mtp.China, wide},
		{mtp.China, dataBetween(0x040506, 0x010203, wide)},
		{mtp.China, "83 030201 060504 0f" + udt(vlr, hlr, updateLocation)},
		{mtp.Japan, "03 aa0a bb0b 00" + udt(vlr, hlr, updateLocation)},
		{mtp.Japan, dataBetween(0xcaaa, 2, udt("13 aaca 07 001204 9920", hlr, updateLocation))},
	} {
		source, got := readAll(t, fmt.Appendf(nil, "%x", fixture.Hex(c.hex)), Options{})
		const want = "9902/VLR -> 9901/HLR  #1  begin: updateLocation"
		if m := got[0]; m.variant != c.want || !strings.HasPrefix(m.String(), want) || source.Advice() != "" {
			t.Errorf("%s: read as %v, not %v: %v. %s", c.hex, m.variant, c.want, m, source.Advice())
		}
	}
}

func TestTheVariantMayBeInDoubt(t *testing.T) {
	// To ITU a subsystem and digits; to ANSI a point code and fewer digits.
	either := udt("8a 07 00 99200010", "8a 06 00 99100010", updateLocation)
	source, got := readAll(t, fixture.Hex(either), Options{})
	if !source.AddressesInDoubt() || !strings.Contains(source.Advice(), "--variant") || got[0].Tree().Get(fieldDoubt) == nil {
		t.Errorf("there is no doubt about\n%v", got[0].Tree())
	}
	if source, _ = readAll(t, fixture.Hex(either), Options{VariantGiven: true}); source.Advice() != "" {
		t.Error(source.Advice())
	}

	// Nothing in the first message tells the length of its label.
	file := captureOf(141, "84 030201 060504 0f 0102030405", "83 030201 060504 0f"+udt(vlr, hlr, updateLocation))
	if source, got = readAll(t, file, Options{Complete: true}); got[0].Label.DPC != 0x010203 || source.Advice() != "" {
		t.Errorf("%v: %s", got[0], source.Advice())
	}
	if source, _ = readAll(t, file, Options{}); source.AddressesInDoubt() || !strings.Contains(source.Advice(), "the point codes are shown as itu") {
		t.Errorf("as it arrives: %q", source.Advice())
	}
}

func TestACaptureMayMixVariants(t *testing.T) {
	itu, ansi := transfer(3, udt(vlr, hlr, updateLocation)), dataBetween(0x040506, 0x010203, udt("89 07 0a 9920", "89 06 0a 9910", updateLocation))
	_, got := readAll(t, captureOf(1, overSCTP(3, itu, itu+"00", ansi, itu+"01")), Options{Complete: true})
	var variants []mtp.Variant
	for _, m := range got {
		variants = append(variants, m.variant)
	}
	if want := []mtp.Variant{mtp.ITU, mtp.ITU, mtp.ANSI, mtp.ITU}; !slices.Equal(variants, want) {
		t.Errorf("got %v", variants)
	}
}

func TestOlderAndOtherCarriersAgreeWithTshark(t *testing.T) {
	t.Parallel()
	mtp3 := "83 02400050" + udt(vlr, hlr, updateLocation)
	for _, c := range []struct {
		preference string
		file       []byte
		fields     map[string]string // tshark's, and ours
	}{
		{"sua.version:RFC 3868", captureOf(1, overSCTP(4, connectionless(suaTLV("010b", updateLocation)))), map[string]string{
			"sua.source.global_title_digits": "sua.source.title.digits", "sua.destination.point_code": "sua.destination.pc",
			"sua.source.ssn": "sua.source.ssn", "sua.protocol_class_class": "sua.protocolClass.class", "e212.imsi": argument + ".imsi",
		}},
		{"m3ua.version:Internet Draft version 7", captureOf(1, overSCTP(3, adaptation("0101", suaTLV("0082", "3f", mtp3)))), map[string]string{
			"mtp3.opc": "mtp3.opc", "e212.imsi": argument + ".imsi",
		}},
		{"mtp2.use_extended_sequence_numbers:TRUE", captureOf(140, fmt.Sprintf("0181 0281 %02x00", size(mtp3))+mtp3), map[string]string{
			"mtp3.dpc": "mtp3.dpc", "e212.imsi": argument + ".imsi",
		}},
	} {
		path := filepath.Join(t.TempDir(), "in.pcap")
		if err := os.WriteFile(path, c.file, 0o600); err != nil {
			t.Fatal(err)
		}
		var names []string
		for name := range c.fields {
			names = append(names, name)
		}
		theirs := tshark.Read(t, path, tshark.Options{Preferences: []string{c.preference}}, names...)[0]
		_, got := readAll(t, c.file, Options{})
		for name, ours := range c.fields {
			if n := got[0].Tree().Lookup(ours); n == nil || n.Text != theirs.Field(name) {
				t.Errorf("%s is %q, and ours %v", name, theirs.Field(name), n)
			}
		}
	}
}

func TestSUASegmentsAreReassembled(t *testing.T) {
	whole := fmt.Sprintf("%x", fixture.Hex(updateLocation))
	first := connectionless(suaTLV("0117", "81000005"), suaTLV("010b", whole[:30]))
	last := connectionless(suaTLV("0117", "00000005"), suaTLV("010b", whole[30:]))
	want := []string{"99102/VLR -> 101/HLR CLDT segment, 1 to follow", "99102/VLR -> 101/HLR #1 begin: updateLocation IMSI 001010123456789"}
	if diff := cmp.Diff(want, readLines(fixture.Hex(first, last), Options{})); diff != "" {
		t.Error(diff)
	}
}

var modemTalks = func() map[string][]string {
	in, out := fmt.Sprintf("%X", fixture.Hex("07 91 9919000009f0", deliver)), fmt.Sprintf("%X", fixture.Hex("00", submit))
	const got, sent = "SMS-DELIVER from 1234: Ж", "SMS-SUBMIT to 1234: Hi"
	return map[string][]string{
		"AT+CMGR=1\r\n+CMGR: 0,,17\r\n" + in + "\r\n\r\nOK\r\n": {got},
		`+CMT: "Bob",17` + "\n" + in[:30] + "\n" + in[30:]:      {got},
		"+CMT: ,17 " + in: {got},
		"+CMGL: 1,1,,17\n" + in + "\n+CMGL: 2,3,,11\n" + out + "\nOK":       {got, sent},
		"AT+CMGS=11\n> " + out + "\x1a\n+CMGS: 7\nOK":                       {sent},
		`12:00:01 modem: <-- '<CR><LF>+CMT: ,17<CR><LF>` + in + "<CR><LF>'": {got},
		in + "\n" + out:    {got, sent},
		in[:len(in)-2]:     {"SMS (malformed)"},
		"+CMGR: 0,,17\nOK": {"the modem's answer has no PDU; that is the line of hex after +CMGR, +CMGL, +CMT or +CDS"},
		`+CMGR: "REC READ","+1234",,"26/01/02,03:04:05+08"` + "\n00480065006C006C": {"the modem is in text mode; after AT+CMGF=0 it gives PDUs"},
	}
}()

func TestTalksWithAModem(t *testing.T) {
	for talk, want := range modemTalks {
		if diff := cmp.Diff(want, readLines([]byte(talk), Options{})); diff != "" {
			t.Errorf("%q: %s", talk, diff)
		}
	}
}

func TestACellIdentityWithoutItsWrapper(t *testing.T) {
	const cell, area = "cellGlobalIdOrServiceAreaIdFixedLength: {lac: 100, ci: 7}", "laiFixedLength: {lac: 100}"
	for identity, c := range map[string]struct {
		want    string
		remarks int
	}{
		"83 07 00f110 0064 0007": {cell, 1}, "a3 07 00f110 0064 0007": {cell, 1}, "83 05 00f110 0064": {area, 1}, "a3 07 8105 00f110 0064": {area, 0},
	} {
		m := decodeHex(t, mtp.ITU, finish("01", answering(71, tlv("30", tlv("30", tlv("a0", identity))))))
		got := m.Tree().Lookup(result + ".subscriberInfo.locationInformation.cellGlobalIdOrServiceAreaIdOrLAI")
		if err := tree.Match(fixture.YAML(t, c.want), got); err != nil || len(m.breaches) != c.remarks {
			t.Errorf("%s: %v in\n%v", identity, err, m.Tree())
		}
		var atNode gsmmap.AnyTimeInterrogationRes
		if _, err := gsmmap.Decode(m.Components[0].Parameter, &atNode); err != nil {
			t.Fatalf("%s: %v", identity, err)
		}
		read := atNode.SubscriberInfo.LocationInformation.CellGlobalIDOrServiceAreaIDOrLAI
		if octets := slices.Concat([]byte(read.CellGlobalIDOrServiceAreaIDFixedLength), read.LAIFixedLength); len(octets) == 0 || !bytes.HasSuffix(fixture.Hex(identity), octets) {
			t.Errorf("%s: a node reads %x", identity, octets)
		}
		checkMessage(t, m)
	}
}

func TestStrayOctetsAfterABareParameter(t *testing.T) {
	p, _ := ParseParameter("updateLocation", "arg", 0)
	m := p.Decode(fixture.Hex(updateLocationArg, "0000"))
	if m.Err != nil || m.Tree().Lookup("map.trailing") == nil {
		t.Error(m.Tree())
	}
	checkMessage(t, m)
}

// TestPointCodesDoNotMislead tries labels and sequence numbers at random, since some look like another layer's start.
func TestPointCodesDoNotMislead(t *testing.T) {
	random, rounds, doubts := rand.New(rand.NewPCG(1, 2)), 2000, 0
	for range rounds {
		v := allVariants[random.IntN(len(allVariants))]
		pc := func() mtp.PointCode { return mtp.PointCode(random.Uint32()) & v.MaxPointCode() }
		label := mtp.Message{SI: mtp.ServiceSCCP, NI: mtp.Network(random.IntN(4)), OPC: pc(), DPC: pc(), SLS: uint8(random.IntN(16))}
		address := func(pc mtp.PointCode, ssn sccp.SSN) sccp.Address {
			title := sccp.E164(fmt.Sprint(100_000_000_000 + random.Int64N(899_999_999_999)))
			return []sccp.Address{
				{SSN: ssn, Title: title}, {SSN: ssn, Title: title, HasPC: true, PC: pc}, {RouteOnSSN: true, SSN: ssn, HasPC: true, PC: pc},
			}[random.IntN(3)].In(v)
		}
		sent := sccp.Message{Type: sccp.UDT, Called: address(label.DPC, sccp.SSNHLR), Calling: address(label.OPC, sccp.SSNVLR), Data: fixture.Hex(updateLocation)}
		label.Data, _ = sent.Append(nil, v)
		b, _ := encodeMTP3(&label, v)
		switch random.IntN(3) {
		case 0:
			b = append([]byte{byte(random.Uint32()), byte(random.Uint32()), 63}, b...)
		case 1:
			b, _ = m3ua.AppendData(nil, label, m3ua.Envelope{})
		}
		m := Options{}.newStream().Decode(Guess(b), b)
		if m.doubt.rivals != nil {
			doubts++
		} else if m.SCCP == nil || m.SCCP.Called != sent.Called || m.SCCP.Calling != sent.Calling || m.Label.OPC != label.OPC {
			t.Errorf("%x of %v is read as %s of %v: %v", b, v, m.outer, m.variant, m)
		}
	}
	if doubts > rounds/1000 {
		t.Errorf("%d of %d are in doubt", doubts, rounds)
	}
}
