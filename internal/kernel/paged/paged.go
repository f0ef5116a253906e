// Package paged has the tables for millions of entries whose keys come in ranges.
// In them neighbours share a page and one entry of a map leads to them all. That takes a fifth of a
// plain map's memory, and a run through a range seldom misses the processor's cache.
package paged

import (
	"iter"
	"slices"
)

const (
	membersPerPage = 32
	maxSlab        = 512
)

// ByOffset is a table for the members of ranges, whose entries stay for good. The zero value is empty.
type ByOffset[Range comparable, V any] struct {
	pages map[pageKey[Range]][]*V
	// slab is where entries are made. The collector then marks one object for hundreds, and finds no
	// garbage between them.
	slab []V
}

type pageKey[Range comparable] struct {
	of     Range
	number int
}

// Get returns a member's entry, or nil.
func (t *ByOffset[Range, V]) Get(of Range, offset int) *V {
	if page := t.pages[pageKey[Range]{of, offset / membersPerPage}]; page != nil {
		return page[offset%membersPerPage]
	}
	return nil
}

// Add gives a copy of v to a member that has no entry, and returns that. The range has size members.
func (t *ByOffset[Range, V]) Add(of Range, offset, size int, v V) *V {
	if len(t.slab) == cap(t.slab) {
		t.slab = slices.Grow([]V(nil), min(2*cap(t.slab)+1, maxSlab))
	}
	t.slab = append(t.slab, v)
	return t.put(of, offset, size, &t.slab[len(t.slab)-1])
}

// Rekey gives each entry to the member that place returns for it, or drops it if the size is 0. Entries stay where
// they are in memory.
func (t *ByOffset[Range, V]) Rekey(place func(*V) (of Range, offset, size int)) {
	old := ByOffset[Range, V]{pages: t.pages}
	t.pages = make(map[pageKey[Range]][]*V, len(old.pages))
	for v := range old.All() {
		if of, offset, size := place(v); size > 0 {
			t.put(of, offset, size, v)
		}
	}
}

func (t *ByOffset[Range, V]) put(of Range, offset, size int, v *V) *V {
	key, place := pageKey[Range]{of, offset / membersPerPage}, offset%membersPerPage
	page := t.pages[key]
	if page == nil {
		if t.pages == nil {
			t.pages = map[pageKey[Range]][]*V{}
		}
		page = make([]*V, min(membersPerPage, size-offset+place))
		t.pages[key] = page
	}
	page[place] = v
	return v
}

// All visits the entries, in no fixed order.
func (t *ByOffset[Range, V]) All() iter.Seq[*V] {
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

// ByDigits is a table for any string of digits, even one that a peer has made up. The zero value is empty.
type ByDigits[K ~string, V any] struct{ decades[K, V] }

// stemOf returns the name of a key's page, which is all but its last digit. What does not end in a digit
// gets a page to itself, under a name that no stem can be.
func stemOf[K ~string](key K) (stem K, place byte) {
	if end := len(key) - 1; end >= 0 && key[end]-'0' <= 9 && key[0] != '?' {
		return key[:end], key[end] - '0'
	}
	return "?" + key, 0
}

// Get returns a key's entry, or nil.
func (t *ByDigits[K, V]) Get(key K) *V { return t.get(stemOf(key)) }

// Put sets a key's entry to v, which is not nil.
func (t *ByDigits[K, V]) Put(key K, v *V) {
	stem, place := stemOf(key)
	t.put(stem, place, v)
}

// Delete removes a key's entry, if there is one.
func (t *ByDigits[K, V]) Delete(key K) { t.remove(stemOf(key)) }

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
