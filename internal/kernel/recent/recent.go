// Package recent has a map of bounded size for following traffic that may never say when it is done.
package recent

import "slices"

// Map keeps what was used lately and forgets the rest. It holds two generations, and drops the
// older one whenever the younger has taken in its budget.
type Map[K comparable, V any] struct {
	young, old    map[K]entry[V]
	spent, budget int
}

type entry[V any] struct {
	value V
	cost  int
}

// New returns a Map that keeps an entry at least until others that cost the budget have been used
// after it, and that never holds much more than twice the budget.
func New[K comparable, V any](budget int) *Map[K, V] {
	return &Map[K, V]{young: map[K]entry[V]{}, budget: budget}
}

// Get returns the value of a key, and counts as a use.
func (m *Map[K, V]) Get(key K) (V, bool) {
	e, ok := m.young[key]
	if !ok {
		if e, ok = m.old[key]; ok {
			m.Put(key, e.value, e.cost)
		}
	}
	return e.value, ok
}

// Put sets the value of a key. Its cost is in the budget's unit, and at least 1.
func (m *Map[K, V]) Put(key K, value V, cost int) {
	m.Delete(key)
	if m.spent >= m.budget {
		m.young, m.old, m.spent = map[K]entry[V]{}, m.young, 0
	}
	m.young[key] = entry[V]{value, cost}
	m.spent += cost
}

// Delete forgets a key.
func (m *Map[K, V]) Delete(key K) {
	m.spent -= m.young[key].cost
	delete(m.young, key)
	delete(m.old, key)
}

// Len returns the number of entries.
func (m *Map[K, V]) Len() int { return len(m.young) + len(m.old) }

// Append appends to a list, which at its limit loses its oldest item.
func Append[T any](list []T, item T, limit int) []T {
	if len(list) == limit {
		list = slices.Delete(list, 0, 1)
	}
	return append(list, item)
}
