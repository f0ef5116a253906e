package coresim

import (
	"context"
	"errors"
	"time"

	"coresim/internal/kernel/sim"
)

const (
	// stepsPerTurn is how many steps the virtual clock takes between looks for other goroutines' calls.
	stepsPerTurn = 128
	// stallLimit is the real time for which a call waits on a clock that one handler holds.
	stallLimit = 5 * time.Second
)

var errStalled = errors.New("coresim: the clock stands still for a handler that does not return; " +
	"a handler must pass its own context to the calls that it waits for")

// clock runs a loop in a goroutine of its own, and is the one way into it.
//
// The virtual clock moves only while a call waits and no handler is at work, and stops at the very step
// that ends the last wait. So what one goroutine and its handlers do always falls between the same steps.
type clock struct {
	loop    *sim.Loop
	calls   chan func()
	ctx     context.Context // ends when the network closes
	cancel  context.CancelFunc
	last    func()        // for the loop's goroutine to run before it ends
	stopped chan struct{} // closed when it has

	// These belong to the loop.
	waiting int    // calls that wait
	holding int    // handlers that are at work
	moves   uint64 // counts the changes of holding
}

func startClock(loop *sim.Loop) *clock {
	c := &clock{loop: loop, calls: make(chan func()), stopped: make(chan struct{})}
	c.ctx, c.cancel = context.WithCancel(context.Background())
	go func() {
		defer close(c.stopped)
		if loop.Wall() {
			_ = loop.Run(c.ctx, func() bool { return false }) // ends with the context
		} else {
			c.runVirtual()
		}
		c.last()
	}()
	return c
}

func (c *clock) runVirtual() {
	for c.ctx.Err() == nil {
		steps := 0
		for steps < stepsPerTurn && c.waiting > 0 && c.holding == 0 && c.loop.Step() {
			steps++
		}
		if steps == stepsPerTurn {
			select {
			case fn := <-c.calls:
				fn()
			default:
			}
			continue
		}
		select {
		case fn := <-c.calls:
			fn()
		case <-c.ctx.Done():
		}
	}
}

// stop ends the loop's goroutine, which runs last first.
func (c *clock) stop(last func()) {
	c.last = last
	c.cancel()
	<-c.stopped
}

// do runs fn on the loop, where it must not block, and waits for that.
func (c *clock) do(fn func()) error {
	ran := make(chan error, 1)
	call := func() {
		err := ErrClosed
		defer func() { ran <- err }()
		if c.ctx.Err() == nil {
			fn()
			err = nil
		}
	}
	calls := c.calls
	if c.loop.Wall() && c.ctx.Err() == nil {
		c.loop.Post(call)
		calls = nil
	}
	for {
		select {
		case calls <- call:
			calls = nil
		case err := <-ran:
			return err
		case <-c.stopped:
			if len(ran) == 0 {
				return ErrClosed
			}
		}
	}
}

// read is do for a look at the state, which can still be taken after the loop has ended.
func (c *clock) read(fn func()) {
	if c.do(fn) != nil {
		<-c.stopped
		fn()
	}
}

// await has start begin something on the loop, and lets the clock run until that calls done. If ctx ends
// first, the function that start returned, if any, runs on the loop.
func (c *clock) await(ctx context.Context, start func(done func(error)) (abandon func())) error {
	if err := ctx.Err(); err != nil && c.ctx.Err() == nil {
		return err
	}
	w := &wait{clock: c, outcome: make(chan error, 1)}
	w.turn, _ = ctx.Value(c).(*turn)
	var stalled <-chan time.Time
	err := c.do(func() {
		c.waiting++
		w.turn.pause(+1)
		if w.moves = c.moves; c.holding > 0 {
			stalled = time.After(stallLimit)
		}
		w.abandon = start(w.end)
	})
	for err == nil {
		select {
		case outcome := <-w.outcome:
			return outcome
		case <-c.stopped:
			err = ErrClosed
		case <-ctx.Done():
			err, ctx = c.do(func() { w.giveUp(ctx.Err()) }), context.Background()
		case <-stalled:
			err = c.do(func() {
				if w.moves == c.moves {
					w.giveUp(errStalled)
				}
			})
		}
	}
	return err
}

// wait is one call that waits. It belongs to the loop, but for its channel.
type wait struct {
	clock   *clock
	turn    *turn // of the handler that made the call, if one did
	moves   uint64
	abandon func()
	ended   bool
	outcome chan error
}

func (w *wait) end(err error) {
	if w.ended || w.clock.ctx.Err() != nil {
		return
	}
	w.ended = true
	w.clock.waiting--
	w.turn.pause(-1)
	w.outcome <- err
}

func (w *wait) giveUp(why error) {
	if !w.ended {
		if w.end(why); w.abandon != nil {
			w.abandon()
		}
	}
}

// turn is a handler's hold on the virtual clock, which lasts while it neither waits nor has returned.
// It belongs to the loop.
type turn struct {
	clock  *clock
	pauses int
}

// hold stops the virtual clock for a handler, and returns the context that tells its calls from others'.
func (c *clock) hold() (context.Context, *turn) {
	if c.loop.Wall() {
		return c.ctx, nil
	}
	t := &turn{clock: c, pauses: 1}
	t.pause(-1)
	return context.WithValue(c.ctx, c, t), t
}

// pause adds a reason for the clock to go on without the handler, or with -1 takes one away.
func (t *turn) pause(by int) {
	if t == nil {
		return
	}
	t.clock.moves++
	if t.pauses == 0 {
		t.clock.holding--
	}
	if t.pauses += by; t.pauses == 0 {
		t.clock.holding++
	}
}
