package fabric

import (
	"slices"

	"coresim/topology"
)

// MayReach reports whether there is a way to the node with a title. For one that the network file lacks, any link may be.
func (f *Fabric) MayReach(title topology.E164) bool {
	if n := f.Topology.NodeByTitle(title); n != nil {
		return f.Point(n).available()
	}
	return slices.ContainsFunc(f.Links.links, func(l *link) bool { return l.Up() })
}
