package load

import (
	"cmp"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/network"
	"coresim/topology"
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
	claimed  map[*topology.Range]int // how many of each entry's first members are the run's
	meters   []*meter
	weights  float64
	limit    int // of inFlight

	phase    Phase
	stopped  bool
	failure  error
	arrivals arrivals
	timer    sim.Timer // for the next arrivals
	deadline sim.Timer
	wake     func()        // offer, bound once
	drained  sim.Waiter    // for the run's own procedure
	changed  sim.Condition // for those who wait for a phase
	spare    sim.Spares[execution]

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
	r.net.Air.ActivityOf = r.activityOf
	r.net.Loop.Within(r.activity, func() { r.scope.Go(r.execute) })
}

// activityOf makes the retries of the run's phones a part of it.
func (r *Run) activityOf(who topology.Subscriber) *sim.Activity {
	if who.Offset < r.claimed[who.Range] {
		return r.activity
	}
	return nil
}

func (r *Run) execute() {
	defer r.activity.Finish(r.conclude)
	if r.failure = r.prepare(); r.failure == nil && r.OnStart != nil {
		r.failure = r.OnStart()
	}
	r.began = r.net.Loop.Now()
	if r.offered, r.lastOK = r.began, r.began; r.failure == nil && !r.stopped {
		r.measure()
	}
	r.eachPair(hangUp)
	r.net.Air.ActivityOf = nil
}

// measure is the run proper.
func (r *Run) measure() {
	r.phase = Running
	r.startMeters()
	r.Series.begin(r)
	r.changed.Broadcast()
	if r.plan.Duration > 0 {
		r.scope.Start(&r.deadline, r.plan.Duration, r.expire)
	}
	if r.plan.Pace != nil {
		r.arrivals.set(*r.plan.Pace, r.began, 0)
	}
	r.offer()
	r.scope.Wait(&r.drained)
	r.Series.finish()
}

// conclude ends the run, when all that its procedures set off has ended too.
func (r *Run) conclude() {
	for _, m := range r.meters {
		m.read()
	}
	r.phase, r.end = Ended, r.net.Loop.Now()
	r.changed.Broadcast()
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

// drain offers nothing more.
func (r *Run) drain(at time.Duration) {
	r.phase, r.offered = Draining, at
	r.timer.Stop()
	r.deadline.Stop()
	r.readUtilisation()
	if r.inFlight == 0 {
		r.drained.Wake()
	}
}
