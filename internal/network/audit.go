package network

import (
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
)

// audit returns what "show audit" prints. Both lists are empty in a sound network that is at rest.
func (n *Network) audit() *tree.Node {
	const most = 100
	// The command that asks is no leak.
	leaks := slices.DeleteFunc(n.Leaks(), func(leak string) bool { return strings.HasPrefix(leak, "show:") })
	found := n.Disagreements()
	return tree.NewMap("", tree.NewStrings("leaks", leaks[:min(len(leaks), most)]), tree.NewStrings("disagreements", found[:min(len(found), most)]))
}
