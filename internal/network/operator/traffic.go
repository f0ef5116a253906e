package operator

import (
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/topology"
)

// Traffic is the load that a network is under, or was last under.
type Traffic interface {
	// State returns what "show load" prints.
	State() *tree.Node
	// InBackground reports whether the step that is running is its own, and one of too many to follow.
	InBackground() bool
	// Stop starts no more procedures.
	Stop()
	// Lag returns how far it has fallen behind the wall clock.
	Lag() time.Duration
}

// InBackground reports whether the event that is being heard is one of a load's many, which a ladder leaves out.
func (o *Operator) InBackground(e *event.Event) bool {
	return o.Traffic != nil && o.Traffic.InBackground() && e.Topic != event.Overload && e.Topic != event.Panic
}

// Serves reports whether a cell's switch in a domain, and its register, are simulated here.
// Behind a BSC that is simulated, the MSC may be real equipment instead.
func (o *Operator) Serves(cell *topology.Cell, d ran.Domain) bool {
	s := d.NodeOf(cell)
	if d == ran.Circuit && cell.BSC != nil {
		return o.byNode[cell.BSC] != nil && (o.byNode[s] == nil || o.byNode[s.VLR] != nil)
	}
	return o.byNode[s] != nil && (d == ran.Packet || o.byNode[s.VLR] != nil)
}

// Forget has the registers of a domain delete a subscriber's record, without a word to the HLR.
func (o *Operator) Forget(imsi topology.IMSI, d ran.Domain) {
	for domain, r := range o.registers() {
		if domain == d {
			r.Forget(imsi)
		}
	}
}

func (o *Operator) trafficState() *tree.Node {
	if o.Traffic == nil {
		return tree.NewNull("")
	}
	return o.Traffic.State()
}
