package network

import (
	"time"

	"coresim/internal/event"
	"coresim/internal/node"
	"coresim/internal/sim"
	"coresim/nodes/stp"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

// linkDelay is how long a message takes from one signalling point to the next, on the virtual clock.
const linkDelay = time.Millisecond

// fabric is the signalling network in memory. It walks a message through the STPs when it is sent, so
// that each message costs one timer and is one event.
type fabric struct {
	*node.World
	scope  *sim.Scope
	delay  time.Duration
	points map[mtp.PointCode]*point
}

// point is a signalling point: a node or an STP.
type point struct {
	node    *topology.Node
	receive func(mtp.Message) // of a node
	relay   *stp.STP          // of an STP
	outage  Outage
}

func newFabric(w *node.World) *fabric {
	f := &fabric{World: w, scope: w.Loop.NewScope("signalling network"), points: map[mtp.PointCode]*point{}}
	if !w.Loop.Wall() {
		f.delay = linkDelay
	}
	for _, plmn := range w.Topology.PLMNs {
		relay := stp.New(stp.Config{Name: plmn.STP.Name, PC: plmn.STP.PC, CountryCode: plmn.CC, Available: f.available})
		f.points[plmn.STP.PC] = &point{node: plmn.STP, relay: relay}
	}
	return f
}

// attach gives a node its place in the signalling network.
func (f *fabric) attach(n *topology.Node) *node.Base {
	p := &point{node: n}
	base := node.NewBase(f.World, n, func(m mtp.Message) { f.transfer(p, m) })
	p.receive = base.SCCP.Receive
	f.points[n.PC] = p
	return base
}

// available reports whether the signalling network believes that it can reach a point code.
func (f *fabric) available(pc mtp.PointCode) bool {
	p := f.points[pc]
	return p != nil && p.outage != Detected
}

// transfer carries a message from its sender as far as it gets.
func (f *fabric) transfer(from *point, m mtp.Message) {
	var path [sccp.MaxHops]*point
	for hops := range path {
		via, to := path[:hops], f.points[m.DPC]
		switch {
		case !f.available(m.DPC):
			f.Events.Notef(from.node.Name, event.NoRoute, "point code %v%s cannot be reached", m.DPC, to.aside())
			f.giveBack(from, m, sccp.CauseMTPFailure)
			return
		case to.outage != Up:
			f.emit(from, via, to, m, to.node.Name+" is down")
			return
		case to.relay == nil:
			f.emit(from, via, to, m, "")
			f.deliver(to, m, hops+1)
			return
		}
		next, verdict := to.relay.Relay(m)
		if verdict.Action != stp.Forward {
			f.stopAt(from, via, to, m, next, verdict)
			return
		}
		path[hops], m = to, next
	}
	f.Events.Notef(path[0].node.Name, event.NoRoute, "a message from %s goes round in circles; check the routes", from.node.Name)
	f.giveBack(from, m, sccp.CauseHopCounterViolation)
}

// aside returns the point's name in brackets, if there is such a point.
func (p *point) aside() string {
	if p == nil {
		return ""
	}
	return " (" + p.node.Name + ")"
}

func (f *fabric) deliver(to *point, m mtp.Message, links int) {
	f.scope.After(time.Duration(links)*f.delay, func() {
		if to.outage == Up {
			to.receive(m)
		}
	})
}

// stopAt ends a message's way at an STP, which may have an answer to it.
func (f *fabric) stopAt(from *point, via []*point, at *point, m, answer mtp.Message, verdict stp.Verdict) {
	f.emit(from, via, at, m, "")
	f.scope.After(time.Duration(len(via)+1)*f.delay, func() {
		if verdict.Failure != nil {
			f.Events.Notef(at.node.Name, event.NoRoute, "%s", verdict.Failure.Explain(from.node.Name))
		}
		if verdict.Action == stp.Reply {
			f.transfer(at, answer)
		}
	})
}

// giveBack tells a sender of a message that never left it, as its own MTP would.
func (f *fabric) giveBack(to *point, m mtp.Message, cause sccp.ReturnCause) {
	if back, ok := sccp.Return(m, cause, m.DPC); ok && to.receive != nil {
		f.deliver(to, back, 0)
	}
}

func (f *fabric) emit(from *point, via []*point, to *point, m mtp.Message, lost string) {
	if !f.Events.On() {
		return
	}
	e := &event.Event{Kind: event.Wire, From: from.node.Name, To: to.node.Name, Message: m, Lost: lost}
	for _, p := range via {
		e.Via = append(e.Via, p.node.Name)
	}
	f.Events.Emit(e)
}
