package ran

import (
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// clearingLimit bounds a wait for the network to release a channel: T305 and T308 (TS 24.008, 11.3).
const clearingLimit = time.Minute

// CallState is how far a call has come.
type CallState uint8

// The states of a call.
const (
	Dialling CallState = iota
	Ringing
	Active
	Clearing
	Over
)

func (s CallState) String() string {
	return [...]string{"dialling", "ringing", "active", "clearing", "over"}[s]
}

// Control is the anchor MSC's side of a call. Its methods must not block.
type Control interface {
	// HungUp says that the phone's Disconnect has arrived.
	HungUp()
	// Gone says that the phone can be told nothing more. cause is nil if it was switched off.
	Gone(cause error)
	// Downlink sends a coded message to the phone, through the MSC that it has been handed to.
	Downlink(dtap []byte)
}

// Parties says who a call is between.
type Parties struct {
	Outgoing, Emergency bool
	Dialled             topology.E164 // by this phone
	With                topology.E164 // who called, or who answered; empty if that is not known
}

// Call is a phone's connection for a call, from the assignment of a traffic channel to its release.
type Call struct {
	Parties

	ch      *Channel // to the anchor
	control Control
	traffic *Traffic
	changed sim.Condition
	parcels []*parcel
	plan    Plan // of the handover under way

	state     CallState
	hungUp    bool // the phone began the clearing
	lost      bool // its radio link has failed
	retuning  bool // it is between two channels
	held      bool // the anchor keeps back what it has for the phone, until a handover is over
	moved     bool
	updateDue bool
}

// Call returns the phone's call, or nil.
func (p *Phone) Call() *Call {
	if p.rare == nil {
		return nil
	}
	return p.rare.call
}

// Call returns the call that the channel's phone is in, if the channel's switch is its anchor; else nil.
func (c *Channel) Call() *Call {
	if call := c.phone.Call(); call != nil && c.Domain == Circuit && call.ch.node == c.node {
		return call
	}
	return nil
}

// State returns how far the call has come.
func (c *Call) State() CallState { return c.state }

// IMSI returns the identity of the phone.
func (c *Call) IMSI() topology.IMSI { return c.ch.phone.IMSI() }

// Cell returns where the phone is, which may be in another MSC's area.
func (c *Call) Cell() *topology.Cell { return c.traffic.Cell }

// Anchor returns the MSC where the call began, and which keeps it.
func (c *Call) Anchor() *topology.Node { return c.ch.node }

// Channel returns a channel from the anchor to the phone, wherever that is.
func (c *Call) Channel() *Channel {
	return &Channel{Cell: c.Cell(), Domain: Circuit, phone: c.ch.phone, node: c.ch.node, peer: c.ch.peer, call: c}
}

func (c *Call) enter(state CallState) {
	c.state = max(c.state, state)
	c.changed.Broadcast()
}

func (c *Call) await(limit time.Duration, holds func() bool) bool {
	return c.ch.phone.air.scope.Until(&c.changed, limit, func() bool { return c.state == Over || holds() })
}

func (c *Call) awaitEnd() { c.await(clearingLimit, func() bool { return false }) }

// awaitClearing lets a call that is on its way out get there, so that what follows finds the phone idle.
func (p *Phone) awaitClearing() {
	if c := p.Call(); c != nil && c.state == Clearing {
		c.awaitEnd()
	}
}

// end follows the release of the phone's traffic channel.
func (c *Call) end() {
	p := c.ch.phone
	c.traffic.call, p.rare.call = nil, nil
	if c.moved || c.updateDue {
		p.air.scope.Go(func() { p.catchUp(c.updateDue) })
	}
	c.enter(Over)
	c.control.Gone(ErrRadioLink)
}

// catchUp makes the updates that had to wait for the end of a call (TS 23.009, 7; TS 24.008, 4.4.2).
// One that fails is repeated by its timer.
func (p *Phone) catchUp(due bool) {
	p.turn.Take(p.air.scope)
	defer p.turn.Release()
	if due && p.On(Circuit) {
		_ = p.update(Circuit, Periodic)
	} else {
		_ = p.enterCell(Circuit)
	}
	_ = p.enterCell(Packet)
}

// putOff reports whether an update must wait for the end of a call, and notes that it is due then.
func (p *Phone) putOff(d Domain) bool {
	c := p.Call()
	if c == nil || d != Circuit {
		return false
	}
	c.updateDue = true
	return true
}

// loseCall ends any call when the radio link fails, and waits until the network has noticed.
func (p *Phone) loseCall() {
	if c := p.Call(); c != nil {
		c.fail()
		c.awaitEnd()
	}
}

func (c *Call) fail() {
	if c.state != Over && !c.lost {
		c.lost = true
		c.enter(Clearing)
		c.traffic.station.LinkLost()
	}
}

// abandonCall ends any call when the phone is switched off. Its anchor has had the detach indication.
func (p *Phone) abandonCall() {
	if c := p.Call(); c != nil {
		c.lost = true
		c.enter(Clearing)
		c.control.Gone(nil)
		c.awaitEnd()
	}
}

// CallState returns what the show command prints of the phone's call. name words a number.
func (p *Phone) CallState(name func(topology.E164) string) *tree.Node {
	c := p.Call()
	if c == nil {
		return tree.NewNull("call")
	}
	direction := "incoming"
	if c.Outgoing {
		direction = "outgoing"
	}
	return tree.NewMap("call", tree.NewString("state", c.state.String()), tree.NewString("direction", direction),
		tree.NewName("with", name(c.With)), tree.NewStringOrNull("dialled", c.Dialled), tree.NewBool("emergency", c.Emergency),
		tree.NewName("anchor", c.Anchor().Name), tree.NewName("msc", c.Cell().MSC.Name), tree.NewName("cell", c.Cell().Name))
}
