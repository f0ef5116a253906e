package tree

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Match returns nil if got has all that want asks for, or else an error that names the first
// difference.
//
// A map asks for its own fields and allows others; a field's name may be a dotted path. A list asks
// for the same items in the same order. A scalar asks for an equal one, for a map whose principal
// field is equal, or for a list that holds it. A null asks for a value that is absent, null or empty,
// and so do "none" and "". A scalar may also be a comparison: "!= x", ">= 0.5" or "> 1, < 9".
func Match(want, got *Node) error { return match(want, got, "") }

func match(want, got *Node, path string) error {
	switch {
	case want == nil || want.Kind == Null:
		if isEmpty(got) {
			return nil
		}
	case want.IsScalar():
		if matchScalar(want, got) {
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
	}
	if path == "" {
		return fmt.Errorf("expected %s, found %s", want.Brief(), got.Brief())
	}
	return fmt.Errorf("%s: expected %s, found %s", Printable(path), want.Brief(), got.Brief())
}

func isEmpty(n *Node) bool { return n == nil || !n.IsScalar() && len(n.Children) == 0 }

func matchScalar(want, got *Node) bool {
	if other, negated := strings.CutPrefix(want.Text, "!="); negated {
		return !isEqual(NewString("", strings.TrimSpace(other)), got)
	}
	return isEqual(want, got) || isWithin(want.Text, got)
}

// isWithin reports whether got is a number that passes each of the comparisons.
func isWithin(comparisons string, got *Node) bool {
	if !strings.ContainsAny(comparisons, "<>") || !got.IsScalar() {
		return false
	}
	number, err := got.AsFloat()
	if err != nil {
		return false
	}
	for comparison := range strings.SplitSeq(comparisons, ",") {
		comparison = strings.TrimSpace(comparison)
		digits := strings.TrimLeft(comparison, "<>=")
		bound, err := NewString("", strings.TrimSpace(digits)).AsFloat()
		holds := map[string]bool{"<": number < bound, "<=": number <= bound, ">": number > bound, ">=": number >= bound}
		if err != nil || !holds[strings.TrimSuffix(comparison, digits)] {
			return false
		}
	}
	return true
}

func isEqual(want, got *Node) bool {
	if isEmpty(got) {
		return want.Text == "" || strings.EqualFold(want.Text, "none")
	}
	switch got.Kind {
	case Map, List:
		return slices.ContainsFunc(got.Children, func(c *Node) bool {
			return (c.Principal || got.Kind == List) && isEqual(want, c)
		})
	case Bool:
		b, err := want.AsBool()
		return err == nil && strconv.FormatBool(b) == got.Text
	case Number:
		a, errA := want.AsFloat()
		b, errB := got.AsFloat()
		return errA == nil && errB == nil && a == b
	case String:
		return want.Text == got.Text || got.named && SameName(want.Text, got.Text)
	}
	return false
}

func join(path, step string) string {
	if path == "" {
		return step
	}
	return path + "." + step
}
