package mobile

import (
	"fmt"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/topology"
)

const (
	// accessLimit is how long a phone tries the new channel before it returns: T3124 (TS 44.018, 11.1.1).
	accessLimit = 320 * time.Millisecond
	// returnLimit is how long the old channel is kept for a phone that has left it: T8 (TS 48.008, 3.2.3).
	returnLimit = 4 * time.Second
)

// Mishap is something that goes wrong with a phone in a handover.
type Mishap uint8

// The mishaps.
const (
	NoMishap    Mishap = iota
	NoShow             // it does not reach the new channel, and returns to the old one
	Vanishes           // it reaches neither
	HangsUp            // its user hangs up as the command is about to come
	UnknownCell        // it reports a cell that the target MSC does not have
)

// Plan says how a handover is to go. The zero value is for one that goes well.
type Plan struct {
	Mishap Mishap
	// Midway, if set, is called when the phone has left its old channel.
	Midway func()
}

// handOver moves a phone that is in a call (TS 23.009). It reports false if the phone is in none.
// The phone has the turn.
func (p *Phone) handOver(target *topology.Cell, plan Plan) (inCall bool, err error) {
	c := p.call()
	if c == nil {
		return false, nil
	}
	c.await(sim.Forever, func() bool { return c.state == ran.Active && !c.held })
	switch {
	case c.state == ran.Over:
		return false, nil
	case target == c.Cell():
		return true, nil
	case target.MSC == nil:
		return true, fmt.Errorf("%w: cell %s has no MSC to take the call", dialogue.ErrUnreachable, target.Name)
	case c.terminal == nil && target.BSC != nil, c.terminal != nil && target.BSC == nil && p.air.switches[target.MSC] != nil:
		return true, fmt.Errorf("%w: of cells %s and %s only one names a BSC, so no call can pass between them; give both a bsc, or neither", dialogue.ErrRefused, c.Cell().Name, target.Name)
	}
	c.plan = plan
	defer func() { c.plan = Plan{} }()
	if plan.Mishap == UnknownCell {
		stray := *target
		stray.CI = ^stray.CI
		stray.Name = ran.CGI(&stray).String()
		target = &stray
	}
	from := c.traffic
	if err := c.ch.transmit(from.cell, true, "handoverRequired", func() string { return "to cell " + target.Name }); err != nil {
		return true, err
	}
	if c.state >= ran.Clearing || c.traffic != from {
		return true, ran.ErrCallEnded
	}
	if err = from.station.HandOver(target); c.terminal != nil {
		err = c.terminal.infer(err)
	}
	return true, err
}

func (c *call) Hold(held bool) {
	c.held = held
	c.changed.Broadcast()
}

func (c *call) Command(from ran.Traffic, target *topology.Cell, command bssap.Layer3) error {
	if c.plan.Mishap == HangsUp {
		c.disconnect(nil)
	}
	switch {
	case c.traffic != from:
		return nil // equipment has reported its arrival already
	case c.state >= ran.Clearing:
		return ran.ErrCallEnded
	}
	c.retuning = true
	defer func() {
		c.retuning = false
		c.changed.Broadcast()
	}()
	if err := c.ch.transmit(from.Cell(), false, "handoverCommand", func() string { return "to cell " + target.Name }); err != nil {
		return err
	}
	if c.plan.Midway != nil {
		c.plan.Midway()
	}
	air := c.ch.phone.air
	switch {
	case c.plan.Mishap == Vanishes:
		c.await(returnLimit, func() bool { return false })
		c.fail()
		return fmt.Errorf("%w: the phone has reached neither channel, so the call is released", dialogue.ErrTimeout)
	case !c.Reaches(target.MSC):
		c.await(sim.Forever, func() bool { return !c.held }) // only the anchor hears what equipment says of the phone
	case c.plan.Mishap == NoShow || !c.access(air.commanded(target, command)):
		c.await(accessLimit, func() bool { return false })
	}
	switch {
	case c.traffic != from:
		return nil
	case c.state == ran.Over || c.lost || c.ch.transmit(from.Cell(), true, "handoverFailure", nil) != nil:
		return ran.ErrCallEnded
	}
	return ran.ErrReverted
}

// access has the phone take a channel, which may be nil, and reports whether it could.
func (c *call) access(to *traffic) bool {
	reaches := func(message string) bool {
		open := func() bool { return to != nil && !to.freed && c.state != ran.Over && !c.lost }
		return open() && c.ch.transmit(to.cell, true, message, nil) == nil && open()
	}
	if !reaches("handoverDetect") {
		return false
	}
	if to.station.Detected(); !reaches("handoverComplete") {
		return false
	}
	if c.take(to); c.terminal != nil {
		c.terminal.moveTo(to)
	}
	to.station.Arrived(c)
	return true
}

func (c *call) take(to *traffic) {
	c.traffic.call, to.call = nil, c
	c.traffic, c.ch.phone.cell, c.moved = to, to.cell, true
	c.changed.Broadcast()
}

func (c *call) Reaches(msc *topology.Node) bool {
	return c.terminal != nil || c.ch.phone.air.switches[msc] != nil
}

func (c *call) AssumeIn(cell *topology.Cell, station ran.Station) ran.Traffic {
	t := &traffic{cell: cell, air: c.ch.phone.air, station: station}
	if c.state != ran.Over {
		c.take(t)
	}
	return t
}
