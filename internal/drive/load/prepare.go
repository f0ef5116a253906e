package load

import (
	"cmp"
	"fmt"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
)

// preparing is how many phones attach at a time before a run: few enough for any node's queue.
const preparing = 16

// prepare attaches the phones that the procedures need attached. Those that fail are left out.
func (r *Run) prepare() error {
	for _, l := range r.lanes {
		if l.pool == nil || l.pool.attachTo == [len(ran.Domains)]bool{} {
			continue
		}
		if err := r.attachAll(l.pool); l.pool.free() < l.phones() && !r.stopped {
			return fmt.Errorf("%w; so no phones could be attached for %s", err, l.Name)
		}
	}
	r.eachPair(func(x *execution) {
		if !r.stopped {
			_ = dial(x) // the first handover tries again
		}
	})
	return nil
}

// attachAll returns the first failure.
func (r *Run) attachAll(p *pool) (failure error) {
	failed := 0
	r.inParallel(preparing, func() {
		// When every one of the first few has failed, the rest would too.
		for p.fresh > 0 && !r.stopped && (failed < 4*preparing || p.idle.len() > 0) {
			m := p.take()
			if err := m.attach(p); err != nil {
				failed, failure = failed+1, cmp.Or(failure, err)
			} else {
				p.idle.push(m)
				r.prepared++
			}
			r.letClockAdvance()
		}
	})
	p.unused, p.fresh = nil, 0
	return failure
}

func (m member) attach(p *pool) error {
	for _, d := range ran.Domains {
		if cell := m.place(); p.attachTo[d] && (!m.Attached(d) || cell != m.Cell()) {
			if err := m.SwitchOn(d, cell); err != nil {
				m.SwitchOff(d) // or it would try again during the run
				return err
			}
		}
	}
	return nil
}

// letClockAdvance is for the wall clock, which stands still while procedures follow each other without a wait.
func (r *Run) letClockAdvance() {
	if r.net.Loop.Wall() {
		r.scope.Sleep(1)
	}
}

// inParallel runs so many procedures, and waits for them all.
func (r *Run) inParallel(count int, fn func()) {
	var all sim.Waiter
	left := count
	for range count {
		r.scope.Go(func() {
			defer func() {
				if left--; left == 0 {
					all.Wake()
				}
			}()
			fn()
		})
	}
	r.scope.Wait(&all)
}
