package smsc

import (
	"slices"

	"coresim/stack/sms"
	"coresim/topology"
)

// command carries out a sender's order about messages that are still held (TS 23.040, 9.2.3.19), or
// returns why not.
func (c *smsc) command(sender topology.E164, order *sms.Command) sms.FailureCause {
	held := c.held(sender, order.To, order.Number)
	answer := &sms.StatusReport{Reference: order.Reference, Recipient: order.To, Time: c.now(), Status: sms.StatusNoSuchMessage, ForCommand: true}
	if order.Type == sms.CommandEnquiry {
		answer.Reference = order.Number // that of the message, and not of the command (9.2.2.3)
	}
	wantsAnswer := order.StatusReport || order.Type == sms.CommandEnquiry
	switch {
	case order.Type > sms.CommandEnableStatusReport:
		return sms.FailureCommandUnsupported
	case wantsAnswer && c.stored >= c.options().Store, c.Disk.Err() != nil:
		return sms.FailureCentreBusy
	case len(held) == 0 && order.Type != sms.CommandEnquiry:
		return sms.FailureCommandNotActioned
	case order.Type == sms.CommandDelete && slices.Contains(held, held[0].queue.sending):
		return sms.FailureCommandNotActioned // it is on its way to the phone
	}
	for _, m := range held {
		answer.Time, answer.Status = m.stamp, statusOf(m.queue.failure)
		switch order.Type {
		case sms.CommandCancelStatusReport, sms.CommandEnableStatusReport:
			m.wanted = order.Type == sms.CommandEnableStatusReport
			c.kept.Save(m)
		case sms.CommandDelete:
			answer.Status = sms.StatusDeletedBySender
			c.finish(m, answer.Status)
		}
	}
	if wantsAnswer {
		c.report(sender, answer)
	}
	return 0
}
