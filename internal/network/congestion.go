package network

import (
	"time"

	"coresim/internal/element"
	"coresim/stack/m3ua"
	"coresim/topology"
)

// congested sends SCON about a simulated node: to the peers of every link, and to the nodes here.
func (f *fabric) congested(about *topology.Node, level m3ua.CongestionLevel) {
	f.announce(f.points[about.PC], m3ua.Indication{Kind: m3ua.SCON, Level: level})
	f.heed(about, level)
}

// heed has the switches here act on SCON. Level 0 is that of a network that has no levels.
func (f *fabric) heed(about *topology.Node, level m3ua.CongestionLevel) {
	if level == 0 || level >= element.Severe {
		f.Restrain(about)
	}
}

// ShedWhenBehind has every node shed by class when the process cannot keep up with its links, or with
// the load that it generates.
func (n *Network) ShedWhenBehind() {
	n.Lag = func() (lag time.Duration) {
		if l := n.fabric.arriving.link; l != nil {
			lag = l.Lag()
		}
		if n.Traffic != nil {
			lag = max(lag, n.Traffic.Lag())
		}
		return lag
	}
}
