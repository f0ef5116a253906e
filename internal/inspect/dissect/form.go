package dissect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/ber"
)

// maxFields bounds one map of a tree that is encoded, since its fields are searched by name.
const maxFields = 1000

// form is one map of a message's tree. A layer lists its fields once, against a form, and that list
// serves both ways: to show a decoded value as a tree, and to fill a value from a tree for encoding.
// Each field returns its node, to be placed or remarked on; when filling, that is a throwaway.
type form struct {
	node    *tree.Node
	filling bool

	path  string
	known []string // the names asked for
	*outcome
}

// outcome is shared by the forms that one message is filled from.
type outcome struct {
	err      error // the first fault
	warnings []string
}

// show returns the tree that a list of fields makes.
func show(name string, fields func(*form)) *tree.Node {
	f := &form{node: tree.NewMap(name)}
	fields(f)
	return f.node
}

// fill sets values from a tree, and refuses any name that the list of fields does not ask for.
func fill(n *tree.Node, fields func(*form)) *outcome {
	f := &form{outcome: new(outcome)}
	f.fillFrom(n, "", fields)
	return f.outcome
}

func (f *form) fillFrom(n *tree.Node, name string, fields func(*form)) {
	if n.Kind != tree.Map {
		f.failf(name, "%s is not an object", n.Brief())
		return
	}
	if len(n.Children) > maxFields {
		f.failf(name, "an object is limited to %d fields", maxFields)
		return
	}
	inner := &form{node: n, filling: true, path: f.pathTo(name), outcome: f.outcome}
	fields(inner)
	for _, c := range n.Children {
		switch {
		case f.err != nil:
		case !inner.knows(c.Name):
			inner.failf("", "unknown field %s%s", quote(c.Name), tree.Hint(c.Name, inner.known))
		case n.Get(c.Name) != c:
			inner.failf(c.Name, "it is given twice")
		}
	}
}

func (f *form) pathTo(name string) string { return strings.Trim(f.path+"."+name, ".") }

// fail records a fault in a field, or in the whole map if the name is empty.
func (f *form) fail(name string, err error) {
	if err == nil || f.err != nil {
		return
	}
	if f.err = err; f.pathTo(name) != "" {
		f.err = fmt.Errorf("%s: %w", tree.Printable(f.pathTo(name)), err)
	}
}

func (f *form) failf(name, format string, args ...any) { f.fail(name, fmt.Errorf(format, args...)) }

func (f *form) warnf(format string, args ...any) {
	f.warnings = append(f.warnings, tree.Printable(fmt.Sprintf(format, args...)))
}

// get returns a field of the tree that fills, or nil.
func (f *form) get(name string) *tree.Node {
	if !f.knows(name) {
		f.known = append(f.known, name)
	}
	return f.node.Get(name)
}

// has reports whether an optional field is there: in the tree when filling, else as shown says.
func (f *form) has(name string, shown bool) bool {
	if f.filling {
		return f.get(name) != nil
	}
	return shown
}

// optional is has for a value that records whether the field is there.
func (f *form) optional(name string, present *bool) bool {
	if f.filling {
		*present = f.get(name) != nil
	}
	return *present
}

// aside shows something for the reader alone, if it is not nil. Filling passes over it.
func (f *form) aside(name string, n *tree.Node) {
	if f.has(name, false); !f.filling {
		f.node.Add(n.Named(name))
	}
}

// field is a field that must be there.
func (f *form) field(name string, write func() *tree.Node, read func(*tree.Node) error) *tree.Node {
	if !f.filling {
		n := write()
		n.Name = name
		f.node.Add(n)
		return n
	}
	if n := f.get(name); n != nil {
		f.fail(name, read(n))
	} else if near := tree.Nearest(name, slices.DeleteFunc(f.node.Names(), f.knows)); near != "" {
		f.failf("", "%q is missing; is %s meant for it?", name, quote(near))
	} else {
		f.failf("", "%q is missing", name)
	}
	return new(tree.Node)
}

func (f *form) knows(name string) bool { return slices.Contains(f.known, name) }

func (f *form) hasUnknown() bool { return len(slices.DeleteFunc(f.node.Names(), f.knows)) > 0 }

func (f *form) group(name string, fields func(*form)) *tree.Node {
	return f.field(name, func() *tree.Node { return show(name, fields) }, func(n *tree.Node) error {
		f.fillFrom(n, name, fields)
		return nil
	})
}

func (f *form) boolean(name string, p *bool) *tree.Node {
	return f.field(name, func() *tree.Node { return tree.NewBool(name, *p) }, func(n *tree.Node) (err error) {
		*p, err = n.AsBool()
		return err
	})
}

// flag is a boolean that is left out when it is false.
func (f *form) flag(name string, p *bool) {
	if f.has(name, *p) {
		f.boolean(name, p)
	}
}

func (f *form) octets(name string, p *[]byte) *tree.Node {
	return f.field(name, func() *tree.Node { return tree.NewHex(name, *p) }, func(n *tree.Node) (err error) {
		*p, err = n.AsHex()
		return err
	})
}

func (f *form) oid(name string, p *ber.OID) *tree.Node {
	return f.field(name, func() *tree.Node { return tree.NewString(name, p.String()) }, func(n *tree.Node) (err error) {
		*p, err = ber.ParseOID(n.Text)
		return err
	})
}

func (f *form) text(name string, p *string) *tree.Node {
	return f.field(name, func() *tree.Node { return tree.NewString(name, *p) }, func(n *tree.Node) error {
		if *p = n.Text; !n.IsScalar() {
			return fmt.Errorf("%s is not text", n.Brief())
		}
		return nil
	})
}

// either is a boolean that is shown as one of two words.
func (f *form) either(name string, p *bool, no, yes string) *tree.Node {
	var i uint8
	if *p {
		i = 1
	}
	n := choice(f, name, &i, []uint8{0, 1}, func(i uint8) string { return [...]string{no, yes}[i] })
	if f.filling {
		*p = i == 1
	}
	return n
}

type integer interface {
	~int8 | ~int32 | ~uint8 | ~uint16 | ~uint32
}

func number[T integer](f *form, name string, p *T) *tree.Node {
	return f.field(name, func() *tree.Node { return tree.NewInt(name, *p) }, func(n *tree.Node) error {
		i, err := n.AsInt()
		if *p = T(i); err == nil && int64(*p) != i {
			return fmt.Errorf("%d does not fit in this field", i)
		}
		return err
	})
}

// code is a number with its meaning as a remark.
func code[T interface {
	integer
	fmt.Stringer
}](f *form, name string, p *T) *tree.Node {
	return number(f, name, p).Noted((*p).String())
}

// choice is a value that is shown by its name, and has to be one of the given values.
func choice[T any](f *form, name string, p *T, values []T, nameOf func(T) string) *tree.Node {
	return f.field(name, func() *tree.Node { return tree.NewString(name, nameOf(*p)) }, func(n *tree.Node) error {
		var names []string
		for _, v := range values {
			if tree.SameKeyword(n.Text, nameOf(v)) {
				*p = v
				return nil
			}
			if _, err := strconv.Atoi(nameOf(v)); err != nil {
				names = append(names, nameOf(v))
			}
		}
		return fmt.Errorf("%s is not known%s", n.Brief(), tree.Hint(n.Text, names))
	})
}

// between returns the values from first to last.
func between[T integer](first, last T) []T {
	var values []T
	for v := int64(first); v <= int64(last); v++ {
		values = append(values, T(v))
	}
	return values
}

// list is a list of values. item lists the one field that a value is, under the name it is given.
func list[T any, S ~[]T](f *form, name string, p *S, item func(f *form, name string, v *T)) *tree.Node {
	return f.field(name, func() *tree.Node {
		items := &form{node: tree.NewList(name)}
		for i := range *p {
			item(items, "", &(*p)[i])
		}
		return items.node
	}, func(n *tree.Node) error {
		if n.Kind != tree.List {
			return fmt.Errorf("%s is not a list", n.Brief())
		}
		*p = make(S, len(n.Children))
		for i, c := range n.Children {
			index := strconv.Itoa(i)
			f.fillFrom(tree.NewMap("", c.Named(index)), name, func(f *form) { item(f, index, &(*p)[i]) })
		}
		return nil
	})
}

func numbers[T integer, S ~[]T](f *form, name string, p *S) *tree.Node {
	return list(f, name, p, func(f *form, name string, v *T) { number(f, name, v) })
}

// repeats names the fields of a map in which one kind can come again: x, x2, x3.
type repeats map[string]int

func (r repeats) name(kind string) string {
	if r[kind]++; r[kind] > 1 {
		return kind + strconv.Itoa(r[kind])
	}
	return kind
}

// kindOf undoes repeats.name.
func kindOf(name string) string { return strings.TrimRight(name, "0123456789") }
