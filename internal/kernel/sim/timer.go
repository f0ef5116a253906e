package sim

import "time"

// Timer calls a function later. The zero value is a stopped timer, meant to be embedded in what it
// guards; a running one must not be copied.
type Timer struct {
	when     time.Duration
	sequence uint64 // orders timers that are due together
	scope    *Scope
	activity *Activity
	fn       func()

	previous, next *Timer // in its chain
	slot           int32  // in the heap, if it heads a chain
	lane           uint8

	running, long, pooled bool
}

// Start has t call fn after d, in place of whatever it was set to do. This is a short timer: part of
// a procedure under way, so the activity that started it lasts until it fires or stops. fn must
// not block.
func (s *Scope) Start(t *Timer, d time.Duration, fn func()) { s.start(t, d, fn, false) }

// StartLong is Start for a timer that no activity waits for: a retry, a periodic update, a watchdog.
func (s *Scope) StartLong(t *Timer, d time.Duration, fn func()) { s.start(t, d, fn, true) }

// After calls fn after d, on a short timer that nobody can stop.
func (s *Scope) After(d time.Duration, fn func()) {
	l := s.loop
	if d <= 0 {
		l.enqueue(task{scope: s, epoch: s.epoch, fn: fn, activity: l.activity})
		return
	}
	t := l.spareTimers.Take()
	t.pooled = true
	s.start(t, d, fn, false)
}

func (s *Scope) start(t *Timer, d time.Duration, fn func(), long bool) {
	t.Stop()
	l := s.loop
	l.sequence++
	t.when, t.sequence = l.after(d), l.sequence
	t.scope, t.activity, t.fn, t.long, t.running = s, l.activity, fn, long, true
	if !long {
		t.activity.hold()
	}
	l.queueOf(t).add(t, d)
}

// forever is the last moment that the clock can show.
const forever time.Duration = 1<<63 - 1

// after returns the moment that is d from now, within what the clock can show.
func (l *Loop) after(d time.Duration) time.Duration { return l.now + min(max(d, 0), forever-l.now) }

// Running reports whether t is yet to fire.
func (t *Timer) Running() bool { return t.running }

// When returns the time at which a running timer fires.
func (t *Timer) When() time.Duration { return t.when }

// Stop keeps t from firing. Stopping a stopped timer does nothing.
func (t *Timer) Stop() {
	if t.running {
		t.stop()
	}
}

func (t *Timer) stop() {
	l := t.scope.loop
	l.queueOf(t).remove(t)
	if !t.long {
		l.release(t.activity)
	}
	t.fn, t.activity, t.running = nil, nil, false
	if t.pooled {
		l.spareTimers.Give(t)
	}
}

// expire stops t and returns the step that its firing is.
func (l *Loop) expire(t *Timer) task {
	step := task{scope: t.scope, epoch: t.scope.epoch, fn: t.fn, activity: t.activity}
	if t.long && !t.activity.unfinished() {
		step.activity = nil
		if l.ambient.unfinished() {
			step.activity = l.ambient
		}
	}
	t.Stop()
	return step
}

func (l *Loop) queueOf(t *Timer) *timerQueue {
	if t.long {
		return &l.long
	}
	return &l.short
}

func (l *Loop) firstTimer() *Timer {
	switch short, long := l.short.heads, l.long.heads; {
	case len(long) > 0 && (len(short) == 0 || long[0].before(short[0])):
		return long[0]
	case len(short) > 0:
		return short[0]
	}
	return nil
}
