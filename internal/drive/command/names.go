package command

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/network/operator"
	"coresim/topology"
)

// Names is what commands may refer to: all that the network file declares, and the subscribers
// that earlier commands have introduced.
type Names struct {
	Topology   *topology.Network
	introduced map[string]bool // by tree.FoldName
}

// NewNames returns the names of a network on which no command has run.
func NewNames(top *topology.Network) *Names {
	return &Names{Topology: top, introduced: map[string]bool{}}
}

// Check finds what is wrong with c without running it, and then notes the subscribers that c introduces.
// Its errors are of type *UsageError.
func (n *Names) Check(c *Command) error {
	for _, v := range c.values {
		if err := n.CheckName(v.param.Type, v.text); err != nil {
			return c.asUsage(err)
		}
	}
	if c.Verb.Check != nil {
		if err := c.Verb.Check(c, n); err != nil {
			return c.asUsage(err)
		}
	}
	for _, v := range c.values {
		if v.param.Type == NewSubscriber {
			n.Introduce(v.text)
		}
	}
	return nil
}

// Introduce lets commands refer to a subscriber that the network file lacks.
func (n *Names) Introduce(name string) { n.introduced[tree.FoldName(name)] = true }

// CheckName returns an error, with the nearest name, unless name is something of that type.
func (n *Names) CheckName(t Type, name string) error {
	top := n.Topology
	switch t {
	case Subscriber:
		if !n.isSubscriber(name) {
			return n.noSubscriber(name)
		}
	case Cell:
		if top.Cell(name) == nil {
			return fmt.Errorf("there is no cell %.64q%s", name, tree.Hint(name, n.cells()))
		}
	case Node:
		if top.Node(name) == nil {
			return fmt.Errorf("there is no node %.64q%s", name, tree.Hint(name, n.nodes()))
		}
	case NodeOrSubscriber:
		if top.Node(name) == nil && !n.isSubscriber(name) {
			return n.noSuch("node or subscriber", name, n.nodes())
		}
	case Settable:
		if top.Cell(name) == nil {
			return n.CheckName(NodeOrSubscriber, name)
		}
	case Path:
		head, _, _ := strings.Cut(name, ".")
		if name != "" && !operator.IsSubject(head) && top.Node(head) == nil && top.Cell(head) == nil && !n.isSubscriber(head) {
			return n.noSuch("node, cell or subscriber", head, append(n.nodes(), n.cells()...))
		}
	}
	return nil
}

// isSubscriber reports whether who can stand for a subscriber. Any number can: whether somebody
// has it is for the network to find out.
func (n *Names) isSubscriber(who string) bool {
	if _, ok := input.CleanDigits(who); ok || n.introduced[tree.FoldName(who)] {
		return true
	}
	_, ok := n.Topology.SubscriberByName(who)
	return ok
}

func (n *Names) noSubscriber(who string) error {
	if node := n.Topology.Node(who); node != nil {
		return fmt.Errorf("%s is a node, not a subscriber", node.Name)
	}
	if near := tree.Nearest(who, slices.Sorted(maps.Keys(n.introduced))); near != "" {
		return fmt.Errorf("there is no subscriber %.64q; did you mean %q?", who, near)
	}
	_, err := n.Topology.FindSubscriber(who)
	return err
}

// noSuch suggests one of the others if one is near, and else a subscriber.
func (n *Names) noSuch(kinds, name string, others []string) error {
	hint := tree.Hint(name, others)
	if tree.Nearest(name, others) == "" {
		_, advice, found := strings.Cut(n.noSubscriber(name).Error(), "; ")
		if hint = ""; found && !strings.HasPrefix(advice, "choose") {
			hint = "; " + advice
		}
	}
	return fmt.Errorf("there is no %s %.64q%s", kinds, name, hint)
}

func (n *Names) nodes() []string {
	var names []string
	for _, node := range n.Topology.Nodes {
		names = append(names, node.Name)
	}
	for _, plmn := range n.Topology.PLMNs {
		names = append(names, plmn.STP.Name)
	}
	return names
}

func (n *Names) cells() []string {
	var names []string
	for _, cell := range n.Topology.Cells {
		names = append(names, cell.Name)
	}
	return names
}
