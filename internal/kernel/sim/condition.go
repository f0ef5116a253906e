package sim

import (
	"slices"
	"time"
)

// Forever is the limit of a wait that only its condition ends.
const Forever time.Duration = -1

// Condition is where any number of procedures wait for some state to change. The zero value is ready.
type Condition struct{ waiters []*Waiter }

// Broadcast has every waiting procedure look at the state again, after the present step.
func (c *Condition) Broadcast() {
	for _, w := range c.waiters {
		w.Wake()
	}
	c.waiters = nil
}

// Until blocks the calling procedure until holds reports true or the limit has passed, on a short timer,
// and returns what holds last said. Whoever changes what holds looks at must call Broadcast.
func (s *Scope) Until(c *Condition, limit time.Duration, holds func() bool) bool {
	deadline := s.loop.Now() + limit
	for !holds() {
		left := deadline - s.loop.Now()
		if limit != Forever && left <= 0 {
			return false
		}
		w := new(Waiter)
		c.waiters = append(c.waiters, w)
		if limit == Forever {
			s.Wait(w)
		} else if !s.WaitFor(w, left) {
			c.waiters = slices.DeleteFunc(c.waiters, func(other *Waiter) bool { return other == w })
		}
	}
	return true
}

// Park is Until for a wait that may outlast all activity, as one for the end of a call does. Leaks
// passes over the procedure meanwhile.
func (s *Scope) Park(c *Condition, holds func() bool) {
	p := s.loop.current()
	p.parked = true
	defer func() { p.parked = false }()
	s.Until(c, Forever, holds)
}
