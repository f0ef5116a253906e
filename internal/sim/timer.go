package sim

import (
	"container/heap"
	"time"
)

// maxSpareTimers bounds the timers that After keeps for reuse.
const maxSpareTimers = 1 << 14

// Timer calls a function later. The zero value is a stopped timer, meant to be embedded in what it
// guards; a running one must not be copied.
type Timer struct {
	when     time.Duration
	sequence uint64 // orders timers that are due together
	scope    *Scope
	activity *Activity
	fn       func()
	slot     int32 // its place in the heap, from 1; 0 when stopped
	long     bool
	pooled   bool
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
	var t *Timer
	if n := len(l.spareTimers); n > 0 {
		t, l.spareTimers = l.spareTimers[n-1], l.spareTimers[:n-1]
	} else {
		t = &Timer{pooled: true}
	}
	s.start(t, d, fn, false)
}

func (s *Scope) start(t *Timer, d time.Duration, fn func(), long bool) {
	t.Stop()
	l := s.loop
	l.sequence++
	t.when, t.sequence = l.now+min(max(d, 0), forever-l.now), l.sequence
	t.scope, t.activity, t.fn, t.long = s, l.activity, fn, long
	if !long {
		t.activity.hold()
	}
	heap.Push(l.heapOf(t), t)
}

// forever is the last moment that the clock can show.
const forever time.Duration = 1<<63 - 1

// Running reports whether t is yet to fire.
func (t *Timer) Running() bool { return t.slot != 0 }

// When returns the time at which a running timer fires.
func (t *Timer) When() time.Duration { return t.when }

// Stop keeps t from firing. Stopping a stopped timer does nothing.
func (t *Timer) Stop() {
	if t.slot == 0 {
		return
	}
	l := t.scope.loop
	heap.Remove(l.heapOf(t), int(t.slot-1))
	if !t.long {
		l.release(t.activity)
	}
	t.fn, t.activity = nil, nil
	if t.pooled && len(l.spareTimers) < maxSpareTimers {
		l.spareTimers = append(l.spareTimers, t)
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

func (l *Loop) heapOf(t *Timer) *timerHeap {
	if t.long {
		return &l.long
	}
	return &l.short
}

func (l *Loop) firstTimer() *Timer {
	switch {
	case len(l.long) > 0 && (len(l.short) == 0 || l.long[0].before(l.short[0])):
		return l.long[0]
	case len(l.short) > 0:
		return l.short[0]
	}
	return nil
}

func (t *Timer) before(u *Timer) bool {
	return t.when < u.when || t.when == u.when && t.sequence < u.sequence
}

type timerHeap []*Timer

func (h timerHeap) Len() int           { return len(h) }
func (h timerHeap) Less(i, j int) bool { return h[i].before(h[j]) }

func (h timerHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].slot, h[j].slot = int32(i+1), int32(j+1)
}

func (h *timerHeap) Push(x any) {
	t := x.(*Timer)
	*h = append(*h, t)
	t.slot = int32(len(*h))
}

func (h *timerHeap) Pop() any {
	last := len(*h) - 1
	t := (*h)[last]
	(*h)[last] = nil
	*h = (*h)[:last]
	t.slot = 0
	return t
}
