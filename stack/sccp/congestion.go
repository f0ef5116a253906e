package sccp

import (
	"time"

	"coresim/stack/mtp"
)

// Traffic to a congested point code is limited in steps (Q.714, 5.2.4): a level for each importance
// of message, and sublevels that bar a part of the messages of just that importance.
const (
	levels, sublevels = 8, 4

	attackTime = 300 * time.Millisecond // Ta: further news of congestion is ignored this long
	decayTime  = time.Second            // Td: this long without news lifts one step
)

// restriction is how far the traffic to one point code is limited.
type restriction struct {
	steps  int
	raised time.Duration
	turn   int // which of the messages on the edge is next
}

func (r *restriction) stepsAt(now time.Duration) int {
	return max(0, r.steps-int((now-r.raised)/decayTime))
}

// Congested notes that the way to a point code is congested (MTP-STATUS; SCON in M3UA).
func (e *Endpoint) Congested(pc mtp.PointCode) {
	now := e.cfg.Scope.Loop().Now()
	switch r := e.restricted[pc]; {
	case pc > e.variant.MaxPointCode(), r == nil && len(e.restricted) >= maxPointCodes:
	case r == nil:
		e.restricted[pc] = &restriction{steps: 1, raised: now}
	case now-r.raised >= attackTime:
		r.steps, r.raised = min(r.stepsAt(now)+1, levels*sublevels), now
	}
}

// restricts reports whether a message for pc is to be given up.
func (e *Endpoint) restricts(pc mtp.PointCode, t Type) bool {
	r := e.restricted[pc]
	if r == nil {
		return false
	}
	steps := r.stepsAt(e.cfg.Scope.Loop().Now())
	if steps == 0 {
		delete(e.restricted, pc)
	}
	if level := steps / sublevels; t.importance() != level {
		return t.importance() < level
	}
	r.turn = (r.turn + 1) % sublevels
	return r.turn < steps%sublevels
}

// importance returns the default for a message that is routed by address (Q.714, 2.6.2).
func (t Type) importance() int {
	switch {
	case t == CR:
		return 2
	case t.IsService():
		return 3
	}
	return 4
}
