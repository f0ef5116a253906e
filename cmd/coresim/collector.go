package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets garbage grow to the size of the live heap. That collects a small network hundreds of times a
// second, and doubles the memory of a large one. So a small one gets more room, and the process keeps
// within a gigabyte for as long as the live heap leaves the collector enough of it to work in.
const (
	leastRoom = 32 << 20 // for garbage
	// The room in percent of the live heap.
	usualPercent, mostPercent = 200, 800

	softLimit = 960e6 // with the program's code, a gigabyte
	crowded   = 840e6 // the live heap at which the limit starts to give way
)

// paceCollector sets the collector's pace anew after each collection, unless the user has a policy.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		repace([]metrics.Sample{{Name: "/gc/heap/live:bytes"}})
	}
}

func repace(live []metrics.Sample) {
	metrics.Read(live)
	percent, limit := paceFor(int64(live[0].Value.Uint64()))
	debug.SetGCPercent(percent)
	debug.SetMemoryLimit(limit)
	// The next collection finds this object dead. Holding a pointer keeps it from being batched with others.
	runtime.AddCleanup(new(*int), repace, live)
}

// paceFor lets the limit of a crowded heap rise twice as fast as that, so it tends to Go's own pace.
func paceFor(liveBytes int64) (percent int, limit int64) {
	return int(min(max(100*leastRoom/max(liveBytes, 1), usualPercent), mostPercent)), softLimit + 2*max(liveBytes-crowded, 0)
}
