package soak

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// Batch is a run of consecutive seeds.
type Batch struct {
	First, Count uint64
	MaxFailures  int // it starts no more seeds after so many; 0 for no limit

	Done atomic.Uint64 // may be read while it runs
	// These are set when it has run.
	Failures []*Failure // by seed
	Tally    Tally
}

// RunBatch plays a batch on every processor.
func (s *Soaker) RunBatch(ctx context.Context, b *Batch) (err error) {
	var mu sync.Mutex
	var started uint64
	next := func() (seed uint64, ok bool) {
		mu.Lock()
		defer mu.Unlock()
		started++
		return b.First + started - 1, started <= b.Count && err == nil && (b.MaxFailures == 0 || len(b.Failures) < b.MaxFailures)
	}
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for seed, ok := next(); ok; seed, ok = next() {
				failure, tally, stopped := s.Run(ctx, seed)
				mu.Lock()
				if b.Tally.Add(tally); stopped != nil {
					err = cmp.Or(err, fmt.Errorf("seed %d: %w", seed, stopped))
				} else {
					b.Done.Add(1)
				}
				if failure != nil {
					b.Failures = append(b.Failures, failure)
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
	slices.SortFunc(b.Failures, func(x, y *Failure) int { return cmp.Compare(x.Seed, y.Seed) })
	return err
}
