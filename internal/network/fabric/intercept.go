package fabric

import (
	"slices"
	"time"

	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

// Interceptor takes over the messages that have found their way, while it is active.
type Interceptor interface {
	Active() bool
	Intercept(Path, mtp.Message)
}

// Path is the way that a message has found.
type Path struct {
	From, To *Point
	Via      []*Point      // the STPs
	asked    mtp.PointCode // the sender's destination, before translation
	in       *link         // that it has come by, if From is behind one
}

// Crosses reports whether a message on the path comes or goes by a link.
func (p Path) Crosses(spec *topology.Link, m mtp.Message) bool {
	is := func(l *link) bool { return l != nil && l.spec == spec }
	return p.From.remote() && is(p.in) || p.To.remote() && is(p.To.way(m.SLS))
}

// Deliver takes a message to the end of the path.
func (p Path) Deliver(m mtp.Message) { p.From.fabric.arriveAt(p.From, p.Via, p.To, m, m.DPC) }

// Lose shows a message as sent, and why it never arrives.
func (p Path) Lose(m mtp.Message, why string) { p.From.fabric.emit(p.From, p.Via, p.To, m, why) }

// Return gives a message back to its sender as undeliverable.
func (p Path) Return(m mtp.Message) {
	p.From.fabric.drops[DropUnreachable]++
	p.From.fabric.returnToSender(p.From, p.asked, m, sccp.CauseMTPFailure)
}

// Reverse returns the way back.
func (p Path) Reverse() Path {
	via := slices.Clone(p.Via)
	slices.Reverse(via)
	return Path{From: p.To, Via: via, To: p.From}
}

// Delay returns how long a message takes along the path.
func (p Path) Delay() time.Duration { return time.Duration(len(p.Via)+1) * p.From.fabric.delay }
