package overload

import (
	"fmt"
	"math"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/m3ua"
	"coresim/topology"
)

// severe is the congestion level of a node that sheds even its highest class.
const severe m3ua.CongestionLevel = 3

// On each report of severe congestion the sources cut their rate, and then let it grow again.
const (
	cutTo        = 0.7
	doublingTime = 2 * time.Second
	reportLife   = 10 * time.Second // without another report
	burstTime    = 100 * time.Millisecond
	leastRate    = 0.5 // a second
)

var errThrottled = fmt.Errorf("%w: the HLR has asked for less traffic", ErrCongestion)

// pace is the rate of registrations to one HLR.
type pace struct {
	reported time.Duration
	rate     float64 // at that time; 0 while it is only being measured
	passed   int     // since then
	next     time.Duration
	heldBack uint64
}

// Throttle paces the registrations that the switches of one process send to HLRs that report congestion
// (TS 29.002, 5.1.3).
type Throttle struct {
	loop   *sim.Loop
	events *event.Stream
	hlrOf  func(topology.IMSI) *topology.Node
	paces  map[*topology.Node]*pace
}

// NewThrottle returns a throttle that holds nothing back yet.
func NewThrottle(loop *sim.Loop, events *event.Stream, hlrOf func(topology.IMSI) *topology.Node) *Throttle {
	return &Throttle{loop, events, hlrOf, map[*topology.Node]*pace{}}
}

// HeldBack returns how many registrations have been kept from a node.
func (t *Throttle) HeldBack(n *topology.Node) uint64 {
	if r := t.paces[n]; r != nil {
		return r.heldBack
	}
	return 0
}

// Congested takes SCON about a node. Level 0 is that of a network that has no levels.
func (t *Throttle) Congested(n *topology.Node, level m3ua.CongestionLevel) {
	if level != 0 && level < severe {
		return
	}
	r, now := t.paces[n], t.loop.Now()
	if r == nil {
		t.paces[n] = &pace{reported: now}
		return
	}
	switch since := now - r.reported; {
	case since < alarmGap/2:
		return
	case since > reportLife || r.passed == 0 && r.rate == 0:
		r.rate = 0
	default:
		rate := max(leastRate, cutTo*float64(r.passed)/since.Seconds())
		if r.rate == 0 {
			t.events.Notef(n.Name, event.Overload, "SCON from %s: the switches let only %.0f registrations a second through to it, for now", n.Name, rate)
		}
		r.rate = rate
	}
	r.reported, r.passed = now, 0
}

// MayRegister returns an ErrCongestion if a subscriber's registration is to be kept from its HLR for now.
func (t *Throttle) MayRegister(imsi topology.IMSI) error {
	if len(t.paces) == 0 {
		return nil
	}
	r, now := t.paces[t.hlrOf(imsi)], t.loop.Now()
	if r == nil {
		return nil
	}
	if since := now - r.reported; r.rate > 0 && since <= reportLife {
		if now < r.next {
			r.heldBack++
			return errThrottled
		}
		rate := r.rate * math.Exp2(since.Seconds()/doublingTime.Seconds())
		gap := time.Duration(float64(time.Second) / rate)
		r.next = max(r.next, now-max(burstTime, gap)) + gap
	}
	r.passed++
	return nil
}
