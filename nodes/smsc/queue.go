package smsc

import (
	"maps"
	"slices"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/stack/smpp"
	"coresim/stack/sms"
	"coresim/topology"
)

// message is a short message, a status report or an SMPP receipt in the store.
type message struct {
	submit  *sms.Submit       // of a short message
	report  *sms.StatusReport // of a status report
	receipt *smpp.PDU         // of a receipt
	ticket  *ticket           // of a short message from an ESME
	from    sms.Address
	sender  topology.E164 // who gets the report; empty for the centre's own application
	stamp   time.Time
	// wanted says that the sender gets a status report. A command may change it, but not the TPDU, which
	// must be the same at each attempt.
	wanted bool

	id       int64 // rises in the order of arrival
	removed  bool
	offered  bool   // to an ESME, whose response is awaited
	refusals uint16 // by that
	queue    *queue
	expiry   sim.Timer // it has fired, for a message that expired while it was being sent
	// postponed is set while the message is out of its queue, until the time for which it is scheduled or its next retry.
	postponed *sim.Timer
}

// queue holds one recipient's messages, which leave it in the order of their arrival.
type queue struct {
	to          topology.E164
	alias       topology.E164 // the recipient's number in its HLR's alerts, if that is another
	messages    []*message
	singleShots int // how many of them allow one attempt only

	retry   sim.Timer
	gather  sim.Timer // while further parts of a message are awaited
	retries int       // how far it is in the schedule
	failure error     // of the last attempt

	busy     bool     // an attempt is due or under way
	sending  *message // whose answer is awaited
	again    bool     // something calls for another attempt after this one
	priority bool     // of the next attempt
}

// enqueue puts a message at the end of its recipient's queue.
func (c *smsc) enqueue(to topology.E164, m *message, validity time.Duration) *queue {
	c.lastID++
	m.id = c.lastID
	c.kept.Save(m)
	c.stored++
	if a := c.accountAt(to); a != nil {
		a.waiting++
	}
	c.timers.StartLong(&m.expiry, validity, func() {
		if m.queue.sending != m { // else the answer decides
			c.finish(m, sms.StatusExpired)
		}
	})
	return c.join(to, m)
}

func (c *smsc) join(to topology.E164, m *message) *queue {
	q := c.queues.Get(to)
	if q == nil {
		q = c.queues.Add(to, queue{to: to})
	}
	if m.queue, q.messages = q, append(q.messages, m); m.singleShot() {
		q.singleShots++
	}
	return q
}

func (c *smsc) leave(m *message) {
	q := m.queue
	if q.messages = without(q.messages, m); m.singleShot() {
		q.singleShots--
	}
	c.dropIfIdle(q)
}

// without takes an item out of a list. A long list empties from its start in linear time.
func without[T any](list []*T, item *T) []*T {
	if i := slices.Index(list, item); i > 0 {
		return slices.Delete(list, i, i+1)
	}
	list[0] = nil
	return list[1:]
}

// postpone keeps a message out of its queue for a while, so that it holds up no other.
func (c *smsc) postpone(m *message, wait time.Duration) {
	c.leave(m)
	m.postponed = new(sim.Timer)
	c.timers.StartLong(m.postponed, wait, func() {
		m.postponed = nil
		c.arrived(c.join(m.queue.to, m), m, false)
	})
}

// expireOverdue ends a message whose time ran out during an attempt that has come to nothing.
func (c *smsc) expireOverdue(q *queue) {
	if len(q.messages) > 0 && !q.messages[0].expiry.Running() {
		c.finish(q.messages[0], sms.StatusExpired)
	}
}

// finish takes a message out of the store, and reports its final status if its sender has asked for that.
func (c *smsc) finish(m *message, status sms.Status) {
	c.remove(m)
	if m.submit == nil {
		return
	}
	switch status {
	case sms.StatusDelivered:
		c.counts.delivered++
	case sms.StatusExpired:
		c.counts.expired++
		c.Notef("a message from %v to %s has expired", m.from, m.queue.to)
	default:
		c.counts.failed++
		c.Notef("a message from %v to %s is given up: %v", m.from, m.queue.to, status)
	}
	if m.ticket != nil {
		c.partEnded(m, status)
	}
	if m.wanted {
		c.report(m.sender, &sms.StatusReport{Reference: m.submit.Reference, Recipient: m.submit.To, Time: m.stamp, Status: status})
	}
}

func (c *smsc) remove(m *message) {
	m.expiry.Stop()
	m.removed = true
	c.kept.Save(m)
	c.stored--
	if a := c.accountAt(m.queue.to); a != nil {
		a.waiting--
	}
	if m.postponed != nil {
		m.postponed.Stop()
	} else {
		c.leave(m)
	}
}

func (c *smsc) dropIfIdle(q *queue) {
	if len(q.messages) == 0 && !q.busy && c.queues.Get(q.to) == q {
		q.retry.Stop()
		q.gather.Stop()
		c.setAlias(q, "")
		c.queues.Delete(q.to)
	}
}

// setAlias notes the one number under which an HLR keeps the waiting data of a subscriber that has several
// (TS 23.040, 3.2.7).
func (c *smsc) setAlias(q *queue, alias topology.E164) {
	if q.alias != "" {
		if c.aliases[q.alias] = slices.DeleteFunc(c.aliases[q.alias], func(other *queue) bool { return other == q }); len(c.aliases[q.alias]) == 0 {
			delete(c.aliases, q.alias)
		}
	}
	if q.alias = ""; alias != "" && alias != q.to {
		q.alias, c.aliases[alias] = alias, append(c.aliases[alias], q)
	}
}

// report sends a status report. One on a message takes that message's room in the store.
func (c *smsc) report(to topology.E164, report *sms.StatusReport) {
	report.Discharged = c.now()
	if report.Discharged.Before(report.Time) {
		report.Discharged = report.Time // a stamp may have been put forward
	}
	if to == "" {
		c.own.reports.Add(report)
		return
	}
	c.try(c.enqueue(to, &message{report: report}, c.options().Validity), false)
}

// encode returns the TPDU for the phone.
func (m *message) encode(more bool) ([]byte, error) {
	if m.submit == nil {
		m.report.More = more
		return sms.Encode(m.report)
	}
	return sms.Encode(&sms.Deliver{
		From: m.from, Protocol: m.submit.Protocol, Time: m.stamp, UserData: m.submit.UserData,
		More: more, StatusReport: m.submit.StatusReport, ReplyPath: m.submit.ReplyPath,
	})
}

// stamps gives each message to one recipient a time of its own (TS 23.040, 9.2.3.11), by which the phone
// tells two equal texts from one that is repeated.
type stamps struct {
	last map[topology.E164]int64 // in Unix seconds
	room int                     // at this size, those that lie in the past are dropped
}

func (s *stamps) next(to topology.E164, now time.Time) time.Time {
	const leastRoom = 1024
	if len(s.last) >= s.room {
		maps.DeleteFunc(s.last, func(_ topology.E164, last int64) bool { return last < now.Unix() })
		s.room = 2*len(s.last) + leastRoom
	}
	if s.last == nil {
		s.last = map[topology.E164]int64{}
	}
	s.last[to] = max(s.last[to]+1, now.Unix())
	return time.Unix(s.last[to], 0).In(now.Location())
}
