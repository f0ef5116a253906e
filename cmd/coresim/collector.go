package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets garbage grow to the size of the live heap. That collects a small network hundreds of times a
// second, and doubles the memory of a large one. So garbage gets a fixed room, within two bounds in
// percent of the live heap.
const (
	garbageRoom  = 144 << 20
	leastPercent = 18
	mostPercent  = 800
)

// paceCollector sets the collector's percentage anew after each collection, unless the user has a policy.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		repace([]metrics.Sample{{Name: "/gc/heap/live:bytes"}})
	}
}

func repace(live []metrics.Sample) {
	metrics.Read(live)
	debug.SetGCPercent(garbagePercent(live[0].Value.Uint64()))
	// The next collection finds this object dead. Holding a pointer keeps it from being batched with others.
	runtime.AddCleanup(new(*int), repace, live)
}

func garbagePercent(liveBytes uint64) int {
	return int(min(max(100*garbageRoom/max(liveBytes, 1), leastPercent), mostPercent))
}
