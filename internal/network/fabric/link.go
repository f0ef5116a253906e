package fabric

import (
	"slices"

	"coresim/internal/network/sigtran"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/tcap"
	"coresim/topology"
)

// link is an open link of the network file.
type link struct {
	*sigtran.Link
	fabric  *Fabric
	origins *origins // of all links
	spec    *topology.Link
	points  []*Point    // the nodes of the file that lie behind it
	ni      mtp.Network // of what is sent
	quota   tcap.Quota
	quotas  map[sigtran.Peer]*tcap.Quota
}

func (l *link) config() sigtran.Config {
	f, spec := l.fabric, l.spec
	cfg := sigtran.Config{
		Name: spec.Name, Local: spec.Local, Allow: spec.Allow, Role: spec.Role, Mode: spec.TrafficMode,
		Context: optional(spec.RoutingContext), Appearance: optional(spec.NetworkAppearance), ASPID: optional(spec.ASPID),
		Timers:      m3ua.Timers{Heartbeat: spec.Heartbeat},
		Reachable:   f.available,
		Deliver:     l.receive,
		Undelivered: l.undelivered,
		Indicate:    l.indicated,
		Changed:     l.changed,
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

// indicated hands a peer's news of destinations to the user parts of each node (Q.714, 5.2), and to the peers
// of the other links.
func (l *link) indicated(in m3ua.Indication) {
	f := l.fabric
	for _, remote := range l.points {
		pc := remote.Node.PC
		if !in.Destination.Contains(pc) {
			continue
		}
		for _, p := range f.simulated {
			switch {
			case in.Kind == m3ua.DUNA && l.Asks(): // at a gateway, a plain peer may stand in without a word
				p.eachUser(func(u User) { u.Pause(pc) })
			case in.Kind == m3ua.DAVA, in.Kind == m3ua.DRST:
				p.eachUser(func(u User) { u.Resume(pc) })
			case in.Kind == m3ua.SCON:
				p.eachUser(func(u User) { u.Congested(pc) })
			case in.Kind == m3ua.DUPU && int(in.UserCause.User) < len(p.users) && p.users[in.UserCause.User] != nil:
				p.users[in.UserCause.User].Unavailable(pc)
			}
		}
		if in.Kind == m3ua.SCON {
			f.Congested(remote.Node, in.Level)
		}
		f.Links.announce(remote, in)
	}
}

// changed forgets what was known of the points behind a link: a new association starts afresh.
func (l *link) changed(up bool) {
	for _, remote := range l.points {
		remote.resume()
		if !remote.guessed {
			l.fabric.Links.announceReach(remote, up)
		}
	}
}

// resume tells every user part here that a point behind a link can be reached.
func (p *Point) resume() {
	for _, local := range slices.Concat(p.fabric.simulated, p.fabric.stps) {
		local.eachUser(func(u User) { u.Resume(p.Node.PC) })
	}
}
