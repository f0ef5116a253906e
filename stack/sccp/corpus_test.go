package sccp_test

import (
	"bytes"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/judge"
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
		wire := octets(t, r.Hex)
		m, err := sccp.Parse(wire, mtp.ITU)
		if err != nil {
			t.Errorf("%s: %v", r.ID, err)
			continue
		}
		if diff := cmp.Diff(r.Expect, readingOf(&m)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", r.ID, diff)
		}
		if again, err := m.Append(nil, mtp.ITU); err != nil || !bytes.Equal(again, wire) {
			t.Errorf("%s: written again as\n%x, %v; want\n%x", r.ID, again, err, wire)
		}
	}
}
