package network

import (
	"slices"

	"coresim/internal/network/sigtran"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
	"coresim/topology"
)

// link is an open link of the network file.
type link struct {
	*sigtran.Link
	spec   *topology.Link
	points []*point    // the nodes of the file that lie behind it
	ni     mtp.Network // of what is sent
	quota  tcap.Quota
	quotas map[sigtran.Peer]*tcap.Quota
}

// openLinks opens a part's links, and places behind them the nodes that it does not simulate.
func (f *fabric) openLinks(p *part) error {
	if len(p.links) == 0 {
		return nil
	}
	for _, spec := range p.links {
		f.links = append(f.links, &link{
			spec: spec, ni: spec.NetworkIndicator, quota: tcap.Quota{Max: dialoguesPerLink}, quotas: map[sigtran.Peer]*tcap.Quota{},
		})
	}
	for _, n := range f.Topology.Nodes {
		if f.points[n.PC] == nil {
			place, stated := p.wayTo(n)
			remote := &point{node: n, link: f.links[place], guessed: !stated}
			f.points[n.PC], remote.link.points = remote, append(remote.link.points, remote)
		}
	}
	for _, l := range f.links {
		var err error
		if l.Link, err = sigtran.Open(f.Loop, f.Events, f.linkConfig(l)); err != nil {
			return err
		}
	}
	return nil
}

func (f *fabric) linkConfig(l *link) sigtran.Config {
	spec := l.spec
	cfg := sigtran.Config{
		Name: spec.Name, Local: spec.Local, Allow: spec.Allow, Role: spec.Role, Mode: spec.TrafficMode,
		Context: optional(spec.RoutingContext), Appearance: optional(spec.NetworkAppearance), ASPID: optional(spec.ASPID),
		Timers:      m3ua.Timers{Heartbeat: spec.Heartbeat},
		Reachable:   f.available,
		Deliver:     func(m mtp.Message, peer sigtran.Peer) { f.arrive(l, peer, m) },
		Undelivered: f.undelivered,
		Indicate:    func(in m3ua.Indication) { f.indicated(l, in) },
		Changed:     func(up bool) { f.linkChanged(l, up) },
	}
	if spec.Listen {
		cfg.Listen = spec.Address
	} else {
		cfg.Connect = spec.Address
	}
	cfg.Register = spec.Registers()
	for _, n := range f.Topology.Nodes {
		// An STP is also told of the equipment that it can reach only through our listeners.
		if p := f.points[n.PC]; p.link == nil || cfg.Register && p.link != l && p.link.spec.Listen && !p.guessed {
			cfg.PointCodes = append(cfg.PointCodes, n.PC)
		}
	}
	return cfg
}

func optional[T any](v *T) m3ua.Optional[T] {
	if v == nil {
		return m3ua.Optional[T]{}
	}
	return m3ua.Some(*v)
}

// indicated hands a peer's news of destinations to the SCCP of each node (Q.714, 5.2), and to the peers
// of the other links.
func (f *fabric) indicated(l *link, in m3ua.Indication) {
	for _, remote := range l.points {
		pc := remote.node.PC
		if !in.Destination.Contains(pc) {
			continue
		}
		for _, p := range f.simulated {
			switch {
			case in.Kind == m3ua.DUNA && l.Asks(): // at a gateway, a plain peer may stand in without a word
				p.sccp.Pause(pc)
			case in.Kind == m3ua.DAVA, in.Kind == m3ua.DRST:
				p.sccp.Resume(pc)
			case in.Kind == m3ua.SCON:
				p.sccp.Congested(pc)
			case in.Kind == m3ua.DUPU && in.UserCause.User == m3ua.User(mtp.ServiceSCCP):
				p.sccp.Unavailable(pc)
			}
		}
		if in.Kind == m3ua.SCON {
			f.heed(remote.node, in.Level)
		}
		f.announce(remote, in)
	}
}

// linkChanged forgets what was known of the points behind a link: a new association starts afresh.
func (f *fabric) linkChanged(l *link, up bool) {
	for _, remote := range l.points {
		f.resume(remote)
		if !remote.guessed {
			f.announceReach(remote, up)
		}
	}
}

func (f *fabric) resume(remote *point) {
	for _, p := range slices.Concat(f.simulated, f.stps) {
		p.sccp.Resume(remote.node.PC)
	}
}

func (f *fabric) announceReach(about *point, reachable bool) {
	kind := m3ua.DUNA
	if reachable {
		kind = m3ua.DAVA
	}
	f.announce(about, m3ua.Indication{Kind: kind})
}

// announce gives news of a point to the peers that reach it through us.
func (f *fabric) announce(about *point, in m3ua.Indication) {
	in.Destination = m3ua.Range{PC: about.node.PC}
	for _, l := range f.links {
		if l != about.link && !f.closing {
			l.Announce(in)
		}
	}
}

// maxOctets returns the longest message that every way to an address carries, from an STP on.
func (f *fabric) maxOctets(at *point, called *sccp.Address, hops int) int {
	var limits []int
	for _, p := range f.nextPoints(at, called) {
		switch {
		case p != nil && p.link != nil:
			limits = append(limits, p.link.spec.MaxSCCP)
		case p != nil && p.relay != nil && hops == 0:
			limits = append(limits, f.maxOctets(p, called, hops+1))
		default:
			return sccp.NarrowbandOctets
		}
	}
	if limits == nil {
		return sccp.NarrowbandOctets
	}
	return slices.Min(limits)
}

// nextPoints returns each point that an STP might pass a message for an address to.
func (f *fabric) nextPoints(at *point, called *sccp.Address) (next []*point) {
	if called.RouteOnSSN {
		return []*point{f.find(called.PC)}
	}
	digits := []byte(called.Title.Digits)
	if p := f.callers.wayBack(at.relay, called, digits); p != nil {
		return []*point{p}
	}
	for _, pc := range at.relay.Targets(called, digits) {
		next = append(next, f.points[pc])
	}
	return next
}
