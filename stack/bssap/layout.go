package bssap

import (
	"fmt"
	"slices"

	"coresim/internal/kernel/tree"
)

// value is the value part of an element.
type value interface {
	octets() ([]byte, error)
	node(p Payloads) *tree.Node
}

// readable is a value part that can be read and shown.
type readable interface {
	parse(b []byte) error
	node(p Payloads) *tree.Node
}

// slot is a value that can also be read.
type slot interface {
	value
	readable
}

// layout binds a message's struct to its table in the standard. Encoding, decoding and display all
// work from it.
type layout struct {
	code   uint8
	other  *[]Element
	fields []field
}

// field is a row of that table.
type field struct {
	name      string
	ids       []ElementID // what it is read from; it is written as the first
	mandatory bool
	value     value // nil if absent
	parse     func([]byte) error
}

func mandatory(id ElementID, name string, v slot) field {
	return field{name: name, ids: []ElementID{id}, mandatory: true, value: v, parse: v.parse}
}

func optional[T any, P interface {
	*T
	slot
}](id ElementID, name string, v **T) field {
	f := field{name: name, ids: []ElementID{id}, parse: func(b []byte) error {
		read := new(T)
		err := P(read).parse(b)
		if err == nil {
			*v = read
		}
		return err
	}}
	if *v != nil {
		f.value = P(*v)
	}
	return f
}

func (f field) mandatoryIf(needed bool) field {
	f.mandatory = needed
	return f
}

// others marks where elements that are not modelled belong, if that is before one that is.
func others(ids ...ElementID) field { return field{ids: ids} }

// elements returns the message's elements in the standard's order.
func (l layout) elements() ([]Element, error) {
	var list []Element
	rest := slices.Clone(*l.other)
	for _, f := range l.fields {
		switch {
		case f.parse == nil:
			rest = slices.DeleteFunc(rest, func(e Element) bool {
				here := slices.Contains(f.ids, e.ID)
				if here {
					list = append(list, e)
				}
				return here
			})
		case f.value != nil:
			b, err := f.value.octets()
			if err != nil {
				return nil, fmt.Errorf("%s: %w", f.name, err)
			}
			list = append(list, Element{f.ids[0], b})
		case f.mandatory:
			return nil, fmt.Errorf("%s is %w", f.name, errMissing)
		}
	}
	return append(list, rest...), nil
}

// atLeast checks the size of a value. Octets beyond the known ones are a later release's, and ignored.
func atLeast(b []byte, n int) error {
	if len(b) < n {
		return invalid("%d octets, where %d are needed", len(b), n)
	}
	return nil
}

func parseOctet[T ~uint8](v *T, b []byte) error {
	if err := atLeast(b, 1); err != nil {
		return err
	}
	*v = T(b[0])
	return nil
}
