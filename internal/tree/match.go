package tree

import (
	"fmt"
	"slices"
	"strconv"
)

// Match returns nil if got has all that want asks for, or else an error that names the first
// difference.
//
// A map asks for its own fields and allows others; a field's name may be a dotted path. A list asks
// for the same items in the same order. A scalar asks for an equal one, for a map whose principal
// field is equal, or for a list that holds it. A null asks for a value that is absent, null or empty.
func Match(want, got *Node) error { return match(want, got, "") }

func match(want, got *Node, path string) error {
	switch {
	case want == nil || want.Kind == Null:
		if got == nil || !got.IsScalar() && len(got.Children) == 0 {
			return nil
		}
	case got == nil:
	case want.Kind == Map && (got.Kind == Map || got.Kind == List):
		for _, field := range want.Children {
			if err := match(field, got.Lookup(field.Name), join(path, field.Name)); err != nil {
				return err
			}
		}
		return nil
	case want.Kind == List && got.Kind == List && len(want.Children) == len(got.Children):
		for i, item := range want.Children {
			if err := match(item, got.Children[i], join(path, strconv.Itoa(i))); err != nil {
				return err
			}
		}
		return nil
	case want.IsScalar() && matchScalar(want, got):
		return nil
	}
	if path == "" {
		return fmt.Errorf("expected %s, found %s", want.Brief(), got.Brief())
	}
	return fmt.Errorf("%s: expected %s, found %s", Printable(path), want.Brief(), got.Brief())
}

func matchScalar(want, got *Node) bool {
	switch got.Kind {
	case Map, List:
		return slices.ContainsFunc(got.Children, func(c *Node) bool {
			return (c.Principal || got.Kind == List) && matchScalar(want, c)
		})
	case Bool:
		b, err := want.AsBool()
		return err == nil && strconv.FormatBool(b) == got.Text
	case Number:
		a, errA := want.AsFloat()
		b, errB := got.AsFloat()
		return errA == nil && errB == nil && a == b
	case String:
		return want.Text == got.Text
	}
	return false
}

func join(path, step string) string {
	if path == "" {
		return step
	}
	return path + "." + step
}
