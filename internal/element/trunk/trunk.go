// Package trunk is the speech path between switches, and the numbers that lead to it. There is no ISUP
// on the wire: a circuit's signals show in the event stream as legs, with ISUP's names.
package trunk

import (
	"fmt"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/topology"
)

// signalDelay is how long a signal takes on the virtual clock: that of a message through one STP.
const signalDelay = 2 * time.Millisecond

// MaxForwardings is how often one call may be forwarded: the most that sendRoutingInfo can count.
const MaxForwardings = 5

// Exchange is an MSC as other MSCs see it.
type Exchange interface {
	// Incoming offers a circuit that has been set up to an allocated number, which is free again. It must not
	// block, and reports false if the MSC is down.
	Incoming(c *Circuit, to *Allocation) bool
}

// Network joins the simulated MSCs.
type Network struct {
	top         *topology.Network
	scope       *sim.Scope
	events      *event.Stream
	delay       time.Duration
	assigned    func(topology.E164) bool
	exchanges   map[*topology.Node]Exchange
	circuits    map[*topology.Node]int
	pools       []*Pool
	allocations map[topology.E164]*Allocation
}

// New returns a network without exchanges. assigned reports whether a subscriber has a number.
func New(loop *sim.Loop, events *event.Stream, top *topology.Network, assigned func(topology.E164) bool) *Network {
	n := &Network{
		top: top, scope: loop.NewScope("trunks"), events: events, assigned: assigned,
		exchanges: map[*topology.Node]Exchange{}, circuits: map[*topology.Node]int{},
		allocations: map[topology.E164]*Allocation{},
	}
	if !loop.Wall() {
		n.delay = signalDelay
	}
	return n
}

// Connect puts a simulated MSC behind its node.
func (n *Network) Connect(node *topology.Node, e Exchange) { n.exchanges[node] = e }

// Circuits returns how many ends of circuits an MSC holds.
func (n *Network) Circuits(at *topology.Node) int { return n.circuits[at] }

// Address is the content of an initial address message.
type Address struct {
	Called, Calling topology.E164
	Forwardings     int    // how often the call has been forwarded
	About           string // a subscriber's name, for the event stream
}

// Circuit is one switch's end of a speech path. Its fields say what the far end has signalled.
type Circuit struct {
	Address
	// Notify is called, and must not block, when a field has changed.
	Notify func()

	Alerted, Answered bool
	Connected         topology.E164 // who answered
	Released          bool          // by either end
	Broken            bool          // the far switch went down
	Cause             error         // of the release; nil for a normal one

	network *Network
	at      *topology.Node
	far     *Circuit // nil if no simulated switch is there
}

// Seize sets up a circuit to whoever has allocated a number. A number that no simulated node could have allocated
// leads to real equipment, which is taken to answer at once.
func (n *Network) Seize(from *topology.Node, address Address, notify func()) *Circuit {
	c := &Circuit{Address: address, Notify: notify, network: n, at: from}
	n.circuits[from]++
	switch allocation := n.allocations[address.Called]; {
	case allocation != nil && n.exchanges[allocation.At] != nil:
		c.far = &Circuit{Address: address, network: n, at: allocation.At, far: c, Notify: func() {}}
		n.circuits[allocation.At]++
		c.signal("initialAddress", func() string { return "to " + string(address.Called) }, func(far *Circuit) { far.arrive(allocation) })
	case allocation == nil && n.inAnyPool(address.Called):
		n.scope.After(n.delay, func() { c.receive(func(c *Circuit) { c.end(errNotAllocated(address.Called)) }) })
	default:
		n.events.Notef(from.Name, event.Info, "the circuit to %s leaves the simulation, and counts as answered", address.Called)
		c.Alerted, c.Answered = true, true
	}
	return c
}

func errNotAllocated(number topology.E164) error {
	return fmt.Errorf("%w: the number %s is no longer reserved for the call", dialogue.ErrUnreachable, number)
}

// arrive is the far end's part of Seize.
func (c *Circuit) arrive(allocation *Allocation) {
	if !allocation.held() {
		c.Release(errNotAllocated(allocation.Number))
		return
	}
	allocation.Free()
	if !c.network.exchanges[c.at].Incoming(c, allocation) {
		c.Break(fmt.Errorf("%w: %s is down", dialogue.ErrUnreachable, c.at.Name))
	}
}

// Alert tells the calling side that the call has reached its end.
func (c *Circuit) Alert() {
	c.signal("addressComplete", nil, func(far *Circuit) { far.Alerted = true })
}

// Answer tells the calling side who has answered.
func (c *Circuit) Answer(connected topology.E164) {
	c.signal("answer", nil, func(far *Circuit) { far.Alerted, far.Answered, far.Connected = true, true, connected })
}

// Release ends the circuit, unless it has ended or is nil.
func (c *Circuit) Release(cause error) {
	if c == nil || c.Released {
		return
	}
	c.signal("release", func() string { return ran.DescribeRelease(cause) }, func(far *Circuit) { far.end(cause) })
	c.end(cause)
}

// Break is Release for a switch that has gone down. It sends nothing, but the far end notices.
func (c *Circuit) Break(cause error) {
	if c == nil || c.Released {
		return
	}
	c.send(func(far *Circuit) {
		c.network.events.Notef(far.at.Name, event.Info, "the circuit to %s is dead", c.at.Name)
		far.Broken = true
		far.end(cause)
	})
	c.end(cause)
}

func (c *Circuit) end(cause error) {
	c.Released, c.Cause = true, cause
	c.network.circuits[c.at]--
}

func (c *Circuit) signal(name string, detail func() string, change func(far *Circuit)) {
	if c.Released {
		return
	}
	if events := c.network.events; events.On() && c.far != nil && c.far.at != c.at {
		e := &event.Event{Kind: event.Leg, From: c.at.Name, To: c.far.at.Name, Name: name, Subscriber: c.About}
		if detail != nil {
			e.Text = detail()
		}
		events.Emit(e)
	}
	c.send(change)
}

func (c *Circuit) send(change func(far *Circuit)) {
	if c.far != nil {
		c.network.scope.After(c.network.delay, func() { c.far.receive(change) })
	}
}

func (c *Circuit) receive(change func(*Circuit)) {
	if !c.Released {
		change(c)
		c.Notify()
	}
}
