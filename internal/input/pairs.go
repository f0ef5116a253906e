package input

import (
	"strings"

	"coresim/internal/kernel/tree"
)

// Pairs returns a command's "key=value" options as a map, so that the table that reads a file can
// read them too. Each value is Expanded, and keys with dots make maps.
func (p *Problems) Pairs(pairs []string) Value {
	root := tree.NewMap("")
	for _, pair := range pairs {
		key, text, ok := strings.Cut(pair, "=")
		if !ok {
			p.Add(0, "expected key=value, found %.80q", pair)
			continue
		}
		parent, name := nest(root, key)
		parent.Add(p.Value(key, tree.NewString(key, text)).Expanded().Node.Named(name))
	}
	return p.Value("", root)
}

// nest returns the map that the last name of a dotted key belongs in, which it makes if need be.
func nest(parent *tree.Node, key string) (*tree.Node, string) {
	name, rest, dotted := strings.Cut(key, ".")
	if !dotted {
		return parent, key
	}
	inner := parent.Get(name)
	if inner == nil || inner.Kind != tree.Map {
		inner = tree.NewMap(name)
		parent.Add(inner)
	}
	return nest(inner, rest)
}

// Expanded returns the list or map that a scalar spells in YAML, if it starts with "[" or "{". Any
// other value comes back as it is.
func (v Value) Expanded() Value {
	if text := v.trimmed(); text == "" || text[0] != '[' && text[0] != '{' {
		return v
	}
	n, err := ParseYAML(v.Node.Text)
	if err != nil {
		v.Errorf("%v", err)
		n = tree.NewList("")
	}
	n.Walk(func(c *tree.Node) { c.Line = v.Line() })
	v.Node = n.Named(v.Name())
	return v
}
