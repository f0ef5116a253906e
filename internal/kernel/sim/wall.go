package sim

import (
	"context"
	"sync"
	"time"
)

// inbox is the one door through which other goroutines reach the loop.
type inbox struct {
	mu     sync.Mutex
	posted []func()
	spare  []func()
	signal chan struct{}
	alarm  *time.Timer
}

// Post has the loop call fn soon, in the order of posting. Any goroutine may call it, and it never
// blocks: a caller that could outrun the loop waits for one fn to run before it posts many more.
func (l *Loop) Post(fn func()) {
	in := &l.inbox
	in.mu.Lock()
	in.posted = append(in.posted, fn)
	in.mu.Unlock()
	select {
	case in.signal <- struct{}{}:
	default:
	}
}

func (in *inbox) waiting() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return len(in.posted) > 0
}

// Skip puts the wall clock forward, so that a test on real sockets need not sit through its waits.
func (l *Loop) Skip(d time.Duration) { l.skipped += d }

func (l *Loop) elapsed() time.Duration { return time.Since(l.start) + l.skipped }

// Clock is Now for measuring: Now stands still for some steps at a time, and the wall clock does not.
func (l *Loop) Clock() time.Duration {
	if l.wall {
		return l.elapsed()
	}
	return l.now
}

// poll reads the wall clock and makes what was posted ready. Timers that are due go first, so
// that a busy socket cannot starve them.
func (l *Loop) poll() {
	if l.wall {
		l.now = l.elapsed()
		if t := l.firstTimer(); t != nil && t.when <= l.now {
			l.runDueTimers()
		}
	}
	in := &l.inbox
	in.mu.Lock()
	batch := in.posted
	in.posted = in.spare
	in.mu.Unlock()
	for _, fn := range batch {
		l.enqueue(task{fn: fn, activity: l.ambient})
	}
	clear(batch)
	in.spare = batch[:0]
}

// runDueTimers runs, with all that each makes ready, the timers that are due by now.
func (l *Loop) runDueTimers() {
	last := l.sequence
	for {
		if l.ready.len() == 0 {
			if t := l.firstTimer(); t == nil || t.when > l.now || t.sequence > last {
				return
			}
		}
		l.Step()
	}
}

// await blocks until the next timer is due, something is posted, or ctx ends.
func (l *Loop) await(ctx context.Context) {
	in := &l.inbox
	var due <-chan time.Time
	if at, ok := l.Next(); ok {
		d := at - l.elapsed()
		if in.alarm == nil {
			in.alarm = time.NewTimer(d)
		} else {
			in.alarm.Reset(d)
		}
		due = in.alarm.C
	}
	select {
	case <-in.signal:
	case <-due:
	case <-ctx.Done():
		l.now = l.elapsed() // no poll follows, and the caller may go on to start timers
	}
}
