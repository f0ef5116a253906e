package smsc

import (
	"errors"
	"slices"
	"time"

	"coresim/internal/service/shortmessage"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/sms"
)

const (
	// maxAttempts bounds the recipients that are being tried at once.
	maxAttempts = 4096
	// gatherLimit is how long a part waits for the rest of its message, so that they share one paging.
	gatherLimit = 2 * time.Second
)

// try has a queue delivered as soon as may be. With priority the HLR is asked to disregard its flags: that
// is for retries and alerts, so that a flag which is out of date holds nothing up for long.
func (c *smsc) try(q *queue, priority bool) {
	q.gather.Stop()
	q.priority = q.priority || priority
	switch account := c.accountAt(q.to); {
	case c.Down || len(q.messages) == 0:
		c.dropIfIdle(q)
	case q.busy:
		q.again = true
	case account != nil:
		q.busy = true
		c.Scope.After(0, func() { // so that a response goes before what it has set off
			q.busy = false
			c.offerAll(account, q)
			c.dropIfIdle(q)
		})
	default:
		q.busy, c.due = true, append(c.due, q)
		c.startAttempts()
	}
}

// arrived tries a queue that has got a message: at once, unless further parts of that are to come.
func (c *smsc) arrived(q *queue, m *message, priority bool) {
	var part sms.Part
	if m.submit != nil && c.accountAt(q.to) == nil {
		part, _ = m.submit.UserData.Part()
	}
	if q.priority = q.priority || priority; part.Number == part.Total {
		c.try(q, false)
	} else if !q.gather.Running() {
		c.Scope.Start(&q.gather, gatherLimit, func() { c.try(q, false) })
	}
}

func (c *smsc) startAttempts() {
	for len(c.due) > 0 && c.attempts < maxAttempts {
		q := c.due[0]
		c.due[0], c.due = nil, c.due[1:]
		c.attempts++
		c.Scope.Go(func() {
			priority := q.priority
			q.again, q.priority = false, false
			c.conclude(q, c.attempt(q, priority))
		})
	}
}

// conclude decides what follows an attempt, which has ended with err.
func (c *smsc) conclude(q *queue, err error) {
	c.expireOverdue(q)
	if q.failure = err; err != nil {
		c.giveUp(q, statusOf(err))
	}
	q.busy = false
	c.attempts--
	// After a failure only an alert or a retry is a reason to hurry: a new message would fare no better.
	if err == nil && !q.gather.Running() || q.again && q.priority {
		c.try(q, false)
	} else if waits := c.options().Retry; err != nil && len(waits) > 0 && !q.retry.Running() {
		c.timers.StartLong(&q.retry, waits[min(q.retries, len(waits)-1)], func() { c.try(q, true) })
		q.retries++
	}
	c.dropIfIdle(q)
	c.startAttempts()
}

// giveUp ends the messages that are not to be tried again after a failure.
func (c *smsc) giveUp(q *queue, status sms.Status) {
	if !status.Final() && q.singleShots == 0 {
		return
	}
	for _, m := range slices.Clone(q.messages) {
		if status.Final() {
			c.finish(m, status)
		} else if m.singleShot() {
			c.finish(m, status.GivenUp())
		}
	}
}

func (m *message) singleShot() bool { return m.submit != nil && m.submit.Validity.SingleShot }

// statusOf returns the status of a message after a failed attempt. Which failures are permanent is in
// TS 23.040, 3.3.
func statusOf(err error) sms.Status {
	switch {
	case errors.Is(err, gsmmap.ErrUnknownSubscriber):
		return sms.StatusNotObtainable
	case errors.Is(err, gsmmap.ErrTeleserviceNotProvisioned):
		return sms.StatusIncompatibleDestination
	case errors.Is(err, gsmmap.ErrIllegalSubscriber), errors.Is(err, gsmmap.ErrIllegalEquipment):
		return sms.StatusConnectionRejected
	case errors.Is(err, errNoHLR):
		return sms.StatusNoInterworking
	case errors.Is(err, gsmmap.ErrCallBarred), errors.Is(err, gsmmap.ErrFacilityNotSupported):
		return sms.StatusServiceRejected
	case errors.Is(err, gsmmap.ErrSubscriberBusyForMTSMS):
		return sms.StatusBusy
	case shortmessage.FailureIn(err) != nil:
		return sms.StatusRecipientError
	}
	return sms.StatusNoResponse
}

// unroutable reports whether the signalling network has no route at all, as opposed to none just now.
func unroutable(err error) bool {
	return errors.Is(err, sccp.CauseNoTranslationForAddress) || errors.Is(err, sccp.CauseNoTranslationForNature)
}
