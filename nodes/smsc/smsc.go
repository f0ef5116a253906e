package smsc

import (
	"cmp"
	"slices"
	"time"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/element/tcpserver"
	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/service/shortmessage"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// maxSenders is how many senders' last submissions are remembered, at the least.
const maxSenders = 1 << 16

type smsc struct {
	*element.Base

	senders element.Senders
	queues  store.Spool[topology.E164, queue] // by recipient
	kept    *store.Shelf[*message, messageRow]
	lastID  int64

	// These outlast a failure and a restart too.
	aliases  map[topology.E164][]*queue // by the other number under which an HLR will alert them
	stored   int
	stamps   stamps
	last     *recent.Map[topology.E164, submission] // by sender
	accepted *recent.Map[transfer, time.Duration]   // when each was accepted
	counts   counts
	own      application
	// timers owns the timers of expiry and retry, which go on while the node is down.
	timers *sim.Scope

	due      []*queue // those that wait for one of the attempts to end
	attempts int      // under way

	server      *tcpserver.Server // nil without SMPP
	accounts    map[string]*account
	tickets     map[int64]*ticket // by message_id
	pending     map[route][]*ticket
	final       []*ticket // oldest first
	lastTicket  int64
	keptTickets *store.Shelf[*ticket, ticketRow]
}

// counts tally short messages, each part by itself, and without status reports.
type counts struct{ accepted, delivered, expired, failed int }

// application is the state of the sender that is built into the centre.
type application struct {
	reference, concatenation uint8
	reports                  shortmessage.Reports
}

// New returns a centre that keeps its messages in the store that open gives.
func New(base *element.Base, senders element.Senders, open func() store.Spool[topology.E164, queue]) element.SMSC {
	c := &smsc{
		Base: base, senders: senders, queues: open(), aliases: map[topology.E164][]*queue{}, timers: base.Loop.NewScope(base.Node.Name),
		last: recent.New[topology.E164, submission](maxSenders), accepted: recent.New[transfer, time.Duration](maxTransfers),
		accounts: map[string]*account{}, tickets: map[int64]*ticket{}, pending: map[route][]*ticket{},
	}
	if c.options().SMPP != nil {
		c.serveSMPP()
	}
	element.Serve(c.Base, gsmmap.MOForwardSM, c.moForwardSM)
	element.Serve(c.Base, gsmmap.AlertServiceCentre, c.alertServiceCentre)
	return c
}

func (c *smsc) options() *topology.CentreOptions { return c.Settings.Centre }

// Failed forgets the attempts that were under way, and loses its SMPP clients.
func (c *smsc) Failed() {
	if c.server != nil {
		c.server.CloseAll(c.Node.Name + " is down")
	}
	c.due, c.attempts = nil, 0
	for q := range c.queues.All() {
		q.busy, q.sending = false, nil
	}
}

// Recovered tries every recipient, since alerts and retries may have been missed.
func (c *smsc) Recovered(bool) {
	for _, q := range slices.SortedFunc(c.queues.All(), func(a, b *queue) int { return cmp.Compare(a.to, b.to) }) {
		if !q.busy { // as it may be some seconds after the start of the process
			c.expireOverdue(q)
		}
		c.try(q, true)
	}
}

// alertServiceCentre takes an HLR's word that a recipient is worth trying again (TS 29.002, 12.5).
func (c *smsc) alertServiceCentre(_ *dialogue.Dialogue, arg *gsmmap.AlertServiceCentreArg) (*gsmmap.None, error) {
	if arg.MSISDN.Digits == "" || c.International(arg.ServiceCentreAddress) != c.Node.GT {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	number := c.International(arg.MSISDN)
	if q := c.queues.Get(number); q != nil {
		c.try(q, true)
	}
	for _, q := range slices.Clone(c.aliases[number]) {
		c.try(q, true)
	}
	return nil, nil
}
