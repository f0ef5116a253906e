// Package store is what a real node keeps on disk, so that it outlasts a failure and a restart. A node is handed
// its store when it is made. The tables hold everything in memory. What is to outlast the process as well is saved
// on a Shelf, which leads through the Disk to the state file.
package store

import (
	"iter"
	"maps"

	"coresim/internal/kernel/paged"
	"coresim/topology"
)

// Table holds a node's records of one kind.
type Table[K comparable, V any] interface {
	// Get returns the record under a key, or nil.
	Get(key K) *V
	// Add keeps a copy of a new record, and returns that.
	Add(key K, record V) *V
	// Save says that the node has changed a record in place. In memory that is all it takes.
	Save(record *V)
	// All visits the records, in no fixed order.
	All() iter.Seq[*V]
	// Rekey files each record under the key that keyOf returns for it, or drops it. Records stay where they are in memory.
	Rekey(keyOf func(*V) (key K, stays bool))
}

// Spool is a Table whose records go again, and are not saved whole.
type Spool[K comparable, V any] interface {
	Get(key K) *V
	Add(key K, record V) *V
	All() iter.Seq[*V]
	Delete(key K)
	Len() int
}

// NewSpool returns an empty Spool.
func NewSpool[K comparable, V any]() Spool[K, V] { return spool[K, V]{} }

type spool[K comparable, V any] map[K]*V

func (s spool[K, V]) Get(key K) *V      { return s[key] }
func (s spool[K, V]) All() iter.Seq[*V] { return maps.Values(s) }
func (s spool[K, V]) Delete(key K)      { delete(s, key) }
func (s spool[K, V]) Len() int          { return len(s) }

func (s spool[K, V]) Add(key K, record V) *V {
	s[key] = &record
	return &record
}

// NewSubscriberTable returns an empty Table that has room for millions.
func NewSubscriberTable[V any]() Table[topology.Subscriber, V] { return new(bySubscriber[V]) }

type bySubscriber[V any] struct {
	paged.ByOffset[*topology.Range, V]
}

func (t *bySubscriber[V]) Get(who topology.Subscriber) *V {
	return t.ByOffset.Get(who.Range, who.Offset)
}

func (t *bySubscriber[V]) Add(who topology.Subscriber, record V) *V {
	return t.ByOffset.Add(who.Range, who.Offset, who.Range.Count, record)
}

func (*bySubscriber[V]) Save(*V) {}
