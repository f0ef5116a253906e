package mobile

import (
	"errors"
	"fmt"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/topology"
)

// request has the phone ask for a service, such as a call or a short message (TS 24.008, 4.5.1.1).
// serve is the switch's procedure. If the network turns out not to know the phone, as after a restart,
// the phone registers and asks once more, so serve must check who asks before it does anything else.
func (p *Phone) request(d ran.Domain, service string, serve func(*connection, ran.Identity) error) error {
	p.awaitQuiet()
	err := p.requestOnce(d, service, serve)
	rejection, _ := errors.AsType[*ran.Rejection](err)
	switch {
	case rejection == nil:
	case rejection.Cause == ran.IMSIUnknownInVLR || rejection.Cause == ran.ImplicitlyDetached:
		if err = p.registerAgain(d); err == nil {
			err = p.requestOnce(d, service, serve)
		}
	case rejection.Cause.InvalidatesCard() || rejection.Cause.ForbidsArea():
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

func (p *Phone) requestOnce(d ran.Domain, service string, serve func(*connection, ran.Identity) error) error {
	if !p.Attached(d) {
		return fmt.Errorf("%w: %s is not attached", dialogue.ErrRefused, p.Name())
	}
	return p.askFor(d, service, serve)
}

func (p *Phone) askFor(d ran.Domain, service string, serve func(*connection, ran.Identity) error) error {
	ch, err := p.air.connect(p, d)
	if err != nil {
		return err
	}
	id, message := p.identity(d), [...]string{ran.Circuit: "cmServiceRequest", ran.Packet: "serviceRequest"}[d]
	if err := ch.up(message, func() string { return fmt.Sprintf("%s, %v", service, id) }); err != nil {
		return err
	}
	return ch.peer.Run(func() error { return serve(ch, id) })
}

func (p *Phone) registerAgain(d ran.Domain) error {
	p.turn.Take(p.air.scope)
	defer p.turn.Release()
	p.registration(d).forget()
	return p.update(d, ran.Normal)
}

func (c *connection) RejectService(cause ran.Cause, why error) error {
	return c.reject(vocabulary[c.domain].serviceReject, cause, why)
}

// Page implements ran.Pager.
func (a *Air) Page(paging ran.Paging) (ran.Connection, ran.Identity) {
	who, issued := a.cards(paging.IMSI)
	if !issued {
		a.scope.Sleep(paging.Limit)
		return nil, ran.Identity{}
	}
	p, d := a.Peek(who), ran.DomainOf(paging.From)
	if d == ran.Circuit {
		p.awaitClearing()
	}
	call := p.call()
	if call != nil && d == ran.Circuit && call.anchor() == paging.From {
		return call.connection(), p.identity(d)
	}
	inArea := func(cell *topology.Cell) bool { return d.SameArea(cell, p.cell) }
	silence := ""
	switch {
	case !p.On(d) || p.registration(d).rejected.InvalidatesCard():
		silence = "switched off"
	case p.noCoverage:
		silence = "no coverage"
	case call != nil && d == ran.Circuit:
		silence = "in a call of another MSC's"
	case d.NodeOf(p.cell) != paging.From || len(paging.Areas) > 0 && !slices.ContainsFunc(paging.Areas, inArea):
		silence = "in another area"
	}
	if silence != "" {
		if a.events.On() {
			a.events.Emit(&event.Event{Kind: event.Leg, From: paging.From.Name, To: p.Name(), Subscriber: p.Name(), Name: "paging", Lost: silence})
		}
		a.scope.Sleep(paging.Limit)
		return nil, ran.Identity{}
	}
	ch := &connection{cell: p.cell, domain: d, phone: p, node: paging.From, peer: a.switches[paging.From]}
	id := p.identity(d)
	if ch.down("paging", nil) != nil || ch.up("pagingResponse", id.String) != nil {
		return nil, ran.Identity{}
	}
	return ch, id
}
