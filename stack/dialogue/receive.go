package dialogue

import (
	"errors"
	"fmt"

	"coresim/internal/kernel/event"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// tcUser is a Dialogue as TCAP sees it.
type tcUser Dialogue

func (u *tcUser) Arrived(m *tcap.Message) {
	d := (*Dialogue)(u)
	d.provider.watchdog.touch(d)
	d.timedOut = false
	switch {
	case m.Type == tcap.Begin:
		d.opened(m)
	case m.Type == tcap.Abort:
		d.aborted(m)
	case !d.confirmed:
		d.confirm(&m.Dialogue)
	}
}

// aborted takes an Abort (15.4.2, 15.5.2, 15.5.3).
func (d *Dialogue) aborted(m *tcap.Message) {
	if !d.confirmed {
		if refusal := d.refusalIn(m); refusal != nil {
			d.refused(refusal)
			return
		}
	}
	err := readAbort(m)
	d.provider.stats.Aborted++
	d.notef(event.Abort, "%v", err)
	d.end(err)
}

// Delimited reports the outcomes that a message brought. Doing so last lets the handlers of the same
// message run first: informServiceCentre is known by the time the routing result is.
func (u *tcUser) Delimited(m *tcap.Message) {
	d := (*Dialogue)(u)
	if d.initiator {
		d.finishUnconfirmed()
	}
	for r := d.requests; r != nil; {
		next := r.next
		switch {
		case r.answered:
			r.finish(r.result, r.err)
		case m.Type != tcap.End:
		case r.class == tcap.ReportsFailure:
			r.finish(nil, nil)
		default:
			d.notef(event.Abort, "the peer ended it without answering %s", r.op.Name())
			r.finish(nil, errPeerClosed)
		}
		r = next
	}
	switch {
	case m.Type == tcap.End:
		d.end(nil)
	case d.jobs == nil:
		d.settle()
	case d.tc.Queued():
		d.schedule()
	}
}

// Unmatched takes a component that affects no service (15.6.5).
func (u *tcUser) Unmatched(c *tcap.Component, problem tcap.Problem, fault error) {
	d := (*Dialogue)(u)
	d.provider.stats.Rejects++
	switch {
	case fault != nil:
		d.served = true
		d.notef(event.Reject, "%v: %v", problem, fault)
		d.notice(NoticeAbnormalEventFromPeer)
	case c.Type == tcap.Reject:
		d.notef(event.Reject, "the peer rejected a component with %v %v", problem.Type(), problem)
		d.notice(noticeOfReject(problem))
	default:
		if c.Type == tcap.Invoke {
			d.served = true
		} else {
			d.provider.noteIfLate(d.tc.ID(), d.Peer())
		}
		d.notef(event.Reject, "rejected with %v: %v with invoke id %d", problem, c.Type, c.InvokeID)
		d.notice(NoticeAbnormalEventFromPeer)
	}
}

// noticeOfReject tells what the peer's TCAP found (15.6.5.2) from what its MAP did (15.6.5.1).
func noticeOfReject(problem tcap.Problem) Notice {
	switch problem {
	case tcap.MistypedResult, tcap.UnrecognizedError, tcap.UnexpectedError, tcap.MistypedErrorParameter:
		return NoticeResponseRejectedByPeer
	}
	return NoticeAbnormalEventDetectedByPeer
}

// Returned takes a TC-NOTICE (15.6.4.8).
func (u *tcUser) Returned(cause sccp.ReturnCause) {
	d := (*Dialogue)(u)
	d.noteFailure(event.NoRoute, errors.Join(ErrUnreachable, cause), "a message came back: %v", cause)
	if d.confirmed {
		d.notice(NoticeMessageNotDelivered)
		return
	}
	d.end(fmt.Errorf("%w: %v: %w", ErrUnreachable, d.Peer(), cause))
}

func (u *tcUser) Failed(err error) {
	d := (*Dialogue)(u)
	d.provider.stats.Aborted++
	d.notef(event.Abort, "a malformed message ended it: %v", err)
	d.end(fmt.Errorf("%w: the peer sent a malformed message: %w", ErrAborted, err))
}
