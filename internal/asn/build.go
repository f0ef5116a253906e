package asn

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/ber"
)

// Build encodes a tree, and refuses one that breaches a constraint.
func Build(t *Type, n *tree.Node) ([]byte, error) { return build(t, n).Finish() }

// BuildLenient encodes a tree whatever constraints it breaches, and returns those.
func BuildLenient(t *Type, n *tree.Node) ([]byte, []Breach, error) {
	e := build(t, n)
	var breaches []Breach
	for _, b := range e.breaches {
		breaches = append(breaches, Breach{b.Path, b.Reason})
	}
	b, err := Despite(e.Finish())
	return b, breaches, err
}

func build(t *Type, n *tree.Node) *Encoder {
	e := new(Encoder)
	e.Start(t, nil)
	e.node(cmp.Or(n, tree.NewNull("")))
	return e
}

func (e *Encoder) node(n *tree.Node) {
	outer := e.line
	e.line = cmp.Or(n.Line, outer)
	switch e.typ.Kind {
	case Sequence, Choice:
		e.mapNode(n)
	case List:
		e.Open()
		for _, item := range itemsOf(n) {
			e.Field(0).node(item)
		}
		e.Close()
	default:
		e.check(e.leafNode(n))
	}
	e.line = outer
}

// itemsOf lets a single item stand for a list of one.
func itemsOf(n *tree.Node) []*tree.Node {
	if n.Kind == tree.List || n.Kind == tree.Null {
		return n.Children
	}
	return []*tree.Node{n}
}

// member is a field of a map, with its place in the type.
type member struct {
	node  *tree.Node
	index int // or Unknown
	after int // index, or for an unknown element that of the field before it
}

func (e *Encoder) mapNode(n *tree.Node) {
	t := e.typ
	if n.Kind != tree.Map && n.Kind != tree.Null {
		e.fail("expected fields such as {%s: ...}, found %s", append(t.fieldNames(), unknownName)[0], n.Brief())
		return
	}
	members := e.members(n)
	e.Open()
	for i, f := range t.Fields {
		if t.Kind == Sequence && !f.Optional && !hasMember(members, i) {
			e.Field(i).fail("mandatory, but missing")
		}
	}
	for _, m := range members {
		if m.index == Unknown {
			e.unknownNode(m.node)
		} else {
			e.Field(m.index).node(m.node)
		}
	}
	e.Close()
}

func hasMember(members []member, index int) bool {
	return slices.ContainsFunc(members, func(m member) bool { return m.index == index })
}

// members returns the fields of n that are present, in the type's order.
func (e *Encoder) members(n *tree.Node) []member {
	var members []member
	t, names, after := e.typ, e.typ.fieldNames(), Unknown
	for _, c := range n.Children {
		i := slices.Index(names, c.Name)
		if i < 0 {
			i = slices.IndexFunc(names, func(name string) bool { return tree.SameKeyword(name, c.Name) })
		}
		switch {
		case i < 0 && isUnknownName(c.Name):
			members = append(members, member{c, Unknown, after})
		case i < 0:
			e.failAt(c, "there is no field %q%s", c.Name, tree.Hint(c.Name, names))
		case hasMember(members, i):
			e.failAt(c, "%s is given twice", names[i])
		case !isAbsent(t.Fields[i].Type, c):
			members, after = append(members, member{c, i, i}), i
		}
	}
	slices.SortStableFunc(members, func(a, b member) int { return a.after - b.after })
	return members
}

// isAbsent reports whether a field is written down only to say that it is not there. A null does
// that, except for a NULL, where it is the value and false does.
func isAbsent(t *Type, n *tree.Node) bool {
	if t.Kind != Null {
		return n.Kind == tree.Null
	}
	present, err := n.AsBool()
	return err == nil && !present
}

func (e *Encoder) failAt(n *tree.Node, format string, args ...any) {
	outer := e.line
	e.line = cmp.Or(n.Line, outer)
	e.fail(format, args...)
	e.line = outer
}

func (e *Encoder) unknownNode(n *tree.Node) {
	f := &e.frames[e.depth-1]
	f.index = Unknown
	f.count++
	b, err := n.AsHex()
	if err == nil {
		_, err = ber.Parse(b)
	}
	if err != nil {
		e.failAt(n, "%s must be one BER element in hex: %v", n.Name, err)
	} else if !f.typ.Extensible {
		e.breach("the type has no room for extensions")
	}
	e.out = append(e.out, b...)
}

func (e *Encoder) leafNode(n *tree.Node) error {
	switch e.typ.Kind {
	case Null:
		if _, err := n.AsBool(); err != nil && (n.IsScalar() || len(n.Children) > 0) {
			return err
		}
		e.Null() // also for {}, as other tools write it
	case Boolean:
		return e.boolNode(n)
	case Integer, Enumerated:
		v, err := valueOf(n, e.typ.Names)
		if err != nil {
			return err
		}
		e.Int(v)
	case Octets:
		b, err := octetsOf(e.typ, n)
		if err != nil {
			return err
		}
		e.Octets(b)
	case Flags, Bits:
		return e.bitsNode(n)
	case OID:
		oid, err := ber.ParseOID(n.Text)
		if err != nil {
			return err
		}
		e.OID(oid)
	default:
		b, err := n.AsHex()
		if err != nil {
			return err
		}
		e.Any(b)
	}
	return nil
}

func (e *Encoder) boolNode(n *tree.Node) error {
	if n.Kind != tree.Map {
		v, err := n.AsBool()
		e.Bool(v)
		return err
	}
	p := partsOf(n, "value", "octet")
	octet := p.number("octet", 0xff)
	v, err := p.get("value").AsBool()
	if !v {
		octet = 0
	} else if octet == 0 {
		octet = 0xff
	}
	e.Octet(uint8(octet))
	return cmp.Or(p.err, err)
}

// valueOf reads a name or a number.
func valueOf(n *tree.Node, names []Name) (int64, error) {
	if v, ok := byName(n, names); ok {
		return v, nil
	}
	v, err := n.AsInt()
	if err != nil && len(names) > 0 {
		return 0, unknownValue(n, names)
	}
	return v, err
}

func byName(n *tree.Node, names []Name) (int64, bool) {
	i := slices.IndexFunc(names, func(name Name) bool { return name.Text == n.Text })
	if i < 0 {
		i = slices.IndexFunc(names, func(name Name) bool { return tree.SameKeyword(name.Text, n.Text) })
	}
	if i < 0 {
		return 0, false
	}
	return names[i].Value, true
}

func unknownValue(n *tree.Node, names []Name) error {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = name.Text
	}
	return fmt.Errorf("there is no value %s%s", n.Brief(), tree.Hint(n.Text, texts))
}

// parts reads the fields of a map that stands for one string of octets. It keeps the first error.
type parts struct {
	node *tree.Node
	err  error
}

func partsOf(n *tree.Node, names ...string) *parts {
	p := &parts{node: n}
	if n.Kind != tree.Map {
		p.err = fmt.Errorf("expected the fields %s, found %s", strings.Join(names, ", "), n.Brief())
	}
	for _, c := range n.Children {
		if !slices.ContainsFunc(names, func(name string) bool { return tree.SameKeyword(name, c.Name) }) {
			p.err = cmp.Or(p.err, fmt.Errorf("there is no field %q%s", c.Name, tree.Hint(c.Name, names)))
		}
	}
	return p
}

func (p *parts) has(name string) bool { return p.node.Lookup(name) != nil }

func (p *parts) get(name string) *tree.Node {
	n := p.node.Lookup(name)
	if n == nil {
		p.err = cmp.Or(p.err, fmt.Errorf("%s is missing", name))
		return tree.NewNull(name)
	}
	return n
}

func (p *parts) number(name string, highest int64, names ...Name) int64 {
	v, err := valueOf(p.get(name), names)
	if err == nil && (v < 0 || v > highest) {
		err = fmt.Errorf("%d is outside 0..%d", v, highest)
	}
	if err != nil {
		p.err = cmp.Or(p.err, fmt.Errorf("%s: %w", name, err))
		return 0
	}
	return v
}
