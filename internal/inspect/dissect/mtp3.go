package dissect

import (
	"encoding/binary"
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/stack/mtp"
)

var networkNames = [...]string{"international", "international spare", "national", "national spare"}

// serviceFields lists what MTP3 packs into its service information octet, and M3UA spreads over three.
func serviceFields(f *form, m *mtp.Message, at, step int) {
	number(f, "si", &m.SI).At(at, 1).Noted(string(userPart(m.SI)))
	if n := number(f, "ni", &m.NI).At(at+step, 1); int(m.NI) < len(networkNames) {
		n.Noted(networkNames[m.NI])
	}
	number(f, "priority", &m.Priority).At(at+2*step, 1)
}

// labelBits returns the widths of a point code and of the SLS, with any spare bits, in a routing label (Q.704, 2.2.2).
func labelBits(v mtp.Variant) (pc, sls int) {
	return v.PointCodeBits(), 8*v.LabelOctets() - 2*v.PointCodeBits()
}

// mtp3HeaderLen returns the length of the service information octet and the routing label.
func mtp3HeaderLen(v mtp.Variant) int { return 1 + v.LabelOctets() }

func parseMTP3(b []byte, v mtp.Variant) (mtp.Message, *Error) {
	end := mtp3HeaderLen(v)
	if len(b) < end {
		reason := fmt.Sprintf("the message has %d octets, and its header takes %d", len(b), end)
		return mtp.Message{}, &Error{Layer: LayerMTP3, Field: "routing label", Offset: min(1, len(b)), Reason: reason}
	}
	var octets [8]byte
	copy(octets[:], b[1:end])
	label := binary.LittleEndian.Uint64(octets[:])
	bits, _ := labelBits(v)
	mask := uint64(1)<<bits - 1
	return mtp.Message{
		SI: mtp.Service(b[0] & 0xf), Priority: b[0] >> 4 & 3, NI: mtp.Network(b[0] >> 6),
		DPC: mtp.PointCode(label & mask), OPC: mtp.PointCode(label >> bits & mask), SLS: uint8(label >> (2 * bits)),
		Variant: v, Data: b[end:],
	}, nil
}

func encodeMTP3(m *mtp.Message, v mtp.Variant) ([]byte, error) {
	pcBits, slsBits := labelBits(v)
	var header uint64
	at := 0
	for _, field := range []struct {
		name  string
		value uint64
		bits  int
	}{
		{"si", uint64(m.SI), 4}, {"priority", uint64(m.Priority), 2}, {"ni", uint64(m.NI), 2},
		{"dpc", uint64(m.DPC), pcBits}, {"opc", uint64(m.OPC), pcBits}, {"sls", uint64(m.SLS), slsBits},
	} {
		if field.value>>field.bits != 0 {
			return nil, fmt.Errorf("%s %d does not fit in %d bits", field.name, field.value, field.bits)
		}
		header |= field.value << at
		at += field.bits
	}
	return append(binary.LittleEndian.AppendUint64(nil, header)[:at/8], m.Data...), nil
}

func mtp3Fields(f *form, m *mtp.Message, v mtp.Variant, p *payload) {
	serviceFields(f, m, 0, 0)
	bits, _ := labelBits(v)
	end := mtp3HeaderLen(v)
	dpc := number(f, "dpc", &m.DPC).At(1, (bits+7)/8)
	opc := number(f, "opc", &m.OPC).At(1+bits/8, (2*bits+7)/8-bits/8)
	dpc.Note, opc.Note = v.Dashed(m.DPC), v.Dashed(m.OPC)
	number(f, "sls", &m.SLS).At(end-1, 1)
	p.field(f, &m.Data, end)
}

// pointCode is a number, with its three parts as a remark if it has 24 bits.
func pointCode(f *form, name string, pc *mtp.PointCode) *tree.Node {
	n := number(f, name, pc)
	if text := pc.String(); text != n.Text {
		n.Noted(text)
	}
	return n
}
