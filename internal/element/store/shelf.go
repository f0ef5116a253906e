package store

import (
	"reflect"
	"slices"
)

// maxIdleRows is the most room for rows that a shelf keeps after a burst.
const maxIdleRows = 4096

// Shelf keeps things of one kind on a Disk, as a row each. A nil Shelf keeps nothing.
type Shelf[T comparable, Row any] struct {
	disk   *Disk
	layout Layout
	rowOf  func(T) (Row, bool)
	saved  []T
	listed map[T]struct{}
	rows   []Row // of the last group, which has been written before the next is collected
}

// OpenShelf hands restore each row of a table, which is made if it is new. node names the owner of the rows, or is
// empty. Layout says what a Row must be.
//
// rowOf is called on the loop some time after Save. It returns a thing's row, which must share nothing that may
// change, and whether there is to be one; if not, the key is enough.
func OpenShelf[T comparable, Row any](d *Disk, table, node string, rowOf func(T) (Row, bool), restore func(*Row) error) (*Shelf[T, Row], error) {
	s := &Shelf[T, Row]{disk: d, layout: Layout{table, node, reflect.TypeFor[Row]()}, rowOf: rowOf, listed: map[T]struct{}{}}
	return s, d.Read(&s.layout, func(row any) error { return restore(row.(*Row)) })
}

// Save says that a thing is new, has changed or is gone. It must come before the answer that tells of that.
func (s *Shelf[T, Row]) Save(thing T) {
	if s == nil {
		return
	}
	if _, listed := s.listed[thing]; listed {
		return
	}
	if len(s.saved) == 0 {
		s.disk.enlist(s.collect)
	}
	s.saved, s.listed[thing] = append(s.saved, thing), struct{}{}
}

func (s *Shelf[T, Row]) collect(changes []Change) []Change {
	rows := slices.Grow(s.rows[:0], len(s.saved))[:len(s.saved)]
	for i, thing := range s.saved {
		var stays bool
		rows[i], stays = s.rowOf(thing)
		changes = append(changes, Change{&s.layout, &rows[i], !stays})
		delete(s.listed, thing)
	}
	clear(s.saved)
	if s.saved = s.saved[:0]; len(rows) <= maxIdleRows {
		s.rows = rows
	}
	return changes
}

// Shelved returns a Table that saves its records on a shelf.
func Shelved[K comparable, V, Row any](table Table[K, V], shelf *Shelf[*V, Row]) Table[K, V] {
	return shelved[K, V]{table, shelf.Save}
}

type shelved[K comparable, V any] struct {
	Table[K, V]
	save func(*V)
}

func (t shelved[K, V]) Save(record *V) { t.save(record) }
