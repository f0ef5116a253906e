package load

import (
	"coresim/internal/kernel/sim"
	"coresim/internal/network/operator"
	"coresim/stack/dialogue"
)

// flight is one procedure under way.
type flight struct {
	run *Run
	arrival
	first, second member
	timer         sim.Timer
	procedure     func() // fly, bound once for all the times that the flight is reused
}

func (r *Run) launch(a arrival) {
	f := r.spare.Take()
	if f.procedure == nil {
		f.run, f.procedure = r, f.fly
	}
	if f.arrival, f.first = a, a.lane.pool.take(); a.lane.paired {
		f.second = a.lane.pool.take()
	}
	if r.plan.Pace == nil {
		f.due = r.net.Loop.Clock() // a closed loop has no intended start
	}
	r.scope.Go(f.procedure)
}

func (f *flight) fly() {
	counted := false
	defer func() {
		if !counted {
			f.count(dialogue.ErrAborted)
		}
		f.land()
	}()
	f.count(f.lane.run(f))
	if counted = true; f.lane.then != nil {
		f.lane.then(f)
	}
}

func (f *flight) count(err error) {
	l, now := f.lane, f.run.net.Loop.Clock()
	if err != nil {
		l.failed[operator.Outcome(err)]++
		return
	}
	f.run.lastOK = now
	l.latency.add(now - f.due)
	if l.recent != nil {
		l.recent.add(now - f.due)
	}
}

// land gives the phones back, and makes way for the next procedure.
func (f *flight) land() {
	r, l, pool := f.run, f.lane, f.lane.pool
	now := r.net.Loop.Clock()
	r.inFlight--
	if pool.idle.push(f.first); l.paired {
		pool.idle.push(f.second)
	}
	instant := now == f.due
	r.spare.Give(f)
	for pool.waiting.len() > 0 && pool.free() >= pool.waiting.items[0].lane.phones() {
		if a := pool.waiting.pop(); r.plan.Pace == nil || now-a.due <= patience {
			r.launch(a)
		} else {
			r.skip(a)
		}
	}
	switch {
	case r.phase == Draining && r.inFlight == 0:
		r.drained.Wake()
	case r.phase != Running || r.plan.Pace != nil || r.timer.Running():
	case instant:
		r.scope.Start(&r.timer, pause, r.wake)
	default:
		r.scope.Start(&r.timer, 0, r.wake)
	}
}

func (r *Run) skip(a arrival) {
	a.lane.failed[skipped]++
	r.inFlight--
}
