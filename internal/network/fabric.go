package network

import (
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/network/sigtran"
	"coresim/nodes/stp"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

// linkDelay is how long a message takes from one signalling point to the next, on the virtual clock.
const linkDelay = time.Millisecond

// fabric is the signalling network. It walks a message through the STPs when it is sent, so that each
// message costs one timer and is one event.
type fabric struct {
	*element.World
	scope  *sim.Scope
	delay  time.Duration
	points map[mtp.PointCode]*point // those that the file names
	drops  [dropReasons]uint64

	deliveries deliveries
	faults     faults
	struck     uint64 // messages, by faults

	simulated, stps []*point // in the order of the file

	links     []*link
	callers   callers
	arriving  arrival
	glowing   glow
	transport *transport
	closing   bool
}

// point is a signalling point: a simulated node, an STP, or something behind a link.
type point struct {
	node    *topology.Node
	sccp    *sccp.Endpoint // of a node; or of an STP, for management alone
	relay   *stp.STP       // of an STP
	outage  Outage
	severed bool // a fault has cut it from its STP

	up, down *lane // of a node with an association of its own

	link    *link
	peer    sigtran.Peer // of a caller: the association that it came by
	guessed bool         // the file does not say that it is behind this link
}

func newFabric(w *element.World) *fabric {
	f := &fabric{World: w, scope: w.Loop.NewScope("signalling network"), points: map[mtp.PointCode]*point{}, callers: newCallers()}
	if !w.Loop.Wall() {
		f.delay = linkDelay
	}
	for _, plmn := range w.Topology.PLMNs {
		n := plmn.STP
		p := &point{node: n, relay: stp.New(stp.Config{Name: n.Name, PC: n.PC, CountryCode: plmn.CC, Available: f.available})}
		p.sccp = sccp.NewEndpoint(sccp.Config{
			Scope: w.Loop.NewScope(n.Name), Events: w.Events, PC: n.PC, Transfer: func(m mtp.Message) { f.transfer(p, m) },
		})
		f.points[n.PC], f.stps = p, append(f.stps, p)
	}
	return f
}

// attach gives a node its place in the signalling network.
func (f *fabric) attach(n *topology.Node) *element.Base {
	p := &point{node: n}
	base := element.NewBase(f.World, n, func(m mtp.Message) {
		if p.up != nil {
			f.transport.cross(p, p.up, m)
		} else {
			f.transfer(p, m)
		}
	})
	base.MAP.Charge(f.arriving.quota)
	p.sccp = base.SCCP
	p.sccp.Widen(func(called sccp.Address) int { return f.maxOctets(f.stpOf(n), &called, 0) })
	f.points[n.PC], f.simulated = p, append(f.simulated, p)
	return base
}

// available reports whether the signalling network believes that it can reach a point code.
func (f *fabric) available(pc mtp.PointCode) bool { return f.find(pc).available() }

func (p *point) available() bool {
	if p == nil || p.link == nil || p.severed {
		return p != nil && p.outage != Detected && !p.severed
	}
	return p.peer != nil && p.peer.State() == m3ua.Active || p.link.Available(p.node.PC)
}

// transfer carries a message from its sender as far as it gets.
func (f *fabric) transfer(from *point, m mtp.Message) { f.walk(from, f.find(m.DPC), m) }

// walk is transfer from the first point on, which is nil if there is no such point.
func (f *fabric) walk(from, to *point, m mtp.Message) {
	var path [sccp.MaxHops]*point
	asked := m.DPC
	for hops := range path {
		via := path[:hops]
		switch {
		case !to.available() || to.relay != nil && to.outage != Up:
			f.arriveAt(from, via, to, m, asked)
			return
		case to.relay != nil && (from.link == nil || hops > 0 || !isManagement(m)):
		case len(f.faults.live)+len(f.faults.partial) > 0:
			f.expose(from, via, to, m, asked)
			return
		default:
			f.arriveAt(from, via, to, m, asked)
			return
		}
		path[hops] = to
		if back := f.caller(to, m); back != nil {
			to, m.DPC = back, back.node.PC
			continue
		}
		next, verdict := to.relay.Relay(m)
		if verdict.Action != stp.Forward {
			if from.link != nil {
				next.OPC = asked // the only one of ours that the peer is sure to know
			}
			f.stopAt(from, via, to, m, next, verdict)
			return
		}
		to, m = f.points[next.DPC], next
	}
	f.Events.Notef(path[0].node.Name, event.NoRoute, "a message from %s goes round in circles; check the routes", from.node.Name)
	f.giveBack(from, asked, m, sccp.CauseHopCounterViolation)
}

// arriveAt ends a message's way at a point that does not relay it.
func (f *fabric) arriveAt(from *point, via []*point, to *point, m mtp.Message, asked mtp.PointCode) {
	switch {
	case !to.available():
		f.drops[DropUnreachable]++
		f.Events.Notef(from.node.Name, event.NoRoute, "point code %v%s cannot be reached", m.DPC, to.aside())
		f.giveBack(from, asked, m, sccp.CauseMTPFailure)
	case to.link != nil:
		if cause, err := f.leave(from, via, to, m); err != nil {
			f.Events.Notef(from.node.Name, event.NoRoute, "%v", err)
			f.giveBack(from, asked, m, cause)
		}
	case to.outage != Up:
		f.emit(from, via, to, m, to.node.Name+" is down")
	default:
		f.emit(from, via, to, m, "")
		f.deliver(from, to, m, len(via)+1)
	}
}

// aside returns the point's name in brackets, if there is such a point, and the link that it is behind.
func (p *point) aside() string {
	switch {
	case p == nil:
		return ""
	case p.link != nil:
		return " (" + p.node.Name + ", on link " + p.link.Name() + ")"
	}
	return " (" + p.node.Name + ")"
}

func (f *fabric) deliver(from, to *point, m mtp.Message, links int) {
	switch {
	case to.down != nil:
		f.transport.cross(to, to.down, m)
	case from.link != nil: // no node is in the middle of sending
		to.take(m)
	default:
		f.deliverLater(to, m, links)
	}
}

func (f *fabric) deliverLater(to *point, m mtp.Message, links int) {
	f.scope.After(time.Duration(links)*f.delay, f.deliveries.wrap(to, m))
}

func (p *point) take(m mtp.Message) {
	if p.outage == Up {
		p.sccp.Receive(m)
	}
}

// stopAt ends a message's way at an STP, which may have an answer to it.
func (f *fabric) stopAt(from *point, via []*point, at *point, m, answer mtp.Message, verdict stp.Verdict) {
	f.emit(from, via, at, m, "")
	f.scope.After(time.Duration(len(via)+1)*f.delay, func() {
		if verdict.Failure != nil {
			f.Events.Notef(at.node.Name, event.NoRoute, "%s", verdict.Failure.Explain(from.node.Name))
		}
		if verdict.Action == stp.Reply && from.link != nil {
			f.walk(at, from, answer)
		} else if verdict.Action == stp.Reply {
			f.transfer(at, answer)
		}
	})
}

// giveBack tells a sender of a message that never reached the point code that it asked for, as its own
// MTP would.
func (f *fabric) giveBack(to *point, asked mtp.PointCode, m mtp.Message, cause sccp.ReturnCause) {
	back, ok := sccp.Return(m, cause, asked)
	switch {
	case !ok || to.relay != nil:
	case to.link != nil:
		f.walk(f.stps[0], to, back)
	default:
		f.deliverLater(to, back, 0)
	}
}

func (f *fabric) emit(from *point, via []*point, to *point, m mtp.Message, lost string) {
	if !f.Events.On() {
		return
	}
	e := &event.Event{Kind: event.Wire, Protocol: event.UserPart(m.SI), From: from.node.Name, To: to.node.Name, Message: m, Lost: lost}
	for _, p := range via {
		e.Via = append(e.Via, p.node.Name)
	}
	f.Events.Emit(e)
}
