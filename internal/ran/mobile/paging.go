package mobile

import (
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/ran"
	"coresim/topology"
)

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
