package sms

import (
	"bytes"
	"encoding/asn1"
	"testing"

	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge"
)

// TestCorpus reads sm-RP-UI, the third field of each forwarded message, and writes it again.
func TestCorpus(t *testing.T) {
	type row struct {
		ID, Hex, Kind, Origin string
		Opcode                int
	}
	read := 0
	for _, r := range judge.Corpus[row](t, "map.jsonl") {
		var arg struct {
			To, From asn1.RawValue
			TPDU     []byte
		}
		if _, err := asn1.Unmarshal(fixture.Hex(r.Hex), &arg); err != nil || r.Kind != "arg" || r.Opcode != 44 && r.Opcode != 46 {
			continue
		}
		direction := ToMobile
		if arg.To.Tag == 4 { // serviceCentreAddressDA
			direction = FromMobile
		}
		tpdu, err := Decode(arg.TPDU, direction)
		if err != nil {
			// Vectors for MAP codecs often have any octets in place of a message.
			if r.Origin == "capture" {
				t.Errorf("%s: %v", r.ID, err)
			}
			continue
		}
		if again, err := Encode(tpdu); err != nil || !bytes.Equal(again, arg.TPDU) && r.Origin == "capture" {
			t.Errorf("%s: %x is written as %x, %v", r.ID, arg.TPDU, again, err)
		}
		if r.Origin == "capture" {
			read++
		}
	}
	if read == 0 {
		t.Error("the corpus has no short message")
	}
}
