package fabric

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/network/sigtran"
	"coresim/stack/m3ua"
	"coresim/stack/tcap"
	"coresim/topology"
)

const (
	// latePeers is how long the other nodes behind a listener are waited for, once one peer is there.
	latePeers = 3 * time.Second
	// leaveTaking is how long peers have to acknowledge ASP Down.
	leaveTaking = 2 * time.Second
)

// Links are a fabric's real associations.
type Links struct {
	fabric   *Fabric
	links    []*link // of the file
	loopback *loopback
	origins  origins
	arriving arrival
	burst    burst
	closing  bool
}

// Open opens links of the network file, and places behind them the nodes that have not been attached. wayTo
// returns the place among specs of a node's link, and whether that is more than a guess.
func (ls *Links) Open(specs []*topology.Link, wayTo func(*topology.Node) (place int, stated bool)) (err error) {
	f := ls.fabric
	for _, spec := range specs {
		ls.links = append(ls.links, &link{
			fabric: f, origins: &ls.origins, spec: spec, ni: spec.NetworkIndicator,
			quota: tcap.Quota{Max: dialoguesPerLink}, quotas: map[sigtran.Peer]*tcap.Quota{},
		})
	}
	for _, n := range f.Topology.Nodes {
		if f.points[n.PC] == nil && len(specs) > 0 {
			place, stated := wayTo(n)
			remote := &Point{Node: n, fabric: f, link: ls.links[place], guessed: !stated}
			f.points[n.PC], remote.link.points = remote, append(remote.link.points, remote)
		}
	}
	for _, l := range ls.links {
		if l.Link, err = sigtran.Open(f.Loop, f.Events, l.config()); err != nil {
			return err
		}
	}
	return nil
}

// Of returns the association of a link of the file, or nil if it is not open here.
func (ls *Links) Of(spec *topology.Link) *sigtran.Link {
	if i := slices.IndexFunc(ls.links, func(l *link) bool { return l.spec == spec }); i >= 0 {
		return ls.links[i].Link
	}
	return nil
}

// Lag returns how far the process is behind with the link whose message it is serving, if there is one.
func (ls *Links) Lag() time.Duration {
	if l := ls.arriving.link; l != nil {
		return l.Lag()
	}
	return 0
}

func (ls *Links) announceReach(about *Point, reachable bool) {
	kind := m3ua.DUNA
	if reachable {
		kind = m3ua.DAVA
	}
	ls.announce(about, m3ua.Indication{Kind: kind})
}

// announce gives news of a point to the peers that reach it through us.
func (ls *Links) announce(about *Point, in m3ua.Indication) {
	in.Destination = m3ua.Range{PC: about.Node.PC}
	for _, l := range ls.links {
		if l != about.link && !ls.closing {
			l.Announce(in)
		}
	}
}

// Close ends every association at once.
func (ls *Links) Close() {
	ls.closing = true
	for _, l := range ls.sockets() {
		l.Close()
	}
}

// sockets returns every open link: those of the file, and then those of the loopback, its hub last.
func (ls *Links) sockets() []*sigtran.Link {
	var list []*sigtran.Link
	for _, l := range ls.links {
		if l.Link != nil {
			list = append(list, l.Link)
		}
	}
	if t := ls.loopback; t != nil {
		list = append(append(list, t.ends...), t.hub)
	}
	return list
}

// Await drives the loop until every link is up. The error says what is wrong with those that are
// not up within the limit.
func (ls *Links) Await(ctx context.Context, limit time.Duration) error {
	err := ls.await(limit, func(limit time.Duration, done func() bool) { ls.fabric.scope.RunUntil(ctx, limit, done) })
	return cmp.Or(ctx.Err(), err)
}

// Wait is Await for a procedure, on a loop that something else drives.
func (ls *Links) Wait(scope *sim.Scope, limit time.Duration) error {
	const interval = 5 * time.Millisecond
	return ls.await(limit, func(limit time.Duration, done func() bool) {
		for end := ls.fabric.Loop.Now() + limit; !done() && ls.fabric.Loop.Now() < end; {
			scope.Sleep(interval)
		}
	})
}

func (ls *Links) await(limit time.Duration, until func(limit time.Duration, done func() bool)) error {
	all := ls.sockets()
	until(limit, func() bool { return !slices.ContainsFunc(all, func(l *sigtran.Link) bool { return !l.Up() }) })
	var missing []string
	for _, l := range all {
		switch s := l.Status(); {
		case s.Up:
		case s.Problem != "":
			missing = append(missing, fmt.Sprintf("link %s is not up after %v: %s", s.Name, limit, s.Problem))
		default:
			missing = append(missing, fmt.Sprintf("link %s is not up after %v: no ASP has become active at %s", s.Name, limit, s.Address))
		}
	}
	if missing != nil {
		return errors.New(strings.Join(missing, "\n"))
	}
	until(latePeers, func() bool {
		return !slices.ContainsFunc(ls.links, func(l *link) bool {
			return slices.ContainsFunc(l.points, func(p *Point) bool { return !p.guessed && !p.available() })
		})
	})
	return nil
}

// Disconnect drives the loop while each link sends what it has queued and takes leave of its peers.
func (ls *Links) Disconnect() {
	ls.closing = true
	all := ls.sockets()
	if len(all) == 0 {
		return
	}
	if ls.loopback != nil {
		all = all[:len(all)-1] // the hub stays to acknowledge
	}
	left := len(all)
	for _, l := range all {
		l.Shutdown(leaveTaking, func() { left-- })
	}
	ls.fabric.scope.RunUntil(context.Background(), 2*leaveTaking, func() bool { return left == 0 })
}
