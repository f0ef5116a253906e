package coresim

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"coresim/internal/element/invoke"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// maxNotices bounds the notices that a dialogue keeps.
const maxNotices = 64

// Dialogue is a conversation with one peer in one application context. Its methods are harmless once it
// has ended.
type Dialogue struct {
	user *User

	// These belong to the loop.
	inner   *dialogue.Dialogue
	queued  []func() // start the operations that the next message is to carry
	notices []dialogue.Notice
}

// DialogueOptions says how a dialogue opens. Only Context is required.
type DialogueOptions struct {
	Context gsmmap.ContextID
	// Version is the one version to use. With 0 it is the highest that the two sides share.
	Version gsmmap.Version
	// SSN is the subsystem that is called, if not the usual one.
	SSN sccp.SSN
	// Subscriber and Origin are the destination and origination references, as names or digits, or "none".
	// For supplementary services and USSD they default to the subscriber that is called, and the node itself.
	Subscriber, Origin string
}

// Open returns a dialogue to a node, a subscriber's HLR or a number. Nothing is sent yet. The caller must
// see to it that it ends.
//
// An operation that the peer invokes in it goes to the user's handler, as given to [Handle] before. One that
// has none succeeds, or at a scripted node follows the rules.
func (u *User) Open(to string, options DialogueOptions) (d *Dialogue, err error) {
	context := gsmmap.Context{ID: options.Context, Version: cmp.Or(options.Version, options.Context.Newest().Version)}
	if _, known := context.At(context.Version); !known {
		return nil, fmt.Errorf("coresim: MAP has no context %v", context)
	}
	closed := u.clock.do(func() {
		d, err = u.open(invoke.Route{
			To: to, Context: context, Exact: options.Version != 0, SSN: options.SSN, Subscriber: options.Subscriber, Origin: options.Origin,
		})
	})
	return d, cmp.Or(closed, err)
}

func (u *User) open(route invoke.Route) (*Dialogue, error) {
	if err := u.base.CheckUp(); err != nil {
		return nil, err
	}
	d, err := route.Open(u.base, u.names)
	if err != nil {
		return nil, err
	}
	for _, op := range route.Context.ID.Newest().Operations(gsmmap.Responder) {
		if !u.handled[op.Code()] && u.base.Node.Type != topology.Scripted {
			d.Handle(op, invoke.Agree(u.base, u.names, nil))
		}
	}
	return u.wrap(d), nil
}

// send hands what is queued to the provider, which puts it in one message.
func (d *Dialogue) send() {
	for _, start := range d.queued {
		start()
	}
	d.queued = nil
}

// act is for what has no outcome, not even in a network that is closed.
func (d *Dialogue) act(fn func()) {
	_ = d.user.clock.do(func() {
		d.send()
		fn()
	})
}

// block sends what is queued, and waits for fn, which runs as a procedure of the node.
func (d *Dialogue) block(ctx context.Context, fn func() error) error {
	return d.user.clock.await(ctx, func(done func(error)) func() {
		d.send()
		d.user.spawn(fn, done)
		return nil
	})
}

// Flush sends the operations that have been started, in one message. With none, it still opens or accepts
// the dialogue if that is yet to be done.
func (d *Dialogue) Flush() { d.act(d.inner.Flush) }

// Establish is Flush, and waits until the peer has accepted the dialogue.
func (d *Dialogue) Establish(ctx context.Context) error { return d.block(ctx, d.inner.Establish) }

// Wait waits until the dialogue has ended. It returns nil for a normal end, and otherwise the cause.
func (d *Dialogue) Wait(ctx context.Context) error { return d.block(ctx, d.inner.Wait) }

// KeepOpen lets a handler keep its answer from ending the dialogue.
func (d *Dialogue) KeepOpen() { _ = d.user.clock.do(d.inner.KeepOpen) } // as in act

// Close ends the dialogue, with the operations that have been started.
func (d *Dialogue) Close() { d.act(d.inner.Close) }

// Release ends the dialogue at this side alone, after the operations that have been started: a prearranged end.
func (d *Dialogue) Release() { d.act(d.inner.Release) }

// Abort ends the dialogue at once. Its operations fail with dialogue.ErrAborted.
func (d *Dialogue) Abort(reason dialogue.AbortReason) { d.act(func() { d.inner.Abort(reason) }) }

// Refuse lets a handler turn down the dialogue that its operation opened. What it then returns is ignored.
func (d *Dialogue) Refuse(reason dialogue.Refusal) {
	d.act(func() { d.inner.Refuse(reason, 0) })
}

// DialogueInfo is the state of a dialogue at one moment.
type DialogueInfo struct {
	Peer       sccp.Address
	Context    gsmmap.Context // with the version in use, which may fall until the peer accepts
	References dialogue.References
	Notices    []dialogue.Notice // the first 64 abnormal events that ended neither the dialogue nor an operation
	Ended      bool
}

// Info returns the dialogue's present state.
func (d *Dialogue) Info() (info DialogueInfo) {
	d.user.clock.read(func() {
		info = DialogueInfo{d.inner.Peer(), d.inner.Context(), d.inner.References(), slices.Clone(d.notices), d.inner.Ended()}
	})
	return info
}

func (d *Dialogue) hear(n dialogue.Notice) {
	if len(d.notices) < maxNotices {
		d.notices = append(d.notices, n)
	}
}
