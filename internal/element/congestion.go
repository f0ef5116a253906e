package element

import (
	"fmt"
	"math"
	"strings"
	"time"

	"coresim/internal/kernel/event"
	"coresim/stack/dialogue"
	"coresim/stack/m3ua"
	"coresim/topology"
)

// ErrCongestion says that work was turned away because of overload.
var ErrCongestion = fmt.Errorf("%w: congestion", dialogue.ErrRefused)

// Overloaded is an ErrCongestion from a node's own Gate. It is put into words only when somebody asks.
type Overloaded struct {
	node     *topology.Node
	class    topology.Class
	unranked bool
	backlog  time.Duration
	behind   bool // the backlog is the process's
}

func (o *Overloaded) Error() string {
	what, why := o.class.String(), "of work in its queue"
	if o.unranked {
		what = "every class alike"
	}
	if o.behind {
		why = "of work that the process is behind with"
	}
	return fmt.Sprintf("%v: %s sheds %s, with %v %s", ErrCongestion, o.node.Name, what, o.backlog.Round(time.Millisecond), why)
}

func (*Overloaded) Unwrap() error { return ErrCongestion }

// Why returns the reason in an ErrCongestion.
func Why(err error) string { return strings.TrimPrefix(err.Error(), ErrCongestion.Error()+": ") }

// Severe is the congestion level of a node that sheds even its highest class.
const Severe m3ua.CongestionLevel = 3

// On each report of severe congestion the sources cut their rate, and then let it grow again.
const (
	cutTo         = 0.7
	doublingTime  = 2 * time.Second
	restraintLife = 10 * time.Second // without another report
	burstTime     = 100 * time.Millisecond
	leastRate     = 0.5 // a second
)

var errRestrained = fmt.Errorf("%w: the HLR has asked for less traffic", ErrCongestion)

// restraint paces the registrations that the simulated switches send to one HLR.
type restraint struct {
	reported time.Duration
	rate     float64 // at that time; 0 while it is only being measured
	passed   int     // since then
	next     time.Duration
	heldBack uint64
}

type restraints map[*topology.Node]*restraint

func (all restraints) heldBack(n *topology.Node) uint64 {
	if r := all[n]; r != nil {
		return r.heldBack
	}
	return 0
}

// Restrain takes a report that a node is severely congested.
func (w *World) Restrain(n *topology.Node) {
	if w.restraints == nil {
		w.restraints = restraints{}
	}
	r, now := w.restraints[n], w.Loop.Now()
	if r == nil {
		w.restraints[n] = &restraint{reported: now}
		return
	}
	switch since := now - r.reported; {
	case since < alarmGap/2:
		return
	case since > restraintLife || r.passed == 0 && r.rate == 0:
		r.rate = 0
	default:
		rate := max(leastRate, cutTo*float64(r.passed)/since.Seconds())
		if r.rate == 0 {
			w.Events.Notef(n.Name, event.Overload, "SCON from %s: the switches let only %.0f registrations a second through to it, for now", n.Name, rate)
		}
		r.rate = rate
	}
	r.reported, r.passed = now, 0
}

// MayRegister returns an ErrCongestion if a subscriber's registration is to be kept from its HLR for now.
func (w *World) MayRegister(imsi topology.IMSI) error {
	if w.restraints == nil {
		return nil
	}
	who, known := w.Directory.ByIMSI(imsi)
	if !known || w.restraints[who.Range.HLR] == nil {
		return nil
	}
	r, now := w.restraints[who.Range.HLR], w.Loop.Now()
	if since := now - r.reported; r.rate > 0 && since <= restraintLife {
		if now < r.next {
			r.heldBack++
			return errRestrained
		}
		rate := r.rate * math.Exp2(since.Seconds()/doublingTime.Seconds())
		gap := time.Duration(float64(time.Second) / rate)
		r.next = max(r.next, now-max(burstTime, gap)) + gap
	}
	r.passed++
	return nil
}

func (w *World) lag() time.Duration {
	if w.Lag == nil {
		return 0
	}
	return w.Lag()
}
