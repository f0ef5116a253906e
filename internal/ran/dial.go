package ran

import (
	"errors"
	"fmt"

	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// CallSwitch is the part of a Switch that takes calls from phones. An SGSN lacks it. Each method returns
// when the call has been answered or has failed.
type CallSwitch interface {
	Originate(ch *Channel, id Identity, number topology.E164) error
	OriginateEmergency(ch *Channel, id Identity) error
}

// Manner is what a phone's user does when it rings.
type Manner uint8

// The manners.
const (
	Answers Manner = iota
	Ignores
	Rejects
)

// SetManner says what the phone's user does with the calls that come from now on.
func (p *Phone) SetManner(m Manner) { p.more().manner = m }

// isEmergencyNumber reports whether every phone treats a number as an emergency call (TS 22.101, 10.1.1).
func isEmergencyNumber(number topology.E164) bool { return number == "112" || number == "911" }

// Dial calls a number, and returns when the call has been answered or has failed.
func (p *Phone) Dial(number topology.E164) error {
	if isEmergencyNumber(number) {
		return p.DialEmergency()
	}
	if err := p.checkIdle(); err != nil {
		return err
	}
	return p.request(Circuit, "call", func(ch *Channel, id Identity) error { return ch.peer.(CallSwitch).Originate(ch, id, number) })
}

// DialEmergency makes an emergency call, for which a phone need not be attached (TS 24.008, 4.5.1.5).
func (p *Phone) DialEmergency() error {
	p.awaitQuiet()
	if !p.On(Circuit) {
		return fmt.Errorf("%w: %s is switched off", dialogue.ErrRefused, p.Name())
	}
	if err := p.checkIdle(); err != nil {
		return err
	}
	return p.askFor(Circuit, "emergency call", func(ch *Channel, id Identity) error { return ch.peer.(CallSwitch).OriginateEmergency(ch, id) })
}

func (p *Phone) checkIdle() error {
	if p.awaitClearing(); p.Call() != nil {
		return fmt.Errorf("%w: %s is in a call already", dialogue.ErrRefused, p.Name())
	}
	return nil
}

// HangUp ends the phone's call, if it has one, and waits until its channel is released.
func (p *Phone) HangUp() {
	if c := p.Call(); c != nil {
		c.disconnect(nil)
		c.awaitEnd()
	}
}

// Setup is the phone's request for a call to a number; with none, for an emergency call.
func (c *Channel) Setup(number topology.E164) error {
	if number == "" {
		return c.up("emergencySetup", nil)
	}
	return c.up("setup", func() string { return "to " + string(number) })
}

// RefuseCall answers a Setup with a refusal, and returns why.
func (c *Channel) RefuseCall(why error) error {
	if !errors.Is(why, ErrRadioLink) {
		_ = c.down("releaseComplete", func() string { return DescribeRelease(why) }) // why stands, heard or not
	}
	return why
}

// Offer announces a call to a phone that has answered paging.
func (c *Channel) Offer(from topology.E164) error {
	if err := c.down("setup", func() string { return "from " + string(from) }); err != nil {
		return err
	}
	return c.up("callConfirmed", nil)
}

// Assign puts the phone on a traffic channel, which station must free in the end. The error is
// busySubscriber if another call has come between. No message is sent before Begin.
func (c *Channel) Assign(parties Parties, control Control, station Station) (*Call, *Traffic, error) {
	p := c.phone
	if p.Call() == nil {
		p.awaitQuiet()
	}
	switch {
	case p.Call() != nil:
		return nil, nil, fmt.Errorf("%w: %s is in another call", gsmmap.ErrBusySubscriber, p.Name())
	case p.noCoverage || !p.On(Circuit) || p.cell.MSC != c.node:
		return nil, nil, ErrRadioLink
	}
	traffic, err := p.air.Seize(p.cell, station)
	if err != nil {
		return nil, nil, err
	}
	call := &Call{Parties: parties, ch: c, control: control, traffic: traffic}
	c.call, c.assigned, traffic.call, p.more().call = call, true, call, call
	return call, traffic, nil
}

// progress carries one message of a call's set-up, and reports whether the set-up goes on.
func (c *Call) progress(up bool, name string, detail func() string) bool {
	return c.state < Clearing && c.ch.carry(up, name, detail) == nil && c.state < Clearing
}

// Begin tells the phone of its channel, and reports whether the call goes on.
func (c *Call) Begin() bool {
	return (!c.Outgoing || c.progress(false, "callProceeding", nil)) &&
		c.progress(false, "assignmentCommand", func() string { return "cell " + c.Cell().Name })
}

// Alert tells the calling phone that the other rings.
func (c *Call) Alert() {
	if c.progress(false, "alerting", nil) {
		c.enter(Ringing)
	}
}

// Connect tells the calling phone who has answered, and reports whether the call goes on.
func (c *Call) Connect(with topology.E164) bool {
	c.With = with
	return c.connect(false)
}

func (c *Call) connect(up bool) bool {
	if !c.progress(up, "connect", nil) || !c.progress(!up, "connectAcknowledge", nil) {
		return false
	}
	c.enter(Active)
	return true
}

// Ring has the called phone ring, and reports whether it does.
func (c *Call) Ring() bool {
	c.enter(Ringing)
	return c.progress(true, "alerting", nil)
}

// React has the user of a ringing phone act, and reports whether that was to answer.
func (c *Call) React() bool {
	switch c.ch.phone.rare.manner {
	case Answers:
		return c.connect(true)
	case Rejects:
		c.disconnect(gsmmap.ErrBusySubscriber)
	}
	return false
}

// transaction names the call in a message of either side.
func (c *Call) transaction(up bool) bssap.Transaction {
	return bssap.Transaction{Reply: up != c.Outgoing}
}

func (c *Call) sayDisconnect(up bool, cause error) error {
	clearing := bssap.Clearing{Cause: ReleaseCause(cause), Origin: bssap.OriginUser}
	if !up && cause != nil {
		clearing.Origin = bssap.OriginLocalNetwork
	}
	return c.ch.coded(&bssap.Disconnect{Transaction: c.transaction(up), Clearing: clearing}).
		carry(up, "disconnect", func() string { return DescribeRelease(cause) })
}

// disconnect has the phone begin the clearing (TS 24.008, 5.4.3).
func (c *Call) disconnect(cause error) {
	if c.state >= Clearing {
		return
	}
	c.hungUp = true
	c.enter(Clearing)
	heard := false
	defer func() {
		if !heard {
			c.fail() // the phone leaves the channel by itself
		}
	}()
	if heard = c.sayDisconnect(true, cause) == nil; heard {
		c.control.HungUp()
	}
}

// Doom says that the network is about to clear the call, so that nothing new is begun in it.
func (c *Call) Doom() { c.enter(Clearing) }

// Clear runs the clearing to its last message, whichever side began it (TS 24.008, 5.4.3 and 5.4.4).
// It stops at a message that is lost.
func (c *Call) Clear(cause error) {
	up := !c.hungUp // the side that has had a Disconnect sends Release
	if up && c.sayDisconnect(false, cause) != nil {
		return
	}
	if c.ch.coded(&bssap.Release{Transaction: c.transaction(up)}).carry(up, "release", nil) == nil {
		_ = c.ch.coded(&bssap.ReleaseComplete{Transaction: c.transaction(!up)}).carry(!up, "releaseComplete", nil) // nothing follows
	}
}
