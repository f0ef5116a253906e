package network

import (
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/recent"
	"coresim/internal/network/sigtran"
	"coresim/nodes/stp"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

const (
	// maxCallers is how many titles, and how many point codes, the way back is sure to be known for.
	maxCallers = 1 << 16
	// maxTitleDigits is more than any numbering plan has.
	maxTitleDigits = 30
)

// callers remembers where those who sent on a link are, so that answers go back the way that their
// questions came, whether or not the network file names them.
type callers struct {
	byTitle *recent.Map[title, caller]
	byCode  *recent.Map[mtp.PointCode, *point]
}

// title is the number in a global title, as a key that costs no allocation.
type title struct {
	plan   sccp.NumberingPlan
	digits [maxTitleDigits]byte
}

func titleOf(a *sccp.Address, digits []byte) (t title, ok bool) {
	t.plan = a.Title.Plan
	copy(t.digits[:], digits)
	return t, !a.RouteOnSSN && len(digits) > 0 && len(digits) <= maxTitleDigits
}

// caller is who uses a title.
type caller struct {
	*point
	named    bool // it is a node of the file, which says where it is
	borrowed bool // the title is a subscriber's, so any route for it comes first
}

func newCallers() callers {
	return callers{recent.New[title, caller](maxCallers), recent.New[mtp.PointCode, *point](maxCallers)}
}

// caller returns the caller that a message at an STP is for, or nil if the STP's table decides.
func (f *fabric) caller(at *point, m mtp.Message) *point {
	if f.links == nil {
		return nil
	}
	var room [2 * maxTitleDigits]byte
	called, digits, err := sccp.PeekCalled(m.Data, room[:0])
	if err != nil {
		return nil
	}
	return f.callers.wayBack(at.relay, &called, digits)
}

// wayBack is caller for an address.
func (c *callers) wayBack(at *stp.STP, called *sccp.Address, digits []byte) *point {
	key, ok := titleOf(called, digits)
	if !ok {
		return nil
	}
	if known, ok := c.byTitle.Get(key); ok && !known.named && (!known.borrowed || at.Targets(called, digits) == nil) {
		return known.point
	}
	return nil
}

// sender returns the point that a message on a link is from, and remembers the way to it.
func (f *fabric) sender(l *link, peer sigtran.Peer, m *mtp.Message) *point {
	from := f.origin(l, peer, m.OPC)
	var room [2 * maxTitleDigits]byte
	calling, digits, err := sccp.PeekCalling(m.Data, room[:0])
	key, ok := titleOf(&calling, digits)
	if m.SI != mtp.ServiceSCCP || err != nil || !ok {
		return from
	}
	known, ok := f.callers.byTitle.Get(key)
	if !ok || !known.named && (known.peer != peer || known.node.PC != m.OPC) {
		known = f.meet(topology.E164(digits), calling.Title.Plan, from, peer)
		f.callers.byTitle.Put(key, known, 1)
	}
	if known.named && known.link == nil {
		return from
	}
	return known.point
}

// origin returns the point that has a point code, as far as a link can vouch for it.
func (f *fabric) origin(l *link, peer sigtran.Peer, pc mtp.PointCode) *point {
	if p := f.points[pc]; p != nil && p.link != nil {
		if p.guessed && p.link != l {
			f.move(p, l)
		}
		if p.link == l {
			return p
		}
	}
	p, ok := f.callers.byCode.Get(pc)
	if !ok || p.peer != peer {
		p = stranger(l, peer, pc)
		f.callers.byCode.Put(pc, p, 1)
	}
	return p
}

func stranger(l *link, peer sigtran.Peer, pc mtp.PointCode) *point {
	return &point{node: &topology.Node{Name: "pc" + pc.String(), PC: pc}, link: l, peer: peer}
}

// meet works out who a title is that has come from a point.
func (f *fabric) meet(number topology.E164, plan sccp.NumberingPlan, from *point, peer sigtran.Peer) caller {
	isNumber := plan == sccp.PlanE164 || plan == sccp.PlanUnknown
	n := f.Topology.NodeByTitle(number)
	if n == nil || !isNumber {
		_, subscribed := f.Directory.ByMSISDN(number)
		return caller{point: &point{node: from.node, link: from.link, peer: peer}, borrowed: subscribed || !isNumber}
	}
	p := f.points[n.PC]
	switch {
	case p.link == nil:
		f.Events.Notef(from.link.Name(), event.NoRoute, "%s sends with the global title of %s, which is simulated here and gets the answers; "+
			"give %[2]s \"via: %s\", or the peer another title", from.node.Name, n.Name, from.link.Name())
	case p.guessed && p.link != from.link:
		f.move(p, from.link)
	}
	return caller{point: p, named: true}
}

// find returns the point that has a point code, or nil.
func (f *fabric) find(pc mtp.PointCode) *point {
	if p := f.points[pc]; p != nil || f.links == nil {
		return p
	}
	for _, l := range f.links {
		if l.Registered(pc) {
			return stranger(l, nil, pc)
		}
	}
	p, _ := f.callers.byCode.Get(pc)
	return p
}
