package network_test

import (
	"testing"

	"coresim/internal/network"
	"coresim/internal/ran"
	"coresim/internal/testkit/fixture"
	"coresim/topology"
)

// crowdAttacher returns a function that attaches the next so many of the built-in range, 64 at a time.
func crowdAttacher(t testing.TB) func(count int) {
	top := topology.Builtin()
	n, err := network.New(top, network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(n.Close)
	first, _ := top.SubscriberByName("crowd-0")
	next := 0
	return func(count int) {
		end := next + count
		for range 64 {
			n.Loop.NewScope("users").Go(func() {
				for next < end {
					next++
					if err := n.Air.Phone(first.Range.At(next%first.Range.Count)).SwitchOn(ran.Circuit, top.Cells[0]); err != nil {
						t.Error(err)
					}
				}
			})
		}
		n.Loop.Settle()
	}
}

// A million must fit in a gigabyte, along with the garbage. One more field in a phone or a record can
// break that, so what few subscribers need belongs in its optional part.
func TestAnAttachedSubscriberStaysSmall(t *testing.T) {
	fixture.Long(t)
	const count, limit = 5000, 750
	attach := crowdAttacher(t)
	attach(200) // fills the pools
	before := fixture.LiveHeap()
	attach(count)
	if each := float64(fixture.LiveHeap()-before) / count; each > limit {
		t.Errorf("each keeps %.0f bytes, and %d is the limit", each, limit)
	}
}

// BenchmarkAttach is for profiles. Run it with -benchtime=100000x and the like: the range has a million.
func BenchmarkAttach(b *testing.B) {
	attach := crowdAttacher(b)
	before := fixture.LiveHeap()
	b.ReportAllocs()
	b.ResetTimer()
	attach(b.N)
	b.StopTimer()
	b.ReportMetric(float64(fixture.LiveHeap()-before)/float64(b.N), "kept-B/op")
}
