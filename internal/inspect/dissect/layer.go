// Package dissect turns signalling messages into field trees, and such trees back into bytes. A
// Stream reads messages in order, and carries over what one needs to know of those before it.
package dissect

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/ber"
	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// Layer is a protocol at which bytes can start. It is also the name of that protocol's field in a tree.
type Layer string

// The layers.
const (
	LayerM3UA Layer = "m3ua"
	LayerMTP3 Layer = "mtp3"
	LayerSCCP Layer = "sccp"
	LayerTCAP Layer = "tcap"
	LayerMAP  Layer = "map" // one parameter, with its tag and length

	layerSCMG Layer = "scmg"
)

// ParseLayer reads the name of a layer.
func ParseLayer(name string) (Layer, error) {
	layers := []string{string(LayerM3UA), string(LayerMTP3), string(LayerSCCP), string(LayerTCAP), string(LayerMAP)}
	i, err := parseWord(name, "layer", layers)
	return Layer(layers[i]), err
}

var variantNames = []string{mtp.ITU: "itu", mtp.ANSI: "ansi", mtp.China: "china"}

// ParseVariant reads the name of a variant: itu, ansi or china.
func ParseVariant(name string) (mtp.Variant, error) {
	i, err := parseWord(name, "variant", variantNames)
	return mtp.Variant(i), err
}

func parseWord(word, what string, words []string) (int, error) {
	if i := slices.Index(words, strings.ToLower(word)); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no %s %s; choose from %s", what, quote(word), strings.Join(words, ", "))
}

// Guess returns the layer at which b most likely starts, or nothing if it looks like none. LayerMAP
// means no more than that b is one BER element.
func Guess(b []byte, v mtp.Variant) Layer {
	if len(b) == 0 {
		return ""
	}
	_, notSCCP := sccp.Parse(b, v)
	_, notBER := ber.Parse(b)
	label, notMTP3 := parseMTP3(b, v)
	if notMTP3 == nil && label.SI == mtp.ServiceSCCP && notSCCP != nil {
		if _, err := sccp.Parse(label.Data, v); err == nil {
			return LayerMTP3
		}
	}
	// An SCCP connection request starts with 01 too, and has its protocol class at offset 4.
	switch header := append(slices.Clone(b[:min(len(b), 5)]), 0, 0, 0, 0); {
	case header[0] == 1 && header[1] == 0 && header[4] == 0:
		return LayerM3UA
	case tcapKind(b) != "":
		return LayerTCAP
	case notBER == nil && (notSCCP != nil || !isWholeSCCP(b, v)):
		return LayerMAP
	case notMTP3 == nil && label.NI >= mtp.National && label.Priority == 0 && label.SI <= mtp.ServiceISUP:
		return LayerMTP3
	case sccp.Type(b[0]).Mandatory() != nil:
		return LayerSCCP
	}
	return ""
}

// isWholeSCCP reports whether b is an SCCP message with no octet to spare.
func isWholeSCCP(b []byte, v mtp.Variant) bool {
	m, err := sccp.Parse(b, v)
	if err != nil {
		return false
	}
	again, err := m.Append(nil, v)
	return err == nil && len(again) == len(b)
}

// Error says where and why a message cannot be read.
type Error struct {
	Layer  Layer
	Field  string // may be empty
	Offset int    // in Message.Bytes, or in Message.Reassembled if that is set
	Reason string
}

// Error implements error. The text is safe for a terminal.
func (e *Error) Error() string {
	field := ""
	if e.Field != "" {
		field = e.Field + " "
	}
	return tree.Printable(fmt.Sprintf("%s: %sat offset %d: %s", e.Layer, field, e.Offset, e.Reason))
}

// located turns a codec's error, about bytes that start at an offset, into an Error.
func located(layer Layer, offset int, err error) *Error {
	e := &Error{Layer: layer, Reason: err.Error()}
	if fault, ok := errors.AsType[*m3ua.ParseError](err); ok {
		e.Field, e.Offset, e.Reason = "parameter", fault.Offset, fault.Reason
		if fault.Offset < m3ua.HeaderLength {
			e.Field = "common header"
		}
	} else if fault, ok := errors.AsType[*sccp.ParseError](err); ok {
		e.Field, e.Offset, e.Reason = fault.Field, fault.Offset, fault.Reason
	} else if fault, ok := errors.AsType[*tcap.DecodeError](err); ok {
		e.Field, e.Offset, e.Reason = fault.Field, fault.Offset, fault.Reason
	} else if fault, ok := errors.AsType[*gsmmap.FieldError](err); ok {
		e.Field, e.Offset, e.Reason = fault.Path, max(fault.Offset, 0), fault.Reason
	}
	e.Offset += offset
	return e
}
