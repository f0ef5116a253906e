package paged

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"coresim/topology"
)

func TestBySubscriberIsLikeAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	ranges := []*topology.Range{{Count: 1}, {Count: membersPerPage}, {Count: membersPerPage + 1}, {Count: 1000}}
	var table BySubscriber[int]
	model := map[topology.Subscriber]*int{}
	for i := range 1000 {
		r := ranges[random.IntN(len(ranges))]
		who := r.At(random.IntN(r.Count))
		if table.Get(who) != model[who] {
			t.Fatalf("step %d: member %d of %d has another entry", i, who.Offset, r.Count)
		}
		if model[who] == nil {
			if model[who] = table.Add(who, i); *model[who] != i {
				t.Fatalf("step %d: the entry is %d", i, *model[who])
			}
		}
	}
	if !maps.Equal(maps.Collect(table.All()), model) {
		t.Error("All visits other entries")
	}
}

func TestByIMSIIsLikeAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table ByIMSI[int]
	model := map[topology.IMSI]*int{}
	for i := range 20000 {
		var imsi topology.IMSI
		for range random.IntN(4) {
			imsi += topology.IMSI("019a?"[random.IntN(5)])
		}
		if table.Get(imsi) != model[imsi] || table.Len() != len(model) {
			t.Fatalf("step %d: %q has another entry, or %d entries stand for %d", i, imsi, table.Len(), len(model))
		}
		if random.IntN(2) == 0 {
			model[imsi] = new(i)
			table.Put(imsi, model[imsi])
		} else {
			delete(model, imsi)
			table.Delete(imsi)
		}
	}
	byValue := func(a, b *int) int { return *a - *b }
	if !slices.Equal(slices.SortedFunc(table.All(), byValue), slices.SortedFunc(maps.Values(model), byValue)) {
		t.Error("All visits other entries")
	}
	for imsi := range model {
		table.Delete(imsi)
	}
	if len(table.pages) != 0 {
		t.Errorf("%d empty pages are left", len(table.pages))
	}
}
