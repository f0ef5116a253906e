package element

import (
	"time"

	"coresim/stack/dialogue"
	"coresim/stack/sccp"
	"coresim/topology"
)

// SCF is a gsmSCF as its operator sees it.
type SCF interface {
	Keeper
	// TopUp adds to a subscriber's balance, and returns what is left now. It does not wait.
	TopUp(imsi topology.IMSI, amount time.Duration) (time.Duration, error)
}

// CallFrom has a dialogue that the node opens come from a further subsystem of the node's.
func (b *Base) CallFrom(d *dialogue.Dialogue, ssn sccp.SSN) {
	if b.SCCP.Bound(ssn) == nil {
		b.SCCP.Alias(ssn, b.Node.SSN)
	}
	address := b.callingAddress(d.Peer())
	address.SSN = ssn
	d.CallAs(address)
}
