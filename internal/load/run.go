package load

import (
	"cmp"
	"errors"
	"time"

	"coresim/internal/network"
	"coresim/internal/sim"
)

const (
	// How many procedures may be in flight, unless the plan says. Each holds a coroutine.
	closedWindow = 64
	openVirtual  = 1_000_000
	openWall     = 100_000

	// burst is how many overdue procedures start before the loop gets to look at its sockets.
	burst = 256
	// pause keeps the virtual clock moving in a closed loop whose procedures fail in no time.
	pause = time.Millisecond
)

// skipped is the result of a procedure that was due and never started.
const skipped = "skipped"

// Phase is how far a run has come.
type Phase string

// The phases, in order.
const (
	Preparing Phase = "preparing"
	Running   Phase = "running"
	Draining  Phase = "draining" // nothing more is offered
	Ended     Phase = "ended"
)

// Run is a plan that is being carried out. It belongs to the loop.
type Run struct {
	// OnStart, if set, is called when the phones are attached and before anything is counted.
	OnStart func() error
	// Series, if set, gets a row for each interval.
	Series *Series

	net      *network.Network
	plan     Plan
	scope    *sim.Scope
	activity *sim.Activity
	lanes    []*lane
	meters   []*meter
	weights  float64
	limit    int // of inFlight

	phase    Phase
	stopped  bool
	settled  bool // all that it set off has ended too
	failure  error
	arrivals arrivals
	timer    sim.Timer // for the next arrivals
	deadline sim.Timer
	wake     func()     // offer, bound once
	drained  sim.Waiter // for the run's own procedure
	watchers []*sim.Waiter
	spare    []*flight

	prepared, started, inFlight int
	began, offered, lastOK, end time.Duration
	behindSince                 time.Duration // 0 while no arrival is overdue
}

// lane is one procedure of the mix.
type lane struct {
	*Procedure
	weight, credit float64
	pool           *pool

	started, waited uint64
	failed          map[string]uint64
	latency         histogram  // of those that succeeded
	recent          *histogram // the same since the last row of a series
}

// flight is one procedure under way.
type flight struct {
	run *Run
	arrival
	first, second member
	procedure     func() // fly, bound once for all the times that the flight is reused
}

// New picks the subscribers and the cells for a plan, or says what the network lacks.
func New(n *network.Network, plan Plan) (*Run, error) {
	if err := plan.Check(); err != nil {
		return nil, err
	}
	r := &Run{net: n, plan: plan, scope: n.Loop.NewScope("load"), weights: plan.Mix.total(), phase: Preparing}
	switch r.wake = r.offer; {
	case plan.Pace == nil:
		r.limit = cmp.Or(plan.InFlight, closedWindow)
	case n.Loop.Wall():
		r.limit = cmp.Or(plan.InFlight, openWall)
	default:
		r.limit = cmp.Or(plan.InFlight, openVirtual)
	}
	r.arrivals.gap = n.Loop.Rand().ExpFloat64
	if plan.Even {
		r.arrivals.gap = func() float64 { return 1 }
	}
	for _, share := range plan.Mix {
		r.lanes = append(r.lanes, &lane{Procedure: share.Procedure, weight: share.Weight, failed: map[string]uint64{}})
	}
	return r, r.populate()
}

// Start sets the run going, in an activity of its own, so that no command waits for it by chance.
func (r *Run) Start() {
	r.activity = r.net.Loop.NewActivity()
	r.net.Loop.Within(r.activity, func() { r.scope.Go(r.conduct) })
}

func (r *Run) conduct() {
	defer func() {
		for _, m := range r.meters {
			m.read()
		}
		r.phase, r.end = Ended, r.net.Loop.Now()
		r.Series.finish()
		r.activity.Finish(r.notify)
	}()
	if r.failure = r.prepare(); r.failure == nil && r.OnStart != nil {
		r.failure = r.OnStart()
	}
	r.began = r.net.Loop.Now()
	if r.offered, r.lastOK = r.began, r.began; r.failure != nil || r.stopped {
		return
	}
	r.phase = Running
	r.startMeters()
	r.Series.begin(r)
	r.notify()
	if r.plan.Duration > 0 {
		r.scope.Start(&r.deadline, r.plan.Duration, r.expire)
	}
	if r.plan.Pace != nil {
		r.arrivals.set(*r.plan.Pace, r.began, 0)
	}
	r.offer()
	r.scope.Wait(&r.drained)
}

// offer starts the procedures that are due.
func (r *Run) offer() {
	now := r.net.Loop.Now()
	if r.plan.Pace == nil {
		for r.phase == Running && r.inFlight < r.limit {
			r.arrive(now)
		}
		return
	}
	for n := 0; r.phase == Running; n++ {
		switch next := r.arrivals.next; {
		case r.plan.Duration > 0 && next-r.began >= r.plan.Duration:
			if !r.deadline.Running() {
				r.drain(r.began + r.plan.Duration)
			}
			return
		case next > now:
			if r.behindSince = 0; next != never {
				r.scope.Start(&r.timer, next-now, r.wake)
			}
			return
		case n == burst:
			r.behindSince = cmp.Or(r.behindSince, now)
			r.scope.Start(&r.timer, 0, r.wake)
			return
		default:
			r.arrivals.advance()
			r.arrive(next)
		}
	}
}

// expire ends the offer at its duration. An open loop that has fallen behind first starts what it owes.
func (r *Run) expire() {
	if r.plan.Pace == nil {
		r.drain(r.net.Loop.Now())
	} else {
		r.offer()
	}
}

func (r *Run) arrive(due time.Duration) {
	l := r.nextLane()
	l.started++
	switch r.started++; {
	case r.inFlight == r.limit:
		l.failed[skipped]++
	case l.pool.waiting.len() > 0 || l.pool.free() < l.phones():
		r.inFlight++
		l.waited++
		l.pool.waiting.push(arrival{l, due})
	default:
		r.inFlight++
		r.launch(arrival{l, due})
	}
	if r.started == r.plan.Count {
		r.drain(due)
	}
}

// nextLane takes the lanes in turn by their weights, so that the counts are exact and evenly spread.
func (r *Run) nextLane() *lane {
	best := r.lanes[0]
	for _, l := range r.lanes {
		if l.credit += l.weight; l.weight > 0 && (l.credit > best.credit || best.weight == 0) {
			best = l
		}
	}
	best.credit -= r.weights
	return best
}

func (r *Run) launch(a arrival) {
	var f *flight
	if n := len(r.spare); n > 0 {
		f, r.spare = r.spare[n-1], r.spare[:n-1]
	} else {
		f = &flight{run: r}
		f.procedure = f.fly
	}
	if f.arrival, f.first = a, a.lane.pool.take(); a.lane.paired {
		f.second = a.lane.pool.take()
	}
	if r.plan.Pace == nil {
		f.due = r.net.Loop.Clock() // a closed loop has no intended start
	}
	r.scope.Go(f.procedure)
}

var errUnfinished = errors.New("the procedure did not run to its end")

func (f *flight) fly() {
	err := errUnfinished
	defer func() { f.land(err) }()
	err = f.lane.run(f)
}

func (f *flight) land(err error) {
	r, l, pool := f.run, f.lane, f.lane.pool
	now := r.net.Loop.Clock()
	if err != nil {
		l.failed[network.Outcome(err)]++
	} else {
		r.lastOK = now
		l.latency.add(now - f.due)
		if l.recent != nil {
			l.recent.add(now - f.due)
		}
	}
	r.inFlight--
	if pool.idle.push(f.first); l.paired {
		pool.idle.push(f.second)
	}
	instant := now == f.due
	r.spare = append(r.spare, f)
	for pool.waiting.len() > 0 && pool.free() >= pool.waiting.items[0].lane.phones() {
		r.launch(pool.waiting.pop())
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

// drain offers nothing more.
func (r *Run) drain(at time.Duration) {
	r.phase, r.offered = Draining, at
	r.timer.Stop()
	r.deadline.Stop()
	if r.inFlight == 0 {
		r.drained.Wake()
	}
}

// Stop starts no more procedures. The run ends when those under way have.
func (r *Run) Stop() {
	r.stopped = true
	for _, l := range r.lanes {
		for l.pool != nil && l.pool.waiting.len() > 0 {
			l.pool.waiting.pop().lane.failed[skipped]++
			r.inFlight--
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
	if r.phase == Preparing {
		r.await(s)
	}
}

// AwaitEnd blocks a procedure until the run has ended, with all that it set off.
func (r *Run) AwaitEnd(s *sim.Scope) {
	for !r.settled {
		r.await(s)
	}
}

func (r *Run) await(s *sim.Scope) {
	w := new(sim.Waiter)
	r.watchers = append(r.watchers, w)
	s.Wait(w)
}

func (r *Run) notify() {
	r.settled = r.phase == Ended
	for _, w := range r.watchers {
		w.Wake()
	}
	r.watchers = nil
}

// Started returns how many procedures have been due.
func (r *Run) Started() int { return r.started }
