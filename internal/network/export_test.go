package network

import (
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
)

// DialoguesPerPeer is the bound on one association.
const DialoguesPerPeer = dialoguesPerPeer

// Crossing reports whether a message is on one of the transport's sockets.
func (n *Network) Crossing() bool { return len(n.fabric.transport.underway) > 0 }

// Inject hands a message to the node at its destination at once, ahead of those on their way.
func (n *Network) Inject(m mtp.Message) {
	if to := n.fabric.points[m.DPC]; to != nil && to.sccp != nil {
		n.fabric.deliverLater(to, m, 0)
	}
}

// AnnounceCongestion sends SCON about a simulated node to the peers of every link.
func (n *Network) AnnounceCongestion(name string, level m3ua.CongestionLevel) error {
	p, _, err := n.point(name)
	if err == nil {
		n.fabric.announce(p, m3ua.Indication{Kind: m3ua.SCON, Level: level})
	}
	return err
}
