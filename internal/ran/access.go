package ran

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"coresim/internal/kernel/event"
	"coresim/stack/dialogue"
	"coresim/topology"
)

// request has the phone ask for a service, such as a call or a short message (TS 24.008, 4.5.1.1).
// serve is the switch's procedure. If the network turns out not to know the phone, as after a restart,
// the phone registers and asks once more, so serve must check who asks before it does anything else.
func (p *Phone) request(d Domain, service string, serve func(*Channel, Identity) error) error {
	p.awaitQuiet()
	err := p.requestOnce(d, service, serve)
	rejection, _ := errors.AsType[*Rejection](err)
	switch {
	case rejection == nil:
	case rejection.Cause == IMSIUnknownInVLR || rejection.Cause == ImplicitlyDetached:
		if err = p.registerAgain(d); err == nil {
			err = p.requestOnce(d, service, serve)
		}
	case rejection.Cause.invalidatesCard() || rejection.Cause.forbidsArea():
		p.updateFailed(d, err)
	}
	return err
}

// awaitQuiet lets the end of a call, and an update or a handover that is under way, go first.
func (p *Phone) awaitQuiet() {
	p.awaitClearing()
	p.turn.Take(p.air.scope)
	p.turn.Release()
}

func (p *Phone) requestOnce(d Domain, service string, serve func(*Channel, Identity) error) error {
	if !p.Attached(d) {
		return fmt.Errorf("%w: %s is not attached", dialogue.ErrRefused, p.Name())
	}
	return p.askFor(d, service, serve)
}

func (p *Phone) askFor(d Domain, service string, serve func(*Channel, Identity) error) error {
	ch, err := p.air.channel(p, d)
	if err != nil {
		return err
	}
	id, message := p.identity(d), [...]string{Circuit: "cmServiceRequest", Packet: "serviceRequest"}[d]
	if err := ch.up(message, func() string { return fmt.Sprintf("%s, %v", service, id) }); err != nil {
		return err
	}
	return ch.peer.Run(func() error { return serve(ch, id) })
}

func (p *Phone) registerAgain(d Domain) error {
	p.turn.Take(p.air.scope)
	defer p.turn.Release()
	p.registration(d).forget()
	return p.update(d, Normal)
}

// RejectService refuses a phone's request for a service, and returns why as a Rejection.
func (c *Channel) RejectService(cause Cause, why error) error {
	return c.reject(vocabulary[c.Domain].serviceReject, cause, why)
}

// Paging is a switch's call for a phone.
type Paging struct {
	From   *topology.Node
	Domain Domain
	Who    topology.Subscriber
	Areas  []*topology.Cell // a cell of each area to page in; none for all of the switch's cells
	Limit  time.Duration    // how long to wait for an answer
}

// Page returns a channel to a phone, and the identity that it answers with, or nil after the limit.
// A phone in a call that the switch is the anchor of needs no paging.
func (a *Air) Page(paging Paging) (*Channel, Identity) {
	p, d := a.Peek(paging.Who), paging.Domain
	if d == Circuit {
		p.awaitClearing()
	}
	call := p.Call()
	if call != nil && d == Circuit && call.Anchor() == paging.From {
		return call.Channel(), p.identity(d)
	}
	inArea := func(cell *topology.Cell) bool { return d.SameArea(cell, p.cell) }
	silence := ""
	switch {
	case !p.On(d) || p.registration(d).rejected.invalidatesCard():
		silence = "switched off"
	case p.noCoverage:
		silence = "no coverage"
	case call != nil && d == Circuit:
		silence = "in a call of another MSC's"
	case d.NodeOf(p.cell) != paging.From || len(paging.Areas) > 0 && !slices.ContainsFunc(paging.Areas, inArea):
		silence = "in another area"
	}
	if silence != "" {
		if a.events.On() {
			a.events.Emit(&event.Event{Kind: event.Leg, From: paging.From.Name, To: p.Name(), Subscriber: p.Name(), Name: "paging", Lost: silence})
		}
		a.scope.Sleep(paging.Limit)
		return nil, Identity{}
	}
	ch := &Channel{Cell: p.cell, Domain: d, phone: p, node: paging.From, peer: a.switches[paging.From]}
	id := p.identity(d)
	if ch.down("paging", nil) != nil || ch.up("pagingResponse", id.String) != nil {
		return nil, Identity{}
	}
	return ch, id
}
