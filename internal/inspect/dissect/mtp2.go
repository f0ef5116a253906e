package dissect

import (
	"encoding/binary"
	"fmt"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/tree"
)

// The sequence numbers and indicator bits of a signal unit (Q.703, 2.2 and annex A).
var (
	mtp2Basic    = []bitField{{name: "bsn", width: 7}, {name: "bib", width: 1}, {name: "fsn", width: 7}, {name: "fib", width: 1}}
	mtp2Extended = []bitField{
		{name: "bsn", width: 12}, {width: 3}, {name: "bib", width: 1}, {name: "fsn", width: 12}, {width: 3}, {name: "fib", width: 1},
	}
)

// linkStatuses follows Q.703, 11.1.3.
var linkStatuses = [8]string{"out of alignment", "normal alignment", "emergency alignment", "out of service", "processor outage", "busy", "6", "7"}

func (s *Stream) mtp2(m *Message) {
	m.Protocol = mtp2Protocol
	unit := capture.ReadSignalUnit(m.Bytes)
	if !unit.Fits {
		reason := fmt.Sprintf("it says %d octets, and %d follow", unit.Length, len(m.Bytes)-unit.Start)
		if len(m.Bytes) < capture.SignalUnitHeader {
			reason = "the signal unit ends before it"
		}
		m.fail(&Error{Layer: LayerMTP2, Field: "length indicator", Offset: min(2, len(m.Bytes)), Reason: reason})
		return
	}
	if m.unit = &unit; !unit.Checked {
		m.stray.outer = m.Bytes[unit.End:]
	}
	if unit.IsMessage() {
		s.mtp3(m, place{unit.Start, unit.End - unit.Start})
	}
}

// unitHeading names a signal unit that carries no message.
func (m *Message) unitHeading() string {
	if m.unit.Length == 0 {
		return "MTP2 fill-in"
	}
	return "MTP2 link status: " + linkStatuses[m.Bytes[m.unit.Start]&7]
}

// signalUnit is MTP2's fields. The length indicator and the check bits follow from the rest.
type signalUnit struct {
	extended, checked bool
	numbers           uint64
	data, trailing    []byte
}

func (u *signalUnit) fields(f *form, p *payload, dataAt, end int) {
	f.flag("extended", &u.extended)
	if u.extended {
		packedFields(f, &u.numbers, mtp2Extended)
	} else {
		packedFields(f, &u.numbers, mtp2Basic)
	}
	p.field(f, &u.data, dataAt)
	f.flag("checkBits", &u.checked)
	trailingField(f, &u.trailing, end)
}

func (m *Message) mtp2Tree() *tree.Node {
	if m.unit == nil {
		return nil
	}
	u := signalUnit{
		extended: m.unit.Start > capture.SignalUnitHeader, checked: m.unit.Checked,
		numbers: uint64(littleEndian(m.Bytes, place{0, m.unit.Start * 2 / 3})), data: m.Bytes[m.unit.Start:m.unit.End], trailing: m.stray.outer,
	}
	return show(string(LayerMTP2), func(f *form) { u.fields(f, &payload{inner: m.Label != nil}, m.unit.Start, len(m.Bytes)) })
}

func encodeMTP2(f *form, p *payload) []byte {
	var u signalUnit
	u.fields(f, p, 0, 0)
	b := append(binary.LittleEndian.AppendUint16(nil, uint16(u.numbers)), byte(min(len(u.data), capture.LongSignalUnit)))
	if u.extended {
		b = binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint32(nil, uint32(u.numbers)), uint16(len(u.data)))
	}
	if b = append(b, u.data...); u.checked {
		b = capture.AppendCheckBits(b)
	}
	return append(b, u.trailing...)
}
