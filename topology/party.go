package topology

import (
	"fmt"
	"strings"

	"coresim/internal/input"
	"coresim/internal/input/notation"
	"coresim/internal/kernel/tree"
)

// Party returns the numbers of the node or the subscriber that has a name or some digits. Digits that
// nobody has stand for themselves.
func (n *Network) Party(text string) (notation.Party, error) {
	digits, isNumber := input.CleanDigits(text)
	node := n.Node(text)
	if isNumber {
		node = n.NodeByTitle(E164(digits))
	}
	if node != nil {
		return notation.Party{Number: string(node.GT), IsNode: true}, nil
	}
	who, err := n.FindSubscriber(text)
	switch {
	case err == nil:
		return notation.Party{IMSI: string(who.IMSI()), Number: string(who.MSISDN())}, nil
	case isNumber:
		return notation.Digits(digits), nil
	}
	names := input.Each(n.Nodes, func(node *Node) string { return node.Name })
	hint := ""
	if _, advice, _ := strings.Cut(err.Error(), "; "); tree.Nearest(text, names) != "" {
		hint = tree.Hint(text, names)
	} else if advice != "" && !strings.HasPrefix(advice, "choose") {
		hint = "; " + advice
	}
	return notation.Party{}, fmt.Errorf("%.64q is neither digits nor the name of a subscriber or a node%s", text, hint)
}
