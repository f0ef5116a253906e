package smsc

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"coresim/internal/element/store"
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
}

func (c *smsc) rowOf(m *message) (row messageRow, stays bool) {
	if row.ID = m.id; m.removed {
		return row, false
	}
	row.Recipient, row.Expires = m.queue.to, c.Loop.Start().Add(m.expiry.When()).UTC().Format(time.RFC3339Nano)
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

// Restore implements element.Keeper. The messages wait for Recovered or an alert, and those whose time has run out
// meanwhile expire at once.
func (c *smsc) Restore() (err error) {
	c.kept, err = store.OpenShelf(c.Disk, "short_messages", c.Node.Name, c.rowOf, c.restoreMessage)
	return err
}

func (c *smsc) restoreMessage(row *messageRow) error {
	m := &message{from: sms.Address{Type: row.FromType, Plan: row.FromPlan, Digits: row.From}, sender: row.Sender, wanted: row.Wanted}
	direction := sms.FromMobile
	if row.IsReport {
		direction = sms.ToMobile
	}
	tpdu, undecoded := sms.Decode(row.TPDU, direction)
	expires, err := time.Parse(time.RFC3339, row.Expires)
	switch t := tpdu.(type) {
	case *sms.StatusReport:
		m.report = t
	case *sms.Submit:
		var unstamped error
		m.stamp, unstamped = time.Parse(time.RFC3339, row.Stamp)
		m.submit, t.Validity.SingleShot, err = t, row.SingleShot, cmp.Or(err, unstamped)
		c.stamps.next(row.Recipient, m.stamp) // so that no later message gets the same
	default:
		undecoded = cmp.Or(undecoded, errors.New("it is neither SMS-SUBMIT nor SMS-STATUS-REPORT"))
	}
	if undecoded != nil {
		return fmt.Errorf("tpdu: %w", undecoded)
	}
	if err == nil {
		c.lastID = row.ID - 1
		c.enqueue(row.Recipient, m, expires.Sub(c.Loop.Date()))
	}
	return err
}
