package fault

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// Hop is a link of the network file, or the way between two signalling points.
type Hop struct {
	Link *topology.Link
	Ends [2]*topology.Node
}

// ParseHop reads the name of a link; two nodes or STPs, with a comma between them; or a node, for its link
// to its STP.
func ParseHop(top *topology.Network, text string) (way Hop, err error) {
	var names []string
	for _, l := range top.Links {
		if names = append(names, l.Name); tree.SameName(l.Name, text) {
			return Hop{Link: l}, nil
		}
	}
	for _, n := range top.Nodes {
		names = append(names, n.Name)
	}
	first, second, isPair := strings.Cut(text, ",")
	if n := top.Node(first); !isPair && n != nil {
		second = n.PLMN.STP.Name
	}
	for i, name := range [...]string{first, second} {
		if way.Ends[i] = top.Node(name); way.Ends[i] == nil {
			return way, fmt.Errorf("there is no link or node %.64q%s", name, tree.Hint(name, names))
		}
	}
	switch a, b := way.Ends[0], way.Ends[1]; {
	case a == b:
		return way, fmt.Errorf("name both ends of the link, as in %s,%s", top.Nodes[0].Name, a.Name)
	case a.VLR == b || b.VLR == a:
		return way, errors.New("an MSC and its VLR exchange nothing on the wire")
	case a == b.PLMN.STP:
		way.Ends = [...]*topology.Node{b, a}
	}
	return way, nil
}

func (w Hop) String() string {
	if w.Link != nil {
		return w.Link.Name
	}
	return w.Ends[0].Name + "," + w.Ends[1].Name
}

// cut severs a way, or mends it. A real link loses its connections. A node that is cut from its STP is
// known to be out of reach. Any other way is found to be cut by the messages that try it.
func (in *Injector) cut(by *fault, severed bool) {
	way, events := *by.Hop, in.fabric.Events
	if by.Hidden {
		events = nil
	}
	if !severed && slices.ContainsFunc(in.live, func(x *fault) bool { return x.Kind == Cut && *x.Hop == way }) {
		return
	}
	state := "mended"
	if severed {
		state = "cut"
	}
	if way.Link != nil {
		events.Notef(way.Link.Name, event.LinkState, "the link is %s", state)
		if l := in.fabric.Links.Of(way.Link); l != nil { // it may have been closed since
			l.Cut(severed)
		}
		return
	}
	a, b := way.Ends[0], way.Ends[1]
	events.Notef(a.Name, event.LinkState, "the link between %s and %s is %s", a.Name, b.Name, state)
	if p := in.fabric.Point(a); p != nil && b == a.PLMN.STP {
		p.Sever(severed)
	}
}
