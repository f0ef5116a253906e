package dissect

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/framed/known"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// Encode returns the bytes of a message from its tree, as Tree gives it or as someone has edited it.
// It works from the innermost layer outwards, so that lengths and pointers follow from the fields.
// A MAP value that breaches a size or a range is encoded all the same, with a warning.
func Encode(n *tree.Node) (b []byte, warnings []string, err error) { return Options{}.Encode(n) }

// ErrNoLayer says that a message lacks the layer that was asked for.
var ErrNoLayer = errors.New("there is no such layer")

// Encode is the function Encode from o.Layer inwards. o.Variant serves a tree that names none. With
// o.Parameter, the tree may be that parameter's bare value.
func (o Options) Encode(n *tree.Node) (b []byte, warnings []string, err error) {
	if o.Parameter != nil && n.Get(string(LayerMAP)) == nil {
		n = o.Parameter.around(n)
	}
	for _, p := range known.Protocols {
		if n.Get(string(p.Name)) != nil {
			return nil, nil, fmt.Errorf("%s can be decoded, but not encoded", p.Title())
		}
	}
	e := encoder{variant: o.Variant, wanted: o.Layer}
	switch out := fill(n, e.message); {
	case out.err != nil:
		return nil, nil, out.err
	case o.Layer == "":
		return e.sent.restore(e.inner.bytes), out.warnings, nil
	case e.found == nil:
		return nil, nil, ErrNoLayer
	default:
		return e.sent.restore(e.found), out.warnings, nil
	}
}

type encoder struct {
	variant mtp.Variant
	inner   payload // what has been encoded so far
	name    Layer   // the outermost layer of that
	sent    asSent
	wanted  Layer
	found   []byte // the wanted layer, encoded
}

func (e *encoder) message(f *form) {
	for _, name := range []string{fieldSummary, fieldFrame, fieldDoubt, fieldDialogue, fieldPartial, fieldBreaches, fieldError} {
		f.aside(name, nil)
	}
	if f.has(fieldVariant, false) {
		choice(f, fieldVariant, &e.variant, allVariants[:], mtp.Variant.String)
	}
	if f.has(fieldAsSent, false) {
		f.group(fieldAsSent, e.sent.fields)
	}
	if f.has(fieldReassembled, false) {
		f.group(fieldReassembled, e.reassembled)
	}
	e.layer(f, LayerSMS, func(f *form) ([]byte, error) {
		var p pdu
		p.fields(f)
		return append(p.centre, p.tpdu...), nil
	})
	e.layer(f, LayerMAP, encodeParameter)
	e.layer(f, LayerTCAP, encodeTCAP)
	e.layer(f, layerSCMG, func(f *form) ([]byte, error) {
		var m sccp.Management
		var stray []byte
		managementFields(f, &m, &stray, 0)
		b, err := m.Append(nil, e.variant)
		return append(b, stray...), err
	})
	e.layer(f, LayerSCCP, func(f *form) ([]byte, error) {
		var m sccp.Message
		l := sccpLayer{variant: e.variant, payload: e.inner}
		l.fields(f, &m)
		e.inner = l.payload
		b, err := m.Append(nil, e.variant)
		if err != nil {
			return nil, err
		}
		return append(withPointers(b, &m, l.pointers), l.trailing...), nil
	})
	e.layer(f, LayerMTP3, func(f *form) ([]byte, error) {
		var m mtp.Message
		mtp3Fields(f, &m, e.variant, &e.inner)
		return encodeMTP3(&m, e.variant)
	})
	e.layer(f, LayerMTP2, func(f *form) ([]byte, error) { return encodeMTP2(f, &e.inner), nil })
	e.layer(f, LayerSUA, func(f *form) ([]byte, error) {
		l := suaLayer{payload: e.inner}
		b := l.fields(f, new(suaMessage), 0)
		e.inner = l.payload
		return b, nil
	})
	e.layer(f, LayerM3UA, func(f *form) ([]byte, error) {
		var m m3ua.Message
		l := m3uaLayer{payload: e.inner}
		l.fields(f, &m)
		e.inner = l.payload
		if e.name != "" && (e.name == LayerMTP3) != (l.draft != 0) {
			return nil, fmt.Errorf("this form of m3ua cannot carry %s; only a draft carries mtp3, and nothing else", e.name)
		}
		b, err := m.Append(nil)
		return append(retagged(b, l.draft, true), l.trailing...), err
	})
	e.checkISUP(f)
	switch {
	case e.name != "":
	case f.get(fieldError) != nil:
		f.fail("", fmt.Errorf("there is nothing to encode, since the message could not be decoded: %s", f.get(fieldError).Brief()))
	case !f.hasUnknown():
		f.fail("", errors.New("there is nothing to encode: give m3ua, sua, mtp2, mtp3, sccp, tcap, map or sms, as decode --json prints them"))
	}
}

// reassembled encodes the message that a segment completes. That is no part of the segment's bytes,
// so it only serves where its layer is wanted.
func (e *encoder) reassembled(f *form) {
	var data []byte
	f.octets("data", &data)
	f.aside("segments", nil)
	f.aside(string(layerSCMG), nil)
	whole := encoder{wanted: e.wanted}
	whole.layer(f, LayerTCAP, encodeTCAP)
	if e.found = whole.found; e.found == nil && whole.name != "" && !bytes.Equal(whole.inner.bytes, data) {
		f.warnf("the segment is encoded as it stands, without the edits under %q; --layer tcap gives the whole message", fieldReassembled)
	}
}

// onlyParameter returns the parameter of a TCAP message that has just one, or else nil.
func onlyParameter(b []byte) []byte {
	var t tcap.Message
	if tcap.Decode(b, &t) != nil {
		return nil
	}
	with := slices.DeleteFunc(t.Components, func(c tcap.Component) bool { return len(c.Parameter) == 0 })
	if len(with) != 1 {
		return nil
	}
	return with[0].Parameter
}

// carriers lists the layers that can hold each other one.
var carriers = map[Layer][2]Layer{
	LayerTCAP: {LayerSCCP, LayerSUA}, layerSCMG: {LayerSCCP, LayerSUA}, LayerSCCP: {LayerMTP3, LayerM3UA}, LayerMTP3: {LayerMTP2, LayerM3UA},
}

// layer encodes one layer, if the tree has it, around what has been encoded so far.
func (e *encoder) layer(f *form, name Layer, encode func(*form) ([]byte, error)) {
	if !f.has(string(name), false) {
		return
	}
	if can := carriers[e.name]; e.name != "" && can[0] != name && can[1] != name {
		f.failf("", "%s cannot carry %s", name, e.name)
	}
	var b []byte
	var err error
	f.group(string(name), func(f *form) { b, err = encode(f) })
	// After the fields, so that a misspelt one is reported and not what follows from its absence.
	f.fail("", err)
	if e.inner.inner && !e.inner.taken {
		f.failf(string(name), "this message has no data to carry %s", e.name)
	}
	e.inner, e.name = payload{inner: true, bytes: b}, name
	if name == e.wanted {
		e.found = b
	} else if name == LayerTCAP && e.wanted == LayerMAP {
		e.found = onlyParameter(b)
	}
}
