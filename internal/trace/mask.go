package trace

import (
	"coresim/internal/dissect"
	"coresim/internal/tree"
)

// Masked returns n with the value of every key replaced.
func Masked(n *tree.Node) *tree.Node { return dissect.Masked(n) }
