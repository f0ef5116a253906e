package bsc

import (
	"errors"
	"fmt"
	"time"

	"coresim/internal/ran"
	"coresim/internal/stack/bssmap"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/topology"
)

const (
	// commandLimit is how long the BSC waits for the MSC to act on a Handover Required. That may take a MAP timer.
	commandLimit = 45 * time.Second
	// departureLimit is how long the old channel waits to be cleared: T8 (3.2.3).
	departureLimit = 15 * time.Second
	// reservationLimit is how long a new channel waits for its phone.
	reservationLimit = time.Minute
)

// HandOver asks the MSC to move the call, and sends the phone on its way (3.1.5.1 and 3.1.5.3).
func (c *channel) HandOver(target *topology.Cell) error {
	anything := func(*bssmap.Message) bool { return true }
	c.answers.Drop(anything)
	c.link.Send(bssmap.New(bssmap.HandoverRequired).WithCause(bssap.CauseBetterCell).With(bssmap.ResponseRequest).
		With(bssmap.Cells, bssmap.GlobalCell(ran.CGI(target))...))
	answer, err := c.answers.Take(c.bsc.Scope, commandLimit, anything)
	switch {
	case errors.Is(err, ran.ErrRadioLink):
		return fmt.Errorf("%w: %s does not answer the handover request of %s", dialogue.ErrTimeout, c.link.Peer.Name, c.bsc.Node.Name)
	case err != nil:
		return err
	case c.phone == nil || c.traffic == nil:
		return ran.ErrCallEnded
	case answer.Type == bssmap.HandoverRequiredReject:
		return fmt.Errorf("%w: Handover Required Reject, %v", rejectionOf(answer.Cause()), answer.Cause())
	}
	if err = c.phone.Command(c.traffic, target, answer.Get(bssmap.Layer3)); c.clearing {
		return err
	}
	if err != nil {
		c.link.Send(bssmap.Of(&bssap.HandoverFailure{Cause: bssap.CauseReversionToOldChannel}))
	} else {
		c.bsc.Scope.Start(&c.guard, departureLimit, c.LinkLost)
	}
	return err
}

func rejectionOf(cause bssap.Cause) error {
	switch cause {
	case bssap.CauseNoRadioResource:
		return mapv2.ErrNoRadioResourceAvailable
	case bssap.CauseInvalidCell:
		return mapv2.ErrUnknownBaseStation
	}
	return gsmmap.ErrSystemFailure
}

// reserve seizes a channel for a phone that is to come (3.1.5.2).
func (c *channel) reserve(request *bssap.HandoverRequest) {
	if c.cell != nil || c.clearing {
		return
	}
	failure := &bssap.HandoverFailure{Cause: bssap.CauseInvalidCell}
	for _, cell := range c.bsc.Plan.Cells() {
		if cell.BSC != c.bsc.Node || !bssmap.Covers(request.Target, ran.CGI(cell)) {
			continue
		}
		traffic, err := c.bsc.cells.Seize(cell, c)
		if err != nil {
			failure.Cause = bssap.CauseNoRadioResource
			break
		}
		c.cell = cell
		c.hold(traffic)
		c.link.Send(bssmap.Of(&bssap.HandoverRequestAcknowledge{Command: traffic.Command()}))
		return
	}
	c.link.Send(bssmap.Of(failure))
}

// Detected implements ran.Station.
func (c *channel) Detected() { c.link.Send(bssmap.Of(new(bssap.HandoverDetect))) }

// Take implements ran.Channel.
func (c *channel) Take(phone ran.Terminal) {
	if c.phone = phone; !c.clearing {
		c.guard.Stop()
	}
}

// Arrived implements ran.Station.
func (c *channel) Arrived(ran.Call) { c.link.Send(bssmap.Of(new(bssap.HandoverComplete))) }
