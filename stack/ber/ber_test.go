package ber

import (
	"bytes"
	"encoding/hex"
	"math"
	"strings"
	"testing"

	"coresim/internal/testkit/fixture"
)

func parse(t *testing.T, s string) *Element {
	t.Helper()
	e, err := Parse(fixture.Hex(s))
	if err != nil {
		t.Fatalf("%s: %v", s, err)
	}
	return &e
}

func TestLengthsAtTheirBoundaries(t *testing.T) {
	for length, header := range map[int]string{0: "0400", 127: "047f", 128: "048180", 255: "0481ff", 256: "04820100", 65536: "0483010000"} {
		content := bytes.Repeat([]byte{1, 2, 3}, length)[:length]
		want := append(fixture.Hex(header), content...)
		b, mark := Open([]byte{0xee}, OctetString)
		if b = Close(append(b, content...), mark); !bytes.Equal(b[1:], want) || !bytes.Equal(Append(nil, OctetString, content), want) {
			t.Errorf("%d octets are not written after %s", length, header)
		}
		if e, err := Parse(want); err != nil || !bytes.Equal(e.Content, content) || e.ContentOffset() != len(header)/2 {
			t.Errorf("%d octets: read %d, %v", length, len(e.Content), err)
		}
	}
}

func TestTags(t *testing.T) {
	for text, tag := range map[string]Tag{
		"3000": Sequence, "6200": Application | Constructed | 2, "9e00": Context | 30, "9f1f00": Context | 31,
		"bf7f00": Context | Constructed | 127, "df810000": Private | 128, "9fffffff7f00": Context | 1<<28 - 1,
	} {
		if got := hex.EncodeToString(AppendNull(nil, tag)); got != text || parse(t, text).Tag != tag {
			t.Errorf("%v: wrote %s, read %v", tag, got, parse(t, text).Tag)
		}
	}
}

func TestIntegers(t *testing.T) {
	for text, v := range map[string]int64{
		"020100": 0, "02017f": 127, "02020080": 128, "020180": -128, "0202ff7f": -129, "0201ff": -1,
		"02087fffffffffffffff": math.MaxInt64, "02088000000000000000": math.MinInt64,
	} {
		got, err := parse(t, text).Int()
		if wrote := hex.EncodeToString(AppendInt(nil, Integer, v)); wrote != text || got != v || err != nil {
			t.Errorf("%d: wrote %s, read %d, %v", v, wrote, got, err)
		}
	}
}

func TestIndefiniteAndPaddedLengths(t *testing.T) {
	// The zeros inside the OCTET STRING must not be taken for end-of-contents.
	r := parse(t, "3080 a180 04020000 0000 0284 00000001 05 0000").Children()
	first, err := r.expect(Context | Constructed | 1)
	if err != nil || first.Offset != 2 || len(first.Raw) != 8 || !bytes.Equal(first.Content, fixture.Hex("04020000")) {
		t.Fatalf("got %+v, %v", first, err)
	}
	if r.Peek().Is(Boolean) {
		t.Error("found a BOOLEAN")
	}
	second, _ := r.expect(Integer)
	if v, err := second.Int(); v != 5 || err != nil || second.Offset != 10 || r.End() != nil {
		t.Errorf("got %d at %d, %v", v, second.Offset, err)
	}
}

func TestStrings(t *testing.T) {
	if b, err := parse(t, "a080 040101 2404 04020203 0000").Octets(); err != nil || !bytes.Equal(b, []byte{1, 2, 3}) {
		t.Errorf("got %x, %v", b, err)
	}
	for text, want := range map[string]int{"0300": 0, "030100": 0, "030201fe": 7, "2308 030200ff 030204f0": 12} {
		if _, n, err := parse(t, text).Bits(); n != want || err != nil {
			t.Errorf("%s: %d bits, %v", text, n, err)
		}
	}
	for _, text := range []string{"030107", "030208ff", "2308 030204f0 030200ff", "2303 040100"} {
		if _, _, err := parse(t, text).Bits(); err == nil {
			t.Errorf("%s was read", text)
		}
	}
}

func TestOID(t *testing.T) {
	for dotted, text := range map[string]string{"0.4.0.0.1.0.1.3": "060704000001000103", "0.0.17.773.1.1.1": "060700118605010101", "2.999.3": "0603883703"} {
		o, err := ParseOID(dotted)
		read, _ := parse(t, text).OID()
		if err != nil || o != read || read.String() != dotted {
			t.Errorf("%s: got %x and %s, %v", dotted, string(o), read, err)
		}
	}
	for _, dotted := range []string{"", "1", "3.1", "1.40", "1..2", "1.-2"} {
		if _, err := ParseOID(dotted); err == nil {
			t.Errorf("%q was read", dotted)
		}
	}
	for _, text := range []string{"0600", "060181", "06028001", "060affffffffffffffffff7f"} {
		if _, err := parse(t, text).OID(); err == nil {
			t.Errorf("%s was read", text)
		}
	}
}

// walk reads everything in b, and writes it again.
func walk(out []byte, r Reader) ([]byte, error) {
	for r.More() {
		e, err := r.Next()
		if err != nil {
			return nil, err
		}
		if !e.Tag.IsConstructed() {
			out = Append(out, e.Tag, e.Content)
			continue
		}
		b, mark := Open(out, e.Tag)
		if b, err = walk(b, e.Children()); err != nil {
			return nil, err
		}
		out = Close(b, mark)
	}
	return out, nil
}

func TestErrorsGiveTheOffset(t *testing.T) {
	var deep []byte
	for range maxDepth + 1 {
		deep = Append(nil, Sequence, deep)
	}
	for text, want := range map[string]string{
		"3003 040500":                "offset 2: [UNIVERSAL 4] has length 5, but only 1 octet follows",
		"3001 82":                    "offset 2: [2] has no length",
		"3080 0500":                  "offset 0: an element of indefinite length has no end-of-contents",
		"0480 0000":                  "offset 0: [UNIVERSAL 4] is primitive but has an indefinite length",
		"0488 ffffffffffffffff":      "offset 0: [UNIVERSAL 4] has a length beyond any message",
		"0482 01":                    "offset 0: the length of [UNIVERSAL 4] is cut short",
		"9f81":                       "offset 0: a tag is cut short",
		"9fffffffff7f00":             "offset 0: a tag number is too large",
		"3002 0000":                  "offset 2: end-of-contents where an element should start",
		strings.Repeat("3080", 1000): "offset 96: elements nest more than 48 deep",
		hex.EncodeToString(deep):     "offset 96: elements nest more than 48 deep",
	} {
		if _, err := walk(nil, NewReader(fixture.Hex(text))); err == nil || err.Error() != want {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}
}

func TestReadingAllocatesNothing(t *testing.T) {
	b, out := fixture.Hex("3080 020105 a103 040100 0000"), make([]byte, 0, 64)
	if n := testing.AllocsPerRun(10, func() { _, _ = walk(out, NewReader(b)) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func FuzzReader(f *testing.F) {
	f.Add(fixture.Hex("3080 a180 04020000 0000 0284 00000001 05 0000"))
	f.Add(fixture.Hex("2308 030200ff 030204f0 9f1f00 0603883703"))
	f.Fuzz(func(t *testing.T, b []byte) {
		r := NewReader(b)
		if e, err := r.Next(); err == nil {
			_, _ = e.Octets()
			_, _, _ = e.Bits()
			if o, err := e.OID(); err == nil {
				if back, err := ParseOID(o.String()); back != o {
					t.Fatalf("%s: %v", o, err)
				}
			}
		}
		first, err := walk(nil, NewReader(b))
		if err != nil {
			return
		}
		if second, err := walk(nil, NewReader(first)); !bytes.Equal(first, second) {
			t.Fatalf("%x became %x, %v", first, second, err)
		}
	})
}
