package dialogue

import (
	"cmp"
	"fmt"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
)

// watch is a dialogue's place among the open ones.
type watch struct {
	prev, next *Dialogue
	deadline   time.Duration
	lifted     bool
}

// watchdog holds every open dialogue, and ends those that stay idle (15.6.7). All have the same
// limit, so a list in order of last use is in order of deadline too, and one timer serves millions.
type watchdog struct {
	scope           *sim.Scope
	limit           time.Duration
	watched, lifted dialogueList
	count           int
	timer           sim.Timer
	bark            func()
}

type dialogueList struct{ first, last *Dialogue }

func (l *dialogueList) push(d *Dialogue) {
	d.watch.prev, d.watch.next = l.last, nil
	if l.last != nil {
		l.last.watch.next = d
	} else {
		l.first = d
	}
	l.last = d
}

func (l *dialogueList) remove(d *Dialogue) {
	prev, next := d.watch.prev, d.watch.next
	if prev != nil {
		prev.watch.next = next
	} else {
		l.first = next
	}
	if next != nil {
		next.watch.prev = prev
	} else {
		l.last = prev
	}
	d.watch.prev, d.watch.next = nil, nil
}

func (w *watchdog) init(scope *sim.Scope, limit time.Duration) {
	w.scope, w.limit, w.bark = scope, limit, w.expire
}

// setLimit brings forward the deadlines that lie beyond a new limit, which keeps the list in order.
func (w *watchdog) setLimit(limit time.Duration) {
	w.limit = limit
	latest := w.scope.Loop().Now() + limit
	for d := w.watched.last; d != nil && d.watch.deadline > latest; d = d.watch.prev {
		d.watch.deadline = latest
	}
	if w.watched.first != nil {
		w.timer.Stop()
		w.arm()
	}
}

func (w *watchdog) add(d *Dialogue) {
	w.count++
	if d.watch.lifted {
		w.lifted.push(d)
		return
	}
	d.watch.deadline = w.scope.Loop().Now() + w.limit
	w.watched.push(d)
	if !w.timer.Running() {
		w.arm()
	}
}

func (w *watchdog) remove(d *Dialogue) {
	w.count--
	if d.watch.lifted {
		w.lifted.remove(d)
		return
	}
	if w.watched.remove(d); w.watched.first == nil {
		w.timer.Stop()
	}
}

// touch starts d's idle time again.
func (w *watchdog) touch(d *Dialogue) {
	if deadline := w.scope.Loop().Now() + w.limit; !d.watch.lifted && deadline != d.watch.deadline {
		d.watch.deadline = deadline
		w.watched.remove(d)
		w.watched.push(d)
	}
}

func (w *watchdog) any() *Dialogue { return cmp.Or(w.watched.first, w.lifted.first) }

func (w *watchdog) arm() {
	w.scope.StartLong(&w.timer, w.watched.first.watch.deadline-w.scope.Loop().Now(), w.bark)
}

func (w *watchdog) expire() {
	now := w.scope.Loop().Now()
	for d := w.watched.first; d != nil && d.watch.deadline <= now; d = w.watched.first {
		if d.busy(now) {
			w.touch(d)
			continue
		}
		d.provider.stats.Timeouts++
		d.notef(event.Timeout, "nothing has happened for %v, so the watchdog aborts it", w.limit)
		d.abort(userAbort(AbortRemoteOperationsFailure), fmt.Errorf("%w: the dialogue was idle for %v", ErrTimeout, w.limit))
	}
	if w.watched.first != nil {
		w.arm()
	}
}

// busy reports whether an operation of either side is still within its timer.
func (d *Dialogue) busy(now time.Duration) bool {
	for job := d.jobs; job != nil; job = job.next {
		if now-job.started < d.provider.cfg.Timers.of(job.op) {
			return true
		}
	}
	return d.requests != nil
}

// LiftWatchdog lets the dialogue stay idle for any time, as one that lasts as long as a call may.
// Its user must then see to it that it ends.
func (d *Dialogue) LiftWatchdog() {
	if w := &d.provider.watchdog; !d.ended {
		w.remove(d)
		d.watch.lifted = true
		w.add(d)
	}
}
