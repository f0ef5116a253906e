package sms

import (
	"strings"
	"testing"
	"unicode"
)

func shifted(locking, single byte, septets string) UserData {
	return UserData{Header: []Element{{elementLockingShift, []byte{locking}}, {elementSingleShift, []byte{single}}}, Payload: []byte(septets)}
}

func TestNationalLanguages(t *testing.T) {
	for want, u := range map[string]UserData{
		"İzmir ışığı":  shifted(1, 0, "\x40zmir \x07\x1d\x07\x0c\x07"),
		"İzmir ş €":    shifted(0, 1, "\x1bIzmir \x1bs \x1be"),
		"Ávila, aquí¿": shifted(2, 2, "\x1bAvila, aqu\x1bi\x60"),
		"São João ê":   shifted(3, 3, "S\x7bo Jo\x7bo \x1b\x05"),
		"বাংলা ০":      shifted(4, 4, "\x40\x50\x01\x46\x50 \x1b\x19"),
		"नमस्ते।":      shifted(6, 6, "\x2f\x42\x4c\x5f\x27\x59\x1b\x19"),
		"ಕನ್ನಡ":        shifted(7, 0, "\x15\x2f\x5f\x2f\x24"),
		"தமிழ் ௮":      shifted(11, 11, "\x27\x42\x51\x48\x5f\x00\x1b\x24"), // a code without a character is a space
		"اردو؟":        shifted(13, 13, "\x00\x25\x1a\x53\x1b\x33"),
		"¡zmir":        shifted(14, 0, "\x40zmir"),
	} {
		if got, _ := u.Text(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEachTableKeepsToItsScript(t *testing.T) {
	scripts := map[string]string{"Hindi": "Devanagari", "Punjabi": "Gurmukhi", "Urdu": "Arabic"}
	for _, l := range languages[4:] {
		script := unicode.Scripts[l.name]
		if script == nil {
			script = unicode.Scripts[scripts[l.name]]
		}
		for _, r := range append(l.locking[:], l.single[:]...) {
			if r > unicode.MaxLatin1 && !unicode.In(r, script, unicode.Common, unicode.Inherited) {
				t.Errorf("%s has %U", l.name, r)
			}
		}
	}
}

func TestAnUnknownLanguageIsRemarkedOn(t *testing.T) {
	b, err := Encode(&Submit{To: International("1"), UserData: shifted(14, 0, "a")})
	if err != nil {
		t.Fatal(err)
	}
	if n, err := Tree(b, FromMobile); err != nil || !strings.Contains(n.String(), "remark: \"national language 14 is not known") {
		t.Errorf("%v, %v", n, err)
	}
}

func TestEachPartIsReadInItsOwnLanguage(t *testing.T) {
	var r Reassembler
	var whole Message
	for i, locking := range []byte{1, 0, 3} {
		u := shifted(locking, 0, "\x40")
		u.Header = append(u.Header, Element{ElementConcatenation, []byte{9, 3, byte(i + 1)}})
		whole, _ = r.Add(&Deliver{UserData: u})
	}
	if whole.Text != "İ¡Í" {
		t.Errorf("got %q", whole.Text)
	}
}

func TestSplitInALanguage(t *testing.T) {
	for _, c := range []struct {
		language, text  string
		parts, elements int
		coding          Coding
	}{
		{"turkish", "Ankara", 1, 0, CodingGSM7},
		{"turkish", "ş" + strings.Repeat("a", 153), 1, 1, CodingGSM7},
		{"turkish", "ş" + strings.Repeat("a", 154), 2, 2, CodingGSM7},
		{"hindi", strings.Repeat("क", 155), 1, 1, CodingGSM7},
		{"hindi", strings.Repeat("क", 150) + "।", 1, 2, CodingGSM7},
		{"hindi", strings.Repeat("क", 2*146-2) + "।", 2, 3, CodingGSM7},
		{"hindi", strings.Repeat("क", 2*146-1) + "।", 3, 3, CodingGSM7},
		{"spanish", "Жá", 1, 0, CodingUCS2},
	} {
		parts, err := SplitIn(c.language, c.text, 1)
		if err != nil || len(parts) != c.parts || len(parts[0].Header) != c.elements || parts[0].Coding != c.coding {
			t.Fatalf("%s, %d octets: %d parts, %v: %v", c.language, len(c.text), len(parts), err, parts)
		}
		var read string
		for _, u := range parts {
			text, _ := u.Text()
			if _, err := Encode(&Submit{UserData: u}); err != nil {
				t.Error(err)
			}
			read += text
		}
		if read != c.text {
			t.Errorf("%q became %q", c.text, read)
		}
	}
}
