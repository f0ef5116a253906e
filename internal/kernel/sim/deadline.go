package sim

import (
	"container/heap"
	"time"
)

// Deadline is a long timer of four octets, for what exists in millions. It is embedded in an item, and
// set and stopped through that item's Deadlines. The zero value is stopped.
type Deadline struct {
	slot int32 // its place in the heap, from 1
}

// Running reports whether the deadline is yet to pass.
func (d Deadline) Running() bool { return d.slot != 0 }

// Deadlines calls one function for each of its items whose deadline passes. That call belongs to the
// ambient activity, if any. Killing the scope stops them all.
type Deadlines[T any] struct {
	scope  *Scope
	expire func(*T)
	heap   deadlineHeap[T]
	timer  Timer // for the earliest
	ring   func()
}

// NewDeadlines returns an empty set. of finds the Deadline in an item, and expire must not block.
func NewDeadlines[T any](s *Scope, of func(*T) *Deadline, expire func(*T)) *Deadlines[T] {
	d := &Deadlines[T]{scope: s, expire: expire, heap: deadlineHeap[T]{of: of}}
	d.ring = d.expireFirst
	s.onKill = append(s.onKill, d.heap.clear)
	return d
}

// Set has an item's deadline pass after delay, in place of any that it had.
func (d *Deadlines[T]) Set(item *T, delay time.Duration) {
	h := &d.heap
	deadline := h.of(item)
	if !deadline.Running() {
		h.entries = append(h.entries, deadlineEntry[T]{item: item})
		deadline.slot = int32(len(h.entries))
	}
	i := int(deadline.slot - 1)
	h.entries[i].when = d.scope.loop.after(delay)
	heap.Fix(h, i)
	d.arm()
}

// Stop takes an item's deadline away, if it has one.
func (d *Deadlines[T]) Stop(item *T) {
	if deadline := d.heap.of(item); deadline.Running() {
		heap.Remove(&d.heap, int(deadline.slot-1))
		d.arm()
	}
}

func (d *Deadlines[T]) arm() {
	if len(d.heap.entries) == 0 {
		d.timer.Stop()
	} else if first := d.heap.entries[0].when; !d.timer.Running() || d.timer.when != first {
		d.scope.StartLong(&d.timer, first-d.scope.loop.now, d.ring)
		d.timer.activity = nil // it stands for many items, whoever set this one
	}
}

func (d *Deadlines[T]) expireFirst() {
	item := d.heap.entries[0].item
	d.Stop(item)
	d.expire(item)
}

type deadlineEntry[T any] struct {
	when time.Duration
	item *T
}

// deadlineHeap is a heap.Interface.
type deadlineHeap[T any] struct {
	entries []deadlineEntry[T]
	of      func(*T) *Deadline
}

func (h *deadlineHeap[T]) Len() int           { return len(h.entries) }
func (h *deadlineHeap[T]) Less(i, j int) bool { return h.entries[i].when < h.entries[j].when }

func (h *deadlineHeap[T]) Swap(i, j int) {
	e := h.entries
	e[i], e[j] = e[j], e[i]
	h.of(e[i].item).slot, h.of(e[j].item).slot = int32(i+1), int32(j+1)
}

func (*deadlineHeap[T]) Push(any) { panic("sim: Set appends by itself, which spares an allocation") }

func (h *deadlineHeap[T]) Pop() any {
	last := len(h.entries) - 1
	h.of(h.entries[last].item).slot = 0
	h.entries[last], h.entries = deadlineEntry[T]{}, h.entries[:last]
	return nil
}

func (h *deadlineHeap[T]) clear() {
	for _, e := range h.entries {
		h.of(e.item).slot = 0
	}
	h.entries = nil
}
