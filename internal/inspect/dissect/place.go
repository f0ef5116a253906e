package dissect

import "coresim/internal/kernel/tree"

// place is a run of a message's bytes.
type place struct{ offset, length int }

func (p place) end() int { return p.offset + p.length }

// moved returns a copy of a tree that was placed in bytes which start at the given offset. A field
// with no place of its own takes that of what holds it.
func moved(n *tree.Node, to place) *tree.Node { return movedWithin(n, to.offset, to) }

func movedWithin(n *tree.Node, by int, holder place) *tree.Node {
	if n == nil {
		return nil
	}
	c := *n
	if n.Length > 0 {
		holder = place{n.Offset + by, n.Length}
	}
	c.Children = nil
	for _, child := range n.Children {
		c.Add(movedWithin(child, by, holder))
	}
	return c.At(holder.offset, holder.length)
}
