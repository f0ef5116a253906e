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

// Pool allocates a VLR's roaming numbers, or an MSC's handover numbers.
type Pool struct {
	network   *Network
	owner     *topology.Node
	settings  func() topology.Pool
	block     topology.E164 // the first number, if the settings give none
	next      int           // numbers go round, so that a late circuit does not meet its next user
	allocated map[*Allocation]struct{}
}

// Allocation is a number that waits for one circuit.
type Allocation struct {
	Number topology.E164
	At     *topology.Node // the MSC that it leads to
	IMSI   topology.IMSI  // whom a roaming number is for

	pool  *Pool
	timer sim.Timer
}

// NewPool returns a node's pool. settings gives its present extent.
func (n *Network) NewPool(owner *topology.Node, settings func() topology.Pool) *Pool {
	p := &Pool{network: n, owner: owner, settings: settings, allocated: map[*Allocation]struct{}{}}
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

func (n *Network) inAnyPool(number topology.E164) bool {
	return slices.ContainsFunc(n.pools, func(p *Pool) bool { return p.extent().Has(number) })
}

func (p *Pool) free() int { return max(0, p.settings().Count-len(p.allocated)) }

// State returns what the show command prints of the pool.
func (p *Pool) State(name string) *tree.Node {
	extent := p.extent()
	return tree.NewMap(name, tree.NewString("first", extent.First), tree.NewInt("count", extent.Count),
		tree.NewInt("free", p.free()), tree.NewInt("used", len(p.allocated)))
}

// Allocate returns a number that leads to an MSC, or nil if none is free. It comes back by itself after the limit.
func (p *Pool) Allocate(at *topology.Node, limit time.Duration) *Allocation {
	if p.free() == 0 {
		return nil
	}
	n, extent := p.network, p.extent()
	for range extent.Count {
		p.next %= extent.Count
		number := extent.At(p.next)
		if p.next++; n.allocations[number] != nil || n.top.NodeByTitle(number) != nil || n.assigned(number) {
			continue
		}
		allocation := &Allocation{Number: number, At: at, pool: p}
		n.allocations[number], p.allocated[allocation] = allocation, struct{}{}
		n.scope.StartLong(&allocation.timer, limit, func() {
			n.events.Notef(p.owner.Name, event.Timeout, "no circuit has come for %s within %v, so the number is free again", number, limit)
			allocation.Free()
		})
		return allocation
	}
	return nil
}

// Clear takes every number back.
func (p *Pool) Clear() {
	for allocation := range p.allocated {
		allocation.Free()
	}
}

// Allocation returns the allocation of a number, or nil.
func (n *Network) Allocation(number topology.E164) *Allocation { return n.allocations[number] }

// held reports whether the number is still reserved. The allocation may be nil.
func (l *Allocation) held() bool { return l != nil && l.timer.Running() }

// Free gives the number back, if it is held.
func (l *Allocation) Free() {
	if l != nil && l.pool.network.allocations[l.Number] == l {
		l.timer.Stop()
		delete(l.pool.network.allocations, l.Number)
		delete(l.pool.allocated, l)
	}
}
