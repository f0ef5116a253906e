// Package asn is the machinery under the generated MAP types: the tables that describe ASN.1 types,
// and one decoder and one encoder that follow those tables. Generated methods drive the two for
// structs; Tree and Build drive them for field trees. So both forms accept and refuse the same bytes.
//
// It is on the floor of the stack, with its generator (asn1gen). It keeps this path because package gsmmap
// exports aliases of its types.
package asn

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"coresim/stack/ber"
)

// MaxDepth bounds how deep types nest. No MAP type is recursive.
const MaxDepth = 14

// Kind is the ASN.1 type that a Type is built on.
type Kind uint8

// The kinds of type.
const (
	Null Kind = iota
	Boolean
	Integer
	Enumerated
	Octets // an OCTET STRING or a character string; see Format
	Flags  // a BIT STRING with named bits
	Bits   // a BIT STRING without
	OID
	Any // an open type: one whole element
	Sequence
	Choice
	List
)

// Type describes an ASN.1 type.
type Type struct {
	Name       string
	Kind       Kind
	Format     Format
	Extensible bool
	// Private marks a container of vendors' extensions: a fault inside spoils it alone.
	Private bool
	Tag     ber.Tag // 0 for Any, and for a Choice unless an OCTET STRING holds it
	// Min and Max bound the value or the size. Both are 0 where there is no bound.
	Min, Max int64
	Names    []Name  // of values or bits
	Fields   []Field // a List has one, for its items
}

// Field is a component of a Sequence, an alternative of a Choice, or the item of a List.
type Field struct {
	Name     string
	Tag      ber.Tag // replaces the type's own, or wraps a Choice; 0 for a bare Choice or Any
	Type     *Type
	Optional bool
}

// Name is a named value or bit.
type Name struct {
	Value int64
	Text  string
}

// Parameter is an argument, a result or an error's parameter. Type is nil where there is none.
type Parameter struct {
	Type     *Type
	Optional bool
}

// Operation describes an OPERATION.
type Operation struct {
	Name             string
	Code             int
	Timer            string // as the standard writes it: s, m, ml, l or 10
	Argument, Result Parameter
	ReturnsResult    bool
	Errors, Linked   []int
}

// ErrorType describes an ERROR.
type ErrorType struct {
	Name      string
	Code      int
	Parameter Parameter
}

// Ref hands a Type through a public API without letting anyone change it.
type Ref struct{ t *Type }

// RefTo wraps t.
func RefTo(t *Type) Ref { return Ref{t} }

// Deref unwraps r.
func Deref(r Ref) *Type { return r.t }

// NameOf returns the name of a value or bit.
func (t *Type) NameOf(v int64) (string, bool) {
	for _, n := range t.Names {
		if n.Value == v {
			return n.Text, true
		}
	}
	return "", false
}

// Text returns the name of a value, or else its number.
func (t *Type) Text(v int64) string {
	if name, ok := t.NameOf(v); ok {
		return name
	}
	return strconv.FormatInt(v, 10)
}

// FlagsText returns the names of the bits that are set, joined by |.
func (t *Type) FlagsText(flags uint64) string {
	var names []string
	for i := range 64 {
		if flags>>i&1 != 0 {
			names = append(names, t.bitName(i))
		}
	}
	return cmp.Or(strings.Join(names, "|"), "none")
}

func (t *Type) bitName(i int) string {
	if name, ok := t.NameOf(int64(i)); ok {
		return name
	}
	return bitPrefix + strconv.Itoa(i)
}

// accepts reports whether an element with that tag can be this field.
func (f *Field) accepts(tag ber.Tag) bool {
	if f.Tag != 0 {
		return f.Tag.Is(tag)
	}
	return f.Type.Kind == Any || f.Type.alternative(tag) != Unknown
}

func (t *Type) alternative(tag ber.Tag) int {
	for i := range t.Fields {
		if t.Fields[i].accepts(tag) {
			return i
		}
	}
	return Unknown
}

func (t *Type) fieldNames() []string {
	names := make([]string, len(t.Fields))
	for i, f := range t.Fields {
		names[i] = f.Name
	}
	return names
}

// Like reports whether other is this type, or this type under another name or of another release.
func (t *Type) Like(other *Type) bool {
	if t.Kind >= Sequence || t.Kind != other.Kind {
		return t == other || len(t.Fields) > 0 && slices.Equal(t.Fields, other.Fields) && t.Kind == List
	}
	return t.Format == other.Format && t.Min == other.Min && t.Max == other.Max &&
		(t.Kind == Octets || slices.Equal(t.Names, other.Names))
}
