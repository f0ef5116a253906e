package network

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/network/sigtran"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

// Nothing says when equipment has done all that a command set off. So a command lasts until the links
// have been silent for afterglow, though one that never falls silent holds it no longer than maxAfterglow.
const (
	afterglow    = 200 * time.Millisecond
	maxAfterglow = 3 * time.Second
)

// glow is a run of messages on the links, with no silence between them.
type glow struct {
	activity    *sim.Activity
	first, last time.Duration
	timer       sim.Timer
}

// arrive takes in a message from a link.
func (f *fabric) arrive(l *link, peer sigtran.Peer, m mtp.Message) {
	f.glow()
	if l.spec.NetworkIndicator == mtp.International {
		l.ni = m.NI // unless the file asks for another, answer in the network that the peer is in
	}
	from, to := f.sender(l, peer, &m), f.find(m.DPC)
	unavailable := m3ua.Indication{Kind: m3ua.DUNA, Destination: m3ua.Range{PC: m.DPC}}
	switch {
	case to == nil || to.link == l && l.Asks():
		f.drops[DropUnknownPointCode]++
		f.Events.Notef(l.Name(), event.NoRoute, "%s sends to point code %v, which is not here; "+
			"have it send to a node's point code, or to an STP's such as %v", from.node.Name, m.DPC, f.stps[0].node.PC)
		peer.Tell(unavailable)
	case to.link == nil && m.SI != mtp.ServiceSCCP:
		f.drops[DropNotSCCP]++
		f.Events.Notef(l.Name(), event.Drop, "%s sends service indicator %d to %s, which has only SCCP", from.node.Name, m.SI, to.node.Name)
		unavailable.Kind, unavailable.UserCause = m3ua.DUPU, m3ua.UserCause{Cause: m3ua.CauseUnequipped, User: m3ua.User(m.SI)}
		peer.Tell(unavailable)
	default:
		if !to.available() {
			peer.Tell(unavailable)
		}
		f.arriving = arrival{l, peer}
		defer func() { f.arriving = arrival{} }()
		f.walk(from, f.translator(to, &m), m)
	}
}

// translator returns where a message from a link goes first. Equipment often has one point code for
// all titles, so a node passes on a title that is not its own, as its SCCP would (Q.714, 2.3.1).
func (f *fabric) translator(to *point, m *mtp.Message) *point {
	if to.link != nil || to.relay != nil || to.outage != Up {
		return to
	}
	var room [2 * maxTitleDigits]byte
	called, digits, err := sccp.PeekCalled(m.Data, room[:0])
	if err != nil || called.RouteOnSSN || called.Title.Form == sccp.FormNone || string(digits) == string(to.node.GT) {
		return to
	}
	home := f.stpOf(to.node)
	if slices.Contains(home.relay.Targets(&called, digits), m.DPC) {
		return to
	}
	return home
}

func isManagement(m mtp.Message) bool {
	var room [2 * maxTitleDigits]byte
	called, _, err := sccp.PeekCalled(m.Data, room[:0])
	return err == nil && called.SSN == sccp.SSNManagement && (called.RouteOnSSN || called.Title.Form == sccp.FormNone)
}

// leave sends a message out by the link of a point.
func (f *fabric) leave(from *point, via []*point, to *point, m mtp.Message) (sccp.ReturnCause, error) {
	l := to.link
	if cause, barred := bars(from, via, m); barred {
		f.drops[DropBarred]++
		return cause, fmt.Errorf("nothing is sent to %s for now: %w", to.node.Name, cause)
	}
	if m.SI == mtp.ServiceSCCP && len(m.Data) > l.spec.MaxSCCP {
		f.drops[DropTooLong]++
		return sccp.CauseSegmentationNotSupported, fmt.Errorf("a message for %s has %d octets, and link %s carries %d; raise its max_sccp if the peer takes more",
			to.node.Name, len(m.Data), l.Name(), l.spec.MaxSCCP)
	}
	m.NI = l.ni
	var err error
	if to.peer != nil {
		err = to.peer.Send(m)
	} else {
		err = l.Send(m)
	}
	if err != nil {
		return causeOf(err), err
	}
	f.glow()
	f.emit(from, via, to, m, "")
	return 0, nil
}

// bars asks the sender and each STP on the way what their SCCP management knows against a message.
func bars(from *point, via []*point, m mtp.Message) (sccp.ReturnCause, bool) {
	for i := 0; i <= len(via); i++ {
		p := from
		if i > 0 {
			p = via[i-1]
		}
		if p.sccp == nil {
			continue
		}
		if cause, barred := p.sccp.Bars(m); barred {
			return cause, true
		}
	}
	return 0, false
}

func causeOf(err error) sccp.ReturnCause {
	if errors.Is(err, m3ua.ErrCongested) {
		return sccp.CauseNetworkCongestion
	}
	return sccp.CauseMTPFailure
}

// undelivered tells the sender of a message that waited in vain for a peer to come back.
func (f *fabric) undelivered(m mtp.Message, why error) {
	if from := f.find(m.OPC); from != nil {
		f.giveBack(from, m.DPC, m, causeOf(why))
	}
}

// glow keeps the command that is running, if there is one, from ending just yet.
func (f *fabric) glow() {
	if f.Loop.Activity() == nil {
		return
	}
	g, now := &f.glowing, f.Loop.Now()
	if now-g.last > afterglow || g.activity != f.Loop.Activity() {
		g.activity, g.first = f.Loop.Activity(), now
	}
	if g.last = now; now-g.first < maxAfterglow {
		f.scope.Start(&g.timer, afterglow, func() {})
	}
}

// move puts a node whose link was a guess behind the one that it has been heard on.
func (f *fabric) move(p *point, to *link) {
	f.resume(p)
	p.link.points = slices.DeleteFunc(p.link.points, func(other *point) bool { return other == p })
	p.link, to.points = to, append(to.points, p)
}

// stpOf returns the point of a node's STP.
func (f *fabric) stpOf(n *topology.Node) *point { return f.points[n.PLMN.STP.PC] }
