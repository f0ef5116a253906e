package dialogue

import (
	"errors"
	"fmt"

	"coresim/internal/kernel/event"
)

// Advised returns err with what to check next after it, unless this side has ended the dialogue by its own choice.
func (d *Dialogue) Advised(err error) error {
	abort, _ := errors.AsType[*AbortError](err)
	if errors.Is(err, errClosed) || errors.Is(err, errReset) || abort != nil && !abort.ByPeer {
		return err
	}
	if advice := d.provider.cfg.SCCP.Advice(d.Peer(), err); advice != "" {
		return fmt.Errorf("%w; %s", err, advice)
	}
	return err
}

// failureOf has the error that a note on each topic stands for.
var failureOf = map[event.Topic]error{event.Timeout: ErrTimeout, event.NoRoute: ErrUnreachable, event.Abort: ErrAborted, event.Reject: ErrRejected}

func (d *Dialogue) notef(topic event.Topic, format string, args ...any) {
	d.noteFailure(topic, failureOf[topic], format, args...)
}

// noteFailure is notef with the error to give advice on, which may be nil.
func (d *Dialogue) noteFailure(topic event.Topic, err error, format string, args ...any) {
	p := d.provider
	if !p.cfg.Events.Wants(event.Note) {
		return
	}
	e := &event.Event{Kind: event.Note, From: p.cfg.Scope.Name(), Topic: topic}
	e.Text = fmt.Sprintf("%v with %v: %s", d.context, d.Peer(), fmt.Sprintf(format, args...))
	if err != nil {
		e.Advice = p.cfg.SCCP.Advice(d.Peer(), err)
	}
	p.cfg.Events.Emit(e)
}
