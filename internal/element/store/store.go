// Package store is what a real node keeps on disk, so that it outlasts a failure and a restart. A node is handed
// its store when it is made. Those here hold everything in memory, for as long as the process runs.
package store

import (
	"iter"
	"maps"

	"coresim/internal/kernel/paged"
	"coresim/topology"
)

// Table holds a node's records of one kind.
type Table[K comparable, V any] interface {
	// Get returns the record under a key, or nil. The node may change it in place.
	Get(key K) *V
	// Put keeps a record that is new or has been changed. The node goes on with the one that comes back.
	Put(key K, record *V) *V
	// All visits the records, in no fixed order.
	All() iter.Seq[*V]
}

// Spool is a Table whose records go again.
type Spool[K comparable, V any] interface {
	Table[K, V]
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

func (s spool[K, V]) Put(key K, record *V) *V {
	s[key] = record
	return record
}

// NewSubscriberTable returns an empty Table that has room for millions.
func NewSubscriberTable[V any]() Table[topology.Subscriber, V] { return new(bySubscriber[V]) }

type bySubscriber[V any] struct {
	paged.ByOffset[*topology.Range, V]
}

func (t *bySubscriber[V]) Get(who topology.Subscriber) *V {
	return t.ByOffset.Get(who.Range, who.Offset)
}

func (t *bySubscriber[V]) Put(who topology.Subscriber, record *V) *V {
	kept := t.Get(who)
	if kept == nil {
		return t.Add(who.Range, who.Offset, who.Range.Count, *record)
	}
	*kept = *record
	return kept
}
