package sim

// fifo is a queue of tasks in a ring whose size is a power of two.
type fifo struct {
	ring        []task
	head, count int
}

func (q *fifo) len() int { return q.count }

func (q *fifo) push(t task) {
	if q.count == len(q.ring) {
		grown := make([]task, max(64, 2*len(q.ring)))
		n := copy(grown, q.ring[q.head:])
		copy(grown[n:], q.ring[:q.head])
		q.ring, q.head = grown, 0
	}
	q.ring[(q.head+q.count)&(len(q.ring)-1)] = t
	q.count++
}

func (q *fifo) pop() task {
	t := q.ring[q.head]
	q.ring[q.head] = task{}
	q.head = (q.head + 1) & (len(q.ring) - 1)
	q.count--
	return t
}
