package load

import (
	"errors"
	"time"

	"coresim/internal/kernel/sim"
)

// Stop starts no more procedures. The run ends when those under way have.
func (r *Run) Stop() {
	r.stopped = true
	for _, l := range r.lanes {
		for l.pool != nil && l.pool.waiting.len() > 0 {
			r.skip(l.pool.waiting.pop())
		}
	}
	if r.phase == Running {
		r.drain(r.net.Loop.Now())
	}
}

// SetRate goes from the present rate to another, at once or over a ramp.
func (r *Run) SetRate(rate float64, ramp time.Duration) error {
	pace := Pace{Rate: rate}
	if ramp != 0 {
		pace = Pace{Rate: r.Rate(), Target: rate, Ramp: ramp}
	}
	switch err := pace.Check(); {
	case err != nil:
		return err
	case r.phase != Running:
		return errors.New("the load is " + string(r.phase) + ", not running")
	}
	r.net.Loop.Within(r.activity, func() {
		if r.plan.Pace == nil && r.plan.InFlight == 0 {
			r.limit = openWall
		}
		r.plan.Pace = &pace
		r.timer.Stop()
		r.arrivals.set(pace, r.net.Loop.Now(), r.arrivals.gap())
		r.offer()
	})
	return nil
}

// Rate returns how many procedures a second are being offered; 0 in a closed loop.
func (r *Run) Rate() float64 {
	if r.phase != Running {
		return 0
	}
	return r.arrivals.pace.at(r.net.Loop.Now() - r.arrivals.since)
}

// Phase returns how far the run has come.
func (r *Run) Phase() Phase { return r.phase }

// Err returns why a run that has ended never began.
func (r *Run) Err() error { return r.failure }

// Endless reports whether the run goes on until it is stopped.
func (r *Run) Endless() bool {
	stalls := r.phase == Running && r.plan.Pace != nil && r.plan.Pace.final() == 0
	return !r.stopped && r.plan.Duration == 0 && (r.plan.Count == 0 || stalls)
}

// AwaitStart blocks a procedure until the phones are attached.
func (r *Run) AwaitStart(s *sim.Scope) {
	s.Until(&r.changed, sim.Forever, func() bool { return r.phase != Preparing })
}

// AwaitEnd blocks a procedure until the run has ended, with all that it set off.
func (r *Run) AwaitEnd(s *sim.Scope) {
	s.Until(&r.changed, sim.Forever, func() bool { return r.phase == Ended })
}

// Started returns how many procedures have been due.
func (r *Run) Started() int { return r.started }

// InBackground reports whether the step that is running is the run's own, unless the run is so short that it
// can be followed message by message.
func (r *Run) InBackground() bool {
	const few = 10
	return r.activity != nil && r.net.Loop.Activity() == r.activity && (r.plan.Count == 0 || r.plan.Count > few)
}

// Lag returns how far an open loop has fallen behind its arrivals, and stayed behind.
func (r *Run) Lag() time.Duration {
	if r.behindSince == 0 || r.phase != Running {
		return 0
	}
	return r.net.Loop.Now() - max(r.behindSince, r.arrivals.next)
}
