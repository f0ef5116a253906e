package sim

import (
	"slices"
	"time"
)

// Waiter is where one procedure blocks until something happens. The zero value is ready for use,
// and a Wake that comes before the Wait is not lost.
type Waiter struct {
	proc  *proc
	wait  uint32
	woken bool
}

// Wake lets the waiting procedure go on, after the present step.
func (w *Waiter) Wake() {
	w.woken = true
	if p := w.proc; p != nil {
		w.proc = nil
		p.loop.wake(p, w.wait)
	}
}

// Wait blocks the calling procedure until w is woken. It holds no activity open by itself.
func (s *Scope) Wait(w *Waiter) { w.block(s.loop.current()) }

// WaitFor is Wait with a limit on a short timer, and reports whether w was woken in time.
func (s *Scope) WaitFor(w *Waiter, limit time.Duration) bool {
	p := s.loop.current()
	if !w.woken {
		p.setAlarm(limit)
	}
	return w.block(p)
}

func (w *Waiter) block(p *proc) bool {
	if !w.woken {
		w.proc, w.wait = p, p.wait
		p.block()
	}
	woken := w.woken
	*w = Waiter{}
	return woken
}

// Sleep blocks the calling procedure for d, on a short timer. It does not block when d is zero.
func (s *Scope) Sleep(d time.Duration) {
	if d > 0 {
		p := s.loop.current()
		p.setAlarm(d)
		p.block()
	}
}

// setAlarm uses the scope that started p, which is the one scope that p cannot outlive.
func (p *proc) setAlarm(d time.Duration) { p.frames[0].Start(&p.timer, d, p.alarm) }

// Turn lets procedures use something one at a time, in order of arrival. The zero value is free.
type Turn struct {
	queue *[]*Waiter // a pointer, because millions of turns never see a queue
	taken bool
}

// Taken reports whether some procedure has the turn.
func (t *Turn) Taken() bool { return t.taken }

// Take blocks the calling procedure until it has the turn. It must then defer Release.
func (t *Turn) Take(s *Scope) {
	if !t.taken {
		t.taken = true
		return
	}
	if t.queue == nil {
		t.queue = new([]*Waiter)
	}
	w, got := new(Waiter), false
	*t.queue = append(*t.queue, w)
	defer func() {
		if got {
			return
		}
		// Killed: leave the queue, or pass on a turn that came too late.
		if i := slices.Index(*t.queue, w); i >= 0 {
			*t.queue = slices.Delete(*t.queue, i, i+1)
		} else {
			t.Release()
		}
	}()
	s.Wait(w)
	got = true
}

// Release gives the turn to the next procedure in line.
func (t *Turn) Release() {
	if t.queue == nil || len(*t.queue) == 0 {
		t.taken = false
		return
	}
	next := (*t.queue)[0]
	*t.queue = (*t.queue)[1:]
	next.Wake()
}
