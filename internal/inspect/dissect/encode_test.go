package dissect

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
)

// edited encodes a message after replacing text in its JSON.
func edited(t *testing.T, m *Message, opts Options, oldAndNew ...string) ([]byte, string) {
	t.Helper()
	before := string(m.ExactTree().AppendJSON(nil))
	after := strings.NewReplacer(oldAndNew...).Replace(before)
	if after == before && oldAndNew != nil {
		t.Fatalf("%q is not in %s", oldAndNew[0], before)
	}
	for n, err := range Trees(strings.NewReader(after)) {
		if err != nil {
			t.Fatal(err)
		}
		b, warnings, err := opts.Encode(n)
		if err != nil {
			return nil, err.Error()
		}
		return b, strings.Join(warnings, "; ")
	}
	return nil, "no tree"
}

func TestEditsGetTheirLengths(t *testing.T) {
	whole := func(called, argument string) string {
		return transfer(3, udt(vlr, called, begin("0a", request("0103"), invoking(2, argument))))
	}
	const numbers = "8103 919930 0403 919920"
	long := tlv("9f63", strings.Repeat("aa", 128))
	sayUSSD := func(argument string) string { return begin("01", request("1302"), invoking(59, argument)) }
	const ussdOctets = `"ussd-String":"aa180c3602",`
	for _, c := range []struct {
		hex           string
		edit          []string
		want, warning string
	}{
		{samples[0].hex, []string{"001010123456789", "001019"}, whole(hlr, tlv("30", "0403 000191", numbers)), ""},
		{samples[0].hex, []string{`"9901"`, `"99012"`}, whole("12 06 00 11 04 991002", updateLocationArg), ""},
		{samples[0].hex, []string{`"9902"}}}]`, `"9902"},"unknownExtension":"` + long + `"}}]`}, whole(hlr, tlv("30", "0408", imsiOctets, numbers, long)), ""},
		{samples[0].hex, []string{"001010123456789", "00"}, whole(hlr, tlv("30", "0401 00", numbers)), "UpdateLocationArg.imsi: size 1 is outside 3..8"},
		{"6280 48010a 6c8110 a10e 020101 020139 3006 0404 00010121 0000", []string{"00101012", "001019"}, "6280 48010a 6c810f a10d 020101 020139 3005 0403 000191 0000", ""},
		{"09 00 06 02 07 024207 024206 01ff", []string{`"ssn":7`, `"ssn":7,"pc":1`}, unitdata("09 00", "4206", "43 0100 07", "ff"), ""},
		// An opcode of two octets stays as long as nothing is edited.
		{begin("01", "6c09 a107 020101 02020026"), nil, begin("01", "6c09 a107 020101 02020026"), ""},
		{begin("01", "6c09 a107 020101 02020026"), []string{`"01"`, `"02"`}, begin("02", "6c08 a106 020101 020126"), ""},

		{sayUSSD(ussd), []string{"*100#", "*1#"}, sayUSSD(ussd), `ussd-String is encoded as it stands, and "decoded" does not agree with it; remove ussd-String to encode the text`},
		{sayUSSD(ussd), []string{"*100#", "*1#", ussdOctets, ""}, sayUSSD("3008 04010f 0403 aad808"), ""},
		{sayUSSD(ussd), []string{"*100#", "Ж", ussdOctets, ""}, sayUSSD("3007 040148 0402 0416"), ""},
		{moForwardSM, []string{`"Hi"`, `"Ho"`}, moForwardSM, `sm-RP-UI is encoded as it stands, and "decoded" does not agree with it`},
	} {
		if b, warning := edited(t, decodeHex(t, mtp.ITU, c.hex), Options{}, c.edit...); !bytes.Equal(b, fixture.Hex(c.want)) || warning != c.warning {
			t.Errorf("%q:\n got %x (%s)\nwant %x", c.edit, b, warning, fixture.Hex(c.want))
		}
	}
}

func TestBadEditsNameTheField(t *testing.T) {
	m := decodeHex(t, mtp.ITU, samples[0].hex)
	for _, c := range [][3]string{
		{`"otid"`, `"otdi"`, `tcap: unknown field "otdi"; did you mean "otid"?`},
		{`"sls":5`, `"sls":256`, "m3ua.protocolData.sls: 256 does not fit"},
		{`"opcode":2`, `"opcode":3`, "tcap.components.0.operation: updateLocation has code 2, not 3"},
		{`Context-v3`, `Context-v2`, "tcap.dialogue.context: networkLocUpContext-v2 is 0.4.0.0.1.0.1.2, not 0.4.0.0.1.0.1.3"},
		{`"imsi"`, `"imis"`, `there is no field "imis"; did you mean "imsi"?`},
		{`"type":"UDT"`, `"type":"UDT","data":"00"`, "sccp.data: the next layer is given too"},
		{`"9902"}}}]`, `"9902"},"unknownExtension":"` + tlv("9f63", strings.Repeat("aa", 250)) + `"}}]`, "UDT, data: too long: 327 octets"},
	} {
		if b, err := edited(t, m, Options{}, c[0], c[1]); b != nil || !strings.Contains(err, c[2]) {
			t.Errorf("%.40s: got %x, %s", c[1], b, err)
		}
	}
}

func TestEncodeFromALayer(t *testing.T) {
	m := decodeHex(t, mtp.ITU, samples[0].hex)
	for layer, want := range map[Layer]string{LayerM3UA: samples[0].hex, LayerSCCP: udt(vlr, hlr, updateLocation), LayerTCAP: updateLocation, LayerMAP: updateLocationArg, LayerMTP3: ""} {
		if b, err := edited(t, m, Options{Layer: layer}); !bytes.Equal(b, fixture.Hex(want)) || (b == nil) != (err == ErrNoLayer.Error()) {
			t.Errorf("%s: got %x, %s", layer, b, err)
		}
	}
}

func TestEditsToAReassembledMessage(t *testing.T) {
	s, last := NewStream(mtp.ITU), fixture.Hex(segment(vlr, "00", "48010a"))
	s.Decode(LayerSCCP, fixture.Hex(segment(vlr, "81", "6203")))
	m := s.Decode(LayerSCCP, last)
	if b, warning := edited(t, m, Options{}); !bytes.Equal(b, last) || warning != "" {
		t.Errorf("unedited: %x, %s", b, warning)
	}
	if b, warning := edited(t, m, Options{}, `"0a"`, `"0b0c"`); !bytes.Equal(b, last) || !strings.Contains(warning, "--layer tcap") {
		t.Errorf("as a segment: %x, %s", b, warning)
	}
	if b, warning := edited(t, m, Options{Layer: LayerTCAP}, `"0a"`, `"0b0c"`); !bytes.Equal(b, fixture.Hex(begin("0b0c"))) || warning != "" {
		t.Errorf("as TCAP: %x, %s", b, warning)
	}
}

func TestTrees(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`{"a":1}`)
	for text, want := range map[string]string{
		"{\"a\":1}\n\n{\n\"b\":2}": "1 {a: 1}; 3 {b: 2}; ",
		`[{"a":1},{"b":2}]`:        "1 {a: 1}; 1 {b: 2}; ",
		"\ufeff{\"a\":1}":          "1 {a: 1}; ",
		utf16:                      "1 {a: 1}; ",
		"{}\n{\n\"a\":\"\xe9\"}":   "1 {}; line 3: " + notOurJSON + ": it is not in UTF-8",
		"{\"a\":\"\x83\\\x83\"}":   "line 1: " + notOurJSON + ": it is not in UTF-8",
		" ":                        "there is no JSON",
		"{}\n{\n\"a\":":            "1 {}; line 3: the JSON is cut short",
		"{}\n{\n\"a\":1,\n}":       "1 {}; line 4: this is not the JSON",
	} {
		var got string
		for n, err := range Trees(strings.NewReader(text)) {
			if err != nil {
				got += err.Error()
			} else {
				got += fmt.Sprintf("%d %s; ", n.Line, n.Flow())
			}
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestEncodeTakesFloatsAndBoundsObjects(t *testing.T) {
	for text, want := range map[string]string{
		`{"m3ua":{"type":"BEAT","aspID":7.0}}`:                                    "01000303000000100011000800000007<nil>",
		`{"m3ua":{"type":"BEAT","aspID":7.5}}`:                                    "m3ua.aspID: 7.5 is not a whole number",
		`{"m3ua":{` + strings.Repeat(`"info":"",`, maxFields) + `"type":"BEAT"}}`: "m3ua: an object is limited to 1000 fields",
	} {
		n := new(tree.Node)
		if err := n.UnmarshalJSON([]byte(text)); err != nil {
			t.Fatal(err)
		}
		if b, _, err := Encode(n); fmt.Sprintf("%x%v", b, err) != want {
			t.Errorf("%.40s: got %x, %v", text, b, err)
		}
	}
}

func FuzzEncode(f *testing.F) {
	for _, c := range samples {
		f.Add(decodeHex(f, c.variant, c.hex).Tree().AppendJSON(nil))
	}
	f.Add([]byte(`{"map":{"kind":"arg","opcode":60,"argument":{"ussd-DataCodingScheme":"0f","decoded":"a"}}}`))
	f.Add([]byte(`{"reassembled":{"data":"00","tcap":{"type":"end","dtid":"01"}},"tcap":{"data":"e200"}}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		for n, err := range Trees(bytes.NewReader(text)) {
			if err != nil {
				return
			}
			if b, _, err := Encode(n); err != nil && b != nil {
				t.Fatalf("got %x and %v", b, err)
			}
		}
	})
}
