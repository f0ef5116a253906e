package notation

import (
	"strings"

	"coresim/internal/kernel/tree"
)

// Holders returns the maps of a value in which a dotted path starts: the value itself if it has the first
// field, and otherwise each one further in that has. A value that is one identity is its own imsi or msisdn.
func Holders(value *tree.Node, path string) (holders []*tree.Node) {
	first, _, _ := strings.Cut(path, ".")
	if first == "imsi" && value.IsScalar() || first == "msisdn" && value.Get("digits") != nil {
		value = tree.NewMap("", value.Named(first))
	}
	if text := value.Get(decodedField); first == textField && text.IsScalar() { // a USSD string's
		value = tree.NewMap("", text.Named(first))
	}
	if value.Lookup(first) != nil {
		return []*tree.Node{value}
	}
	value.Walk(func(n *tree.Node) {
		if n.Kind == tree.Map && n.Lookup(first) != nil {
			holders = append(holders, n)
		}
	})
	return holders
}

// Find returns the first field at a path that may start at any depth, or nil.
func Find(value *tree.Node, path string) *tree.Node {
	for _, holder := range Holders(value, path) {
		if field := holder.Lookup(path); field != nil {
			return field
		}
	}
	return nil
}
