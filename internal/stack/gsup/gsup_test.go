package gsup

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/framed"
)

// These are what osmo-msc and osmo-hlr have sent each other; the vectors are cut down to one.
const (
	insertion = "001bee0510010800010100000000f10807069919100000f12801020a0101"
	vectors   = "0033ee050a010800010100000000f103222010943b2d51bed648d8212b3ba5a06665862104ab287e2522084ce2805f55d77c000a0101"
	dialling  = "002fee0520010800010100000000f13004200000013101013515a11302010502013b300b04010f0406aa510c061b010a0103"
)

func octets(text string) []byte {
	b, _ := hex.DecodeString(text)
	return b
}

func TestAMessageIsWrittenAsOsmoHLRWritesIt(t *testing.T) {
	m := Message{InsertSubscriberData, "001010000000001", Elements{}.With(TagMSISDN, Number("99910100001")...).With(TagDomain, DomainCS).With(TagClass, ClassSubscriber)}
	if got := m.Encode(); !bytes.Equal(got, octets(insertion)) {
		t.Errorf("got %x", got)
	}
}

func TestReading(t *testing.T) {
	for _, c := range []struct{ frame, title, path, want string }{
		{insertion, "InsertSubscriberDataRequest", "msisdn", "99910100001"},
		{vectors, "SendAuthInfoResult", "auth_tuples.0.sres", "ab287e25"},
		{dialling, "SupplementaryServiceRequest", "text", "*#100#"},
		{dialling, "SupplementaryServiceRequest", "components.0.operation", "processUnstructuredSS-Request"},
		{"0009fe05000600" + "6d73633100", "IDResp", "serial", "msc1"},
	} {
		r := read(octets(c.frame))
		if field := r.Fields.Lookup(c.path); r.Title != c.title || r.Fault != nil || field == nil || field.Text != c.want || !couldStart(octets(c.frame)) {
			t.Errorf("%s is read as %s %s, %v", c.frame, r.Title, r.Fields.Flow(), r.Fault)
		}
	}
}

func TestNoCutShowsAKey(t *testing.T) {
	for whole, n := octets(vectors), 0; n <= len(whole); n++ {
		b := bytes.Clone(whole[:n])
		r := read(b)
		r.Fields.Walk(func(field *tree.Node) {
			if field.Text == framed.Hidden {
				clear(b[field.Offset : field.Offset+field.Length])
			}
		})
		if shown := r.Fields.Flow() + hex.EncodeToString(b); strings.Contains(shown, "4ce2") || (r.Fault == nil) != (n == len(whole)) {
			t.Errorf("%d octets are read as %s, %v", n, shown, r.Fault)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, frame := range []string{insertion, vectors, dialling} {
		f.Add(octets(frame))
	}
	f.Add(Identity("msc1"))
	f.Fuzz(func(t *testing.T, b []byte) {
		couldStart(b)
		read(b).Fields.Walk(func(n *tree.Node) {
			if n.Offset < 0 || n.Length < 0 || n.Offset+n.Length > len(b) {
				t.Errorf("%s lies outside the frame", n.Name)
			}
		})
		if m, fault := Decode(b); m != nil && fault == nil {
			if again, _ := Decode(m.Encode()); again.IMSI != m.IMSI || m.IMSI != "" && !bytes.Equal(again.Elements, m.Elements) {
				t.Errorf("%+v comes back as %+v", m, again)
			}
		}
	})
}
