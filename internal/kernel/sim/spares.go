package sim

// maxSpares bounds what a burst leaves behind in one Spares.
const maxSpares = 1 << 10

// Spares keeps objects for reuse on one loop, where they are too many or too large to leave to the
// garbage collector. The zero value is empty.
type Spares[T any] struct{ items []*T }

// Take returns an object as it was given, or else a new one.
func (s *Spares[T]) Take() *T {
	last := len(s.items) - 1
	if last < 0 {
		return new(T)
	}
	item := s.items[last]
	s.items[last], s.items = nil, s.items[:last]
	return item
}

// Give takes an object to which nothing else refers any more.
func (s *Spares[T]) Give(item *T) {
	if len(s.items) < maxSpares {
		s.items = append(s.items, item)
	}
}
