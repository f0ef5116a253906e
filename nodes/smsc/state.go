package smsc

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/tree"
	"coresim/internal/service/shortmessage"
	"coresim/stack/gsmmap"
)

// State counts the messages, and lists the reports on the centre's own.
func (c *smsc) State() []*tree.Node {
	return []*tree.Node{
		tree.NewInt("stored", c.stored), tree.NewInt("recipients", c.queues.Len()), tree.NewInt("accepted", c.counts.accepted),
		tree.NewInt("delivered", c.counts.delivered), tree.NewInt("expired", c.counts.expired), tree.NewInt("failed", c.counts.failed),
		c.own.reports.State(), c.smppState(),
	}
}

// smppState describes each account, without its password; nil if there is no SMPP server.
func (c *smsc) smppState() *tree.Node {
	if c.server == nil || c.options().SMPP == nil {
		return nil
	}
	state := tree.NewMap("smpp")
	for _, settings := range c.options().SMPP.Accounts {
		a, binds := c.accountAt(mailbox(settings)), tree.NewList("binds")
		for _, s := range a.sessions {
			binds.Add(tree.NewMap("", tree.NewString("as", strings.TrimPrefix(s.bind.String(), "bind_")),
				tree.NewStringOrNull("address", s.conn.Remote), tree.NewInt("unanswered", len(s.offered))))
		}
		state.Add(tree.NewMap(a.name, tree.NewStrings("numbers", settings.Numbers), binds, tree.NewInt("waiting", a.waiting),
			tree.NewInt("submitted", a.submitted), tree.NewInt("throttled", a.throttled), tree.NewInt("delivered", a.delivered),
			tree.NewInt("receipts", a.receipts)))
	}
	return state
}

// StateOf returns what waits for a subscriber.
func (c *smsc) StateOf(who element.Identity) (*tree.Node, bool) {
	q := c.queues.Get(who.MSISDN)
	held := q != nil
	if !held {
		q = new(queue)
	}
	next := tree.NewNull("next_retry")
	if q.retry.Running() {
		next = tree.NewString("next_retry", (q.retry.When() - c.Loop.Now()).Round(time.Second).String())
	}
	return tree.NewMap("", tree.NewInt("stored", len(q.messages)), tree.NewStringOrNull("failure", failureName(q.failure)), next), held
}

func failureName(err error) string {
	failure, isMAP := errors.AsType[*gsmmap.Error](err)
	switch cause := shortmessage.FailureIn(err); {
	case err == nil:
		return ""
	case cause != nil:
		return cause.SMEnumeratedDeliveryFailureCause.String()
	case isMAP:
		return failure.Code.String()
	}
	return err.Error()
}

// Leaks finds attempts that have not ended.
func (c *smsc) Leaks() []string {
	if open := c.attempts + len(c.due); open > 0 {
		return []string{fmt.Sprintf("%d attempts at delivery", open)}
	}
	return nil
}
