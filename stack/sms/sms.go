// Package sms codes the transfer layer of the short message service (3GPP TS 23.040) and the
// alphabets of short messages and USSD (TS 23.038). Clause numbers are those of TS 23.040 unless
// a comment names the other.
//
// Split turns a text into the user data of one or more messages, Encode and Decode turn messages
// into octets and back, and a Reassembler joins what Split parted. Text is read by the national language
// tables that its header names. Compressed text stays octets.
package sms

import (
	"errors"
	"fmt"

	"coresim/internal/kernel/tree"
)

var (
	// errInvalid is wrapped by errors about octets that cannot be read or values that cannot be coded.
	errInvalid = errors.New("invalid")
	// ErrTooLong is wrapped by errors about a text or data that does not fit.
	ErrTooLong = errors.New("too long")
)

// Direction is the way that a TPDU travels, without which its type cannot be told (9.2.3.1).
type Direction uint8

// The directions.
const (
	FromMobile Direction = iota // a Submit, a Command or a DeliverReport
	ToMobile                    // a Deliver, a StatusReport or a SubmitReport
)

// TPDU is a *Submit, *Deliver, *StatusReport, *SubmitReport, *DeliverReport or *Command.
type TPDU interface {
	// Direction returns the way that this type travels.
	Direction() Direction

	name() string
	encode(w *writer)
	decode(r *reader)
	describe(n *tree.Node)
}

// The message type indicator, and the flags beside it in the first octet (9.2.2).
const (
	typeDeliver = 0 // and its report
	typeSubmit  = 1 // and its report
	typeStatus  = 2 // and a command
	typeMask    = 3

	flagNoMore           = 0x04
	flagRejectDuplicates = 0x04
	flagLoopPrevention   = 0x08
	flagStatusReport     = 0x20 // the request, the indication or the qualifier
	flagHeader           = 0x40
	flagReplyPath        = 0x80
)

// Encode returns the octets of a TPDU, as MAP's sm-RP-UI holds them.
func Encode(t TPDU) ([]byte, error) {
	w := writer{octets: make([]byte, 0, 64)}
	t.encode(&w)
	if w.err != nil {
		return nil, fmt.Errorf("%s: %w", t.name(), w.err)
	}
	return w.octets, nil
}

// Decode reads a TPDU. The result may share memory with b. Padding after the last field is ignored.
func Decode(b []byte, d Direction) (TPDU, error) { return decode(b, d, nil) }

// trailingField is whatever follows the last field.
const trailingField = "trailing"

// decode notes in places, unless that is nil, where each field lies.
func decode(b []byte, d Direction, places map[string]place) (TPDU, error) {
	if len(b) == 0 {
		return nil, fmt.Errorf("%w TPDU: no octets", errInvalid)
	}
	var t TPDU
	switch kind := b[0] & typeMask; {
	case d == ToMobile && kind == typeSubmit:
		t = new(SubmitReport)
	case d == ToMobile && kind == typeStatus:
		t = new(StatusReport)
	case d == ToMobile: // a phone takes the reserved type for a delivery too (9.2.3.1)
		t = new(Deliver)
	case kind == typeSubmit:
		t = new(Submit)
	case kind == typeStatus:
		t = new(Command)
	case kind == typeDeliver:
		t = new(DeliverReport)
	default:
		return nil, fmt.Errorf("%w TPDU: TP-MTI at offset 0 has the reserved value 3", errInvalid)
	}
	r := reader{octets: b, offset: 1, places: places}
	t.decode(&r)
	if r.err != nil {
		return nil, fmt.Errorf("%s: %w", t.name(), r.err)
	}
	r.take(trailingField, len(b)-r.offset)
	return t, nil
}
