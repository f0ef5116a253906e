package trunk

import (
	"fmt"
	"math"
	"time"

	"coresim/internal/element/overload"
	"coresim/internal/stack/isup"
	"coresim/stack/mtp"
	"coresim/topology"
)

// congestionHold is how long a switch spares another after that has last said that it is congested.
const congestionHold = 5 * time.Second

// route is what a switch knows of the way to another.
type route struct {
	next    int  // circuits go round, so that a late message does not meet the next call
	started bool // its listed circuits have been reset since the process began

	congestion int
	until      time.Duration
	offered    int // calls, while it is congested
}

func (s *Switch) routeTo(peer *topology.Node) *route {
	if s.routes[peer] == nil {
		s.routes[peer] = new(route)
	}
	return s.routes[peer]
}

// controls reports whether this end wins a dual seizure: the higher point code has the even circuits (Q.764, 2.9.1.4).
func (s *Switch) controls(at place) bool { return (s.base.Node.PC >= at.pc) == (at.cic%2 == 0) }

// choose returns an idle circuit to a peer, or nil. Those that this end controls come first, so the two ends
// can meet only once half are busy (Q.764, 2.9.1.3).
func (s *Switch) choose(peer *topology.Node) *slot {
	listed, r := s.listed(peer), s.routeTo(peer)
	count := len(listed)
	if listed == nil {
		// The spare bits come into use only under a load that would crowd the usual codes.
		if count = int(isup.MaxCIC(s.variant())); len(s.slots) > count/2 {
			count = math.MaxUint16
		}
	}
	for _, controlled := range [...]bool{true, false} {
		for range count {
			r.next %= count
			at := place{peer.PC, isup.CIC(r.next + 1)}
			if listed != nil {
				at.cic = isup.CIC(listed[r.next])
			}
			r.next++
			if s.controls(at) == controlled && s.slots[at] == nil && (peer != s.base.Node || s.slots[place{at.pc, at.cic ^ 1}] == nil) {
				return &slot{place: at}
			}
		}
	}
	return nil
}

// congestion returns the level that the switch gives in each release: 1 while it sheds calls, and 2 while it
// sheds more important work too (Q.764, 2.11; TS 29.002, 5.1.1).
func (s *Switch) congestion() int { return min(s.base.Overload.Excess(topology.ClassCalls), 2) }

func (s *Switch) hearCongestion(from mtp.PointCode, level int) {
	if level == 0 {
		return
	}
	if peer := s.peerAt(from); peer != nil && peer != s.base.Node {
		r := s.routeTo(peer)
		r.congestion, r.until = min(level, 2), s.base.Loop.Now()+congestionHold
	}
}

func (s *Switch) congestionAt(peer *topology.Node) int {
	if r := s.routeTo(peer); s.base.Loop.Now() < r.until {
		return r.congestion
	}
	return 0
}

// spare turns away one call in two to a congested switch, or at level 2 three in four. Handovers and callers with
// priority pass.
func (s *Switch) spare(c *Circuit) error {
	level, r := s.congestionAt(c.Peer), s.routeTo(c.Peer)
	if level == 0 || c.Handover || c.Category == isup.CategoryPriority {
		return nil
	}
	if r.offered++; r.offered%(2*level) == 0 {
		return nil
	}
	return fmt.Errorf("%w: %s has asked for fewer calls", overload.ErrCongestion, c.Peer.Name)
}
