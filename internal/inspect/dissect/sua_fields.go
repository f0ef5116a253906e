package dissect

import (
	"encoding/binary"
	"fmt"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/stack/m3ua"
	"coresim/stack/sccp"
)

// suaLayer lists the fields of an SUA message.
type suaLayer struct {
	payload  payload
	trailing []byte
	depth    int
}

func (l *suaLayer) fields(f *form, m *suaMessage, end int) []byte {
	choice(f, "type", &m.kind, suaKinds, suaName).At(2, 2).Noted(fmt.Sprintf("class %d, type %d", m.kind.Class(), m.kind.Type()))
	body := l.parameters(f, m.params)
	trailingField(f, &l.trailing, end)
	header := binary.BigEndian.AppendUint16([]byte{1, 0}, uint16(m.kind))
	return slices.Concat(binary.BigEndian.AppendUint32(header, uint32(m3ua.HeaderLength+len(body))), body, l.trailing)
}

// parameters lists parameters in their order on the wire. When filling, it returns them encoded.
func (l *suaLayer) parameters(f *form, shown []parameterTLV) (b []byte) {
	l.depth++
	defer func() { l.depth-- }()
	if !f.filling {
		names := repeats{}
		for _, p := range shown {
			kind := suaParameterOf(p.tag)
			if l.depth == 1 && p.isSUAData() && !l.payload.taken {
				l.data(f, &p)
				continue
			}
			l.parameter(f, names.name(kind.name), kind, &p).At(p.at-tlvHeaderLen, tlvHeaderLen+len(p.value))
		}
		return nil
	}
	for _, kind := range suaParameters {
		f.get(kind.name)
	}
	f.get(fieldUserData)
	for _, name := range f.node.Names() {
		var p parameterTLV
		switch i := slices.IndexFunc(suaParameters, func(k suaParameter) bool { return k.name == kindOf(name) }); {
		case name == fieldUserData:
			l.data(f, &p)
		case i >= 0:
			p.tag = suaParameters[i].tag
			l.parameter(f, name, suaParameters[i], &p)
		default:
			continue
		}
		var err error
		b, err = p.append(b)
		f.fail(name, err)
	}
	return b
}

// fieldUserData is the parameter that holds the next layer.
const fieldUserData = "userData"

func (p parameterTLV) isSUAData() bool { return p.tag == suaData || p.tag == suaDraftData }

func (l *suaLayer) data(f *form, p *parameterTLV) {
	f.group(fieldUserData, func(f *form) {
		number(f, "tag", &p.tag).At(p.at-tlvHeaderLen, 2)
		l.payload.field(f, &p.value, p.at)
	}).At(p.at-tlvHeaderLen, tlvHeaderLen+len(p.value))
}

func (l *suaLayer) parameter(f *form, name string, kind suaParameter, p *parameterTLV) (n *tree.Node) {
	word := p.word()
	switch kind.shape {
	case suaWord:
		n = wordField(f, name, &word, kind.bits)
		p.value = binary.BigEndian.AppendUint32(nil, word)
	case suaWords:
		words := make([]uint32, len(p.value)/wordLen)
		_, _ = binary.Decode(p.value, binary.BigEndian, words) // the size is right
		n = list(f, name, &words, func(f *form, name string, w *uint32) { wordField(f, name, w, kind.bits) })
		p.value, _ = binary.Append(nil, binary.BigEndian, words) // words can always be written
	case suaGroup:
		n = f.group(name, func(f *form) { p.value = l.parameters(f, p.inner()) })
	case suaAddress:
		n = f.group(name, func(f *form) {
			indicators, inner := uint64(word), p.inner()
			packedFields(f, &indicators, kind.bits)
			p.value = append(binary.BigEndian.AppendUint32(nil, uint32(indicators)), l.parameters(f, inner)...)
		})
	case suaGlobalTitle:
		n = f.group(name, func(f *form) { p.value = suaTitleFields(f, p.title()) })
	case suaText:
		text := m3ua.Info(p.value)
		n = infoString(f, name, &text)
		p.value = []byte(text)
	case suaOctets:
		if kind.tag != 0 {
			return f.octets(name, &p.value)
		}
		n = f.group(name, func(f *form) {
			number(f, "tag", &p.tag)
			f.octets("value", &p.value)
		})
	}
	return n
}

func wordField(f *form, name string, word *uint32, bits []bitField) (n *tree.Node) {
	wide := uint64(*word)
	if len(bits) == 1 {
		n = bits[0].list(f, name, &wide, 0)
	} else {
		n = f.group(name, func(f *form) { packedFields(f, &wide, bits) })
	}
	*word = uint32(wide)
	return n
}

func suaTitleFields(f *form, t sccp.Title) []byte {
	const mostDigits = 255
	number(f, "gti", &t.Form)
	number(f, "translationType", &t.TranslationType)
	code(f, "numberingPlan", &t.Plan)
	code(f, "nature", &t.Nature)
	f.text("digits", &t.Digits).Principal = true
	digits, err := fromSemiOctets(t.Digits, "0")
	if f.fail("digits", err); len(t.Digits) > mostDigits {
		f.failf("digits", "a title has at most %d", mostDigits)
	}
	return append([]byte{0, 0, 0, byte(t.Form), byte(len(t.Digits)), t.TranslationType, byte(t.Plan), byte(t.Nature)}, digits...)
}
