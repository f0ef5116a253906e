package smsc

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/smpp"
	"coresim/stack/sms"
	"coresim/topology"
)

// mailboxPrefix starts what stands in the place of a recipient's number for an account. All that waits for one is
// in a single queue.
const mailboxPrefix = "smpp:"

func mailbox(a *topology.Account) topology.E164 { return topology.E164(mailboxPrefix + a.Name) }

// account is what the centre knows of an ESME beside its settings.
type account struct {
	name     string
	mailbox  topology.E164
	sessions []*session    // the next to get a message first
	waiting  int           // messages and receipts for it
	due      time.Duration // from when its rate has all of a second's messages to spare

	submitted, throttled, delivered, receipts int
}

// accountAt returns the account that a recipient stands for, or nil if that is a number.
func (c *smsc) accountAt(to topology.E164) *account {
	name, ok := strings.CutPrefix(string(to), mailboxPrefix)
	if !ok {
		return nil
	}
	if c.accounts[name] == nil {
		c.accounts[name] = &account{name: name, mailbox: to}
	}
	return c.accounts[name]
}

// settingsOf returns nil for an account that the network file no longer has.
func (c *smsc) settingsOf(a *account) *topology.Account { return c.options().SMPP.Account(a.name) }

// isFull reports whether an account has its share of the store waiting. The accounts share half of that, so those
// that take nothing cannot fill the centre.
func (c *smsc) isFull(a *account) bool {
	return a != nil && a.waiting >= max(1, c.options().Store/2/len(c.options().SMPP.Accounts))
}

// offer is a deliver_sm that awaits its response.
type offer struct {
	message *message
	timeout sim.Timer
}

func (c *smsc) offerSoon(a *account) {
	if q := c.queues.Get(a.mailbox); q != nil {
		c.try(q, false)
	}
}

// offerAll sends an account what waits for it, to each of its receivers in turn, as far as their windows allow.
func (c *smsc) offerAll(a *account, q *queue) {
	settings := c.settingsOf(a)
	receives := func(s *session) bool { return settings != nil && s.bind != smpp.BindTransmitter }
	if !slices.ContainsFunc(a.sessions, receives) {
		c.giveUp(q, sms.StatusNoResponse)
	}
	for _, m := range q.messages {
		if m.offered {
			continue
		}
		i := slices.IndexFunc(a.sessions, func(s *session) bool { return receives(s) && len(s.offered) < settings.Window })
		if i < 0 {
			return
		}
		s := a.sessions[i]
		a.sessions = append(slices.Delete(a.sessions, i, i+1), s)
		s.deliverSM(m)
	}
}

// deliverSM sends a message or a receipt (SMPP 3.4, 4.6).
func (s *session) deliverSM(m *message) {
	p := &smpp.PDU{Command: smpp.DeliverSM}
	if m.receipt != nil {
		*p = *m.receipt
	} else {
		p.Source, p.Destination, p.Protocol = toSMPP(m.from), toSMPP(m.submit.To), uint8(m.submit.Protocol)
		if p.SetUserData(m.submit.UserData); m.submit.ReplyPath {
			p.Class |= smpp.ReplyPath
		}
	}
	o, sequence := &offer{message: m}, s.request(p)
	m.offered, s.offered[sequence] = true, o
	s.timers.StartLong(&o.timeout, responseTime, func() {
		s.server.Count(smpp.DeliverSM.String(), "timeout")
		s.refused(s.withdraw(sequence), event.Timeout, fmt.Sprintf("has not answered a deliver_sm within %v", responseTime))
	})
}

func toSMPP(a sms.Address) smpp.Address {
	return smpp.Address{TON: uint8(a.Type), NPI: uint8(a.Plan), Digits: a.Digits}
}

// withdraw ends an offer, and returns its message.
func (s *session) withdraw(sequence uint32) *message {
	o := s.offered[sequence]
	o.timeout.Stop()
	o.message.offered = false
	delete(s.offered, sequence)
	s.offerSoon(s.account)
	return o.message
}

// responded takes a response. One that is late, or to enquire_link, needs nothing.
func (s *session) responded(p *smpp.PDU) {
	request := p.Command.Request()
	if s.offered[p.Sequence] == nil || request != smpp.DeliverSM && request != smpp.GenericNack {
		return
	}
	m, result := s.withdraw(p.Sequence), p.Status.String()
	if p.Status != smpp.OK && smpp.Protocol.Failure(result) == "" {
		result = "other"
	}
	s.server.Count(smpp.DeliverSM.String(), result)
	switch {
	case m.removed: // it has expired meanwhile
	case p.Status == smpp.OK && request == smpp.DeliverSM:
		if m.receipt != nil {
			s.account.receipts++
		} else {
			s.account.delivered++
		}
		s.finish(m, sms.StatusDelivered)
	case p.Status == smpp.ReceiverPermanent || p.Status == smpp.ReceiverRejects || p.Status == smpp.InvalidDestination:
		s.finish(m, sms.StatusConnectionRejected)
	default:
		s.refused(m, event.Info, fmt.Sprintf("has refused a deliver_sm with %v", p.Status))
	}
}

// refused has a message wait for the centre's next retry, and lets the others pass it.
func (s *session) refused(m *message, topic event.Topic, why string) {
	switch waits := s.options().Retry; {
	case m.removed:
	case m.singleShot() || len(waits) == 0:
		s.finish(m, sms.StatusRecipientError.GivenUp())
	default:
		wait := waits[min(int(m.refusals), len(waits)-1)]
		s.server.Notef(topic, "%v %s, and gets it again in %v", s.conn, why, wait)
		m.refusals++
		s.postpone(m, wait)
	}
}
