package gsmmap

import (
	"coresim/internal/asn"
	"coresim/stack/gsmmap/internal/schema"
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

// DialoguePDU returns the form of a [MAPDialoguePDU], which travels in TCAP's user information.
func DialoguePDU() *Parameter {
	return &Parameter{typ: &schema.MAPDialoguePDU, newValue: func() Value { return new(MAPDialoguePDU) }}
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
