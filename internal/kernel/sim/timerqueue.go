package sim

import (
	"iter"
	"time"
)

// laneBits sizes a queue's memory of its chains: well above the number of durations in common use.
const laneBits = 6

// timerQueue orders timers. Those of one duration come due in the order of their starting, so each joins
// a chain behind the last of its like, and only the heads of the few chains need a heap. Starting and
// stopping a timer then cost the same among ten as among millions.
type timerQueue struct {
	heads []*Timer // a binary heap
	// tails has the end of a chain for each hash of a duration. Any chain that stays in order is sound,
	// so durations that collide cost only speed.
	tails [1 << laneBits]*Timer
}

func (t *Timer) before(u *Timer) bool {
	return t.when < u.when || t.when == u.when && t.sequence < u.sequence
}

func (q *timerQueue) empty() bool { return len(q.heads) == 0 }

// add takes a timer that is later in sequence than all others.
func (q *timerQueue) add(t *Timer, d time.Duration) {
	const golden = 0x9e3779b97f4a7c15 // spreads round numbers
	t.lane = uint8(uint64(d) * golden >> (64 - laneBits))
	tail := q.tails[t.lane]
	q.tails[t.lane] = t
	if tail != nil && tail.when <= t.when {
		tail.next, t.previous = t, tail
		return
	}
	q.heads = append(q.heads, t)
	q.settle(t, len(q.heads)-1)
}

func (q *timerQueue) remove(t *Timer) {
	previous, next := t.previous, t.next
	t.previous, t.next = nil, nil
	if q.tails[t.lane] == t {
		q.tails[t.lane] = previous
	}
	if next != nil {
		next.previous = previous
	}
	switch {
	case previous != nil:
		previous.next = next
	case next != nil:
		q.settle(next, int(t.slot))
	default:
		end := len(q.heads) - 1
		last := q.heads[end]
		q.heads[end], q.heads = nil, q.heads[:end]
		if last != t {
			q.settle(last, int(t.slot))
		}
	}
}

// settle puts a head in the heap's vacant slot i, and moves it up or down to where it belongs.
func (q *timerQueue) settle(t *Timer, i int) {
	heads := q.heads
	move := func(from int) { heads[i], heads[from].slot, i = heads[from], int32(i), from }
	for i > 0 && t.before(heads[(i-1)/2]) {
		move((i - 1) / 2)
	}
	for child := 2*i + 1; child < len(heads); child = 2*i + 1 {
		if child+1 < len(heads) && heads[child+1].before(heads[child]) {
			child++
		}
		if !heads[child].before(t) {
			break
		}
		move(child)
	}
	heads[i], t.slot = t, int32(i)
}

// all visits every timer. The queue must not change meanwhile.
func (q *timerQueue) all() iter.Seq[*Timer] {
	return func(yield func(*Timer) bool) {
		for _, t := range q.heads {
			for ; t != nil; t = t.next {
				if !yield(t) {
					return
				}
			}
		}
	}
}
