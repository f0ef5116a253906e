package main

import "testing"

func TestGarbageGetsAFixedRoomWithinBounds(t *testing.T) {
	for live, want := range map[uint64]int{0: mostPercent, 1 << 20: mostPercent, garbageRoom: 100, 4 * garbageRoom: 25, 1 << 40: leastPercent} {
		if got := garbagePercent(live); got != want {
			t.Errorf("%d live bytes give %d%%, want %d%%", live, got, want)
		}
	}
}
