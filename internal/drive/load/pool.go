package load

import (
	"time"

	"coresim/internal/ran"
	"coresim/internal/ran/mobile"
	"coresim/topology"
)

// cohort is subscribers who have service in the same cells.
type cohort struct {
	cells []*topology.Cell
	turn  int // spreads them over the cells
}

// member is a phone that a run uses.
type member struct {
	*mobile.Phone
	cohort *cohort
}

// span is a part of a range.
type span struct {
	entry    *topology.Range
	from, to int
	cohort   *cohort
}

// pool lends phones to procedures, each to one at a time. A phone is not made until it is first lent.
type pool struct {
	air     *mobile.Air
	unused  []span
	fresh   int // how many they hold
	idle    queue[member]
	waiting queue[arrival] // for phones

	attachTo [len(ran.Domains)]bool // before the run starts
	shared   bool                   // by all lanes
}

// arrival is a procedure that is due.
type arrival struct {
	lane *lane
	due  time.Duration
}

func (p *pool) free() int { return p.fresh + p.idle.len() }

// take returns the phone that has rested longest.
func (p *pool) take() member {
	if p.fresh == 0 {
		return p.idle.pop()
	}
	s := &p.unused[0]
	m := member{p.air.Phone(s.entry.At(s.from)), s.cohort}
	p.fresh--
	if s.from++; s.from == s.to {
		p.unused = p.unused[1:]
	}
	return m
}

// queue is first in, first out. As it moves along its array, append gives it a new one.
type queue[T any] struct{ items []T }

func (q *queue[T]) len() int    { return len(q.items) }
func (q *queue[T]) push(item T) { q.items = append(q.items, item) }

func (q *queue[T]) pop() T {
	item := q.items[0]
	q.items = q.items[1:]
	return item
}
