package dissect

import (
	"encoding/binary"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
)

// Drafts 5 to 7 of M3UA have the header of the standard. Their parameters have other tags, and their DATA
// carries a whole MTP3 message.

// draftTags has, by draft, the standard's tag for each that differs.
var draftTags = map[uint8]map[uint16]uint16{
	5: earlyTags,
	6: earlyTags,
	7: {0x80: 0x0200, 0x83: 0x0012, 0x84: 0x0204, 0x85: 0x0205, 0x86: 0x0206},
}

var earlyTags = map[uint16]uint16{1: 0x0200, 5: 0x0012, 8: 0x0009, 9: 0x0204, 14: 0x0205, 15: 0x0206}

// The tags of protocol data. In the second form MTP2's length indicator comes first. Draft 5 has only the first
// form, under the tag that draft 6 gives the second.
const (
	draft6Data, draft6DataWithLength = 2, 3
	draft7Data, draft7DataWithLength = 0x81, 0x82
)

func isDraftData(tag uint16) bool {
	return tag == draft6Data || tag == draft6DataWithLength || tag == draft7Data || tag == draft7DataWithLength
}

func m3uaTLVs(b []byte) []parameterTLV {
	start := min(m3ua.HeaderLength, len(b))
	list, _ := readTLVs(b[start:max(start, len(b)-len(afterAdaptation(b)))], start) // parsing reports a fault
	return list
}

// draftOf returns the draft that a message follows, or 0 for the standard, and where its MTP3 message is, if it has one.
func draftOf(b []byte) (draft uint8, data place) {
	const standardHeartbeat = 9
	for _, p := range m3uaTLVs(b) {
		switch {
		case p.tag >= 0x0200:
			return 0, place{}
		case p.tag == draft7Data || p.tag == draft7DataWithLength || draftTags[7][p.tag] != 0:
			draft = 7
		case draft == 0 && (isDraftData(p.tag) || earlyTags[p.tag] != 0 && p.tag != standardHeartbeat):
			draft = 6
		}
		if !isDraftData(p.tag) || data != (place{}) {
			continue
		}
		data = place{p.at, len(p.value)}
		oddity := func(b []byte) int {
			return bestFit(allVariants[:], func(v mtp.Variant) fit { return fitMTP3(b, v) }).oddity
		}
		switch {
		case p.tag == draft6Data || p.tag == draft7Data || len(p.value) == 0:
		case p.tag == draft6DataWithLength && oddity(p.value) <= oddity(p.value[1:]):
			draft = 5
		default:
			data = place{p.at + 1, len(p.value) - 1}
		}
	}
	return draft, data
}

// retagged returns a message with a draft's tags changed to the standard's, or back.
func retagged(b []byte, draft uint8, back bool) []byte {
	if draft == 0 {
		return b
	}
	out := slices.Clone(b)
	for _, p := range m3uaTLVs(b) {
		for old, standard := range draftTags[draft] {
			if back {
				old, standard = standard, old
			}
			if p.tag == old {
				binary.BigEndian.PutUint16(out[p.at-tlvHeaderLen:], standard)
			}
		}
	}
	return out
}

// draftData lists the protocol data of a draft.
func draftData(s *site, p *m3ua.Unknown) *tree.Node {
	return s.form.group(s.name, func(f *form) {
		number(f, "tag", &p.ID)
		var length []byte
		if s.layer.draft > 5 && (p.ID == draft6DataWithLength || p.ID == draft7DataWithLength) && f.has("lengthIndicator", len(p.Value) > 0) {
			length, p.Value = p.Value[:min(1, len(p.Value))], p.Value[min(1, len(p.Value)):]
			f.octets("lengthIndicator", &length)
		}
		if s.layer.draft == 0 {
			f.octets("data", &p.Value)
		} else {
			s.layer.payload.field(f, &p.Value, s.at+len(length))
		}
		p.Value = slices.Concat(length, p.Value)
	})
}
