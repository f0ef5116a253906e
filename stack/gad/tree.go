package gad

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"coresim/internal/kernel/tree"
)

// unbounded is how a tree has the last code of the extended range.
const unbounded = "unbounded"

// Tree returns a coded shape in its parts, such as {shape: circle, latitude: 52.519991, longitude:
// 13.404994, uncertainty: 57.2}. Octets that parts cannot give back, because they are no shape or
// have spare bits set, come as hex with the reason as a remark. So FromTree always restores b.
func Tree(b []byte) *tree.Node {
	s, err := Decode(b)
	if err != nil {
		return tree.NewHex("", b).Noted(err.Error())
	}
	w := treeWriter{tree.NewMap("", tree.NewString("shape", s.Type().String()))}
	w.node.Children[0].Principal = true
	s.walk(w)
	if again, err := Encode(s); err != nil || !bytes.Equal(again, b) {
		return tree.NewHex("", b).Noted("has spare bits or unused values; reads as " + w.node.Flow())
	}
	return w.node
}

// FromTree returns the octets of a shape in the form that Tree gives: its parts, or hex. A
// confidence may be left out.
func FromTree(n *tree.Node) ([]byte, error) {
	if n.IsScalar() {
		return n.AsHex()
	}
	if n == nil || n.Kind != tree.Map {
		return nil, fmt.Errorf("%w: want its parts or hex, not %s", errInvalid, n.Brief())
	}
	r := treeReader{node: n}
	name := r.field("shape")
	var names []string
	for _, t := range types {
		if t.empty == nil {
			continue
		}
		if name.IsScalar() && tree.SameKeyword(name.Text, t.name) {
			s := t.empty.walk(&r)
			if err := r.finish(); err != nil {
				return nil, fmt.Errorf("%w: %s: %w", errInvalid, t.name, err)
			}
			return Encode(s)
		}
		names = append(names, t.name)
	}
	if name == nil {
		return nil, fmt.Errorf("%w: the field shape is missing; it is one of %v", errInvalid, names)
	}
	return nil, fmt.Errorf("%w: no shape is called %s%s", errInvalid, name.Brief(), tree.Hint(name.Text, names))
}

// treeWriter is the walker that adds fields to a map.
type treeWriter struct{ node *tree.Node }

func (w treeWriter) number(name string, s *scale, v *float64) {
	if math.IsInf(*v, 1) {
		w.node.Add(tree.NewString(name, unbounded).Noted("more than 200 m"))
		return
	}
	w.node.Add(tree.NewFloat(name, s.short(*v)).Noted(s.unit))
}

func (w treeWriter) confidence(name string, v *Confidence) {
	note := "per cent"
	if *v == 0 {
		note = "unknown"
	}
	w.node.Add(tree.NewInt(name, *v).Noted(note))
}

func (w treeWriter) extended(name string, v *bool) { w.node.Add(tree.NewBool(name, *v)) }

func (treeWriter) peekExtended(string, int, *bool) {}

func (w treeWriter) corners(v *[]Point) {
	list := tree.NewList("corners")
	for _, p := range *v {
		corner := treeWriter{tree.NewMap("")}
		p.walk(corner)
		list.Add(corner.node)
	}
	w.node.Add(list)
}

// treeReader is the walker that takes fields from a map. It keeps its first error.
type treeReader struct {
	node  *tree.Node
	known []string
	err   error
}

func (r *treeReader) field(name string) *tree.Node {
	r.known = append(r.known, name)
	return r.node.Lookup(name)
}

func (r *treeReader) fail(name string, err error) {
	if err != nil {
		r.err = cmp.Or(r.err, fmt.Errorf("%s: %w", name, err))
	}
}

// finish puts a stray field before other errors, since a misspelt one is also missing.
func (r *treeReader) finish() error {
	for _, name := range r.node.Names() {
		if !slices.ContainsFunc(r.known, func(known string) bool { return tree.SameKeyword(name, known) }) {
			return fmt.Errorf("no field is called %q%s", name, tree.Hint(name, r.known))
		}
	}
	return r.err
}

func (r *treeReader) number(name string, _ *scale, v *float64) {
	n := r.field(name)
	if n.IsScalar() && n.Text == unbounded {
		*v = math.Inf(1)
		return
	}
	var err error
	*v, err = n.AsFloat()
	r.fail(name, err)
}

func (r *treeReader) confidence(name string, v *Confidence) {
	n := r.field(name)
	if n == nil {
		return
	}
	percent, err := n.AsInt()
	if err == nil && (percent < 0 || percent > maxConfidence) {
		err = fmt.Errorf("%d is not from 0 to 100 per cent", percent)
	}
	r.fail(name, err)
	*v = Confidence(percent)
}

func (*treeReader) extended(string, *bool) {}

func (r *treeReader) peekExtended(name string, _ int, v *bool) {
	if n := r.field(name); n != nil {
		var err error
		*v, err = n.AsBool()
		r.fail(name, err)
	}
}

func (r *treeReader) corners(v *[]Point) {
	list := r.field("corners")
	if list == nil || list.Kind != tree.List {
		r.fail("corners", fmt.Errorf("want a list of latitudes and longitudes, not %s", list.Brief()))
		return
	}
	*v = make([]Point, len(list.Children))
	for i, item := range list.Children {
		corner := treeReader{node: item}
		(*v)[i].fields(&corner, latitude, longitude)
		r.fail(fmt.Sprint("corners.", i), corner.finish())
	}
}

// Outline returns a map with every field that Tree may give, for checking a name before there is a shape.
func Outline() *tree.Node {
	w := treeWriter{tree.NewMap("", tree.NewString("shape", ""))}
	w.corners(&[]Point{{}}) // first, since an empty polygon has none to show
	for _, t := range types {
		if t.empty != nil {
			t.empty.walk(w)
		}
	}
	return w.node
}
