package trunk

import (
	"cmp"
	"slices"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// Pool lends a VLR's roaming numbers, or an MSC's handover numbers.
type Pool struct {
	network  *Network
	owner    *topology.Node
	settings func() topology.Pool
	block    topology.E164 // the first number, if the settings give none
	next     int           // numbers go round, so that a late circuit does not meet the next borrower
	lent     map[*Lease]struct{}
}

// Lease is a number that waits for one circuit.
type Lease struct {
	Number topology.E164
	At     *topology.Node // the MSC that it leads to
	IMSI   topology.IMSI  // whom a roaming number is for

	pool  *Pool
	timer sim.Timer
}

// NewPool returns a node's pool. settings gives its present extent.
func (n *Network) NewPool(owner *topology.Node, settings func() topology.Pool) *Pool {
	p := &Pool{network: n, owner: owner, settings: settings, lent: map[*Lease]struct{}{}}
	n.pools = append(n.pools, p)
	return p
}

func (p *Pool) extent() topology.Pool {
	extent := p.settings()
	if extent.First == "" && p.block == "" {
		p.block = p.network.top.Block(p.owner)
	}
	extent.First = cmp.Or(extent.First, p.block)
	return extent
}

func (n *Network) lends(number topology.E164) bool {
	return slices.ContainsFunc(n.pools, func(p *Pool) bool { return p.extent().Has(number) })
}

func (p *Pool) free() int { return max(0, p.settings().Count-len(p.lent)) }

// State returns what the show command prints of the pool.
func (p *Pool) State(name string) *tree.Node {
	extent := p.extent()
	return tree.NewMap(name, tree.NewString("first", extent.First), tree.NewInt("count", extent.Count),
		tree.NewInt("free", p.free()), tree.NewInt("used", len(p.lent)))
}

// Lend returns a number that leads to an MSC, or nil if none is free. It comes back by itself after the limit.
func (p *Pool) Lend(at *topology.Node, limit time.Duration) *Lease {
	if p.free() == 0 {
		return nil
	}
	n, extent := p.network, p.extent()
	for range extent.Count {
		p.next %= extent.Count
		number := extent.At(p.next)
		if p.next++; n.leases[number] != nil || n.top.NodeByTitle(number) != nil || n.assigned(number) {
			continue
		}
		lease := &Lease{Number: number, At: at, pool: p}
		n.leases[number], p.lent[lease] = lease, struct{}{}
		n.scope.StartLong(&lease.timer, limit, func() {
			n.events.Notef(p.owner.Name, event.Timeout, "no circuit has come for %s within %v, so the number is free again", number, limit)
			lease.Free()
		})
		return lease
	}
	return nil
}

// Clear takes every number back.
func (p *Pool) Clear() {
	for lease := range p.lent {
		lease.Free()
	}
}

// Lease returns the loan of a number, or nil.
func (n *Network) Lease(number topology.E164) *Lease { return n.leases[number] }

// held reports whether the number is still reserved. The lease may be nil.
func (l *Lease) held() bool { return l != nil && l.timer.Running() }

// Free gives the number back, if it is held.
func (l *Lease) Free() {
	if l != nil && l.pool.network.leases[l.Number] == l {
		l.timer.Stop()
		delete(l.pool.network.leases, l.Number)
		delete(l.pool.lent, l)
	}
}
