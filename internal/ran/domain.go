package ran

import "coresim/topology"

// Domain is one of the two halves of the core network, which a phone joins separately.
type Domain uint8

// The domains.
const (
	Circuit Domain = iota // MSC and VLR
	Packet                // SGSN
)

// Domains lists them in the order in which a phone deals with them.
var Domains = [...]Domain{Circuit, Packet}

// DomainOf returns the domain of an MSC, a VLR or an SGSN.
func DomainOf(n *topology.Node) Domain {
	if n.Type == topology.SGSN {
		return Packet
	}
	return Circuit
}

// NodeOf returns the node that serves a cell in the domain, or nil.
func (d Domain) NodeOf(cell *topology.Cell) *topology.Node {
	if d == Packet {
		return cell.SGSN
	}
	return cell.MSC
}

// ControllerOf returns the BSC between a cell and that node, or nil if their leg is not on the wire.
func (d Domain) ControllerOf(cell *topology.Cell) *topology.Node {
	if d == Packet {
		return nil
	}
	return cell.BSC
}

// SameArea reports whether two cells lie in one location area, or one routing area. Either may be nil.
func (d Domain) SameArea(a, b *topology.Cell) bool {
	return a != nil && b != nil && a.PLMN == b.PLMN && a.LAC == b.LAC && (d == Circuit || a.RAC == b.RAC)
}
