package load

import (
	"coresim/internal/kernel/sim"
	"coresim/internal/network/operator"
	"coresim/stack/dialogue"
)

// execution is one procedure under way.
type execution struct {
	run *Run
	arrival
	first, second member
	timer         sim.Timer
	procedure     func() // perform, bound once for all the times that the execution is reused
}

func (r *Run) launch(a arrival) {
	x := r.spare.Take()
	if x.procedure == nil {
		x.run, x.procedure = r, x.perform
	}
	if x.arrival, x.first = a, a.lane.pool.take(); a.lane.paired {
		x.second = a.lane.pool.take()
	}
	if r.plan.Pace == nil {
		x.due = r.net.Loop.Clock() // a closed loop has no intended start
	}
	r.scope.Go(x.procedure)
}

func (x *execution) perform() {
	counted := false
	defer func() {
		if !counted {
			x.count(dialogue.ErrAborted)
		}
		x.finish()
	}()
	x.count(x.lane.run(x))
	if counted = true; x.lane.then != nil {
		x.lane.then(x)
	}
}

func (x *execution) count(err error) {
	l, now := x.lane, x.run.net.Loop.Clock()
	if err != nil {
		l.failed[operator.Outcome(err)]++
		return
	}
	x.run.lastOK = now
	l.latency.add(now - x.due)
	if l.recent != nil {
		l.recent.add(now - x.due)
	}
}

// finish gives the phones back, and makes way for the next procedure.
func (x *execution) finish() {
	r, l, pool := x.run, x.lane, x.lane.pool
	now := r.net.Loop.Clock()
	r.inFlight--
	if pool.idle.push(x.first); l.paired {
		pool.idle.push(x.second)
	}
	instant := now == x.due
	r.spare.Give(x)
	for pool.waiting.len() > 0 && pool.free() >= pool.waiting.items[0].lane.phones() {
		if a := pool.waiting.pop(); r.plan.Pace == nil || now-a.due <= subscriberTimeout {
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
