// Package ber reads and writes the Basic Encoding Rules of ITU-T X.690.
//
// Reading allocates nothing and takes every form that a sender may choose: short, long and
// indefinite lengths, high tag numbers and constructed strings. Writing appends to a slice and
// uses the definite, shortest form, as TS 29.002, 17.1.1 asks.
package ber

import "strconv"

// Tag is an element's identifier: a class, optionally Constructed, and a number, joined with |.
// [APPLICATION 2], constructed, is Application | Constructed | 2.
type Tag uint32

// The classes of tag, and the mark of an element that holds other elements.
const (
	Universal   Tag = 0 << 30
	Application Tag = 1 << 30
	Context     Tag = 2 << 30
	Private     Tag = 3 << 30
	Constructed Tag = 1 << 29
)

// The universal tags that TCAP and MAP use.
const (
	Boolean          Tag = 1
	Integer          Tag = 2
	BitString        Tag = 3
	OctetString      Tag = 4
	Null             Tag = 5
	ObjectIdentifier Tag = 6
	External         Tag = Constructed | 8
	Enumerated       Tag = 10
	Sequence         Tag = Constructed | 16
	NumericString    Tag = 18
	IA5String        Tag = 22
)

const (
	maxTagNumber = Constructed - 1
	// highTag in the first octet says that the number follows in base 128 (X.690, 8.1.2.4).
	highTag = 0x1f
)

// Class returns Universal, Application, Context or Private.
func (t Tag) Class() Tag { return t & Private }

// Number returns the tag's number within its class.
func (t Tag) Number() int { return int(t & maxTagNumber) }

// IsConstructed reports whether the element holds other elements.
func (t Tag) IsConstructed() bool { return t&Constructed != 0 }

// Is reports whether two tags have the same class and number, whatever their form.
func (t Tag) Is(other Tag) bool { return (t^other)&^Constructed == 0 }

// String returns the class and number as ASN.1 writes them: [3], [APPLICATION 2].
func (t Tag) String() string {
	class := [...]string{"UNIVERSAL ", "APPLICATION ", "", "PRIVATE "}[t>>30]
	return "[" + class + strconv.Itoa(t.Number()) + "]"
}

// Error is a fault in an encoding.
type Error struct {
	Offset int // of the element at fault, from the start of the outermost reader's bytes
	Reason string
}

func (e *Error) Error() string { return "offset " + strconv.Itoa(e.Offset) + ": " + e.Reason }
