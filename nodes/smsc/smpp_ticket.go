package smsc

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"coresim/internal/stack/smpp"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
	"coresim/topology"
)

// maxFinalTickets is how many messages can still be queried after they have reached their final state.
const maxFinalTickets = 50_000

// ticket is a message as the ESME that has submitted it sees it: under one message_id, however many parts it has.
type ticket struct {
	ticketRow
	parts     []*message // those that are still stored
	onFinal   func()     // may be nil
	forgotten bool
}

// ticketRow is a ticket in the state file.
type ticketRow struct {
	ID          int64           `column:"message_id,key"`
	Account     string          `column:"account"`
	Recipient   topology.E164   `column:"recipient"`
	Source      smpp.Address    `column:"source_"`
	Destination smpp.Address    `column:"destination_"`
	ServiceType string          `column:"service_type"`
	Registered  smpp.Registered `column:"registered_delivery"`
	Reference   []byte          `column:"user_message_reference"`
	Text        string          `column:"text"`
	Submitted   int64           `column:"submitted"` // in Unix seconds
	Done        int64           `column:"done"`      // likewise; 0 until its last part has ended
	State       smpp.State      `column:"state"`     // that of its first part to fail, if any
	Error       uint8           `column:"error"`
}

// route is what an ESME's pending messages are looked up by.
type route struct {
	account, source string
	recipient       topology.E164
}

func (t *ticket) route() route      { return route{t.Account, t.Source.Digits, t.Recipient} }
func (t *ticket) messageID() string { return strconv.FormatInt(t.ID, 10) }

// underWay reports whether some of the message is on its way to its recipient.
func (t *ticket) underWay() bool {
	return slices.ContainsFunc(t.parts, func(m *message) bool { return m.offered || m.queue.sending == m })
}

func (c *smsc) newTicket(a *account, p *smpp.PDU, recipient topology.E164) *ticket {
	reference, _ := p.Option(smpp.TagUserReference)
	t := c.addTicket(&ticketRow{
		ID: c.lastTicket + 1, Account: a.name, Recipient: recipient, Source: p.Source, Destination: p.Destination,
		ServiceType: p.ServiceType, Reference: slices.Clone(reference), Submitted: c.now().Unix(), State: smpp.Enroute,
	})
	c.keptTickets.Save(t)
	return t
}

func (c *smsc) addTicket(row *ticketRow) *ticket {
	t := &ticket{ticketRow: *row}
	c.tickets[t.ID], c.lastTicket = t, t.ID
	if t.Done == 0 {
		c.pending[t.route()] = append(c.pending[t.route()], t)
	} else {
		c.retire(t)
	}
	return t
}

// retire keeps a ticket for queries, in place of the oldest. The newest always stays, since the next message_id
// follows from it after a start.
func (c *smsc) retire(t *ticket) {
	if c.final = append(c.final, t); len(c.final) > maxFinalTickets {
		if c.final[0].ID == c.lastTicket {
			c.final[0], c.final[1] = c.final[1], c.final[0]
		}
		oldest := c.final[0]
		c.final, oldest.forgotten = without(c.final, oldest), true
		delete(c.tickets, oldest.ID)
		c.keptTickets.Save(oldest)
	}
}

// partEnded notes what has become of a part. After the last, the ESME gets the receipt that it has asked for.
func (c *smsc) partEnded(m *message, status sms.Status) {
	t := m.ticket
	t.parts = without(t.parts, m)
	c.keptTickets.Save(t)
	if t.State == smpp.Enroute && (status != sms.StatusDelivered || len(t.parts) == 0) {
		t.State = stateOf(status)
		if failure, ok := errors.AsType[*gsmmap.Error](m.queue.failure); ok && t.State != smpp.Delivered && t.State != smpp.Deleted {
			t.Error = uint8(failure.Code)
		}
	}
	if len(t.parts) > 0 {
		return
	}
	t.parts, t.Done = nil, c.now().Unix()
	if c.pending[t.route()] = without(c.pending[t.route()], t); len(c.pending[t.route()]) == 0 {
		delete(c.pending, t.route())
	}
	c.retire(t)
	if t.onFinal != nil {
		t.onFinal()
		t.onFinal = nil
	}
	if t.Registered.Wants(t.State) { // it takes the message's room in the store
		c.try(c.enqueue(topology.E164(mailboxPrefix+t.Account), &message{receipt: c.receiptFor(t)}, c.options().Validity), false)
	}
}

func stateOf(status sms.Status) smpp.State {
	switch status {
	case sms.StatusDelivered:
		return smpp.Delivered
	case sms.StatusExpired:
		return smpp.Expired
	case sms.StatusDeletedBySender:
		return smpp.Deleted
	}
	return smpp.Undeliverable
}

func (c *smsc) receiptFor(t *ticket) *smpp.PDU {
	r := smpp.Receipt{
		ID: t.messageID(), Source: t.Source, Destination: t.Destination, State: t.State, Error: t.Error, Text: t.Text,
		Submitted: c.local(t.Submitted), Done: c.local(t.Done),
	}
	p := r.PDU()
	if t.Reference != nil {
		p.Options = append(p.Options, smpp.Option{Tag: smpp.TagUserReference, Value: t.Reference})
	}
	return p
}

func (c *smsc) local(unix int64) time.Time { return time.Unix(unix, 0).In(c.now().Location()) }

// ticketOf returns the account's message that a request names, or why there is none. mismatch is the status for
// a source that is given, and is not the message's.
func (s *session) ticketOf(p *smpp.PDU, mismatch smpp.Status) (*ticket, smpp.Status) {
	id, _ := strconv.ParseInt(p.MessageID, 10, 64) // no ticket has 0
	switch t := s.tickets[id]; {
	case t == nil || t.Account != s.account.name:
		return nil, smpp.InvalidMessageID
	case p.Source.Digits != "" && p.Source.Digits != t.Source.Digits:
		return nil, mismatch
	default:
		return t, smpp.OK
	}
}

// pendingFor returns the account's messages from the source of a request to a recipient.
func (s *session) pendingFor(p *smpp.PDU, recipient topology.E164) []*ticket {
	return slices.Clone(s.pending[route{s.account.name, p.Source.Digits, recipient}])
}

// querySM serves query_sm (SMPP 3.4, 4.8).
func (s *session) querySM(p *smpp.PDU) *smpp.PDU {
	t, status := s.ticketOf(p, smpp.QueryFailed)
	answer := p.Answer(status)
	switch answer.MessageID = p.MessageID; {
	case t == nil:
	case t.Done == 0:
		answer.State = smpp.Enroute
	default:
		answer.State, answer.ErrorCode, answer.FinalDate = t.State, t.Error, smpp.Absolute(s.local(t.Done))
	}
	return answer
}

// cancelSM serves cancel_sm (SMPP 3.4, 4.9).
func (s *session) cancelSM(p *smpp.PDU) smpp.Status {
	if s.Disk.Err() != nil {
		return smpp.SystemError
	}
	to, _ := s.destination(p.Destination)
	chosen := s.pendingFor(p, s.recipient(to))
	if p.MessageID != "" {
		t, status := s.ticketOf(p, smpp.CancelFailed)
		if t == nil {
			return status
		}
		chosen = []*ticket{t}
	}
	status := smpp.CancelFailed
	for _, t := range chosen {
		fits := (p.ServiceType == "" || p.ServiceType == t.ServiceType) && (p.Destination.Digits == "" || s.recipient(to) == t.Recipient)
		if fits && t.Done == 0 && !t.underWay() {
			s.delete(t)
			status = smpp.OK
		}
	}
	return status
}

func (c *smsc) delete(t *ticket) {
	for _, m := range slices.Clone(t.parts) {
		c.finish(m, sms.StatusDeletedBySender)
	}
}
