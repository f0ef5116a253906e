// Package gsmmap is the Mobile Application Part of 3GPP TS 29.002: its types with their BER, and its
// operations, errors and application contexts in every version.
//
// The types are generated from the standard's ASN.1. A SEQUENCE is a struct, and so is a CHOICE,
// with exactly one member set. A NULL is a bool. An optional string, address or list is absent when
// it is zero; any other optional field is a pointer. Named bits are flags in an integer.
//
// Encoding is strict. Decoding skips unknown extensions, and serves a value that breaches a size or
// range while reporting the breach.
package gsmmap

import "coresim/internal/asn"

// Value is a pointer to any type of this package or of mapv2 that stands for an ASN.1 type.
type Value interface {
	// Schema identifies the ASN.1 type. What it returns is opaque, so no other package can implement Value.
	Schema() asn.Ref
	// AppendBER does the work of [Append].
	AppendBER(dst []byte) ([]byte, error)
	// DecodeBER does the work of [Decode].
	DecodeBER(b []byte) ([]Breach, error)
}

// Breach is a departure from a type's constraints that leaves the value readable. Path is the type,
// then the standard's field names and list indexes, joined by dots; What says how it departs.
type Breach = asn.Breach

// FieldError is the error of every encoding and decoding. It has the Path of the field, the Offset
// in the bytes (or -1) or the Line of the tree's node (or 0), and the Reason.
type FieldError = asn.FieldError

// Append appends v as one BER element. It refuses a value that breaches any constraint of its type.
func Append(dst []byte, v Value) ([]byte, error) { return v.AppendBER(dst) }

// Decode replaces v with the one element that fills b. Octet strings in v alias b.
func Decode(b []byte, v Value) ([]Breach, error) { return v.DecodeBER(b) }

// None is the argument or result of an operation that has no parameter there. It encodes to nothing.
type None struct{}

// Schema implements [Value].
func (*None) Schema() asn.Ref { return asn.Ref{} }

// AppendBER implements [Value].
func (*None) AppendBER(dst []byte) ([]byte, error) { return dst, nil }

// DecodeBER implements [Value].
func (*None) DecodeBER(b []byte) ([]Breach, error) {
	if len(b) > 0 {
		return nil, asn.Unexpected(0, 0)
	}
	return nil, nil
}

// Encoded is a value kept as its BER. It is what [Parameter.New] gives for the forms of versions 1
// and 2; to get at the fields, decode Bytes into the type of package mapv2.
type Encoded struct {
	Bytes []byte
	typ   *asn.Type
}

// Schema implements [Value].
func (v *Encoded) Schema() asn.Ref { return asn.RefTo(v.typ) }

// AppendBER implements [Value].
func (v *Encoded) AppendBER(dst []byte) ([]byte, error) {
	if v.typ == nil {
		return dst, asn.Unexpected(-1, 0)
	}
	return asn.AppendChecked(dst, v.typ, v.Bytes)
}

// DecodeBER implements [Value].
func (v *Encoded) DecodeBER(b []byte) ([]Breach, error) {
	v.Bytes = b
	if v.typ == nil {
		return new(None).DecodeBER(b)
	}
	_, breaches, err := asn.Tree(v.typ, b, 0)
	return breaches, err
}

// BitString is a BIT STRING without named bits. Bit 0 is the top of the first octet.
type BitString struct {
	Octets []byte
	Len    int // in bits
}

func bitString(octets []byte, n int) BitString { return BitString{octets, n} }
