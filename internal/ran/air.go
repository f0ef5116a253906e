// Package ran is everything between a phone and its MSC or SGSN. None of it is on the wire: each
// exchange of TS 24.008 is a method of Channel, and shows in the event stream as a leg with the
// name of its message.
package ran

import (
	"fmt"
	"iter"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/paged"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/auth"
	"coresim/stack/dialogue"
	"coresim/topology"
)

// legDelay is how long a message takes over the air, on the virtual clock.
const legDelay = 10 * time.Millisecond

// Domain is one of the two halves of the core network, which a phone joins separately.
type Domain uint8

// The domains.
const (
	Circuit Domain = iota // MSC and VLR
	Packet                // SGSN
)

// Domains lists them in the order in which a phone deals with them.
var Domains = [...]Domain{Circuit, Packet}

// DomainOf returns the domain of an MSC, a VLR or an SGSN.
func DomainOf(n *topology.Node) Domain {
	if n.Type == topology.SGSN {
		return Packet
	}
	return Circuit
}

// NodeOf returns the node that serves a cell in the domain, or nil.
func (d Domain) NodeOf(cell *topology.Cell) *topology.Node {
	if d == Packet {
		return cell.SGSN
	}
	return cell.MSC
}

// SameArea reports whether two cells lie in one location area, or one routing area. Either may be nil.
func (d Domain) SameArea(a, b *topology.Cell) bool {
	return a != nil && b != nil && a.PLMN == b.PLMN && a.LAC == b.LAC && (d == Circuit || a.RAC == b.RAC)
}

// Switch is an MSC or an SGSN as phones see it. Each method is the first message of a procedure, and
// runs that procedure to its end in the phone's coroutine.
type Switch interface {
	// Run calls fn as a part of the node, and fails if the node is down or goes down meanwhile.
	Run(fn func() error) error

	Update(ch *Channel, request UpdateRequest) error
	Detach(ch *Channel, id Identity)
	MessageSwitch
	SupplementarySwitch
	LocationSwitch
}

// Air holds a network's phones, and knows which switch is behind each cell.
type Air struct {
	// Sponsor, if set, may name the activity that an update belongs to which a phone makes by itself.
	Sponsor func(topology.Subscriber) *sim.Activity

	scope    *sim.Scope
	events   *event.Stream
	delay    time.Duration
	switches map[*topology.Node]Switch
	phones   paged.ByOffset[*topology.Range, Phone]
	updates  [len(Domains)]*sim.Deadlines[Phone]
	carriers map[*topology.Cell]*carrier
	keys     auth.Keyring
	bursts   bursts
	onMap    []*Phone
}

// NewAir returns an Air without switches or phones.
func NewAir(loop *sim.Loop, events *event.Stream) *Air {
	a := &Air{
		scope: loop.NewScope("phones"), events: events,
		switches: map[*topology.Node]Switch{}, carriers: map[*topology.Cell]*carrier{},
	}
	for _, d := range Domains {
		a.updates[d] = sim.NewDeadlines(a.scope, func(p *Phone) *sim.Deadline { return &p.registration(d).next }, func(p *Phone) { p.updateUnasked(d) })
	}
	if !loop.Wall() {
		a.delay = legDelay
	}
	return a
}

// Connect puts a simulated switch behind the cells that name its node.
func (a *Air) Connect(node *topology.Node, s Switch) { a.switches[node] = s }

// Simulates reports whether a simulated switch is behind the cells that name a node.
func (a *Air) Simulates(node *topology.Node) bool { return a.switches[node] != nil }

// Phone returns a subscriber's phone, which comes into being, switched off, when it is first asked for.
func (a *Air) Phone(who topology.Subscriber) *Phone {
	p := a.phones.Get(who.Range, who.Offset)
	if p == nil {
		p = a.phones.Add(who.Range, who.Offset, who.Range.Count, a.newPhone(who))
	}
	return p
}

// Phones visits the phones that have been used, in no particular order.
func (a *Air) Phones() iter.Seq[*Phone] { return a.phones.All() }

// Peek is Phone for reading: it keeps nothing of a phone that has never been used.
func (a *Air) Peek(who topology.Subscriber) *Phone {
	if p := a.phones.Get(who.Range, who.Offset); p != nil {
		return p
	}
	return new(a.newPhone(who))
}

// channel gives a phone a channel to the switch of its cell, or in a call to its anchor.
func (a *Air) channel(p *Phone, domain Domain) (*Channel, error) {
	node := domain.NodeOf(p.cell)
	switch {
	case p.noCoverage:
		return nil, fmt.Errorf("%w: %s has no coverage", dialogue.ErrUnreachable, p.Name())
	case domain == Circuit && p.Call() != nil:
		return p.Call().Channel(), nil
	case node == nil:
		return nil, fmt.Errorf("%w: cell %s has no %s", dialogue.ErrUnreachable, p.cell.Name, vocabulary[domain].node)
	case a.switches[node] == nil:
		return nil, fmt.Errorf("%w: cell %s belongs to %s, which is not simulated here", dialogue.ErrUnreachable, p.cell.Name, node.Name)
	}
	return &Channel{Cell: p.cell, Domain: domain, phone: p, node: node, peer: a.switches[node]}, nil
}
