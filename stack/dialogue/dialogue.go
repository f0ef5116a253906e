package dialogue

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/lazy"
	"coresim/internal/kernel/sim"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// Dialogue is a conversation with one peer in one application context. Its methods are harmless once
// it has ended.
type Dialogue struct {
	provider *Provider
	tc       tcap.Transaction
	context  gsmmap.Context
	watch    watch

	requests *Request // ours that have no outcome yet, oldest first
	jobs     *job     // the peer's that are being performed, newest first
	handler  binding  // the first of this dialogue's own handlers
	rare     *rare
	err      error // why it ended; nil after a normal end

	initiator bool
	pinned    bool // the user chose the version
	confirmed bool // the first backward message has been sent or received
	autoEnd   bool // end it when no operation is left
	served    bool // an operation has been dealt with, so autoEnd may act
	withheld  bool // the last operation got no answer, which an End would not keep secret
	timedOut  bool // the peer has left an operation unanswered, and not spoken since
	scheduled bool // a call of settle is on its way
	ended     bool
}

// rare holds what most dialogues do without.
type rare struct {
	references  References
	address     *sccp.Address // this side's, if not the provider's
	handlers    []binding
	onEnd       []func(error)
	afterAnswer func()
	onNotice    func(Notice)
	waiters     []*sim.Waiter // for acceptance or the end
	turn        time.Duration // when it reaches the head of the node's queue
}

// more returns the rare fields, to be set.
func (d *Dialogue) more() *rare { return lazy.Ensure(&d.rare) }

// peek returns the rare fields, only to be read: dialogues that have none share the result.
func (d *Dialogue) peek() *rare { return cmp.Or(d.rare, &noRare) }

var noRare rare

func (d *Dialogue) takeOnEnd() (callbacks []func(error)) {
	if d.rare != nil {
		callbacks, d.rare.onEnd = d.rare.onEnd, nil
	}
	return callbacks
}

// Peer returns the other side's address: the one it was opened to, until it answers from its own.
func (d *Dialogue) Peer() sccp.Address { return d.tc.Peer() }

// CallAs gives this side an address other than the provider's, for a node that has several. It must come before
// this side's first message.
func (d *Dialogue) CallAs(address sccp.Address) { d.more().address = &address }

// Address returns this side's address.
func (d *Dialogue) Address() sccp.Address { return *cmp.Or(d.peek().address, &d.provider.cfg.Address) }

// Calling tells TCAP of CallAs.
func (u *tcUser) Calling() *sccp.Address { return (*Dialogue)(u).peek().address }

// PeerID returns the id that the other side gave the transaction. A Begin that arrives twice has the same.
func (d *Dialogue) PeerID() tcap.TransactionID { return d.tc.PeerID() }

// Context returns the context with the version in use, which may fall until the peer accepts. Its ID
// is that of the newest version even where version 1 went by another.
func (d *Dialogue) Context() gsmmap.Context { return d.context }

// Ended reports whether the dialogue is over.
func (d *Dialogue) Ended() bool { return d.ended }

// Err returns why the dialogue ended: nil while it is open, and after a normal end.
func (d *Dialogue) Err() error { return d.err }

// KeepOpen stops a responder's answers from ending the dialogue. It then lasts until either side
// closes or aborts it, or EndWithAnswer is called.
func (d *Dialogue) KeepOpen() { d.autoEnd = false }

// EndWithAnswer lets a handler have the dialogue end with the last answer once no operation is
// left. That is what a responder does anyway, so this undoes KeepOpen, or lets an initiator do so.
func (d *Dialogue) EndWithAnswer() { d.autoEnd = true }

// OnEnd has fn run as a procedure when the dialogue has ended, with the value of Err.
func (d *Dialogue) OnEnd(fn func(error)) {
	if d.ended {
		d.provider.cfg.Scope.Go(func() { fn(d.err) })
		return
	}
	d.more().onEnd = append(d.more().onEnd, fn)
}

// OnNotice has fn run as a procedure for each notice, in place of any earlier fn.
func (d *Dialogue) OnNotice(fn func(Notice)) { d.more().onNotice = fn }

// Wait sends what is queued, blocks until the dialogue has ended, and returns Err.
func (d *Dialogue) Wait() error {
	d.flushQueued()
	for !d.ended {
		d.provider.cfg.Scope.Wait(d.newWaiter())
	}
	return d.err
}

func (d *Dialogue) newWaiter() *sim.Waiter {
	w := new(sim.Waiter)
	d.more().waiters = append(d.more().waiters, w)
	return w
}

func (d *Dialogue) wakeWaiters() {
	if d.rare != nil {
		for _, w := range d.rare.waiters {
			w.Wake()
		}
		d.rare.waiters = nil
	}
}

// Flush sends what is queued without waiting for the end of the present step: MAP-DELIMITER. With
// nothing queued it still opens the dialogue, or accepts it, if that is yet to be done.
func (d *Dialogue) Flush() {
	switch state := d.tc.State(); {
	case d.ended:
	case state == tcap.Idle:
		d.begin()
	case state == tcap.InitReceived || state == tcap.Active && d.tc.Queued():
		portion := d.confirmation()
		d.provider.watchdog.touch(d)
		if err := d.tc.Continue(&portion); err != nil {
			d.notef(event.Abort, "a message cannot be sent: %v", err)
			d.abort(providerAbort(), fmt.Errorf("%w: %w", ErrUnreachable, err))
		}
	}
}

func (d *Dialogue) flushQueued() {
	if d.tc.Queued() {
		d.Flush()
	}
}

// Close ends the dialogue with what is queued (15.3.1); handlers that are still at work go unheard.
// If the peer has not yet answered, operations that were started are first left to run their course.
// If it has fallen silent and let one time out, it gets an abort and no End.
func (d *Dialogue) Close() {
	switch {
	case d.ended:
	case d.initiator && !d.confirmed && d.requests != nil:
		d.autoEnd, d.served = true, true
		d.Flush()
	case d.timedOut && d.confirmed && !d.tc.Queued():
		d.Abort(AbortRemoteOperationsFailure)
	default:
		portion := d.confirmation()
		err := d.tc.End(&portion)
		if err != nil {
			d.notef(event.Drop, "its end cannot be sent: %v", err)
			err = fmt.Errorf("%w: %w", ErrUnreachable, err)
		}
		d.end(err)
	}
}

// Release sends what is queued, and then ends the dialogue at this side alone: a prearranged end.
func (d *Dialogue) Release() {
	d.flushQueued()
	d.end(nil)
}

// Abort ends the dialogue at once, and what is queued is lost (15.4.1). A peer that has not yet
// answered cannot be told.
func (d *Dialogue) Abort(reason AbortReason) {
	if !d.ended {
		d.notef(event.Abort, "aborted here with %v", reason)
		d.abort(userAbort(reason), &AbortError{Reason: reason})
	}
}

func (d *Dialogue) abort(portion tcap.DialoguePortion, err error) {
	d.provider.stats.Aborted++
	d.tc.Abort(new(d.inProtocol(portion)))
	d.end(err)
}

// schedule has settle called after the procedures that are ready now, so that what they add goes in
// the same message.
func (d *Dialogue) schedule() {
	if !d.scheduled {
		d.scheduled = true
		d.provider.cfg.Scope.After(0, func() {
			d.scheduled = false
			d.settle()
		})
	}
}

// settle sends what the state of the operations calls for: an End, a Continue or nothing.
func (d *Dialogue) settle() {
	switch {
	case d.ended:
	case d.autoEnd && d.served && d.jobs == nil && d.requests == nil:
		if d.withheld && !d.tc.Queued() {
			d.end(nil)
		} else {
			d.Close()
		}
	case d.tc.Queued() || d.tc.State() == tcap.InitReceived && d.jobs == nil && !d.withheld:
		d.Flush()
	}
}

// end returns every state machine of the dialogue to idle (15.6.7).
func (d *Dialogue) end(err error) {
	if d.ended {
		return
	}
	d.ended, d.err = true, err
	d.tc.Release()
	d.provider.watchdog.remove(d)
	for d.requests != nil {
		d.requests.finish(nil, cmp.Or(err, errClosed))
	}
	d.wakeWaiters()
	for _, fn := range d.takeOnEnd() {
		d.OnEnd(fn)
	}
}

// failure is the error of an operation that the dialogue's end cuts short.
func (d *Dialogue) failure() error { return d.Advised(cmp.Or(d.err, errClosed)) }

func (d *Dialogue) dropCallbacks() {
	d.takeOnEnd()
	for r := d.requests; r != nil; r = r.next {
		r.then = nil
	}
}

func (d *Dialogue) notice(n Notice) {
	if fn := d.peek().onNotice; fn != nil {
		d.provider.cfg.Scope.Go(func() { fn(n) })
	}
}

// reject turns down a component of the peer's, and says why.
func (d *Dialogue) reject(id tcap.InvokeID, problem tcap.Problem, what string) {
	d.provider.stats.Rejects++
	d.notef(event.Reject, "rejected with %v: %s", problem, what)
	d.tc.Reject(id, problem)
}

// decode reads a parameter into v, which is nil if there can be none. A value out of its size or
// range is noted and served, because live equipment sends such values.
func (d *Dialogue) decode(parameter []byte, v gsmmap.Value, owner string) error {
	if v == nil {
		return errors.New("it takes no parameter")
	}
	breaches, err := gsmmap.Decode(parameter, v)
	if err == nil && len(breaches) > 0 {
		d.notef(event.Breach, "%s is served although it breaks its type (%d in all): %v", owner, len(breaches), breaches[0])
	}
	return err
}
