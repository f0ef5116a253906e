package main

import "testing"

func TestTheCollectorAlwaysHasRoom(t *testing.T) {
	for live := int64(0); live < 100e9; live += 1e6 + live/10 {
		percent, limit := paceFor(live)
		if percent < usualPercent || percent > mostPercent || limit < live+live/8 || live < 800e6 && limit > 1e9 {
			t.Errorf("%d live bytes give %d%% and a limit of %d", live, percent, limit)
		}
	}
}
