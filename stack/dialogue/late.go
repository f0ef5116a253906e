package dialogue

import (
	"slices"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/recent"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// maxOverdue bounds the timeouts that are remembered in order to explain a late answer.
const maxOverdue = 256

// overdue is something that the peer did not answer in time.
type overdue struct {
	transaction tcap.TransactionID
	what        string
	at          time.Duration
}

func (p *Provider) now() time.Duration { return p.cfg.Scope.Loop().Now() }

// expired records that the peer has let a timer run out.
func (d *Dialogue) expired(what string, limit time.Duration) {
	p := d.provider
	d.timedOut = true
	p.stats.Timeouts++
	p.overdue = recent.Append(p.overdue, overdue{d.tc.ID(), what, p.now()}, maxOverdue)
	d.notef(event.Timeout, "no answer to %s within %v", what, limit)
}

func (p *Provider) noteIfLate(transaction tcap.TransactionID, from sccp.Address) bool {
	for _, entry := range slices.Backward(p.overdue) {
		if entry.transaction == transaction {
			p.stats.Late++
			p.notef(event.Late, "a late answer to %s came from %v, %v after its timer ran out", entry.what, from, p.now()-entry.at)
			return true
		}
	}
	return false
}

// Stray explains a message that belongs to no dialogue.
func (l *listener) Stray(m *tcap.Message, from sccp.Address) {
	switch p := (*Provider)(l); {
	case m.Type == tcap.Unidirectional:
		p.notef(event.Drop, "dropped a unidirectional message from %v: MAP does not use them", from)
	case p.noteIfLate(m.DTID, from):
	case m.Type == tcap.Continue:
		p.notef(event.Abort, "answered a continue from %v with %v: transaction %v is not open to it",
			from, tcap.UnrecognizedTransactionID, m.DTID)
	default:
		p.notef(event.Drop, "dropped an %v from %v: transaction %v is not open", m.Type, from, m.DTID)
	}
}
