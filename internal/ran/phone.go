package ran

import (
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/auth"
	"coresim/topology"
)

// Phone is a mobile station with its card. There may be millions, so it is kept small.
type Phone struct {
	air  *Air
	who  topology.Subscriber
	cell *topology.Cell // nil until it is first put somewhere
	usim auth.USIM
	turn sim.Turn // mobility procedures run one at a time

	circuit    registration
	rare       *rare
	noCoverage bool
}

// rare holds what most phones never use.
type rare struct {
	call     *Call
	manner   Manner
	packet   registration
	messages *messages
	imeisv   topology.IMEISV // once the card has moved to another phone
	display  *display

	whereabouts *whereabouts
}

// registration is a phone's standing in one domain (TS 24.008, 4.1.2 and 4.1.3).
type registration struct {
	area     *topology.Cell // a cell of the area where it was last accepted
	period   time.Duration
	next     sim.Deadline // of the next retry or periodic update
	tmsi     TMSI
	key      KeyNumber
	attempts uint8
	rejected Cause // of the last update; zero if that was not rejected
	on       bool  // its user wants this domain
	attached bool  // the network has accepted it since it was switched on, and not failed it since
}

func (a *Air) newPhone(who topology.Subscriber) Phone {
	return Phone{air: a, who: who, usim: auth.NewUSIM(who.Range.Profile.CardSQN())}
}

func (p *Phone) more() *rare {
	if p.rare == nil {
		p.rare = new(rare)
	}
	return p.rare
}

func (p *Phone) registration(d Domain) *registration {
	if d == Packet {
		return &p.more().packet
	}
	return &p.circuit
}

// On reports whether the phone's user wants the domain.
func (p *Phone) On(d Domain) bool { return (d == Circuit || p.rare != nil) && p.registration(d).on }

// Attached reports whether the phone believes that it has service in the domain.
func (p *Phone) Attached(d Domain) bool { return p.On(d) && p.registration(d).attached }

// Searching reports whether the phone wants a domain, and has been neither accepted nor turned away for good.
func (p *Phone) Searching(d Domain) bool {
	if !p.On(d) || p.Attached(d) {
		return false
	}
	cause := p.registration(d).rejected
	return !cause.invalidatesCard() && !cause.forbidsArea()
}

// InCoverage reports whether the phone can hear its cell.
func (p *Phone) InCoverage() bool { return !p.noCoverage }

// Name returns the name of the phone's owner.
func (p *Phone) Name() string { return p.who.Name() }

// Cell returns where the phone is, or nil if it has never been anywhere.
func (p *Phone) Cell() *topology.Cell { return p.cell }

// IMSI returns the identity on the phone's card.
func (p *Phone) IMSI() topology.IMSI { return p.who.IMSI() }

// IMEISV returns the identity of the phone itself.
func (p *Phone) IMEISV() topology.IMEISV {
	if p.rare != nil && p.rare.imeisv != "" {
		return p.rare.imeisv
	}
	return p.who.IMEISV()
}

// SetIMEISV moves the card to another phone. The network finds out at the next attach.
func (p *Phone) SetIMEISV(imeisv topology.IMEISV) { p.more().imeisv = imeisv }

func (p *Phone) identity(d Domain) Identity {
	r := p.registration(d)
	if r.tmsi != 0 {
		return Identity{TMSI: r.tmsi, Key: r.key}
	}
	return Identity{IMSI: p.IMSI(), Key: r.key}
}

// State returns what the show command prints of the phone.
func (p *Phone) State() *tree.Node {
	cell, packet := "", new(registration)
	if p.cell != nil {
		cell = p.cell.Name
	}
	if p.rare != nil {
		packet = &p.rare.packet
	}
	state := tree.NewMap("", tree.NewString("imsi", p.IMSI()), tree.NewString("imeisv", p.IMEISV()),
		tree.NewName("cell", cell), tree.NewBool("coverage", !p.noCoverage))
	state.Add(p.circuit.state(Circuit)...)
	state.Add(p.messageState()...)
	state.Add(p.screenState()...)
	state.Add(p.LocationState()...)
	return state.Add(tree.NewMap("gprs", packet.state(Packet)...))
}

func (r *registration) state(d Domain) []*tree.Node {
	word, cause := "off", tree.NewNull("cause")
	switch {
	case r.on && r.attached:
		word = "attached"
	case r.on && r.rejected != 0:
		word, cause = "rejected", tree.NewInt("cause", r.rejected).Noted(causeNames[r.rejected])
	case r.on:
		word = "searching"
	}
	return []*tree.Node{
		tree.NewString("state", word), tree.NewBool("attached", r.on && r.attached), cause,
		tree.NewStringOrNull("area", d.AreaName(r.area)), tree.NewStringOrNull("tmsi", r.tmsi.String()),
	}
}

// Subscriber returns the phone's owner.
func (p *Phone) Subscriber() topology.Subscriber { return p.who }
