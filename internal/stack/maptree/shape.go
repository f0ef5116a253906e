package maptree

import (
	"slices"
	"strings"

	"coresim/internal/asn"
	"coresim/internal/kernel/tree"
	"coresim/stack/gsmmap"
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

var imsi = asn.Deref(new(gsmmap.IMSI).Schema())

// Shape returns the kind of the type.
func (f *Form) Shape() Shape {
	switch {
	case f == nil:
	case f.typ.Kind == asn.Null:
		return ShapeNull
	case f.typ.Like(imsi) && f.typ.Name != "HLR-Id": // which is only the start of one
		return ShapeIMSI
	case f.typ.Format == asn.Address || f.typ.Format.IsPartyNumber():
		return ShapeAddress
	case f.typ.Kind == asn.Sequence:
		return ShapeSequence
	case f.typ.Kind == asn.Choice:
		return ShapeChoice
	case f.typ.Kind == asn.List:
		return ShapeList
	}
	return ShapeOther
}

// Field is a field of a SEQUENCE, an alternative of a CHOICE, or the item of a list, which has no name.
type Field struct {
	Name string
	Form *Form
}

// Fields returns what the type is made of, in the standard's order.
func (f *Form) Fields() []Field {
	if f == nil {
		return nil
	}
	fields := make([]Field, len(f.typ.Fields))
	for i, field := range f.typ.Fields {
		fields[i] = Field{field.Name, &Form{field.Type, field.Optional}}
	}
	return fields
}

// FieldNames returns the names of the fields and alternatives at any depth, the outermost first.
func (f *Form) FieldNames() []string {
	if f == nil {
		return nil
	}
	var names []string
	for types, i := []*asn.Type{f.typ}, 0; i < len(types); i++ {
		for _, field := range types[i].Fields {
			if field.Name != "" && !slices.Contains(names, field.Name) {
				names = append(names, field.Name)
			}
			if !slices.Contains(types, field.Type) {
				types = append(types, field.Type)
			}
		}
	}
	return names
}

// Least returns the field tree of the simplest value that the type allows: no optional field, the first
// alternative, and the smallest size and number.
func (f *Form) Least() *tree.Node {
	if f == nil {
		return nil
	}
	return least(f.typ, "")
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
func (f *Form) Outline() *tree.Node {
	if f == nil {
		return nil
	}
	return asn.Outline(f.typ)
}
