// Package dissect turns signalling messages into field trees, and such trees back into bytes. A
// Stream reads messages in order, and carries over what one needs to know of those before it.
package dissect

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/framed/known"
	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// Layer is a protocol at which bytes can start. It is also the name of that protocol's field in a tree.
type Layer string

// The layers.
const (
	LayerM3UA Layer = "m3ua"
	LayerSUA  Layer = "sua"
	LayerMTP2 Layer = "mtp2"
	LayerMTP3 Layer = "mtp3"
	LayerSCCP Layer = "sccp"
	LayerTCAP Layer = "tcap"
	LayerMAP  Layer = "map" // one parameter, with its tag and length
	LayerSMS  Layer = "sms" // a TPDU, after the address of a service centre if a modem gave it

	layerSCMG Layer = "scmg"
	layerISUP Layer = "isup"
)

// ParseLayer reads the name of a layer.
func ParseLayer(name string) (Layer, error) {
	layers := []string{
		string(LayerM3UA), string(LayerSUA), string(LayerMTP2), string(LayerMTP3), string(LayerSCCP), string(LayerTCAP), string(LayerMAP), string(LayerSMS),
	}
	for _, p := range known.Protocols {
		layers = append(layers, string(p.Name))
	}
	i, err := parseWord(name, "layer", layers)
	return Layer(layers[i]), err
}

func parseWord(word, what string, words []string) (int, error) {
	if i := slices.Index(words, strings.ToLower(word)); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no %s %s; choose from %s", what, quote(word), strings.Join(words, ", "))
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
