package element

import (
	"slices"

	"coresim/topology"
)

// ServedBy reports whether an SMLC positions the phones of an MSC, in all of its cells or in some.
func ServedBy(plan Plan, msc, smlc *topology.Node) bool {
	return msc.SMLC == smlc || slices.ContainsFunc(plan.Cells(), func(c *topology.Cell) bool { return c.MSC != nil && c.MSC.GT == msc.GT && c.SMLC == smlc })
}

// ESRKs allocates North American emergency services routing keys. They go round, so that a late request by a key
// does not meet its next user.
type ESRKs struct{ next int }

// Allocate returns a key of the pool that is not taken; nothing if all are.
func (k *ESRKs) Allocate(pool topology.Pool, taken func(topology.E164) bool) topology.E164 {
	for range pool.Count {
		key := pool.At(k.next % pool.Count)
		if k.next++; !taken(key) {
			return key
		}
	}
	return ""
}
