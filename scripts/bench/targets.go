//go:build linux

package main

import (
	"fmt"
	"time"
)

// How many subscribers attach in a round, each once. Either HLR takes some seconds over its number.
const (
	osmoAttaches  = 30_000
	serveAttaches = 500_000
	loadAttaches  = 500_000
)

// rates takes the three in turn in each round, so that a change in the machine's speed affects them alike.
func (b *bench) rates() error {
	var osmo, served, inMemory samples
	for range b.rounds {
		took, err := b.attachAtOsmoHLR(osmoAttaches)
		if err != nil {
			return fmt.Errorf("osmo-hlr: %w", err)
		}
		osmo = append(osmo, osmoAttaches/took.Seconds())
		if _, took, err = b.attachAtServe(serveAttaches, serveAttaches); err != nil {
			return fmt.Errorf("coresim serve: %w", err)
		}
		served = append(served, serveAttaches/took.Seconds())
		cost, err := b.load(loadAttaches)
		if err != nil {
			return err
		}
		inMemory = append(inMemory, loadAttaches/cost.wall.Seconds())
	}
	compare := func(what string, ours samples, target float64) {
		ours.print(what, 0, "attaches/s")
		ratio := ours.median() / osmo.median()
		b.verdict(fmt.Sprintf("%.1f times osmo-hlr", ratio), fmt.Sprint("at least ", target), ratio >= target)
	}
	osmo.print("osmo-hlr, GSUP on TCP", 0, "attaches/s")
	compare("coresim serve, M3UA on TCP", served, 10)
	compare("coresim load, the whole network in memory", inMemory, 6)
	return nil
}

// scale compares a million subscribers with a tenth of that.
func (b *bench) scale() error {
	counts := [...]int{100_000, 1_000_000}
	var wall, cpu, peak [len(counts)]samples
	for range b.rounds {
		for i, count := range counts {
			cost, err := b.load(count)
			if err != nil {
				return err
			}
			each := func(d time.Duration) float64 { return d.Seconds() * 1e6 / float64(count) }
			wall[i], cpu[i], peak[i] = append(wall[i], each(cost.wall)), append(cpu[i], each(cost.cpu)), append(peak[i], cost.peakBytes/1e6)
		}
	}
	compare := func(what string, of [len(counts)]samples) {
		for i, count := range counts {
			of[i].print(fmt.Sprintf("%s of an attach among %d", what, count), 1, "µs")
		}
		ratio := of[1].median() / of[0].median()
		b.verdict(fmt.Sprintf("%.2f times as much", ratio), "at most 1.5", ratio <= 1.5)
	}
	compare("wall time", wall)
	compare("processor time", cpu)
	peak[1].print("peak resident memory with a million attached", 0, "MB")
	b.verdict(fmt.Sprintf("%.2f GB", peak[1].median()/1000), "under 1", peak[1].median() < 1000)
	return nil
}

// start times serve up to its ready line. The last of the subscribers then attaches, to show that all are there.
func (b *bench) start() error {
	var times samples
	for range b.rounds {
		startup, _, err := b.attachAtServe(10_000_000, 1)
		if err != nil {
			return err
		}
		times = append(times, startup.Seconds()*1000)
	}
	times.print("start-up with ten million provisioned", 1, "ms")
	b.verdict(fmt.Sprintf("%.0f ms", times.median()), "under 100", times.median() < 100)
	return nil
}
