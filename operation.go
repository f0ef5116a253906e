package coresim

import (
	"cmp"
	"context"
	"fmt"

	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// Pending is an operation that has been started.
type Pending[R any] struct {
	dialogue *Dialogue
	refused  error // why it could not be started; never changes

	// These belong to the loop.
	closes  bool // its dialogue is to end with it
	done    bool
	result  *R
	err     error
	waiters []func(error)
}

// Invoke sends an operation, along with any that have been started, and waits for its outcome.
func Invoke[A, R any](ctx context.Context, d *Dialogue, op gsmmap.Op[A, R], arg *A) (*R, error) {
	return Start(d, op, arg).Wait(ctx)
}

// Start queues an operation. What is queued travels in one message when the program flushes or closes the
// dialogue, waits for something of it, or returns from one of its handlers. arg is copied.
func Start[A, R any](d *Dialogue, op gsmmap.Op[A, R], arg *A) *Pending[R] {
	arg, err := checkedCopy(op.Argument(), arg)
	p := &Pending[R]{dialogue: d, refused: err}
	if err == nil {
		p.refused = d.user.clock.do(func() { d.queued = append(d.queued, func() { start(p, op, arg) }) })
	}
	return p
}

func start[A, R any](p *Pending[R], op gsmmap.Op[A, R], arg *A) {
	d := p.dialogue
	request := dialogue.Start(d.inner, op, arg)
	// Only a procedure can hear of the node's failure, which drops the provider's callbacks.
	d.user.spawn(func() (err error) {
		p.result, err = request.Wait()
		if p.closes {
			d.inner.Close()
		}
		return err
	}, func(err error) {
		p.done, p.err = true, err
		for _, done := range p.waiters {
			done(err)
		}
		p.waiters = nil
	})
}

// Wait returns the operation's outcome. Without an error the result is never nil: where the peer sent none,
// it is the zero value.
//
// The error is the peer's *gsmmap.Error, a *gsmmap.FieldError for a faulty argument, that of ctx, or one that
// wraps ErrTimeout, ErrRefused, ErrAborted, ErrUnreachable or ErrRejected of package dialogue. After ctx has
// ended the operation goes on, and can be waited for again.
func (p *Pending[R]) Wait(ctx context.Context) (*R, error) {
	if p.refused != nil {
		return nil, p.refused
	}
	err := p.dialogue.user.clock.await(ctx, func(done func(error)) func() {
		if p.done {
			done(p.err)
		} else {
			p.waiters = append(p.waiters, done)
			p.dialogue.send()
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return p.result, nil
}

// Done reports whether Wait would return at once.
func (p *Pending[R]) Done() bool {
	done := true
	if p.refused == nil {
		_ = p.dialogue.user.clock.do(func() { done = p.done }) // in a closed network it would
	}
	return done
}

// SendPartial lets the handler of op send a part of its result ahead of the rest. The invoker gets the
// parts joined.
func SendPartial[A, R any](d *Dialogue, op gsmmap.Op[A, R], part *R) (err error) {
	closed := d.user.clock.do(func() {
		d.send()
		err = dialogue.SendPartial(d.inner, op, part)
	})
	return cmp.Or(closed, err)
}

// valueOf returns nil for a nil pointer.
func valueOf[T any](p *T) gsmmap.Value {
	if p == nil {
		return nil
	}
	return any(p).(gsmmap.Value)
}

// checkedCopy returns an argument that the caller cannot change any more, or what is wrong with it.
func checkedCopy[A any](form *gsmmap.Parameter, arg *A) (*A, error) {
	if arg == nil {
		if !form.Optional() {
			return nil, &gsmmap.FieldError{Path: form.Name(), Offset: -1, Reason: "mandatory, but nil"}
		}
		return nil, nil
	}
	b, err := gsmmap.Append(nil, valueOf(arg))
	if err != nil {
		return nil, fmt.Errorf("the argument: %w", err)
	}
	own := new(A)
	_, err = gsmmap.Decode(b, valueOf(own))
	return own, err
}
