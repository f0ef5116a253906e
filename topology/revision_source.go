package topology

import (
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
)

// withoutSubscribers returns what a revision compares as text. The rest is large, and has secrets.
func withoutSubscribers(root *tree.Node) *tree.Node {
	return tree.NewMap("", slices.DeleteFunc(slices.Clone(root.Children), func(section *tree.Node) bool {
		return isAmong(section.Name, []string{"profile", "subscribers"})
	})...)
}

// difference is a key at which two network files differ.
type difference struct {
	path     []string   // a section, a name in it, and a key of that; or the first of these
	was, now *tree.Node // nil where the file lacks it
}

func (d difference) String() string {
	verb := " changed"
	if d.was == nil {
		verb = " added"
	} else if d.now == nil {
		verb = " removed"
	}
	return strings.Join(d.path, ".") + verb
}

// place returns the index of a map's field, or -1. At a depth of 1 the keys are users' names.
func place(of *tree.Node, key string, depth int) int {
	if of == nil {
		return -1
	}
	return slices.IndexFunc(of.Children, func(c *tree.Node) bool {
		return tree.SameName(c.Name, key) || depth != 1 && tree.SameKeyword(c.Name, key)
	})
}

func child(of *tree.Node, key string, depth int) *tree.Node {
	if i := place(of, key, depth); i >= 0 {
		return of.Children[i]
	}
	return nil
}

func field(of *tree.Node, key string) *tree.Node { return child(of, key, 0) }

func entry(root *tree.Node, section, name string) *tree.Node {
	return child(field(root, section), name, 1)
}

var keySeparators = strings.NewReplacer("_", "", "-", "")

// differences compares what two files have at a path. The order of keys, and quotes, do not matter.
func differences(path []string, was, now *tree.Node) (found []difference) {
	depth := len(path)
	isMap := func(n *tree.Node) bool {
		return n != nil && n.Kind == tree.Map || depth == 1 && (n == nil || n.Kind == tree.Null)
	}
	if !isMap(was) || !isMap(now) || depth == 3 {
		if !sameText(was, now) {
			found = append(found, difference{path, was, now})
		}
		return found
	}
	// A section may have thousands of names, so they are not searched for one by one.
	fold, unmatched := tree.FoldName, map[string]*tree.Node{}
	if depth != 1 {
		fold = func(key string) string { return keySeparators.Replace(tree.FoldName(key)) }
	}
	for _, c := range children(was) {
		unmatched[fold(c.Name)] = c
	}
	for _, c := range children(now) {
		found = append(found, differences(append(slices.Clip(path), c.Name), unmatched[fold(c.Name)], c)...)
		delete(unmatched, fold(c.Name))
	}
	for _, c := range children(was) {
		if unmatched[fold(c.Name)] != nil {
			found = append(found, differences(append(slices.Clip(path), c.Name), c, nil)...)
		}
	}
	return found
}

func children(of *tree.Node) []*tree.Node {
	if of == nil {
		return nil
	}
	return of.Children
}

func sameText(a, b *tree.Node) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Kind == tree.Map && b.Kind == tree.Map:
		return len(a.Children) == len(b.Children) && !slices.ContainsFunc(a.Children, func(c *tree.Node) bool { return !sameText(c, field(b, c.Name)) })
	}
	return a.Text == b.Text && slices.EqualFunc(a.Children, b.Children, sameText)
}

// undo puts back into a file what the other had at the difference.
func (d difference) undo(root *tree.Node) {
	last := len(d.path) - 1
	for depth, key := range d.path[:last] {
		if root = child(root, key, depth); root == nil {
			return
		}
	}
	root.Children = slices.Clone(root.Children) // YAML may share them
	switch i := place(root, d.path[last], last); {
	case i < 0:
		root.Add(d.was)
	case d.was == nil:
		root.Children = slices.Delete(root.Children, i, i+1)
	default:
		root.Children[i] = d.was
	}
}
