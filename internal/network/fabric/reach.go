package fabric

import (
	"slices"

	"coresim/stack/mtp"
	"coresim/topology"
)

// Reaches reports whether there is a way to a node of the network file.
func (f *Fabric) Reaches(n *topology.Node) bool { return f.Point(n).available() }

// MayReach reports whether there is a way to the node with a title. For one that the network file lacks, any link may be.
func (f *Fabric) MayReach(title topology.E164) bool {
	if n := f.Topology.NodeByTitle(title); n != nil {
		return f.Reaches(n)
	}
	return slices.ContainsFunc(f.Links.links, func(l *link) bool { return l.Up() })
}

// Reaches reports whether the signalling network believes that it can take the point's messages to another.
func (p *Point) Reaches(pc mtp.PointCode) bool { return !p.severed && p.fabric.available(pc) }
