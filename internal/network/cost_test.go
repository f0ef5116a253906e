package network_test

import (
	"runtime"
	"testing"

	"coresim/internal/network"
	"coresim/internal/radio"
	"coresim/topology"
)

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkAttach attaches the members of the built-in range, 64 at a time. Run it with -benchtime=100000x
// and the like: the range has a million.
func BenchmarkAttach(b *testing.B) {
	top := topology.Builtin()
	n, err := network.New(top, network.Options{Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	defer n.Close()
	first, _ := top.SubscriberByName("crowd-0")
	before, next := liveHeap(), 0
	b.ReportAllocs()
	b.ResetTimer()
	for range 64 {
		n.Loop.NewScope("users").Go(func() {
			for next < b.N {
				next++
				if err := n.Air.Phone(first.Range.At(next%first.Range.Count)).SwitchOn(radio.Circuit, top.Cells[0]); err != nil {
					b.Error(err)
				}
			}
		})
	}
	n.Loop.Settle()
	b.StopTimer()
	b.ReportMetric((liveHeap()-before)/float64(b.N), "kept-B/op")
}
