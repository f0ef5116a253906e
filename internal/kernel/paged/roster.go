// Package paged has the tables that hold something for each of millions of subscribers. Subscribers come
// in ranges, so neighbours share a page and one entry of a map leads to them all. That takes a fifth of a
// plain map's memory, and a run through a range seldom misses the processor's cache.
package paged

import (
	"iter"
	"slices"

	"coresim/topology"
)

const (
	membersPerPage = 32
	maxSlab        = 512
)

// BySubscriber is a table whose entries stay for good. The zero value is empty.
type BySubscriber[V any] struct {
	pages map[topology.Subscriber][]*V // under its first member
	// slab is where entries are made. The collector then marks one object for hundreds, and finds no
	// garbage between them.
	slab []V
}

func pageOf(who topology.Subscriber) (first topology.Subscriber, place int) {
	place = who.Offset % membersPerPage
	return who.Range.At(who.Offset - place), place
}

// Get returns a subscriber's entry, or nil.
func (t *BySubscriber[V]) Get(who topology.Subscriber) *V {
	first, place := pageOf(who)
	if page := t.pages[first]; page != nil {
		return page[place]
	}
	return nil
}

// Add gives a subscriber that has no entry a copy of v, and returns that.
func (t *BySubscriber[V]) Add(who topology.Subscriber, v V) *V {
	first, place := pageOf(who)
	page := t.pages[first]
	if page == nil {
		if t.pages == nil {
			t.pages = map[topology.Subscriber][]*V{}
		}
		page = make([]*V, min(membersPerPage, who.Range.Count-first.Offset))
		t.pages[first] = page
	}
	if len(t.slab) == cap(t.slab) {
		t.slab = slices.Grow([]V(nil), min(2*cap(t.slab)+1, maxSlab))
	}
	t.slab = append(t.slab, v)
	page[place] = &t.slab[len(t.slab)-1]
	return page[place]
}

// All visits the entries, in no fixed order.
func (t *BySubscriber[V]) All() iter.Seq2[topology.Subscriber, *V] {
	return func(yield func(topology.Subscriber, *V) bool) {
		for first, page := range t.pages {
			for place, v := range page {
				if v != nil && !yield(first.Range.At(first.Offset+place), v) {
					return
				}
			}
		}
	}
}

// ByIMSI is a table for any IMSI, even one that a peer has made up. The zero value is empty.
type ByIMSI[V any] struct{ decades[topology.IMSI, V] }

// stemOf returns the key of an IMSI's page, which is all but its last digit. What does not end in a digit
// gets a page to itself, under a key that no stem can be.
func stemOf(imsi topology.IMSI) (stem topology.IMSI, place byte) {
	if end := len(imsi) - 1; end >= 0 && imsi[end]-'0' <= 9 && imsi[0] != '?' {
		return imsi[:end], imsi[end] - '0'
	}
	return "?" + imsi, 0
}

// Get returns an IMSI's entry, or nil.
func (t *ByIMSI[V]) Get(imsi topology.IMSI) *V { return t.get(stemOf(imsi)) }

// Put sets an IMSI's entry to v, which is not nil.
func (t *ByIMSI[V]) Put(imsi topology.IMSI, v *V) {
	stem, place := stemOf(imsi)
	t.put(stem, place, v)
}

// Delete removes an IMSI's entry, if there is one.
func (t *ByIMSI[V]) Delete(imsi topology.IMSI) { t.remove(stemOf(imsi)) }

// ByNumber is a table for numbers that are given out in turn. The zero value is empty.
type ByNumber[V any] struct{ decades[uint32, V] }

// Get returns a number's entry, or nil.
func (t *ByNumber[V]) Get(n uint32) *V { return t.get(n/10, byte(n%10)) }

// Put sets a number's entry to v, which is not nil.
func (t *ByNumber[V]) Put(n uint32, v *V) { t.put(n/10, byte(n%10), v) }

// Delete removes a number's entry, if there is one.
func (t *ByNumber[V]) Delete(n uint32) { t.remove(n/10, byte(n%10)) }

// decades has pages of ten entries, none of them empty.
type decades[K comparable, V any] struct {
	pages map[K]*[10]*V
	count int
}

// Len returns the number of entries.
func (t *decades[K, V]) Len() int { return t.count }

func (t *decades[K, V]) get(stem K, place byte) *V {
	if page := t.pages[stem]; page != nil {
		return page[place]
	}
	return nil
}

func (t *decades[K, V]) put(stem K, place byte, v *V) {
	page := t.pages[stem]
	if page == nil {
		if t.pages == nil {
			t.pages = map[K]*[10]*V{}
		}
		page = new([10]*V)
		t.pages[stem] = page
	}
	if page[place] == nil {
		t.count++
	}
	page[place] = v
}

func (t *decades[K, V]) remove(stem K, place byte) {
	if page := t.pages[stem]; page != nil && page[place] != nil {
		t.count--
		if page[place] = nil; *page == [10]*V{} {
			delete(t.pages, stem)
		}
	}
}

// All visits the entries, in no fixed order. The one being visited may be deleted.
func (t *decades[K, V]) All() iter.Seq[*V] {
	return func(yield func(*V) bool) {
		for _, page := range t.pages {
			for _, v := range page {
				if v != nil && !yield(v) {
					return
				}
			}
		}
	}
}
