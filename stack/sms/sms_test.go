package sms

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"coresim/internal/testkit/fixture"
	"coresim/stack/internal/enum"
)

var (
	alice = International("15550100123")
	noon  = time.Date(2031, 12, 24, 12, 34, 56, 0, time.UTC)
	hi    = UserData{Payload: []byte("Hi")}
)

const (
	aliceOctets = " 0b 91 5155100021f3 " // 11 digits, international ISDN, swapped with a filler
	noonOctets  = " 132142 214365 00 "   // date, time and zone, swapped
	hiOctets    = " 02 c834 "            // two septets, packed
)

func zoned(minutes int) time.Time {
	return time.Date(2031, 12, 24, 12, 34, 56, 0, time.FixedZone("", minutes*60))
}

func valid(v Validity) *Submit { return &Submit{To: alice, Validity: v, UserData: hi} }

var vectors = []struct {
	name   string
	tpdu   TPDU
	octets string
}{
	{"submit", &Submit{Reference: 7, To: alice, UserData: hi}, "01 07" + aliceOctets + "00 00" + hiOctets},
	{"submit with flags", &Submit{To: alice, Protocol: ProtocolType0, StatusReport: true, RejectDuplicates: true, ReplyPath: true}, "a5 00" + aliceOctets + "40 00 00"},
	{"short code", &Submit{To: Address{TypeUnknown, PlanISDN, "*12#"}}, "01 00 04 81 1ab2 00 00 00"},
	{"relative validity", valid(Validity{Format: ValidityRelative, Period: 4 * day}), "11 00" + aliceOctets + "00 00 aa" + hiOctets},
	{"absolute validity", valid(Validity{Format: ValidityAbsolute, Until: noon}), "19 00" + aliceOctets + "00 00" + noonOctets + hiOctets},
	{"single shot", valid(Validity{Format: ValidityEnhanced, SingleShot: true}), "09 00" + aliceOctets + "00 00 40000000000000" + hiOctets},
	{"enhanced seconds", valid(Validity{Format: ValidityEnhanced, Period: 30 * time.Second}), "09 00" + aliceOctets + "00 00 021e0000000000" + hiOctets},
	{"enhanced clock", valid(Validity{Format: ValidityEnhanced, Period: 3723 * time.Second}), "09 00" + aliceOctets + "00 00 03102030000000" + hiOctets},
	{"enhanced relative", valid(Validity{Format: ValidityEnhanced, Period: 5 * week}), "09 00" + aliceOctets + "00 00 01c50000000000" + hiOctets},
	{"deliver", &Deliver{From: alice, Time: noon, UserData: hi}, "04" + aliceOctets + "00 00" + noonOctets + hiOctets},
	{"deliver with flags", &Deliver{From: alice, Time: noon, More: true, StatusReport: true, LoopPrevention: true, ReplyPath: true}, "a8" + aliceOctets + "00 00" + noonOctets + "00"},
	{"name counted in semi-octets", &Deliver{From: Alphanumeric("Test"), Time: noon}, "04 07 d0 d4f29c0e 00 00" + noonOctets + "00"},
	{"UTC+2", &Deliver{From: alice, Time: zoned(120)}, "04" + aliceOctets + "00 00 132142 214365 80 00"},
	{"UTC-2", &Deliver{From: alice, Time: zoned(-120)}, "04" + aliceOctets + "00 00 132142 214365 88 00"},
	{"UTC+5:45", &Deliver{From: alice, Time: zoned(345)}, "04" + aliceOctets + "00 00 132142 214365 32 00"},
	{"UTC-9:30", &Deliver{From: alice, Time: zoned(-570)}, "04" + aliceOctets + "00 00 132142 214365 8b 00"},
	{
		"text on a septet boundary",
		&Deliver{From: alice, Time: noon, UserData: UserData{Header: []Element{{ElementConcatenation, []byte{9, 2, 1}}}, Payload: []byte("Hi")}},
		// 7 septets of header and 2 of text; "H" is shifted by one fill bit.
		"44" + aliceOctets + "00 00" + noonOctets + "09 050003090201 90 69",
	},
	{
		"data with ports",
		&Deliver{From: alice, Time: noon, UserData: UserData{CodingBinary, []Element{{ElementPorts16, []byte{0x3e, 0x80, 0, 0}}}, []byte{0xca, 0xfe}}},
		"44" + aliceOctets + "00 04" + noonOctets + "09 0605043e800000 cafe",
	},
	{"status report", &StatusReport{Reference: 7, Recipient: alice, Time: noon, Discharged: noon, Status: StatusExpired}, "06 07" + aliceOctets + noonOctets + noonOctets + "46"},
	{
		"status report with text",
		&StatusReport{Recipient: alice, Time: noon, Discharged: noon, Protocol: 0x41, UserData: hi, More: true, ForCommand: true},
		"22 00" + aliceOctets + noonOctets + noonOctets + "00 07 41 00" + hiOctets,
	},
	{"submit acknowledged", &SubmitReport{Time: noon}, "01 00" + noonOctets},
	{"submit refused", &SubmitReport{Failure: FailureDuplicate, Time: noon}, "01 c5 00" + noonOctets},
	{"delivery acknowledged", &DeliverReport{UserData: hi}, "00 06 00" + hiOctets},
	{"delivery refused", &DeliverReport{Failure: FailureMemoryFull}, "00 d3 00"},
	{"command", &Command{Reference: 8, Type: CommandDelete, Number: 7, To: alice, StatusReport: true}, "22 08 00 02 07" + aliceOctets + "00"},
}

func checkDecode(t *testing.T, b []byte, want TPDU) {
	t.Helper()
	got, err := Decode(b, want.Direction())
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
		t.Errorf("%x: %v\n%s", b, err, diff)
	}
}

func TestVectors(t *testing.T) {
	for _, v := range vectors {
		t.Run(v.name, func(t *testing.T) {
			want := fixture.Hex(v.octets)
			if got, err := Encode(v.tpdu); err != nil || !bytes.Equal(got, want) {
				t.Errorf("got %x, %v; want %x", got, err, want)
			}
			checkDecode(t, want, v.tpdu)
			if _, err := Decode(want[:len(want)-1], v.tpdu.Direction()); !errors.Is(err, errInvalid) && v.name != "delivery refused" {
				t.Errorf("cut short: %v", err)
			}
		})
	}
}

func TestWhatOthersSend(t *testing.T) {
	for octets, want := range map[string]TPDU{
		"00 d3": &DeliverReport{Failure: FailureMemoryFull}, // phase 2
		"01 c0": &SubmitReport{Failure: FailureCentreBusy},
		"07" + aliceOctets + "00 00" + noonOctets + hiOctets + "ff": &Deliver{From: alice, Time: noon, UserData: hi}, // reserved type, padding
		"04" + aliceOctets + "00 00 132013 214365 00" + hiOctets:    &Deliver{From: alice, UserData: hi},             // 31 February
		"04 04 91 21f3 00 00 132142 2143f5 00 00":                   &Deliver{From: International("123"), Time: noon.Add(-6 * time.Second)},
		"06 00" + aliceOctets + noonOctets + noonOctets + "00 ffff": &StatusReport{Recipient: alice, Time: noon, Discharged: noon},
		"09 00" + aliceOctets + "00 00 82001e00000000" + hiOctets:   valid(Validity{Format: ValidityEnhanced, Period: 30 * time.Second}),
		"41 00" + aliceOctets + "00 04 05 03000901 aa":              &Submit{To: alice, UserData: UserData{Coding: CodingBinary, Payload: []byte{0xaa}}}, // broken header
	} {
		checkDecode(t, fixture.Hex(octets), want)
	}
}

func TestBadOctets(t *testing.T) {
	for octets, want := range map[string]string{
		"":                                       "no octets",
		"03":                                     "TP-MTI at offset 0",
		"01 00 15 91":                            "TP-DA at offset 2",
		"01 00" + aliceOctets + "00 00 a1":       "TP-UDL at offset 12",
		"01 00" + aliceOctets + "00 00 05 c834":  "TP-UD at offset 13",
		"41 00" + aliceOctets + "00 04 02 0500":  "TP-UDHL at offset 13",
		"41 00" + aliceOctets + "00 00 01 00":    "TP-UDHL at offset 13",
		"09 00 00 81 00 00 07000000000000 00":    "TP-VP at offset 6",
		"09 00 00 81 00 00 83808080808080 00":    "TP-VP at offset 6",
		"02 00 00 00 00" + aliceOctets + "ff 00": "TP-CDL",
	} {
		if _, err := Decode(fixture.Hex(octets), FromMobile); !errors.Is(err, errInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", octets, err, want)
		}
	}
}

func TestBadValues(t *testing.T) {
	for i, test := range []struct {
		tpdu TPDU
		want error
	}{
		{&Submit{To: International("+1555")}, errInvalid},
		{&Submit{To: International(strings.Repeat("1", 21))}, ErrTooLong},
		{&Submit{To: Address{Type: 8}}, errInvalid},
		{&Deliver{From: Alphanumeric("Привет")}, errInvalid},
		{&Deliver{From: Alphanumeric("0123456789€")}, ErrTooLong},
		{&Deliver{UserData: UserData{Payload: make([]byte, 161)}}, ErrTooLong},
		{&Deliver{UserData: UserData{Payload: []byte("é")}}, errInvalid},
		{&Deliver{UserData: UserData{Coding: CodingUCS2, Payload: make([]byte, 142)}}, ErrTooLong},
		{&Deliver{UserData: UserData{Header: []Element{{1, make([]byte, 256)}}}}, ErrTooLong},
		{valid(Validity{Format: ValidityRelative, Period: 64 * week}), ErrTooLong},
		{valid(Validity{Format: ValidityEnhanced, Period: -1}), errInvalid},
		{valid(Validity{Format: 4}), errInvalid},
		{&DeliverReport{Failure: 1}, errInvalid},
		{&Command{Data: make([]byte, 157)}, ErrTooLong},
	} {
		if b, err := Encode(test.tpdu); !errors.Is(err, test.want) {
			t.Errorf("case %d: got %x, %v; want %v", i, b, err, test.want)
		}
	}
}

func TestRelativeValidityRoundsUp(t *testing.T) {
	for period, want := range map[time.Duration]byte{
		time.Second: 0, 5 * time.Minute: 0, 6 * time.Minute: 1, 12 * time.Hour: 143, 12*time.Hour + 1: 144,
		day: 167, day + 1: 168, 30 * day: 196, 31 * day: 197, 63 * week: 255,
	} {
		if got := new(writer).relative(period); got != want {
			t.Errorf("%v has code %d, want %d", period, got, want)
		}
	}
}

func TestExpiry(t *testing.T) {
	later := noon.Add(time.Hour)
	for v, want := range map[Validity]time.Time{
		{}: {}, {Format: ValidityEnhanced}: {}, {Format: ValidityAbsolute}: {},
		{Format: ValidityRelative, Period: time.Hour}: later, {Format: ValidityAbsolute, Until: later}: later,
	} {
		if got, ok := v.Expiry(noon); !got.Equal(want) || ok == want.IsZero() {
			t.Errorf("%+v expires at %v, %v", v, got, ok)
		}
	}
}

func TestOddZoneKeepsTheInstant(t *testing.T) {
	sent := &SubmitReport{Time: zoned(20)}
	b, _ := Encode(sent)
	checkDecode(t, b, sent)
}

func TestNames(t *testing.T) {
	for got, want := range map[string]string{
		Coding(0x0c).String():                     "gsm7",
		Coding(0x24).String():                     "binary, compressed",
		Coding(0x48).String():                     "ucs2, deleted after reading",
		Coding(0xe8).String():                     "ucs2, voicemail waiting",
		Coding(0xf6).String():                     "binary, class 2",
		CodingUCS2.WithClass(ClassFlash).String(): "ucs2, class 0",
		StatusBusy.GivenUp().String():             "busy-givenUp",
		StatusExpired.GivenUp().String():          "expired",
		Status(0x10).String():                     "0x10",
		alice.String():                            "+15550100123",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTree(t *testing.T) {
	n, err := Tree(fixture.Hex("44"+aliceOctets+"00 00 132142 214365 88 09 050003090201 9069"), ToMobile)
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"type": "SMS-DELIVER", "from.digits": "15550100123", "time": "2031-12-24T12:34:56-02:00", "part.total": "2", "text": "Hi",
	} {
		if got := n.Lookup(path); got == nil || got.Text != want {
			t.Errorf("%s is %s, want %s", path, got.Brief(), want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, v := range vectors {
		f.Add(fixture.Hex(v.octets), v.tpdu.Direction() == ToMobile)
	}
	f.Fuzz(func(t *testing.T, b []byte, toMobile bool) {
		direction := Direction(enum.Flag(toMobile, byte(ToMobile)))
		tpdu, err := Decode(b, direction)
		if _, treeErr := Tree(b, direction); (err == nil) != (treeErr == nil) {
			t.Fatalf("Decode: %v; Tree: %v", err, treeErr)
		}
		if err != nil {
			return
		}
		again, err := Encode(tpdu)
		if err != nil {
			t.Fatal(err)
		}
		// An enhanced period of more than a day is rounded up.
		if s, ok := tpdu.(*Submit); !ok || s.Validity.Format != ValidityEnhanced {
			checkDecode(t, again, tpdu)
		}
	})
}

func TestEachPartOfATreeKnowsItsOctets(t *testing.T) {
	b := fixture.Hex("31 07" + aliceOctets + "40 00 aa" + hiOctets)
	n, err := Tree(b, FromMobile)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"type": "31", "statusReport": "31", "reference": "07", "to": aliceOctets, "protocol": "40", "coding": "00", "validity": "aa", "text": "c834",
	} {
		if part := n.Get(name); !bytes.Equal(b[part.Offset:part.Offset+part.Length], fixture.Hex(want)) {
			t.Errorf("%s has %d octets from %d, want %s", name, part.Length, part.Offset, want)
		}
	}
}
