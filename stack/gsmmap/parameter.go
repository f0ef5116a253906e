package gsmmap

import (
	"slices"

	"coresim/internal/tree"
	"coresim/stack/gsmmap/internal/asn"
)

// Parameter is the form of an argument, a result or an error's parameter. A nil *Parameter stands
// for none, and all methods take it.
type Parameter struct {
	typ      *asn.Type
	optional bool
	newValue func() Value // nil in versions 1 and 2
}

func newParameter(p asn.Parameter, newValue func() Value) *Parameter {
	if p.Type == nil {
		return nil
	}
	return &Parameter{p.Type, p.Optional, newValue}
}

func parameterOf(v Value) *Parameter {
	return newParameter(asn.Parameter{Type: asn.Deref(v.Schema())}, nil)
}

// DialoguePDU returns the form of a [MAPDialoguePDU], which travels in TCAP's user information.
func DialoguePDU() *Parameter {
	p := parameterOf(new(MAPDialoguePDU))
	p.newValue = func() Value { return new(MAPDialoguePDU) }
	return p
}

// Name returns the name of the ASN.1 type, or "".
func (p *Parameter) Name() string {
	if p == nil {
		return ""
	}
	return p.typ.Name
}

// Optional reports whether a component may come without the parameter.
func (p *Parameter) Optional() bool { return p == nil || p.optional }

// FieldNames returns the names of the fields and alternatives at any depth, the outermost first.
func (p *Parameter) FieldNames() []string {
	if p == nil {
		return nil
	}
	var names []string
	for types, i := []*asn.Type{p.typ}, 0; i < len(types); i++ {
		for _, f := range types[i].Fields {
			if f.Name != "" && !slices.Contains(names, f.Name) {
				names = append(names, f.Name)
			}
			if !slices.Contains(types, f.Type) {
				types = append(types, f.Type)
			}
		}
	}
	return names
}

// New returns a zero value to decode into: one of this package's types, an [*Encoded] for a form
// of package mapv2, or a [*None].
func (p *Parameter) New() Value {
	switch {
	case p == nil:
		return new(None)
	case p.newValue == nil:
		return &Encoded{typ: p.typ}
	}
	return p.newValue()
}

// Takes reports whether v is of this form.
func (p *Parameter) Takes(v Value) bool {
	t := asn.Deref(v.Schema())
	if p == nil || t == nil {
		return p == nil && t == nil
	}
	return p.typ.Like(t)
}

// Tree decodes b into a field tree that keeps everything, unknown extensions too. Each node has its
// place in the message in which b lies at offset. Beside an error it returns what came before that.
func (p *Parameter) Tree(b []byte, offset int) (*tree.Node, []Breach, error) {
	switch {
	case p != nil:
		return asn.Tree(p.typ, b, offset)
	case len(b) > 0:
		return nil, nil, unexpectedParameter(offset, 0)
	}
	return nil, nil, nil
}

// Build encodes a field tree, as strictly as [Append].
func (p *Parameter) Build(n *tree.Node) ([]byte, error) {
	if p == nil {
		return nil, expectEmpty(n)
	}
	return asn.Build(p.typ, n)
}

// BuildLenient encodes a field tree whatever sizes and ranges it breaches, and returns those
// breaches. It gives back what Tree read.
func (p *Parameter) BuildLenient(n *tree.Node) ([]byte, []Breach, error) {
	if p == nil {
		return nil, nil, expectEmpty(n)
	}
	return asn.BuildLenient(p.typ, n)
}

func expectEmpty(n *tree.Node) error {
	if n != nil && (n.IsScalar() || len(n.Children) > 0) {
		return unexpectedParameter(-1, n.Line)
	}
	return nil
}
