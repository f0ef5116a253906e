package element

import (
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// AddressOf returns the SCCP address of a node of the network file.
func AddressOf(n *topology.Node) sccp.Address {
	if n.RouteOnSSN {
		return sccp.Address{RouteOnSSN: true, HasPC: true, PC: n.PC, SSN: n.SSN}
	}
	return sccp.Address{SSN: n.SSN, Title: sccp.E164(string(n.GT))}
}

// Peer returns the address of whoever has a number and plays a role. For the role of HLR the number may
// be an MSISDN.
func (w *World) Peer(number topology.E164, role topology.NodeType) sccp.Address {
	n := w.Topology.NodeByTitle(number)
	if n != nil && (n.Type == role || n.Type == topology.Scripted) {
		return AddressOf(n)
	}
	if role == topology.HLR {
		if who, ok := w.Directory.ByMSISDN(number); ok && unusual(who.Range.HLR) {
			return AddressOf(who.Range.HLR)
		}
	}
	return sccp.Address{SSN: role.SSN(), Title: sccp.E164(string(number))}
}

// PeerAt is Peer for a role that no type of node has, such as GGSN or gsmSCF. A node of the network file
// with that number stands in for it.
func (w *World) PeerAt(number topology.E164, ssn sccp.SSN) sccp.Address {
	if n := w.Topology.NodeByTitle(number); n != nil {
		return AddressOf(n)
	}
	return sccp.Address{SSN: ssn, Title: sccp.E164(string(number))}
}

// HomeOf returns the address of a subscriber's HLR, as far as the IMSI tells it (TS 29.002, 6.1.3.3):
// an E.214 title, or the IMSI itself where its PLMN is not known.
func (w *World) HomeOf(imsi topology.IMSI) sccp.Address {
	if who, ok := w.Directory.ByIMSI(imsi); ok && unusual(who.Range.HLR) {
		return AddressOf(who.Range.HLR)
	}
	if plmn := w.Topology.PLMNOfIMSI(imsi); plmn != nil {
		return sccp.Address{SSN: sccp.SSNHLR, Title: plmn.MobileTitle(imsi)}
	}
	return sccp.Address{SSN: sccp.SSNHLR, Title: sccp.E212(string(imsi))}
}

// owner returns the address of the HLR that a title made from a subscriber's identity leads to. Any other
// address comes back as it is.
func (w *World) owner(to sccp.Address) sccp.Address {
	if to.SSN != sccp.SSNHLR {
		return to
	}
	who, ok := w.Directory.ByMSISDN(topology.E164(to.Title.Digits))
	if to.Title.Plan == sccp.PlanE214 {
		who, ok = w.byMobileTitle(to.Title.Digits)
	}
	if !ok || who.Range.HLR == nil {
		return to
	}
	return AddressOf(who.Range.HLR)
}

func (w *World) byMobileTitle(digits string) (topology.Subscriber, bool) {
	for _, plmn := range w.Topology.PLMNs {
		msin, ok := strings.CutPrefix(digits, plmn.CC+plmn.NDC)
		// The title may have been cut short, and then stands for the IMSIs that start so.
		for imsi := plmn.MCC + plmn.MNC + msin; ok && len(imsi) <= 15; imsi += "0" {
			if who, found := w.Directory.ByIMSI(topology.IMSI(imsi)); found {
				return who, true
			}
		}
	}
	return topology.Subscriber{}, false
}

// unusual reports whether a title derived from a subscriber would miss the HLR.
func unusual(hlr *topology.Node) bool {
	return hlr != nil && (hlr.RouteOnSSN || hlr.SSN != sccp.SSNHLR)
}

// International returns the digits of an address with a country code, which for a national number is
// that of the node's own PLMN.
func (b *Base) International(a gsmmap.Address) topology.E164 {
	if a.Nature == gsmmap.NatureNational {
		return topology.E164(b.Node.PLMN.CC + a.Digits)
	}
	return topology.E164(a.Digits)
}

// NodeField returns a field that names the node with a number, or gives the number if the network file
// has no such node.
func (w *World) NodeField(field string, number topology.E164) *tree.Node {
	if n := w.Topology.NodeByTitle(number); n != nil {
		return tree.NewName(field, n.Name)
	}
	return tree.NewStringOrNull(field, number)
}

// NameOf returns what the user calls the subscriber with an IMSI.
func (w *World) NameOf(imsi topology.IMSI) string {
	if who, ok := w.Directory.ByIMSI(imsi); ok {
		return who.Name()
	}
	return string(imsi)
}

// NumberAt returns the number of the node that an address leads to, or nothing if that is not known.
func (w *World) NumberAt(a sccp.Address) topology.E164 {
	if a.Title.Digits == "" && a.HasPC {
		for _, n := range w.Topology.Nodes {
			if n.PC == a.PC {
				return n.GT
			}
		}
	}
	return topology.E164(a.Title.Digits)
}

// SamePeer reports whether two addresses lead to one node, whatever their subsystems.
func (w *World) SamePeer(a, b sccp.Address) bool {
	number := w.NumberAt(a)
	return number == w.NumberAt(b) && (number != "" || a.PC == b.PC)
}

// nameAt returns the name of the node with an address, or else the address.
func (w *World) nameAt(a sccp.Address) string {
	if n := w.Topology.NodeByTitle(topology.E164(a.Title.Digits)); n != nil {
		return n.Name
	}
	return a.String()
}

// LsOf returns the protocol that an SMLC is set to now.
func (w *World) LsOf(smlc *topology.Node) topology.Ls {
	if simulated := w.SMLCs[smlc]; simulated != nil {
		smlc = simulated.Common().Settings
	}
	return smlc.Positioning.Ls
}
