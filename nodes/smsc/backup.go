package smsc

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"coresim/internal/element/store"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/smpp"
	"coresim/stack/sms"
	"coresim/topology"
)

// messageRow is a message in the state file.
type messageRow struct {
	ID         int64             `column:"id,key"`
	Recipient  topology.E164     `column:"recipient"`
	Sender     topology.E164     `column:"sender"`
	From       string            `column:"originator"`
	FromType   sms.NumberType    `column:"originator_type"`
	FromPlan   sms.NumberingPlan `column:"originator_plan"`
	Stamp      string            `column:"stamp"`
	Expires    string            `column:"expires"`
	IsReport   bool              `column:"is_report"`
	Wanted     bool              `column:"report_wanted"`
	SingleShot bool              `column:"single_shot"`
	TPDU       []byte            `column:"tpdu"`
	Text       string            `column:"text"` // only for those who query the file
	Ticket     int64             `column:"message_id"`
	NotBefore  string            `column:"not_before"`
	Receipt    []byte            `column:"receipt"` // a deliver_sm, in place of the TPDU
}

func (c *smsc) rowOf(m *message) (row messageRow, stays bool) {
	if row.ID = m.id; m.removed {
		return row, false
	}
	row.Recipient, row.Expires = m.queue.to, c.dateOf(&m.expiry)
	if m.postponed != nil {
		row.NotBefore = c.dateOf(m.postponed)
	}
	if m.ticket != nil {
		row.Ticket = m.ticket.ID
	}
	if m.receipt != nil {
		row.Receipt = m.receipt.Encode()
		return row, true
	}
	var tpdu sms.TPDU = m.report
	if row.IsReport = m.submit == nil; !row.IsReport {
		row.Sender, row.From, row.FromType, row.FromPlan = m.sender, m.from.Digits, m.from.Type, m.from.Plan
		row.Stamp, row.Wanted, row.SingleShot = m.stamp.Format(time.RFC3339), m.wanted, m.singleShot()
		row.Text, _ = m.submit.UserData.Text()
		submit := *m.submit
		submit.Validity, tpdu = sms.Validity{}, &submit // of which some forms can be read and not written
	}
	var err error
	if row.TPDU, err = sms.Encode(tpdu); err != nil {
		c.Disk.Warnf("%s: a message to %s is not kept, since it cannot be encoded: %v", c.Node.Name, row.Recipient, err)
	}
	return row, err == nil
}

func (c *smsc) dateOf(t *sim.Timer) string {
	return c.Loop.Start().Add(t.When()).UTC().Format(time.RFC3339Nano)
}

// Restore implements element.Keeper. The messages wait for Recovered or an alert, and those whose time has run out
// meanwhile expire at once.
func (c *smsc) Restore() (err error) {
	rowOf := func(t *ticket) (ticketRow, bool) { return t.ticketRow, !t.forgotten }
	c.keptTickets, err = store.OpenShelf(c.Disk, "smpp_messages", c.Node.Name, rowOf, func(row *ticketRow) error {
		c.addTicket(row)
		return nil
	})
	if err != nil {
		return err
	}
	c.kept, err = store.OpenShelf(c.Disk, "short_messages", c.Node.Name, c.rowOf, c.restoreMessage)
	return err
}

func (c *smsc) restoreMessage(row *messageRow) error {
	m := &message{from: sms.Address{Type: row.FromType, Plan: row.FromPlan, Digits: row.From}, sender: row.Sender, wanted: row.Wanted}
	expires, unending := time.Parse(time.RFC3339, row.Expires)
	start, unscheduled := time.Parse(time.RFC3339, cmp.Or(row.NotBefore, "2000-01-01T00:00:00Z"))
	if err := cmp.Or(c.restoreContent(m, row), unending, unscheduled); err != nil {
		return err
	}
	if t := c.tickets[row.Ticket]; t != nil && t.Done == 0 && m.submit != nil {
		m.ticket, t.parts = t, append(t.parts, m)
	}
	c.lastID = row.ID - 1
	c.enqueue(row.Recipient, m, expires.Sub(c.Loop.Date()))
	if wait := start.Sub(c.Loop.Date()); wait > 0 {
		c.postpone(m, wait)
	}
	return nil
}

func (c *smsc) restoreContent(m *message, row *messageRow) (err error) {
	if row.Receipt != nil {
		var fault *smpp.Fault
		if m.receipt, fault = smpp.Decode(row.Receipt); fault != nil {
			return fmt.Errorf("receipt: %w", &fault.Fault)
		}
	}
	switch toAccount := c.accountAt(row.Recipient) != nil; {
	case toAccount && m.receipt != nil:
		return nil
	case m.receipt != nil, toAccount && row.IsReport:
		return errors.New("recipient: a receipt is for an account, and a status report for a number")
	}
	direction := sms.FromMobile
	if row.IsReport {
		direction = sms.ToMobile
	}
	tpdu, undecoded := sms.Decode(row.TPDU, direction)
	switch t := tpdu.(type) {
	case *sms.StatusReport:
		m.report = t
	case *sms.Submit:
		m.stamp, err = time.Parse(time.RFC3339, row.Stamp)
		m.submit, t.Validity.SingleShot = t, row.SingleShot
		c.stamps.next(row.Recipient, m.stamp) // so that no later message gets the same
	default:
		undecoded = cmp.Or(undecoded, errors.New("it is neither SMS-SUBMIT nor SMS-STATUS-REPORT"))
	}
	if undecoded != nil {
		return fmt.Errorf("tpdu: %w", undecoded)
	}
	return err
}
