package dissect

import (
	"bytes"
	"errors"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/isup"
	"coresim/stack/mtp"
)

// circuitKey names a circuit, the same from both of its ends.
type circuitKey struct {
	low, high mtp.PointCode
	cic       isup.CIC
}

// isup reads the data after a label. A message is about the caller on its circuit, whom only the first names.
func (s *Stream) isup(m *Message, at place) {
	parsed, err := isup.Parse(m.at(at), m.variant)
	if fault, ok := errors.AsType[*isup.ParseError](err); ok {
		m.fail(&Error{Layer: layerISUP, Field: fault.Field, Offset: at.offset + fault.Offset, Reason: fault.Reason})
	}
	if m.ISUP, m.dataAt = parsed, at; parsed == nil {
		return
	}
	key := circuitKey{min(m.Label.OPC, m.Label.DPC), max(m.Label.OPC, m.Label.DPC), parsed.CIC}
	if parsed.Type == isup.IAM {
		calling, _ := isup.ParseNumber(parsed.Get(isup.CallingPartyNumber)) // it may be absent
		s.callers.Put(key, strings.TrimSuffix(calling.Digits, isup.EndOfPulsing), 1)
	}
	if m.MSISDN, _ = s.callers.Get(key); parsed.Type == isup.RLC {
		s.callers.Delete(key)
	}
}

// ISUPFields returns the fields of an ISUP message, or nil.
func (m *Message) ISUPFields() *tree.Node {
	if m.ISUP == nil {
		return nil
	}
	return moved(m.ISUP.Tree(m.variant), m.dataAt)
}

// fitISUP tells ANSI's layouts from the others, where they differ.
func fitISUP(b []byte, v mtp.Variant) (f fit) {
	var again []byte
	m, err := isup.Parse(b, v)
	if err == nil {
		again, err = m.Append(nil, v)
	}
	f.against(wrong, err != nil)
	f.against(odd, !bytes.Equal(again, b))
	return f
}

// checkISUP warns of an edit to the fields of ISUP, since the message is encoded from its data.
func (e *encoder) checkISUP(f *form) {
	given := f.get(string(layerISUP))
	if given == nil || f.err != nil {
		return
	}
	if tree.Match(given, NewStream(e.variant).Decode(e.name, e.inner.bytes).ISUPFields()) != nil {
		f.warnf("%q is for the reader alone, and differs from the data that is encoded", layerISUP)
	}
}
