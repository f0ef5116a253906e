package sim

import (
	"slices"
	"testing"
	"time"
)

func TestCondition(t *testing.T) {
	loop := New(Config{})
	defer loop.Close()
	scope := loop.NewScope("node")
	var changed Condition
	var level int
	var ended []time.Duration
	for _, wanted := range []int{2, 9} {
		scope.Go(func() {
			if reached := scope.Until(&changed, 5*time.Second, func() bool { return level >= wanted }); reached != (wanted == 2) {
				t.Errorf("the wait for %d reports %v", wanted, reached)
			}
			ended = append(ended, loop.Now())
		})
	}
	scope.Go(func() { scope.Park(&changed, func() bool { return level == 9 }) })
	for _, at := range []time.Duration{time.Second, 2 * time.Second, 3 * time.Second} {
		scope.After(at, func() { level++; changed.Broadcast() })
	}
	loop.Settle()
	if want := []time.Duration{2 * time.Second, 5 * time.Second}; !slices.Equal(ended, want) {
		t.Errorf("the waits ended at %v, want %v", ended, want)
	}
	if leaks := loop.Leaks(); leaks != nil {
		t.Errorf("a parked procedure counts as a leak: %v", leaks)
	}
}

func TestAWaitThatRunsOutLeavesNothingInItsCondition(t *testing.T) {
	loop := New(Config{})
	defer loop.Close()
	scope := loop.NewScope("node")
	var silent Condition
	scope.Go(func() { scope.Until(&silent, time.Second, func() bool { return false }) })
	if loop.Settle(); len(silent.waiters) > 0 {
		t.Errorf("%d waiters are left", len(silent.waiters))
	}
}
