package bssap

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/tshark"
)

// unitdata wraps a frame in an SCCP UDT between the subsystems of BSSAP.
func unitdata(frame []byte) []byte {
	return append([]byte{0x09, 0, 3, 5, 7, 2, 0x42, 254, 2, 0x42, 254, byte(len(frame))}, frame...)
}

func letters(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s)
}

func TestTsharkReadsBSSAP(t *testing.T) { checkTshark(t, false) }

// tshark cannot tell BSSAP-LE from BSSAP, whatever the subsystem.
func TestTsharkReadsBSSAPLE(t *testing.T) {
	checkTshark(t, true, "bssap.default_protocol:BSSAP-LE (GSM Lb-I/F)")
}

func checkTshark(t *testing.T, le bool, preferences ...string) {
	t.Helper()
	own := slices.DeleteFunc(slices.Clone(vectors), func(v vector) bool { return v.le != le })
	var messages [][]byte
	fields := []string{"_ws.expert.message"}
	for _, v := range own {
		messages = append(messages, unitdata(must(encodeFrame(protocolOf(le), v.message))))
		fields = slices.AppendSeq(fields, maps.Keys(v.read))
	}
	frames := tshark.CleanWith(t, tshark.SCCP(t, messages...), tshark.Options{Preferences: preferences}, fields...)
	for i, v := range own {
		f, name := frames[i], Name(v.message)
		// Even a note counts: tshark makes one for an element that is out of its place.
		if remark := f.Field(fields[0]); remark != "" || !strings.Contains(letters(f.Info), letters(name)) {
			t.Errorf("%s: tshark says %q %s", name, f.Info, remark)
		}
		for field, want := range v.read {
			if got := f.Field(field); got != want {
				t.Errorf("%s: tshark reads %s %q, want %s", name, field, got, want)
			}
		}
	}
}

func TestTsharkAsInstalledFindsNoFaultInBSSAPLE(t *testing.T) {
	var messages [][]byte
	for _, v := range vectors {
		if v.le {
			messages = append(messages, unitdata(must(EncodeLE(v.message))))
		}
	}
	tshark.Clean(t, tshark.SCCP(t, messages...))
}

func TestTsharkNamesEveryMessageAlike(t *testing.T) {
	var messages []Message
	for code, name := range bssmap.messages {
		messages = append(messages, &Generic{code, name, []byte{byte(idCircuit), 0, 1}})
	}
	for code := range dtapNames {
		messages = append(messages, &GenericDTAP{Octets: code[:]})
	}
	var wrapped [][]byte
	for _, m := range messages {
		wrapped = append(wrapped, unitdata(must(Encode(m))))
	}
	for i, f := range tshark.Read(t, tshark.SCCP(t, wrapped...), tshark.Options{}) {
		if !strings.Contains(letters(f.Info), letters(Name(messages[i]))) {
			t.Errorf("%s: tshark says %q", Name(messages[i]), f.Info)
		}
	}
}

// TestCorpus finds the access messages in MAP by what precedes them: protocol ts3G-48006, and the tag
// and length of signalInfo.
func TestCorpus(t *testing.T) {
	read := 0
	for _, row := range judge.Corpus[struct{ ID, Hex, Origin string }](t, "map.jsonl") {
		_, rest, found := bytes.Cut(fixture.Hex(row.Hex), []byte{0x0a, 0x01, 0x01, 0x04})
		if !found || row.Origin != "capture" || len(rest) < 4 || int(rest[0]) >= min(len(rest), 128) || rest[1] > frameDTAP {
			continue
		}
		frame := rest[1 : 1+rest[0]]
		m, err := Decode(frame)
		if err != nil {
			t.Errorf("%s: %v", row.ID, err)
			continue
		}
		if again, err := Encode(m); err != nil || !bytes.Equal(again, frame) {
			t.Errorf("%s: %x is written as %x, %v", row.ID, frame, again, err)
		}
		read++
	}
	if read == 0 {
		t.Error("the corpus has no access message")
	}
}
