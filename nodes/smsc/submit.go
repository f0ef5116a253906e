package smsc

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"coresim/internal/service/shortmessage"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
	"coresim/stack/tcap"
	"coresim/topology"
)

// submission is what tells one of a sender's messages from the next.
type submission struct {
	reference uint8
	to        sms.Address
}

// transfer tells a request that the signalling network has delivered twice from one that a phone has sent twice.
type transfer struct {
	sender      topology.E164
	transaction tcap.TransactionID
	submission
}

// How many transfers are remembered at the least, and for how long.
const maxTransfers, transferLife = 10_000, 10 * time.Second

// moForwardSM takes a phone's message or command (TS 29.002, 12.2 and 23.2).
func (c *smsc) moForwardSM(d *dialogue.Dialogue, arg *gsmmap.MOForwardSMArg) (*gsmmap.MOForwardSMRes, error) {
	centre, sender := arg.SMRPDA.ServiceCentreAddressDA, c.International(arg.SMRPOA.MSISDN)
	switch {
	case centre.IsZero() || !isNumber(string(sender)):
		return nil, gsmmap.ErrUnexpectedDataValue
	case c.International(centre) != c.Node.GT:
		return nil, shortmessage.DeliveryFailure(gsmmap.SMEnumeratedDeliveryFailureCauseUnknownServiceCentre, nil)
	case !c.senders(sender):
		return nil, c.refusal(sms.FailureNoSubscription)
	}
	tpdu, _ := sms.Decode(slices.Clone(arg.SMRPUI), sms.FromMobile) // one that cannot be read is refused below
	failure := sms.FailureTPDUNotSupported
	switch t := tpdu.(type) {
	case *sms.Submit:
		failure = c.submitOnce(transfer{sender, d.PeerID(), submission{t.Reference, t.To}}, t)
	case *sms.Command:
		failure = c.command(sender, t)
	}
	// Version 1 could not say why it refuses, so there a duplicate is acknowledged (TS 23.040, 9.2.3.6).
	if failure != 0 && (failure != sms.FailureDuplicate || d.Context().Version > 1) {
		return nil, c.refusal(failure)
	}
	return nil, nil
}

var refusals = map[sms.FailureCause]gsmmap.SMEnumeratedDeliveryFailureCause{
	sms.FailureCentreBusy:     gsmmap.SMEnumeratedDeliveryFailureCauseSCCongestion,
	sms.FailureInvalidAddress: gsmmap.SMEnumeratedDeliveryFailureCauseInvalidSMEAddress,
	sms.FailureNoSubscription: gsmmap.SMEnumeratedDeliveryFailureCauseSubscriberNotSCSubscriber,
}

func (c *smsc) refusal(failure sms.FailureCause) error {
	cause, ok := refusals[failure]
	if !ok {
		cause = gsmmap.SMEnumeratedDeliveryFailureCauseEquipmentProtocolError // MAP has no nearer word
	}
	return shortmessage.DeliveryFailure(cause, &sms.SubmitReport{Failure: failure, Time: c.now()})
}

func (c *smsc) submitOnce(t transfer, s *sms.Submit) sms.FailureCause {
	if at, heard := c.accepted.Get(t); heard && c.Loop.Now()-at < transferLife {
		c.Notef("a message from %s has come twice in one transaction, and is kept once", t.sender)
		return 0
	}
	failure := c.submit(t.sender, s)
	if failure == 0 {
		c.accepted.Put(t, c.Loop.Now(), 1)
	}
	return failure
}

// submit stores a phone's message, or returns why not.
func (c *smsc) submit(sender topology.E164, s *sms.Submit) sms.FailureCause {
	if s.RejectDuplicates && c.isDuplicate(sender, s) {
		return sms.FailureDuplicate
	}
	failure := c.accept(sms.International(string(sender)), sender, s)
	if failure == 0 {
		c.last.Put(sender, submission{s.Reference, s.To}, 1)
	}
	return failure
}

// isDuplicate reports whether a message repeats its sender's last (TS 23.040, 9.2.3.6), or one that is
// still held (9.2.3.25). That one may be so old that references have come round, so its text counts too.
func (c *smsc) isDuplicate(sender topology.E164, s *sms.Submit) bool {
	if last, ok := c.last.Get(sender); ok && last == (submission{s.Reference, s.To}) {
		return true
	}
	return slices.ContainsFunc(c.held(sender, s.To, s.Reference), func(m *message) bool {
		return bytes.Equal(m.submit.UserData.Payload, s.UserData.Payload)
	})
}

// held returns the stored messages that a sender has submitted with a reference.
func (c *smsc) held(sender topology.E164, to sms.Address, reference uint8) (found []*message) {
	if q := c.queues.Get(c.recipient(to)); q != nil {
		for _, m := range q.messages {
			if m.submit != nil && m.sender == sender && m.submit.Reference == reference {
				found = append(found, m)
			}
		}
	}
	return found
}

// accept stores messages to one recipient, all or none. sender is empty for the centre's own.
func (c *smsc) accept(from sms.Address, sender topology.E164, parts ...*sms.Submit) sms.FailureCause {
	to, now, validity := c.recipient(parts[0].To), c.Loop.Date(), c.options().Validity
	if until, stated := parts[0].Validity.Expiry(now); stated {
		validity = until.Sub(now)
	}
	switch {
	case to == "":
		return sms.FailureInvalidAddress
	case validity <= 0:
		return sms.FailureValidity
	case !c.hasRoom(to, len(parts)), c.Disk.Err() != nil:
		return sms.FailureCentreBusy
	}
	messages := make([]*message, len(parts))
	for i, s := range parts {
		messages[i] = &message{submit: s, from: from, sender: sender, wanted: s.StatusReport}
	}
	c.hold(to, 0, validity, false, messages...)
	return 0
}

func (c *smsc) hasRoom(to topology.E164, messages int) bool {
	return c.stored+messages <= c.options().Store && !c.isFull(c.accountAt(to))
}

// hold stores the parts of a message, and tries them after a wait.
func (c *smsc) hold(to topology.E164, wait, validity time.Duration, priority bool, parts ...*message) {
	var q *queue
	for _, m := range parts {
		c.counts.accepted++
		if m.stamp = c.now(); c.accountAt(to) == nil {
			m.stamp = c.stamps.next(to, m.stamp)
		}
		if q = c.enqueue(to, m, min(validity, shortmessage.MaxValidity)); wait > 0 {
			c.postpone(m, wait)
		}
	}
	if wait == 0 {
		c.arrived(q, parts[len(parts)-1], priority)
	}
}

// recipient returns the mailbox of the account that has a destination, or else its international number; nothing
// if it is no telephone number.
func (c *smsc) recipient(to sms.Address) topology.E164 {
	number, accounts := c.international(to), c.options().SMPP
	if a := cmp.Or(accounts.AccountOf(to.Digits), accounts.AccountOf(string(number))); a != nil && number != "" {
		return mailbox(a)
	}
	return number
}

func (c *smsc) international(to sms.Address) topology.E164 {
	digits := to.Digits
	switch {
	case to.Type == sms.TypeAlphanumeric || !isNumber(strings.TrimPrefix(digits, "00")):
		return ""
	case to.Type == sms.TypeNational:
		digits = c.Node.PLMN.CC + digits
	case to.Type == sms.TypeUnknown && strings.HasPrefix(digits, "00"):
		digits = digits[2:]
	case to.Type == sms.TypeUnknown && strings.HasPrefix(digits, "0"):
		digits = c.Node.PLMN.CC + digits[1:]
	}
	if !isNumber(digits) {
		return ""
	}
	return topology.E164(digits)
}

func isNumber(digits string) bool {
	const longest = 15
	return digits != "" && len(digits) <= longest && strings.Trim(digits, "0123456789") == ""
}

// Send stores a message of the centre's own.
func (c *smsc) Send(from sms.Address, draft *shortmessage.Draft) error {
	c.own.concatenation++
	parts, err := draft.Parts(c.own.concatenation, c.Loop.Date())
	if err != nil {
		return err
	}
	for _, part := range parts {
		c.own.reference++
		part.Reference = c.own.reference
	}
	if failure := c.accept(from, "", parts...); failure != 0 {
		refusal := c.refusal(failure)
		return fmt.Errorf("%w: %v", refusal, shortmessage.FailureIn(refusal).SMEnumeratedDeliveryFailureCause)
	}
	c.own.reports.Await(draft, parts)
	return nil
}

// now returns the time on the centre's clock.
func (c *smsc) now() time.Time {
	return c.Loop.Date().In(time.FixedZone("", int(c.options().UTCOffset/time.Second))).Truncate(time.Second)
}
