// Package sim is the loop that owns all of a network's state. It runs timers and procedures one at
// a time, in time order, on a virtual clock that jumps or on the wall clock. Only Post may be
// called from another goroutine.
package sim

import (
	"context"
	crand "crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"time"
)

// Epoch is the date at which the virtual clock starts.
var Epoch = time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC)

// ErrIdle says that the virtual clock has no event left, so what Run waited for cannot happen.
var ErrIdle = errors.New("nothing is left to happen")

// stepsPerPoll is how many steps Run takes between looks at its context and its inbox.
const stepsPerPoll = 128

// Config chooses a loop's clock and randomness.
type Config struct {
	Seed   uint64
	Wall   bool // wait for real time, instead of jumping to the next event
	Secure bool // ignore Seed: nobody can predict the random numbers
}

// Loop runs events in time order.
type Loop struct {
	// OnPanic hears of a panic that ended a procedure or a callback. Without it the panic goes on.
	OnPanic func(scope string, value any, stack []byte)

	now     time.Duration
	start   time.Time
	wall    bool
	skipped time.Duration
	source  *rand.ChaCha8
	rand    *rand.Rand

	short, long timerQueue
	sequence    uint64
	spareTimers Spares[Timer]

	ready fifo
	inbox inbox

	running *proc
	procs   []*proc // those that have started and not ended
	idle    []*proc

	activity *Activity // of the step that is running
	ambient  *Activity
	settling []*Activity
}

// New returns a loop at time zero.
func New(cfg Config) *Loop {
	var seed [32]byte
	if cfg.Secure {
		_, _ = crand.Read(seed[:]) // never fails
	} else {
		binary.LittleEndian.PutUint64(seed[:], cfg.Seed)
	}
	l := &Loop{start: Epoch, wall: cfg.Wall, source: rand.NewChaCha8(seed)}
	l.rand = rand.New(l.source)
	l.inbox.signal = make(chan struct{}, 1)
	if cfg.Wall {
		l.start = time.Now()
	}
	return l
}

// Now returns the time since the loop started.
func (l *Loop) Now() time.Duration { return l.now }

// Start returns the date of time zero.
func (l *Loop) Start() time.Time { return l.start }

// Date returns the present as a date.
func (l *Loop) Date() time.Time { return l.start.Add(l.now) }

// Wall reports whether the loop runs on the wall clock.
func (l *Loop) Wall() bool { return l.wall }

// Rand returns the loop's random numbers.
func (l *Loop) Rand() *rand.Rand { return l.rand }

// Random fills b with random octets.
func (l *Loop) Random(b []byte) { _, _ = l.source.Read(b) } // never fails

// Run takes steps until done reports true or ctx ends. On the virtual clock it returns ErrIdle
// when there is no event left; on the wall clock it waits for Post.
func (l *Loop) Run(ctx context.Context, done func() bool) error {
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		l.poll()
		steps := 0
		for ; steps < stepsPerPoll; steps++ {
			if done() {
				return nil
			}
			if !l.Step() {
				break
			}
		}
		if steps == stepsPerPoll || l.inbox.waiting() {
			continue
		}
		if !l.wall {
			return ErrIdle
		}
		l.await(ctx)
	}
}

// RunFor runs everything that is due within d, long timers too, and leaves the clock d later.
func (l *Loop) RunFor(d time.Duration) {
	end := l.now + d
	if l.wall {
		ctx, cancel := context.WithTimeout(context.Background(), d)
		defer cancel()
		_ = l.Run(ctx, func() bool { return false }) // ends with the deadline
		return
	}
	_ = l.Run(context.Background(), func() bool { // idle is as good as done
		at, ok := l.Next()
		return !ok || at > end
	})
	l.now = end
}

// Settle runs until nothing is left but long timers.
func (l *Loop) Settle() {
	_ = l.Run(context.Background(), l.Quiet) // a quiet loop is done before it is idle
}

// Quiet reports whether nothing is left but long timers.
func (l *Loop) Quiet() bool { return l.ready.len() == 0 && l.short.empty() }

// Next returns the time of the next event, if there is one.
func (l *Loop) Next() (time.Duration, bool) {
	if l.ready.len() > 0 {
		return l.now, true
	}
	if t := l.firstTimer(); t != nil {
		return max(t.when, l.now), true
	}
	return 0, false
}

// Step runs one event and reports whether there was one. The virtual clock jumps to it; on the
// wall clock it must be due.
func (l *Loop) Step() bool {
	if l.ready.len() > 0 {
		t := l.ready.pop()
		l.release(t.activity)
		l.perform(t)
		return true
	}
	t := l.firstTimer()
	if t == nil || l.wall && t.when > l.now {
		return false
	}
	l.now = max(l.now, t.when)
	l.perform(l.expire(t))
	return true
}

// task is one step: a function to call, a procedure to start, or a procedure to resume.
type task struct {
	scope    *Scope
	epoch    uint32 // of scope, when the task was made
	wait     uint32 // which of proc's waits this ends
	fn       func()
	spawn    bool
	proc     *proc
	activity *Activity
}

func (l *Loop) enqueue(t task) {
	t.activity.hold()
	l.ready.push(t)
}

func (l *Loop) perform(t task) {
	l.activity = t.activity
	switch {
	case t.proc != nil:
		if t.proc.wait == t.wait {
			t.proc.activity = t.activity
			l.resume(t.proc)
		}
	case t.scope != nil && t.scope.epoch != t.epoch:
	case t.spawn:
		l.spawn(t.scope, t.fn)
	default:
		l.call(t.scope, t.fn)
	}
	l.activity = nil
	if len(l.settling) > 0 {
		l.reportQuiet()
	}
}

func (l *Loop) call(s *Scope, fn func()) {
	defer func() {
		if v := recover(); v != nil {
			l.panicked(s, v)
		}
	}()
	fn()
}

func (l *Loop) panicked(s *Scope, v any) {
	name := "loop"
	if s != nil {
		name = s.name
	}
	if l.OnPanic == nil {
		panic(fmt.Sprintf("%s: %v\n%s", name, v, debug.Stack()))
	}
	l.OnPanic(name, v, debug.Stack())
}

// Leaks describes each procedure that has not ended and each short timer that still runs.
func (l *Loop) Leaks() []string {
	var leaks []string
	for _, p := range l.procs {
		if !p.parked {
			leaks = append(leaks, p.frames[len(p.frames)-1].name+": a procedure is still waiting")
		}
	}
	for t := range l.short.all() {
		leaks = append(leaks, fmt.Sprintf("%s: a short timer runs for another %v", t.scope.name, t.when-l.now))
	}
	return leaks
}

// Close ends every procedure and frees the coroutines. The loop must not be running.
func (l *Loop) Close() {
	for len(l.procs) > 0 {
		l.unwind(l.procs[len(l.procs)-1], 0)
	}
	for _, p := range l.idle {
		p.stop()
	}
	l.idle = nil
}
