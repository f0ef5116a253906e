package paged

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestByOffsetIsLikeAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table ByOffset[int, int] // a range goes by its size
	model := map[[2]int]*int{}
	for i := range 1000 {
		size := []int{1, membersPerPage, membersPerPage + 1, 1000}[random.IntN(4)]
		offset := random.IntN(size)
		key := [2]int{size, offset}
		if table.Get(size, offset) != model[key] {
			t.Fatalf("step %d: member %d of %d has another entry", i, offset, size)
		}
		if model[key] == nil {
			if model[key] = table.Add(size, offset, size, i); *model[key] != i {
				t.Fatalf("step %d: the entry is %d", i, *model[key])
			}
		}
	}
	if !slices.Equal(slices.SortedFunc(table.All(), byValue), slices.SortedFunc(maps.Values(model), byValue)) {
		t.Error("All visits other entries")
	}
}

func byValue(a, b *int) int { return *a - *b }

func TestByDigitsIsLikeAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table ByDigits[string, int]
	model := map[string]*int{}
	for i := range 20000 {
		var key string
		for range random.IntN(4) {
			key += string("019a?"[random.IntN(5)])
		}
		if table.Get(key) != model[key] || table.Len() != len(model) {
			t.Fatalf("step %d: %q has another entry, or %d entries stand for %d", i, key, table.Len(), len(model))
		}
		if random.IntN(2) == 0 {
			model[key] = new(i)
			table.Put(key, model[key])
		} else {
			delete(model, key)
			table.Delete(key)
		}
	}
	if !slices.Equal(slices.SortedFunc(table.All(), byValue), slices.SortedFunc(maps.Values(model), byValue)) {
		t.Error("All visits other entries")
	}
	for key := range model {
		table.Delete(key)
	}
	if len(table.pages) != 0 {
		t.Errorf("%d empty pages are left", len(table.pages))
	}
}
