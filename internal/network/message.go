package network

import (
	"coresim/internal/radio"
	"coresim/topology"
)

// CentreOf returns the number of the service centre that a phone submits to; nothing if it has none.
func (n *Network) CentreOf(p *radio.Phone) topology.E164 {
	who, _ := n.Directory.ByIMSI(p.IMSI()) // each phone is a subscriber's
	return who.SMSC(n.Directory.Profile(who))
}
