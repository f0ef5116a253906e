package m3ua

import (
	"bytes"
	"encoding/hex"
	"testing"

	"coresim/internal/testkit/judge"
)

func TestCorpus(t *testing.T) {
	type expect struct{ Class, Type, OPC, DPC, SI, NI, SLS int }
	type row struct {
		ID, Hex string
		Expect  expect
	}
	for _, r := range judge.Corpus[row](t, "m3ua.jsonl") {
		wire, err := hex.DecodeString(r.Hex)
		if err != nil {
			t.Fatal(err)
		}
		m, err := Parse(wire)
		if err != nil {
			t.Errorf("%s: %v", r.ID, err)
			continue
		}
		got := expect{Class: int(m.Kind.Class()), Type: int(m.Kind.Type())}
		if m.Kind == DATA {
			d, _, err := ParseData(wire)
			if err != nil {
				t.Errorf("%s: %v", r.ID, err)
			}
			got.OPC, got.DPC, got.SI, got.NI, got.SLS = int(d.OPC), int(d.DPC), int(d.SI), int(d.NI), int(d.SLS)
		}
		if got != r.Expect {
			t.Errorf("%s: read %+v, want %+v", r.ID, got, r.Expect)
		}
		if again, err := m.Append(nil); err != nil || !bytes.Equal(again, wire) {
			t.Errorf("%s: written again as\n%x, %v; want\n%x", r.ID, again, err, wire)
		}
	}
}
