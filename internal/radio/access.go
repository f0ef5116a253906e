package radio

import (
	"errors"
	"fmt"
	"time"

	"coresim/internal/event"
	"coresim/stack/dialogue"
	"coresim/topology"
)

// request has the phone ask for a service, such as a call or a short message (TS 24.008, 4.5.1.1).
// serve is the switch's procedure. If the network turns out not to know the phone, as after a restart,
// the phone registers and asks once more, so serve must check who asks before it does anything else.
func (p *Phone) request(d Domain, service string, serve func(*Channel, Identity) error) error {
	p.turn.Take(p.air.scope) // an update under way goes first
	p.turn.Release()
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

func (p *Phone) requestOnce(d Domain, service string, serve func(*Channel, Identity) error) error {
	if !p.Attached(d) {
		return fmt.Errorf("%w: %s is not attached", dialogue.ErrRefused, p.Name())
	}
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
	Area   *topology.Cell // a cell of the area to page in; nil for all of the switch's cells
	Limit  time.Duration  // how long to wait for an answer
}

// Page returns a channel to a phone, and the identity that it answers with, or nil after the limit.
func (a *Air) Page(paging Paging) (*Channel, Identity) {
	p, d := a.Peek(paging.Who), paging.Domain
	silence := ""
	switch {
	case !p.On(d) || p.registration(d).rejected.invalidatesCard():
		silence = "switched off"
	case p.noCoverage:
		silence = "no coverage"
	case d.NodeOf(p.cell) != paging.From || paging.Area != nil && !d.SameArea(paging.Area, p.cell):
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
