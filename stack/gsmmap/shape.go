package gsmmap

import (
	"strings"

	"coresim/internal/tree"
	"coresim/stack/gsmmap/internal/asn"
	"coresim/stack/gsmmap/internal/schema"
)

// Shape is what a reader of field trees needs to know of a type.
type Shape uint8

// The shapes.
const (
	ShapeOther Shape = iota
	ShapeNull
	ShapeIMSI
	ShapeAddress
	ShapeSequence
	ShapeChoice
	ShapeList
)

// Shape returns the kind of the parameter's type.
func (p *Parameter) Shape() Shape {
	switch {
	case p == nil:
	case p.typ.Kind == asn.Null:
		return ShapeNull
	case p.typ.Like(&schema.IMSI) && p.typ.Name != schema.HLRID.Name: // which is only the start of one
		return ShapeIMSI
	case p.typ.Format == asn.Address:
		return ShapeAddress
	case p.typ.Kind == asn.Sequence:
		return ShapeSequence
	case p.typ.Kind == asn.Choice:
		return ShapeChoice
	case p.typ.Kind == asn.List:
		return ShapeList
	}
	return ShapeOther
}

// Field is a field of a SEQUENCE, an alternative of a CHOICE, or the item of a list, which has no name.
type Field struct {
	Name string
	Form *Parameter
}

// Fields returns what the parameter's type is made of, in the standard's order.
func (p *Parameter) Fields() []Field {
	if p == nil {
		return nil
	}
	fields := make([]Field, len(p.typ.Fields))
	for i, f := range p.typ.Fields {
		fields[i] = Field{f.Name, &Parameter{typ: f.Type, optional: f.Optional}}
	}
	return fields
}

// Least returns the field tree of the simplest value that the type allows: no optional field, the first
// alternative, and the smallest size and number.
func (p *Parameter) Least() *tree.Node {
	if p == nil {
		return nil
	}
	return least(p.typ, "")
}

func least(t *asn.Type, name string) *tree.Node {
	size := int(max(t.Min, 1))
	switch t.Kind {
	case asn.Null, asn.Boolean:
		return tree.NewBool(name, t.Kind == asn.Null)
	case asn.Integer:
		return tree.NewInt(name, t.Min)
	case asn.Enumerated:
		return tree.NewString(name, t.Names[0].Text)
	case asn.Octets:
		if t.Format == asn.Text || t.Format == asn.Numeric || t.Format == asn.Address {
			return tree.NewString(name, strings.Repeat("0", size))
		}
		return tree.NewString(name, "0x"+strings.Repeat("00", size))
	case asn.Flags:
		return tree.NewList(name)
	case asn.Bits:
		return tree.NewString(name, strings.Repeat("0", size))
	case asn.OID:
		return tree.NewString(name, "0.0")
	case asn.Any:
		return tree.NewString(name, "0500") // a NULL
	case asn.List:
		list := tree.NewList(name)
		for range t.Min {
			list.Add(least(t.Fields[0].Type, ""))
		}
		return list
	}
	n := tree.NewMap(name)
	for i, f := range t.Fields {
		if t.Kind == asn.Sequence && !f.Optional || t.Kind == asn.Choice && i == 0 {
			n.Add(least(f.Type, f.Name))
		}
	}
	return n
}

// Outline returns a tree with every field that Tree may give, in which each list has one item.
func (p *Parameter) Outline() *tree.Node {
	if p == nil {
		return nil
	}
	return asn.Outline(p.typ)
}
