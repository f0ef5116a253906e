package network

import (
	"iter"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/topology"
)

// Traffic is the load that a network is under, or was last under.
type Traffic interface {
	// State returns what "show load" prints.
	State() *tree.Node
	// Crowds reports whether the step that is running is its own, and one of too many to follow.
	Crowds() bool
	// Stop starts no more procedures.
	Stop()
	// Lag returns how far it has fallen behind the wall clock.
	Lag() time.Duration
}

// InBackground reports whether the event that is being heard is one of a load's many, which a ladder leaves out.
func (n *Network) InBackground(e *event.Event) bool {
	return n.Traffic != nil && n.Traffic.Crowds() && e.Topic != event.Overload && e.Topic != event.Panic
}

// Serves reports whether a cell's switch in a domain, and its register, are simulated here.
func (n *Network) Serves(cell *topology.Cell, d ran.Domain) bool {
	s := d.NodeOf(cell)
	return n.byNode[s] != nil && (d == ran.Packet || n.byNode[s.VLR] != nil)
}

// Forget has the registers of a domain delete a subscriber's record, without a word to the HLR.
func (n *Network) Forget(imsi topology.IMSI, d ran.Domain) {
	for domain, r := range n.registers() {
		if domain == d {
			r.Forget(imsi)
		}
	}
}

// registers visits the simulated VLRs and SGSNs.
func (n *Network) registers() iter.Seq2[ran.Domain, element.Register] {
	return func(yield func(ran.Domain, element.Register) bool) {
		for _, simulated := range n.nodes {
			if r, ok := simulated.(element.Register); ok && !yield(ran.DomainOf(r.Common().Node), r) {
				return
			}
		}
	}
}

func (n *Network) trafficState() *tree.Node {
	if n.Traffic == nil {
		return tree.NewNull("")
	}
	return n.Traffic.State()
}
