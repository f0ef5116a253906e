// Package tree is the program's one dynamic value: an ordered tree of named fields. Decoded
// messages, a node's state, a command's YAML argument and an expectation are all trees, so one set
// of code prints, converts and compares them.
package tree

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
)

// Kind is the type of a node's value.
type Kind uint8

// The kinds of node. A scalar read from YAML is Null or String, so that digits stay as typed; the
// As methods and Match take a scalar of any kind by its text.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Map
)

// Node is a value, with its name if it is a field of a map. A nil *Node is an absent value: the
// methods that read take it, and the ones that build leave it out.
type Node struct {
	Name     string
	Kind     Kind
	Text     string  // a scalar's value
	Children []*Node // a map's fields or a list's items

	// Note is a remark for people, shown in the text form alone.
	Note string
	// Principal marks the field that stands for its whole map when a pattern gives only a scalar:
	// the digits of an address.
	Principal bool
	// named marks a string that is a name, or a map whose keys are names. They match by SameName.
	named bool
	// Offset and Length place a decoded value in its message's bytes.
	Offset, Length int
	// Line places a value in the file that it was read from, from 1.
	Line int
}

// NewMap returns a map of the fields that are not nil.
func NewMap(name string, fields ...*Node) *Node { return (&Node{Name: name, Kind: Map}).Add(fields...) }

// NewList returns a list of the items that are not nil.
func NewList(name string, items ...*Node) *Node { return (&Node{Name: name, Kind: List}).Add(items...) }

// NewNull returns a null.
func NewNull(name string) *Node { return &Node{Name: name} }

// NewString returns a string.
func NewString[S ~string](name string, s S) *Node {
	return &Node{Name: name, Kind: String, Text: string(s)}
}

// NewStringOrNull returns a string, or a null in place of an empty one.
func NewStringOrNull[S ~string](name string, s S) *Node {
	if s == "" {
		return NewNull(name)
	}
	return NewString(name, s)
}

// NewName returns the name of a node, a cell or the like, whose letter case does not matter, or a null in
// place of an empty one.
func NewName(field, name string) *Node {
	n := NewStringOrNull(field, name)
	n.named = name != ""
	return n
}

// NewStringIfAny returns a string, or nil in place of an empty one, which a map or list leaves out.
func NewStringIfAny(name, s string) *Node {
	if s == "" {
		return nil
	}
	return NewString(name, s)
}

// NewStringer returns a value's name as a string.
func NewStringer(name string, v interface{ String() string }) *Node {
	return NewString(name, v.String())
}

// NewStrings returns a list of strings.
func NewStrings[S ~string](name string, items []S) *Node {
	list := NewList(name)
	for _, s := range items {
		list.Add(NewString("", s))
	}
	return list
}

// NewHex returns octets as a string of lower-case hex digits.
func NewHex(name string, b []byte) *Node { return NewString(name, hex.EncodeToString(b)) }

// NewBool returns a boolean.
func NewBool(name string, b bool) *Node {
	return &Node{Name: name, Kind: Bool, Text: strconv.FormatBool(b)}
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// NewInt returns a whole number.
func NewInt[I integer](name string, i I) *Node {
	if i < 0 {
		return &Node{Name: name, Kind: Number, Text: strconv.FormatInt(int64(i), 10)}
	}
	return &Node{Name: name, Kind: Number, Text: strconv.FormatUint(uint64(i), 10)}
}

// NewFloat returns a number, which must be finite.
func NewFloat(name string, f float64) *Node {
	return &Node{Name: name, Kind: Number, Text: strconv.FormatFloat(f, 'f', -1, 64)}
}

// Add appends the children that are not nil, and returns n.
func (n *Node) Add(children ...*Node) *Node {
	for _, c := range children {
		if c != nil {
			n.Children = append(n.Children, c)
		}
	}
	return n
}

// At places n in its message's bytes, and returns n.
func (n *Node) At(offset, length int) *Node {
	n.Offset, n.Length = offset, length
	return n
}

// Noted sets n's remark, and returns n.
func (n *Node) Noted(note string) *Node {
	n.Note = note
	return n
}

// Named returns a shallow copy of n under another name.
func (n *Node) Named(name string) *Node {
	if n == nil {
		return nil
	}
	c := *n
	c.Name = name
	return &c
}

// Walk calls visit for n and everything under it, parents first.
func (n *Node) Walk(visit func(*Node)) {
	if n == nil {
		return
	}
	visit(n)
	for _, c := range n.Children {
		c.Walk(visit)
	}
}

// IsScalar reports whether n is a boolean, a number or a string.
func (n *Node) IsScalar() bool { return n != nil && n.Kind >= Bool && n.Kind <= String }

// AsInt reads a scalar as a decimal whole number, or as a hexadecimal one after 0x.
func (n *Node) AsInt() (int64, error) {
	if n.IsScalar() {
		text, base := n.Text, 10
		if digits, ok := strings.CutPrefix(text, "0x"); ok {
			text, base = digits, 16
		} else if n.Kind == Number {
			text = strings.TrimSuffix(text, ".0") // as JSON has it from a program that keeps floats
		}
		if i, err := strconv.ParseInt(text, base, 64); err == nil {
			return i, nil
		}
	}
	return 0, fmt.Errorf("%s is not a whole number", n.Brief())
}

// AsFloat reads a scalar as a finite number.
func (n *Node) AsFloat() (float64, error) {
	if n.IsScalar() {
		if f, err := strconv.ParseFloat(n.Text, 64); err == nil && f-f == 0 {
			return f, nil
		}
	}
	return 0, fmt.Errorf("%s is not a number", n.Brief())
}

// AsBool reads a scalar as true, yes or on, or as false, no or off, in any letter case.
func (n *Node) AsBool() (bool, error) {
	if n.IsScalar() {
		switch strings.ToLower(n.Text) {
		case "true", "yes", "on":
			return true, nil
		case "false", "no", "off":
			return false, nil
		}
	}
	return false, fmt.Errorf("%s is neither true nor false", n.Brief())
}

var hexSeparators = strings.NewReplacer(" ", "", ":", "")

// AsHex reads a scalar as octets in hex, with or without 0x, spaces and colons.
func (n *Node) AsHex() ([]byte, error) {
	if n.IsScalar() {
		if b, err := hex.DecodeString(hexSeparators.Replace(strings.TrimPrefix(n.Text, "0x"))); err == nil {
			return b, nil
		}
	}
	return nil, fmt.Errorf("%s is not octets in hex, two digits each", n.Brief())
}

// Moved returns a copy of a tree, which may be nil, whose places counted from the start of the bytes that lie
// at offset. A field with no place of its own takes that of what holds it.
func (n *Node) Moved(offset, length int) *Node { return n.moved(offset, offset, length) }

func (n *Node) moved(by, offset, length int) *Node {
	if n == nil {
		return nil
	}
	c := *n
	if n.Length > 0 {
		offset, length = n.Offset+by, n.Length
	}
	c.Children = nil
	for _, child := range n.Children {
		c.Add(child.moved(by, offset, length))
	}
	return c.At(offset, length)
}

// NewStringers returns a field that lists values by their names.
func NewStringers[T fmt.Stringer](field string, values []T) *Node {
	list := NewList(field)
	for _, v := range values {
		list.Add(NewString("", v.String()))
	}
	return list
}
