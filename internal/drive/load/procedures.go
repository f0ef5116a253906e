package load

import (
	"slices"

	"coresim/internal/ran"
	"coresim/topology"
)

// Procedure is one of the things that a mix may name.
type Procedure struct {
	Name string

	domain   ran.Domain
	attaches bool // it takes phones that are switched off; the others need them attached
	paired   bool // it takes two phones
	inCall   bool // they are in a call with each other beforehand
	needs    needs
	run      func(*execution) error
	then     func(*execution) // if set, follows run, outside its latency
}

// needs is what a procedure asks of subscribers and their cells, beyond service in its domain.
type needs struct {
	node       topology.NodeType                                 // of which the network must have one, if it is set
	subscriber func(topology.Subscriber, *topology.Profile) bool // may be nil
	// apart, if set, must hold of two of the cells; what says so in words.
	apart func(a, b *topology.Cell) bool
	what  string
}

var procedures = []*Procedure{
	{Name: "attach", attaches: true, run: attach},
	{Name: "move", needs: needs{apart: inOtherAreas, what: "cells in two location areas"}, run: move},
	{Name: "gprs-attach", domain: ran.Packet, attaches: true, run: attach},
	{Name: "sms", paired: true, needs: needs{node: topology.SMSC, subscriber: having(topology.ShortMessageMO, topology.ShortMessageMT)}, run: sendMessage},
	{Name: "call", paired: true, needs: needs{subscriber: having(topology.Telephony)}, run: dial, then: hangUp},
	{
		Name: "handover", paired: true, inCall: true, run: handOver, then: hangUpIfShared,
		needs: needs{subscriber: having(topology.Telephony), apart: inOtherCells, what: "two cells"},
	},
	{Name: "locate", needs: needs{node: topology.GMLC, subscriber: locatable}, run: locate},
	{Name: "ussd", needs: needs{subscriber: unbarred}, run: askOwnNumber},
}

// Names lists the procedures.
func Names() []string {
	var names []string
	for _, p := range procedures {
		names = append(names, p.Name)
	}
	return names
}

func (p *Procedure) phones() int {
	if p.paired {
		return 2
	}
	return 1
}

// attach is always a first attach, with vectors and an update at the HLR: a phone that comes round
// again has been forgotten by its register.
func attach(x *execution) error {
	domain := x.lane.domain
	if x.first.Cell() != nil {
		x.run.net.Forget(x.first.IMSI(), domain)
	}
	return x.first.SwitchOn(domain, x.first.place())
}

func inOtherAreas(a, b *topology.Cell) bool { return !ran.Circuit.SameArea(a, b) }

func move(x *execution) error { return x.first.Move(x.first.next(inOtherAreas)) }

// place returns the cell that the phone is in, if that is one of its cohort's, or else the next of those.
func (m member) place() *topology.Cell {
	c := m.cohort
	if m.Cell() != nil && slices.Contains(c.cells, m.Cell()) {
		return m.Cell()
	}
	c.turn++
	return c.cells[(c.turn-1)%len(c.cells)]
}

// next returns the first of the cohort's cells after the phone's own that is apart from it.
func (m member) next(apart func(a, b *topology.Cell) bool) *topology.Cell {
	cells, here := m.cohort.cells, m.Cell()
	from := slices.Index(cells, here) + 1
	for i := range cells {
		if cell := cells[(from+i)%len(cells)]; apart(here, cell) {
			return cell
		}
	}
	return here
}
