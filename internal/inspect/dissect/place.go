package dissect

import "coresim/internal/kernel/tree"

// place is a run of a message's bytes.
type place struct{ offset, length int }

func (p place) end() int { return p.offset + p.length }

func moved(n *tree.Node, to place) *tree.Node { return n.Moved(to.offset, to.length) }
