package sccp_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

func onSSN(ssn sccp.SSN) sccp.Address { return sccp.Address{RouteOnSSN: true, SSN: ssn} }

func at(pc mtp.PointCode, ssn sccp.SSN) sccp.Address {
	return sccp.Address{RouteOnSSN: true, HasPC: true, PC: pc, SSN: ssn}
}

var vectors = []struct {
	name    string
	variant mtp.Variant
	wire    string
	want    sccp.Message
}{
	{"UDT with full titles", mtp.ITU, `
		09 81 03 0b 12          # UDT, class 1 with return, pointers
		08 12 06 00 71 04 21 43 05 # title and SSN 6; type 0, E.214 odd, international; 12345
		07 12 07 00 12 04 99 cb # SSN 7; E.164 even; 99, code 11, code 12
		02 aa bb`,
		sccp.Message{
			Type: sccp.UDT, Class: 1, ReturnOnError: true, Data: []byte{0xaa, 0xbb},
			Called: sccp.Address{SSN: 6, Title: sccp.E214("12345")}, Calling: sccp.Address{SSN: 7, Title: sccp.E164("99bc")},
		}},
	{"UDTS with forms 1 and 2", mtp.ITU, `
		0a 01 03 07 0d          # UDTS, no translation for this address
		04 04 83 21 f3          # form 1, no SSN; odd, national; 123 and a filler of ones
		06 0b 01 11 00 09 21    # form 2; point code 0x1101, SSN 0; type 9; 12
		01 aa`,
		sccp.Message{
			Type: sccp.UDTS, ReturnCause: 1, Data: []byte{0xaa}, CalledSpare: 0xf,
			Called:  sccp.Address{Title: sccp.Title{Form: sccp.FormNature, Nature: sccp.NatureNational, Digits: "123"}},
			Calling: sccp.Address{HasPC: true, PC: 0x1101, ZeroSSN: true, Title: sccp.Title{Form: sccp.FormType, TranslationType: 9, Digits: "12"}},
		}},
	{"XUDT with form 3 and options", mtp.ITU, `
		11 01 0f 04 08 0a 0b    # XUDT, class 1, 15 hops, pointers
		04 0c 05 63 21          # form 3; type 5, E.212, national scheme
		02 42 08                # on SSN 8
		01 aa
		12 01 05                # importance
		f5 02 01 02             # an unknown parameter
		10 04 c2 01 02 03       # first segment, class 1, two to follow; reference
		12 01 06 00             # importance again; end`,
		sccp.Message{
			Type: sccp.XUDT, Class: 1, HopCounter: 15, Calling: onSSN(8), Data: []byte{0xaa}, Importance: 5,
			Called:       sccp.Address{Title: sccp.Title{Form: sccp.FormPlan, TranslationType: 5, Plan: sccp.PlanE212, NotBCD: true, Scheme: 3, Digits: "12"}},
			Segmentation: sccp.Segmentation{First: true, InSequence: true, Remaining: 2, Reference: 0x030201},
			Optional: []sccp.Option{
				{Name: sccp.ParamImportance}, {Name: 0xf5, Value: []byte{1, 2}},
				{Name: sccp.ParamSegmentation}, {Name: sccp.ParamImportance, Value: []byte{6}},
			},
		}},
	{"LUDTS", mtp.ITU, `
		14 04 0e 0700 0800 0900 0000 # LUDTS, unequipped user, 14 hops; pointers count from their second octet
		02 42 06  02 42 07  0100 aa`,
		sccp.Message{Type: sccp.LUDTS, ReturnCause: 4, HopCounter: 14, Called: onSSN(6), Calling: onSSN(7), Data: []byte{0xaa}}},
	{"ANSI", mtp.ANSI, `
		09 00 03 09 0e
		06 85 06 0a 11 21 03    # national, form 1, SSN 6; type 10, E.164 odd; 123
		05 c3 07 03 02 01       # national, on SSN 7, then member, cluster and network
		01 aa`,
		sccp.Message{
			Type: sccp.UDT, Data: []byte{0xaa},
			Called:  sccp.Address{National: true, SSN: 6, Title: sccp.Title{Form: sccp.FormPlan, TranslationType: 10, Plan: sccp.PlanE164, Digits: "123"}},
			Calling: sccp.Address{National: true, RouteOnSSN: true, HasPC: true, PC: 0x010203, SSN: 7},
		}},
	{"international address in an ANSI network", mtp.ANSI, `09 00 03 07 09  04 43 02 01 06  02 42 07  01 aa`,
		sccp.Message{Type: sccp.UDT, Called: at(0x102, 6), Calling: onSSN(7), Data: []byte{0xaa}}},
	{"China", mtp.China, `09 00 03 08 0a  05 43 03 02 01 06  02 42 07  01 aa`,
		sccp.Message{Type: sccp.UDT, Called: at(0x010203, 6), Calling: onSSN(7), Data: []byte{0xaa}}},
	{"CR", mtp.ITU, `
		01 010203 02 02 04      # CR, source reference, class 2, pointers
		02 42 fc
		04 02 42 fb  0f 01 aa  00 # calling party, data, end`,
		sccp.Message{
			Type: sccp.CR, Source: 0x030201, Class: 2, Called: onSSN(252), Calling: onSSN(251), Data: []byte{0xaa},
			Optional: []sccp.Option{{Name: sccp.ParamCalling}, {Name: sccp.ParamData}},
		}},
	{"RLSD with only an end mark", mtp.ITU, `04 010000 020000 03 01 00`,
		sccp.Message{Type: sccp.RLSD, Destination: 1, Source: 2, ReleaseCause: 3, Optional: []sccp.Option{}}},
	{"DT2", mtp.ITU, `07 010000 0a 0d 01 01 aa # P(S) 5; P(R) 6 and more`,
		sccp.Message{Type: sccp.DT2, Destination: 1, SendSequence: 5, ReceiveSequence: 6, More: true, Data: []byte{0xaa}}},
	{"AK", mtp.ITU, `08 010000 0c 07`, sccp.Message{Type: sccp.AK, Destination: 1, ReceiveSequence: 6, Credit: 7}},
	{"ED", mtp.ITU, `0b 010000 01 01 aa`, sccp.Message{Type: sccp.ED, Destination: 1, Data: []byte{0xaa}}},
	{"RSR", mtp.ITU, `0d 010000 020000 09`, sccp.Message{Type: sccp.RSR, Destination: 1, Source: 2, ResetCause: 9}},
}

func TestVectors(t *testing.T) {
	for _, v := range vectors {
		wire := fixture.Hex(v.wire)
		if got, err := sccp.Parse(wire, v.variant); err != nil || !cmp.Equal(got, v.want) {
			t.Errorf("%s: %v\n%s", v.name, err, cmp.Diff(v.want, got))
		}
		if got, err := v.want.Append([]byte{0xee}, v.variant); err != nil || !bytes.Equal(got[1:], wire) {
			t.Errorf("%s: written as %x, %v; want ee%x", v.name, got, err, wire)
		}
	}
}

func TestParseErrorsNameFieldAndOffset(t *testing.T) {
	for wire, want := range map[string]string{
		"":                                  "message type at offset 0",
		"15":                                "message type at offset 0",
		"05 010000 0200":                    "source local reference at offset 4",
		"09 00 00":                          "pointer to called party address at offset 2",
		"09 00 03 40 07 024206 024207 01aa": "pointer to calling party address at offset 3",
		"09 00 03 05 07 024206 024207 02aa": "data at offset 11: its length is 2",
		"09 00 03 05 07 024306 024207 01aa": "called party address at offset 6: its indicator",
		"09 00 03 05 07 024206 021607 01aa": "calling party address at offset 9: global title indicator 5",
		"09 00 03 03 05 00 024207 01aa":     "called party address at offset 6: it has no address indicator",
		"03 010000 00 09":                   "pointer to optional part at offset 5",
		"03 010000 00 01 0f":                "data at offset 7: the message ends",
		"03 010000 00 01 12 02 0000 00":     "importance at offset 8: it has 2 octets",
		"03 010000 00 01" + strings.Repeat("f000", 33): "more than 32 optional",
	} {
		_, err := sccp.Parse(fixture.Hex(wire), mtp.ITU)
		if _, ok := errors.AsType[*sccp.ParseError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", wire, err, want)
		}
	}
}

func TestAppendRefusesWhatCannotBeWritten(t *testing.T) {
	segmented := []sccp.Option{{Name: sccp.ParamSegmentation}}
	for want, m := range map[string]sccp.Message{
		"message type 0":               {},
		"has no optional part":         {Type: sccp.UDT, Optional: segmented},
		"data: too long: 256":          {Type: sccp.UDT, Data: make([]byte, 256)},
		"pointer cannot reach":         {Type: sccp.XUDT, Data: make([]byte, 255), Optional: segmented},
		"segmentation: 16":             {Type: sccp.XUDT, Segmentation: sccp.Segmentation{Remaining: 16}, Optional: segmented},
		"point code 16384":             {Type: sccp.UDT, Called: at(1<<14, 6)},
		`"+49" has a character`:        {Type: sccp.UDT, Calling: sccp.Address{Title: sccp.E164("+49")}},
		"need a global title form":     {Type: sccp.UDT, Called: sccp.Address{Title: sccp.Title{Digits: "1"}}},
		"source local reference: 1677": {Type: sccp.RLC, Source: 1 << 24},
	} {
		if _, err := m.Append(nil, mtp.ITU); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestManagementVectors(t *testing.T) {
	for _, c := range []struct {
		variant mtp.Variant
		wire    string
		want    sccp.Management
	}{
		{mtp.ITU, "03 06 0201 00", sccp.Management{Type: sccp.SST, SSN: 6, PC: 0x102}},
		{mtp.ITU, "06 01 0201 00 04", sccp.Management{Type: sccp.SSC, SSN: 1, PC: 0x102, Congestion: 4}},
		{mtp.ANSI, "fd 07 030201 02", sccp.Management{Type: sccp.SBR, SSN: 7, PC: 0x010203, Multiplicity: 2}},
	} {
		wire := fixture.Hex(c.wire)
		if got, err := sccp.ParseManagement(wire, c.variant); err != nil || got != c.want {
			t.Errorf("%s: %+v, %v", c.wire, got, err)
		}
		if got, err := c.want.Append(nil, c.variant); err != nil || !bytes.Equal(got, wire) {
			t.Errorf("%s: written as %x, %v", c.wire, got, err)
		}
		for n := range wire {
			if _, err := sccp.ParseManagement(wire[:n], c.variant); err == nil {
				t.Errorf("%x was read", wire[:n])
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, v := range vectors {
		f.Add(fixture.Hex(v.wire), uint8(v.variant))
	}
	f.Fuzz(func(t *testing.T, wire []byte, n uint8) {
		variant := mtp.Variant(n % 3)
		if m, err := sccp.ParseManagement(wire, variant); err == nil {
			if _, err := m.Append(nil, variant); err != nil {
				t.Fatal(err)
			}
		}
		m, err := sccp.Parse(wire, variant)
		if err != nil {
			return
		}
		again, err := m.Append(nil, variant)
		if errors.Is(err, sccp.ErrTooLong) {
			return // parts that overlapped, or lay in another order, can outgrow a pointer
		}
		if second, parseErr := sccp.Parse(again, variant); err != nil || parseErr != nil || !cmp.Equal(m, second) {
			t.Fatalf("%x became %x: %v, %v\n%s", wire, again, err, parseErr, cmp.Diff(m, second))
		}
	})
}
