package bssap

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"coresim/internal/kernel/tree"
)

// protocol is one of the three that put a type octet before a run of tagged elements.
type protocol struct {
	name     string
	messages map[uint8]string // every type's name
	models   map[uint8]func() modelled
	elements map[ElementID]format

	// Where BSSMAP and BSSMAP-LE differ in the messages that they share.
	imsi      ElementID
	needsCell bool
}

// modelled is a message with a struct of its own.
type modelled interface {
	Message
	layout(p *protocol) layout
}

// Generic is a BSSMAP, BSSMAP-LE or BSSLAP message that has no struct of its own.
type Generic struct {
	Type uint8
	Name string // set by decoding, if the standard has one
	Body []byte // what follows the type
}

func (g *Generic) name() string {
	if g.Name == "" {
		return fmt.Sprintf("Message 0x%02x", g.Type)
	}
	return g.Name
}

// ElementID is the identifier of an information element.
type ElementID uint8

// Element is an information element as octets, without its length.
type Element struct {
	ID    ElementID
	Value []byte
}

// format is how an element is named and delimited. An unknown one has the zero format, whose one
// length octet is what the standards require of new elements.
type format struct {
	name   string
	length lengthForm
	size   int  // of a fixed one
	secret bool // it holds a key
	// parts, if set, returns an empty value that can show the element in any message.
	parts func() readable
}

type lengthForm uint8

const (
	oneOctet lengthForm = iota
	twoOctets
	fixedSize
)

func fixed(name string, size int) format { return format{name: name, length: fixedSize, size: size} }

func parted[T any, P interface {
	*T
	readable
}](name string) format {
	return format{name: name, parts: func() readable { return P(new(T)) }}
}

func (f format) node(b []byte) *tree.Node {
	if f.secret {
		return secretNode("value")
	}
	if f.parts != nil {
		if v := f.parts(); v.parse(b) == nil {
			return v.node(Payloads{}).Named("value")
		}
	}
	return tree.NewHex("value", b)
}

func (p *protocol) elementName(id ElementID) string {
	if name := p.elements[id].name; name != "" {
		return name
	}
	return fmt.Sprintf("element 0x%02x", uint8(id))
}

func (p *protocol) appendElement(b []byte, e Element) ([]byte, error) {
	b = append(b, byte(e.ID))
	switch f, n := p.elements[e.ID], len(e.Value); {
	case f.length == fixedSize && n == f.size:
	case f.length == oneOctet && n <= math.MaxUint8:
		b = append(b, byte(n))
	case f.length == twoOctets && n <= math.MaxUint16:
		b = binary.BigEndian.AppendUint16(b, uint16(n))
	default:
		return nil, fmt.Errorf("%s: %w", p.elementName(e.ID), invalid("it cannot have %d octets", n))
	}
	return append(b, e.Value...), nil
}

// element reads the element at b[offset], and returns the offset of the next.
func (p *protocol) element(b []byte, offset int) (Element, int, error) {
	id := ElementID(b[offset])
	f := p.elements[id]
	start, size := offset+1, f.size
	if f.length != fixedSize {
		start += 1 + int(f.length)
		for _, octet := range b[offset+1 : min(start, len(b))] {
			size = size<<8 | int(octet)
		}
	}
	end := start + size
	if end > len(b) {
		return Element{}, 0, fmt.Errorf("%s at offset %d: %w", p.elementName(id), offset, invalid("it runs past the end of the message"))
	}
	return Element{id, b[start:end:end]}, end, nil
}

func (p *protocol) append(b []byte, m Message) ([]byte, error) {
	if g, ok := m.(*Generic); ok {
		return append(append(b, g.Type), g.Body...), nil
	}
	var l layout
	if model, ok := m.(modelled); ok {
		l = model.layout(p)
	}
	if p.models[l.code] == nil || p.messages[l.code] != m.name() {
		return nil, invalid("it is not a message of %s", p.name)
	}
	elements, err := l.elements()
	b = append(b, l.code)
	for i := 0; err == nil && i < len(elements); i++ {
		b, err = p.appendElement(b, elements[i])
	}
	return b, err
}

// decode reads the message that starts at b[offset].
func (p *protocol) decode(b []byte, offset int) (Message, error) {
	code := b[offset]
	create, ok := p.models[code]
	if !ok {
		return &Generic{code, p.messages[code], b[offset+1:]}, nil
	}
	m := create()
	if err := p.fill(m.layout(p), b, offset+1); err != nil {
		return nil, fmt.Errorf("%s: %w", m.name(), err)
	}
	return m, nil
}

// fill takes elements in any order. An optional one that cannot be read does not spoil the message
// (TS 48.008, 3.1.19.3), and is kept with the unknown and the repeated ones.
func (p *protocol) fill(l layout, b []byte, offset int) error {
	open := slices.DeleteFunc(l.fields, func(f field) bool { return f.parse == nil })
	for offset < len(b) {
		e, next, err := p.element(b, offset)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(open, func(f field) bool { return slices.Contains(f.ids, e.ID) })
		if i >= 0 {
			if err = open[i].parse(e.Value); err != nil && open[i].mandatory {
				return fmt.Errorf("%s at offset %d: %w", open[i].name, offset, err)
			}
		}
		if i < 0 || err != nil {
			*l.other = append(*l.other, e)
		} else {
			open = slices.Delete(open, i, i+1)
		}
		offset = next
	}
	if i := slices.IndexFunc(open, func(f field) bool { return f.mandatory }); i >= 0 {
		return fmt.Errorf("%s is %w", open[i].name, errMissing)
	}
	return nil
}

func (p *protocol) node(m Message, payloads Payloads) *tree.Node {
	n := messageNode(m.name())
	if g, ok := m.(*Generic); ok {
		return n.Add(p.bodyNode(g.Body))
	}
	l := m.(modelled).layout(p)
	for _, f := range l.fields {
		if f.value != nil {
			n.Add(f.value.node(payloads).Named(f.name))
		}
	}
	return n.Add(p.elementsNode("other", *l.other))
}

// place tells the parts of a message's tree where their elements lie in its frame.
func (p *protocol) place(n *tree.Node, m Message, frame []byte) {
	const typeAt = 2
	n.Get("message").At(typeAt, 1)
	model, ok := m.(modelled)
	if !ok {
		return
	}
	fields := model.layout(p).fields
	for offset := typeAt + 1; offset < len(frame); {
		e, next, _ := p.element(frame, offset) // it has been decoded
		for _, f := range fields {
			if part := n.Get(f.name); part != nil && part.Length == 0 && slices.Contains(f.ids, e.ID) {
				part.At(offset, next-offset)
				break
			}
		}
		offset = next
	}
}

// bodyNode shows elements as far as they can be told apart.
func (p *protocol) bodyNode(body []byte) *tree.Node {
	var elements []Element
	for offset := 0; offset < len(body); {
		e, next, err := p.element(body, offset)
		if err != nil {
			id, rest := ElementID(body[offset]), body[offset+1:]
			list := cmp.Or(p.elementsNode("elements", elements), tree.NewList("elements"))
			// Its length is among its octets, so they are not shown in parts.
			return list.Add(p.elementNode(id, format{secret: p.elements[id].secret}.node(rest))).Noted("the last is cut short")
		}
		elements, offset = append(elements, e), next
	}
	return p.elementsNode("elements", elements)
}

func (p *protocol) elementsNode(name string, elements []Element) *tree.Node {
	if len(elements) == 0 {
		return nil
	}
	list := tree.NewList(name)
	for _, e := range elements {
		list.Add(p.elementNode(e.ID, p.elements[e.ID].node(e.Value)))
	}
	return list
}

func (p *protocol) elementNode(id ElementID, value *tree.Node) *tree.Node {
	return tree.NewMap("", tree.NewString("element", p.elementName(id)), value)
}

func secretNode(name string) *tree.Node { return tree.NewString(name, "(hidden)") }
