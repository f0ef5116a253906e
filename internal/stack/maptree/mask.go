package maptree

import (
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
)

// secretFields hold a subscriber's key or a session key. The last two are the lists of permitted
// algorithms in a handover, which have the key inside (TS 29.002, 7.6.6.8 and 7.6.6.9).
var secretFields = []string{
	"ki", "opc", "kc", "kc128", "ck", "ik", "kasme", "key", "groupKey", "vstk",
	"encryptionInfo", "integrityProtectionInfo",
}

// apduFields carry a radio access message, whose undecoded octets may hold a session key.
var apduFields = []string{"an-APDU", "bss-APDU"}

// Masked returns n with the value of every key replaced. It copies only what it changes.
func Masked(n *tree.Node) *tree.Node { return masked(n, false) }

func masked(n *tree.Node, inAPDU bool) *tree.Node {
	if n == nil || n.Kind == tree.Null {
		return n
	}
	is := func(name string) bool { return strings.EqualFold(name, n.Name) }
	if slices.ContainsFunc(secretFields, is) || inAPDU && n.IsScalar() && is("signalInfo") {
		return tree.NewString(n.Name, "(hidden)")
	}
	out, inAPDU := n, len(n.Children) > 0 && slices.ContainsFunc(apduFields, is)
	for i, child := range n.Children {
		if m := masked(child, inAPDU); m != child {
			if out == n {
				out = n.Named(n.Name)
				out.Children = slices.Clone(n.Children)
			}
			out.Children[i] = m
		}
	}
	return out
}
