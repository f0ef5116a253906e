package rule

import (
	"regexp"
	"strings"

	"coresim/internal/input/notation"
	"coresim/internal/kernel/tree"
)

// Template is a value as a rule has it, in which $PATH stands for a field, and ${PATH} for its text.
type Template struct{ node *tree.Node }

// The starts of a path that are not fields of the argument.
const (
	Self       = "self"       // the node's own number
	Peer       = "peer"       // the number of the node that invoked the operation
	Subscriber = "subscriber" // whom it is about, with the fields imsi and msisdn
	Argument   = "argument"   // all of it
	Reply      = "reply"      // the result of the last invoke inside the dialogue
)

var (
	wholeField  = regexp.MustCompile(`^\$[A-Za-z][\w.-]*$`)
	fieldInText = regexp.MustCompile(`\$\$|\$\{[^{}]*\}`)
)

// IsEmpty reports whether the rule gives no value.
func (t Template) IsEmpty() bool { return t.node == nil || t.node.Kind == tree.Null }

// Fill returns the value with what find gives for each path. A field for which that is nil is left out.
func (t Template) Fill(find func(path string) *tree.Node) *tree.Node {
	if t.node == nil {
		return nil
	}
	return fill(t.node, find)
}

func fill(n *tree.Node, find func(path string) *tree.Node) *tree.Node {
	if wholeField.MatchString(n.Text) {
		found := find(n.Text[1:])
		if found != nil {
			found = found.Named(n.Name)
			found.Line = n.Line
		}
		return found
	}
	out := n.Named(n.Name)
	out.Text = fieldInText.ReplaceAllStringFunc(n.Text, func(field string) string {
		if field == "$$" {
			return "$"
		}
		return notation.Plain(find(strings.Trim(field, "${} ")))
	})
	out.Children = nil
	for _, child := range n.Children {
		out.Add(fill(child, find))
	}
	return out
}
