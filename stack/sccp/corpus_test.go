package sccp_test

import (
	"bytes"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

type corpusAddress struct {
	SSN    *sccp.SSN
	PC     *mtp.PointCode
	Digits string
	GTI    sccp.TitleForm
}

type corpusSegment struct {
	First     bool
	Remaining uint8
}

type corpusReading struct {
	Type            sccp.Type
	Name            string
	Called, Calling *corpusAddress
	ReturnCause     *sccp.ReturnCause `json:"return_cause"`
	Segment         *corpusSegment
}

func when[T any](present bool, v T) *T {
	if !present {
		return nil
	}
	return &v
}

func readingOf(m *sccp.Message) corpusReading {
	address := func(name sccp.Param, a sccp.Address) *corpusAddress {
		return when(m.Has(name), corpusAddress{when(a.HasSSN(), a.SSN), when(a.HasPC, a.PC), a.Title.Digits, a.Title.Form})
	}
	return corpusReading{
		Type: m.Type, Name: m.Type.String(),
		Called: address(sccp.ParamCalled, m.Called), Calling: address(sccp.ParamCalling, m.Calling),
		ReturnCause: when(m.Has(sccp.ParamReturnCause), m.ReturnCause),
		Segment:     when(m.Has(sccp.ParamSegmentation), corpusSegment{m.Segmentation.First, m.Segmentation.Remaining}),
	}
}

func TestCorpus(t *testing.T) {
	type row struct {
		ID, Hex string
		Expect  corpusReading
	}
	for _, r := range judge.Corpus[row](t, "sccp.jsonl") {
		wire := fixture.Hex(r.Hex)
		m, err := sccp.Parse(wire, mtp.ITU)
		if err != nil {
			t.Errorf("%s: %v", r.ID, err)
			continue
		}
		if diff := cmp.Diff(r.Expect, readingOf(&m)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", r.ID, diff)
		}
		again, err := m.Append(nil, mtp.ITU)
		if err != nil || !bytes.Equal(again, wire) && partsInOrder(m.Type, wire) {
			t.Errorf("%s: written again as\n%x, %v; want\n%x", r.ID, again, err, wire)
		}
		if second, err := sccp.Parse(again, mtp.ITU); err != nil || !cmp.Equal(m, second) {
			t.Errorf("%s: changed when written again: %v\n%s", r.ID, err, cmp.Diff(m, second))
		}
	}
}

// partsInOrder reports false for a UDT or XUDT whose addresses and data do not lie end to end in
// the order of their pointers. Such a message is written again in the usual order.
func partsInOrder(t sccp.Type, wire []byte) bool {
	pointer, next := 2, 5
	if t == sccp.XUDT {
		pointer, next = 3, 7
	} else if t != sccp.UDT {
		return true
	}
	for i := pointer; i < pointer+3; i++ {
		if i+int(wire[i]) != next {
			return false
		}
		next += 1 + int(wire[next])
	}
	return true
}
