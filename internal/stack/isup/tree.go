package isup

import (
	"fmt"
	"strings"
	"sync"

	"coresim/internal/kernel/tree"
	"coresim/stack/mtp"
)

// Title returns the acronym with the name, as in "IAM initialAddress".
func (t Type) Title() string { return strings.TrimSpace(t.String() + " " + t.Name()) }

// Gist says in a few words which circuit the message is about, and what matters most in it.
func (m *Message) Gist() string {
	words := []string{fmt.Sprint("circuit ", m.CIC)}
	if g := m.Group(); g.Range > 0 {
		words[0] = fmt.Sprintf("circuits %d-%d", g.First, int(g.First)+int(g.Range))
	}
	for _, p := range m.Parameters {
		switch digits := readSignals(p.Value, formats[p.Code].least); p.Code {
		case CalledPartyNumber, SubsequentNumber:
			words = append(words, "to "+digits)
		case RedirectionNumber:
			words = append(words, "forwarded to "+digits)
		case CauseIndicators:
			if cause, err := ParseCause(p.Value); err == nil {
				words = append(words, cause.Value.String())
			}
		case CongestionLevel:
			words = append(words, fmt.Sprint("congestion level ", m.Octet(CongestionLevel)))
		}
	}
	return strings.Join(words, ", ")
}

// Tree returns the fields of a message. If that has been parsed, they are placed in its bytes.
func (m *Message) Tree(v mtp.Variant) *tree.Node {
	n := tree.NewMap("isup", tree.NewInt("cic", uint16(m.CIC&MaxCIC(v))).At(0, 2))
	if spare := int(m.CIC) / (int(MaxCIC(v)) + 1); spare != 0 {
		n.Add(tree.NewInt("spare", spare).At(1, 1))
	}
	n.Add(tree.NewString("type", m.Type.String()).Noted(m.Type.Name()).At(2, 1))
	if len(m.Body) > 0 {
		n.Add(tree.NewHex("body", m.Body).At(headerLen, len(m.Body)))
	}
	var seen [256]int
	for _, p := range m.Parameters {
		name := p.Code.String()
		if seen[p.Code]++; seen[p.Code] > 1 {
			name = fmt.Sprint(name, "#", seen[p.Code])
		}
		n.Add(p.tree().Named(name).At(p.offset, len(p.Value)))
	}
	return n
}

func (p Parameter) tree() *tree.Node {
	f, b, n := formats[p.Code], p.Value, tree.NewMap("")
	if p.Code == genericNumber && len(b) > f.least {
		n.Add(tree.NewInt("qualifier", b[0]))
		b = b[1:]
	}
	switch {
	case len(b) < f.least:
		return tree.NewHex("", b).Noted("too short")
	case p.Code == propagationDelay:
		return tree.NewInt("", int(b[0])<<8|int(b[1])).Noted("ms")
	case p.Code == ParameterCompatibility:
		list := tree.NewList("")
		for code, bits := range upgraded(b) {
			list.Add(tree.NewMap("", tree.NewInt("parameter", uint8(code))).Add(fieldTrees(instructions, []byte{bits})...))
		}
		return list
	case f.number:
		all := readSignals(b, f.least)
		digits, complete := strings.CutSuffix(all, EndOfPulsing)
		if n.Add(principal(tree.NewString("digits", digits))); complete {
			n.Add(tree.NewString("signals", all).Noted("F is the end of pulsing"))
		}
	case f.fields == nil:
		return tree.NewHex("", b)
	case f.fields[0].name == "":
		return fieldTrees(f.fields, b)[0]
	}
	n.Add(fieldTrees(f.fields, b)...)
	if cause, err := ParseCause(b); p.Code == CauseIndicators && err == nil {
		n.Add(principal(tree.NewInt("value", uint8(cause.Value))).Noted(causeNames[cause.Value]), hexIfAny("diagnostic", cause.Diagnostic))
	} else if p.Code == RangeAndStatus {
		n.Add(hexIfAny("status", b[1:]))
	}
	return n
}

func principal(n *tree.Node) *tree.Node {
	n.Principal = true
	return n
}

func hexIfAny(name string, b []byte) *tree.Node {
	if len(b) == 0 {
		return nil
	}
	return tree.NewHex(name, b)
}

// fieldTrees returns those of the fields that b is long enough for.
func fieldTrees(fields []field, b []byte) (nodes []*tree.Node) {
	for _, f := range fields {
		if f.first/8 >= len(b) {
			continue
		}
		if value := int(b[f.first/8]) >> (f.first % 8) & (1<<f.width - 1); f.width == 1 {
			nodes = append(nodes, tree.NewBool(f.name, value == 1))
		} else {
			nodes = append(nodes, tree.NewInt(f.name, value).Noted(f.meanings[value]))
		}
	}
	return nodes
}

// Outline returns a tree with every field that a message may have. The caller must not change it.
var Outline = sync.OnceValue(func() *tree.Node {
	m := Message{CIC: 0xffff, Body: []byte{0}}
	for code := range formats {
		if Code(code).Known() {
			m.With(Code(code), 0x80, 0x80, 0xff, 0xff)
		}
	}
	return m.Tree(mtp.ITU)
})
