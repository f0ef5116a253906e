package hlr

import (
	"errors"
	"time"

	"coresim/internal/sim"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// retryDelays are the waits before a serving node that did not answer is told again. The last repeats.
var retryDelays = [...]time.Duration{time.Minute, 5 * time.Minute, 30 * time.Minute, 3 * time.Hour}

// maxRetries covers a day, after which a register purges by itself what it has not been told to cancel.
const maxRetries = 11

// unanswered reports whether an operation may never have reached its peer, or got an answer that says nothing.
func unanswered(err error) bool {
	if reject, ok := errors.AsType[*dialogue.RejectError](err); ok {
		return reject.Detail != "" || reject.Problem == tcap.InvokeResourceLimitation
	}
	return errors.Is(err, dialogue.ErrTimeout) || errors.Is(err, dialogue.ErrUnreachable) || errors.Is(err, dialogue.ErrAborted)
}

// persist runs tell, and again on a long timer while its peer does not answer or the HLR goes down under it.
// It returns the outcome of the first attempt.
func (h *hlr) persist(tell func() error) error { return h.attempt(tell, 0) }

func (h *hlr) attempt(tell func() error, attempts int) error {
	err := dialogue.ErrAborted // unless tell returns
	defer func() {
		if unanswered(err) && attempts < maxRetries {
			h.retries.StartLong(new(sim.Timer), retryDelays[min(attempts, len(retryDelays)-1)], func() {
				h.retries.Go(func() { _ = h.attempt(tell, attempts+1) })
			})
		}
	}()
	err = h.Run(tell)
	return err
}

// cancel has a serving node delete its record (TS 29.002, 19.1.2), unless the subscriber has come back to it.
func (h *hlr) cancel(r *record, at servingNode, why gsmmap.CancellationType) error {
	return h.persist(func() error {
		if now := &r.at[at.domain]; now.serves() && now.server().number == at.number {
			return nil
		}
		_, err := dialogue.Call(h.MAP, h.addressOf(at), gsmmap.LocationCancellationContext, gsmmap.CancelLocation,
			&gsmmap.CancelLocationArg{Identity: gsmmap.Identity{IMSI: r.imsi()}, CancellationType: &why})
		return err
	})
}

// cancelLater is cancel as a procedure of its own.
func (h *hlr) cancelLater(r *record, at servingNode, why gsmmap.CancellationType) {
	h.Scope.Go(func() { _ = h.cancel(r, at, why) })
}
