package sms

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/testkit/fixture"
)

var repeat = strings.Repeat

func TestSplit(t *testing.T) {
	for _, test := range []struct {
		text     string
		alphabet alphabet
		sizes    []int
	}{
		{"", alphabetGSM7, []int{0}},
		{repeat("a", 160), alphabetGSM7, []int{160}},
		{repeat("a", 161), alphabetGSM7, []int{153, 8}},
		{repeat("a", 306), alphabetGSM7, []int{153, 153}},
		{repeat("€", 80), alphabetGSM7, []int{160}},
		{repeat("€", 81), alphabetGSM7, []int{152, 10}},
		{"\x1b", alphabetUCS2, []int{2}},
		{"ç`", alphabetUCS2, []int{4}},
		{repeat("я", 70), alphabetUCS2, []int{140}},
		{repeat("я", 71), alphabetUCS2, []int{134, 8}},
		{repeat("😀", 36), alphabetUCS2, []int{132, 12}},
		{"a" + repeat("😀", 35), alphabetUCS2, []int{134, 8}},
	} {
		parts, err := Split(test.text, 1)
		var sizes []int
		var joined strings.Builder
		for _, p := range parts {
			text, _ := p.Text()
			joined.WriteString(text)
			sizes = append(sizes, len(p.Payload))
		}
		if err != nil || !slices.Equal(sizes, test.sizes) || joined.String() != test.text ||
			parts[0].Coding.alphabet() != test.alphabet || inGSM7(test.text) != (test.alphabet == alphabetGSM7) {
			t.Errorf("%q: sizes %v, text %q, %v", test.text, sizes, &joined, err)
		}
	}
}

func TestSplitLimits(t *testing.T) {
	if parts, err := SplitData(make([]byte, 255*134), 1); err != nil || len(parts) != 255 {
		t.Errorf("%d parts, %v", len(parts), err)
	}
	if _, err := Split(repeat("a", 255*153+1), 1); !errors.Is(err, ErrTooLong) || !strings.Contains(err.Error(), "256 parts") {
		t.Error(err)
	}
	if _, err := Split("\xff", 1); !errors.Is(err, errInvalid) {
		t.Error(err)
	}
}

func TestStrayEscapes(t *testing.T) {
	if got := fromSeptets([]byte("\x1bA\x1b\x1bB\x1b")); got != "A B " {
		t.Errorf("got %q", got)
	}
}

// deliveries returns the parts of a text as they come out of the octets.
func deliveries(t *testing.T, text string, reference uint8) []*Deliver {
	t.Helper()
	parts, err := Split(text, reference)
	if err != nil {
		t.Fatal(err)
	}
	var list []*Deliver
	for _, p := range parts {
		b, err := Encode(&Deliver{From: alice, Time: noon, UserData: p})
		if err != nil {
			t.Fatal(err)
		}
		d, err := Decode(b, ToMobile)
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, d.(*Deliver))
	}
	return list
}

func receive(r *Reassembler, parts ...*Deliver) (texts []string) {
	for _, d := range parts {
		if m, ok := r.Add(d); ok {
			texts = append(texts, m.Text)
		}
	}
	return texts
}

func TestShuffledAndRepeatedPartsGiveEachTextOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var r Reassembler
	for round := range 80 {
		var want []string
		var parts []*Deliver
		for i, letters := range []string{"ab@€{\r", "aя😀", "😀"} {
			text := make([]rune, 161+random.IntN(400))
			for j := range text {
				text[j] = []rune(letters)[random.IntN(len([]rune(letters)))]
			}
			want = append(want, string(text))
			parts = append(parts, deliveries(t, string(text), uint8(3*round+i))...)
		}
		parts = append(parts, parts...)
		random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		got := receive(&r, parts...)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) || r.Pending() != 0 {
			t.Fatalf("round %d: %d pending, got %q", round, r.Pending(), got)
		}
	}
}

func TestReferenceUsedAgain(t *testing.T) {
	first, second := repeat("a", 200), repeat("b", 200)
	a, b := deliveries(t, first, 1), deliveries(t, second, 1)
	later := func(d *Deliver, by time.Duration) *Deliver {
		moved := *d
		moved.Time = d.Time.Add(by)
		return &moved
	}
	stranger := *b[1]
	stranger.From = Alphanumeric("Bank")
	for name, test := range map[string]struct {
		parts []*Deliver
		want  []string
	}{
		"after a whole message":   {[]*Deliver{a[0], a[1], b[0], b[1]}, []string{first, second}},
		"after a lost last part":  {[]*Deliver{a[0], b[0], b[1]}, []string{second}},
		"after a lost first part": {[]*Deliver{a[1], later(b[0], week), later(b[1], week)}, []string{second}},
		"for the same text":       {[]*Deliver{a[0], a[1], later(a[0], time.Minute), later(a[1], time.Minute)}, []string{first, first}},
		"by another sender":       {[]*Deliver{a[0], &stranger, a[1]}, []string{first}},
	} {
		if got := receive(new(Reassembler), test.parts...); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestWideReferenceAndDividedPair(t *testing.T) {
	part := func(high, number byte, payload string) *Deliver {
		return &Deliver{UserData: UserData{CodingUCS2, []Element{{ElementConcatenation16, []byte{high, 1, 2, number}}}, []byte(payload)}}
	}
	got := receive(new(Reassembler), part(1, 2, "\xde\x00"), part(2, 1, "\x00x"), part(1, 1, "\xd8\x3d"), part(1, 3, "\x00y"), part(1, 0, "\x00z"))
	if want := []string{"😀", "y", "z"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReassemblerIsBounded(t *testing.T) {
	var r Reassembler
	for reference := range uint8(maxAssemblies + 5) {
		r.Add(deliveries(t, repeat("a", 200), reference)[0])
	}
	if r.Pending() != maxAssemblies {
		t.Errorf("%d pending", r.Pending())
	}
}

func TestUSSD(t *testing.T) {
	for _, test := range []struct {
		text   string
		coding USSDCoding
		octets string
		read   string
	}{
		{"*100#", USSDGSM7, "aa180c3602", "*100#"},
		{"1234567", USSDGSM7, "31d98c56b3dd1a", "1234567"},         // CR in the seven spare bits
		{"1234567@", USSDGSM7, "31d98c56b3dd00", "1234567@"},       // which is why
		{"1234567\r", USSDGSM7, "31d98c56b3dd1a0d", "1234567\r\r"}, // a CR that is meant
		{"я😀", USSDUCS2, "044f d83dde00", "я😀"},
	} {
		coding, b, err := EncodeUSSD(test.text)
		if err != nil || coding != test.coding || !bytes.Equal(b, fixture.Hex(test.octets)) {
			t.Errorf("%q = %#x %x, %v", test.text, coding, b, err)
		}
		if got, err := DecodeUSSD(coding, b); err != nil || got != test.read {
			t.Errorf("%q reads %q, %v", test.text, got, err)
		}
	}
	for text, want := range map[string]error{
		repeat("a", 182): nil, repeat("a", 183): ErrTooLong, repeat("€", 92): ErrTooLong,
		repeat("я", 80): nil, repeat("я", 81): ErrTooLong, "": errInvalid, "\xff": errInvalid,
	} {
		if _, _, err := EncodeUSSD(text); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}

func TestUSSDCodings(t *testing.T) {
	for coding, octets := range map[USSDCoding]string{
		0x01: "c834", 0x24: "c834", 0x40: "c834", 0x80: "c834", 0xf0: "c834", 0x44: "4869", 0xf4: "4869", 0x59: "00480069",
		0x10: "657703 9906", 0x11: "6537 00480069", 0x90: "050003090201 9069", 0x98: "00 00480069",
	} {
		if got, err := DecodeUSSD(coding, fixture.Hex(octets)); err != nil || got != "Hi" {
			t.Errorf("coding %#x: %q, %v", coding, got, err)
		}
	}
	for _, coding := range []USSDCoding{0x60, 0xe0, 0x10, 0x11, 0x94} {
		if got, err := DecodeUSSD(coding, []byte{9}); !errors.Is(err, errInvalid) {
			t.Errorf("coding %#x: %q, %v", coding, got, err)
		}
	}
}

func FuzzUSSD(f *testing.F) {
	f.Add(byte(0x0f), []byte("\xaa\x18\x0c\x36\x02"))
	f.Add(byte(0x98), []byte("\x00\x00H"))
	f.Fuzz(func(t *testing.T, scheme byte, b []byte) {
		text, _ := DecodeUSSD(USSDCoding(scheme), b)
		coding, again, err := EncodeUSSD(text)
		if err != nil {
			return
		}
		if got, err := DecodeUSSD(coding, again); err != nil || got != text && got != text+"\r" {
			t.Fatalf("%q reads %q, %v", text, got, err)
		}
	})
}

func BenchmarkSubmit(b *testing.B) {
	for b.Loop() {
		parts, _ := Split("Meet me at the station at half past six.", 1)
		octets, _ := Encode(&Submit{To: alice, UserData: parts[0]})
		if _, err := Decode(octets, FromMobile); err != nil {
			b.Fatal(err)
		}
	}
}

func inGSM7(text string) bool {
	_, ok := toSeptets(text)
	return ok
}
