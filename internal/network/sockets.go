package network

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
)

const (
	// latePeers is how long the other nodes behind a listener are waited for, once one peer is there.
	latePeers = 3 * time.Second
	// leaveTaking is how long peers have to acknowledge ASP Down.
	leaveTaking = 2 * time.Second
)

// sockets returns every open link: those of the file, and then those of the transport, its hub last.
func (f *fabric) sockets() []*sigtran.Link {
	var list []*sigtran.Link
	for _, l := range f.links {
		if l.Link != nil {
			list = append(list, l.Link)
		}
	}
	if t := f.transport; t != nil {
		list = append(append(list, t.ends...), t.hub)
	}
	return list
}

// AwaitLinks drives the loop until every link is up. The error says what is wrong with those that are
// not up within the limit.
func (n *Network) AwaitLinks(ctx context.Context, limit time.Duration) error {
	err := n.awaitLinks(limit, func(limit time.Duration, done func() bool) { n.runUntil(ctx, limit, done) })
	return cmp.Or(ctx.Err(), err)
}

// WaitForLinks is AwaitLinks for a procedure, on a loop that something else drives.
func (n *Network) WaitForLinks(scope *sim.Scope, limit time.Duration) error {
	const interval = 5 * time.Millisecond
	return n.awaitLinks(limit, func(limit time.Duration, done func() bool) {
		for end := n.Loop.Now() + limit; !done() && n.Loop.Now() < end; {
			scope.Sleep(interval)
		}
	})
}

func (n *Network) awaitLinks(limit time.Duration, until func(limit time.Duration, done func() bool)) error {
	all := n.fabric.sockets()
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
		return !slices.ContainsFunc(n.fabric.links, func(l *link) bool {
			return slices.ContainsFunc(l.points, func(p *point) bool { return !p.guessed && !p.available() })
		})
	})
	return nil
}

// Drain refuses new dialogues, and drives the loop until the open ones have ended or the limit has
// passed. It returns how many are left.
func (n *Network) Drain(limit time.Duration) (open int) {
	if n.Traffic != nil {
		n.Traffic.Stop()
	}
	for _, simulated := range n.nodes {
		simulated.Common().MAP.SetDraining(true)
	}
	n.runUntil(context.Background(), limit, func() bool {
		open = 0
		for _, simulated := range n.nodes {
			open += simulated.Common().MAP.OpenCount()
		}
		return open == 0
	})
	return open
}

// Disconnect drives the loop while each link sends what it has queued and takes leave of its peers.
func (n *Network) Disconnect() {
	n.fabric.closing = true
	all := n.fabric.sockets()
	if len(all) == 0 {
		return
	}
	if n.fabric.transport != nil {
		all = all[:len(all)-1] // the hub stays to acknowledge
	}
	left := len(all)
	for _, l := range all {
		l.Shutdown(leaveTaking, func() { left-- })
	}
	n.runUntil(context.Background(), 2*leaveTaking, func() bool { return left == 0 })
}

func (n *Network) runUntil(ctx context.Context, limit time.Duration, done func() bool) {
	var timer sim.Timer
	n.fabric.scope.StartLong(&timer, limit, func() {})
	defer timer.Stop()
	_ = n.Loop.Run(ctx, func() bool { return done() || !timer.Running() }) // the caller looks at what is left
}
