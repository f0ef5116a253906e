package hlr

import (
	"errors"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/stack/dialogue"
	"coresim/stack/tcap"
)

// retryDelays are the waits before a serving node that did not answer is told again. The last repeats.
var retryDelays = [...]time.Duration{time.Minute, 5 * time.Minute, 30 * time.Minute, 3 * time.Hour}

// maxRetries covers a day, after which a register purges by itself what it has not been told to cancel.
const maxRetries = 11

// maxWaitingRetries bounds the retries that wait, since each update may name a new node that will never answer.
const maxWaitingRetries = 1 << 20

// unanswered reports whether an operation may never have reached its peer, or got an answer that says nothing.
func unanswered(err error) bool {
	if reject, ok := errors.AsType[*dialogue.RejectError](err); ok {
		return reject.Detail != "" || reject.Problem == tcap.InvokeResourceLimitation
	}
	return errors.Is(err, dialogue.ErrTimeout) || errors.Is(err, dialogue.ErrUnreachable) || errors.Is(err, dialogue.ErrAborted)
}

// retry runs tell, and again on a long timer while its peer does not answer or the HLR goes down under it.
// It returns the outcome of the first attempt.
func (h *hlr) retry(tell func() error) error { return h.attempt(tell, 0) }

func (h *hlr) attempt(tell func() error, attempts int) error {
	err := dialogue.ErrAborted // unless tell returns
	defer func() {
		switch {
		case !unanswered(err) || attempts == maxRetries:
		case h.waitingRetries == maxWaitingRetries:
			h.Notef("a peer that has not answered is not told again, since %d retries wait already", maxWaitingRetries)
		default:
			h.waitingRetries++
			h.retries.StartLong(new(sim.Timer), retryDelays[min(attempts, len(retryDelays)-1)], func() {
				h.waitingRetries--
				h.retries.Go(func() { _ = h.attempt(tell, attempts+1) })
			})
		}
	}()
	err = h.Run(tell)
	return err
}
