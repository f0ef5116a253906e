package sim

import (
	"math/rand/v2"
	"testing"
	"time"
)

// anyDelay mixes a few common durations, which form chains, with many rare ones, which collide.
func anyDelay(random *rand.Rand) time.Duration {
	if random.IntN(3) == 0 {
		return time.Duration(random.IntN(500))
	}
	return time.Duration(100 * random.IntN(4))
}

func TestTimersKeepTheirOrderThroughAnyStartsAndStops(t *testing.T) {
	type due struct {
		when  time.Duration
		order int
	}
	random, loop := rand.New(rand.NewPCG(1, 2)), New(Config{})
	scope, timers, model := loop.NewScope("test"), make([]Timer, 200), map[int]due{}
	for step := range 50000 {
		switch i := random.IntN(len(timers)); random.IntN(5) {
		case 0:
			timers[i].Stop()
			delete(model, i)
		case 1:
			if had := len(model); loop.Step() != (had > 0) || len(model) != max(had-1, 0) {
				t.Fatalf("step %d: %d of %d timers are left", step, len(model), had)
			}
		default:
			delay := anyDelay(random)
			model[i] = due{loop.Now() + delay, step}
			scope.start(&timers[i], delay, func() {
				own, running := model[i]
				for _, other := range model {
					if !running || own.when != loop.Now() || other.when < own.when || other.when == own.when && other.order < own.order {
						t.Fatalf("%v fires at %v, and %v is waiting", own, loop.Now(), other)
					}
				}
				delete(model, i)
			}, i%4 == 0)
		}
	}
	if scope.Kill(); loop.Step() {
		t.Error("a timer has outlived its scope")
	}
}

func TestEachDeadlinePassesOnceAndOnTime(t *testing.T) {
	random, loop := rand.New(rand.NewPCG(1, 2)), New(Config{})
	scope, items, model := loop.NewScope("test"), make([]Deadline, 200), map[*Deadline]time.Duration{}
	set := NewDeadlines(scope, func(d *Deadline) *Deadline { return d }, func(d *Deadline) {
		if when, running := model[d]; !running || when != loop.Now() || d.Running() {
			t.Fatalf("a deadline for %v passes at %v", when, loop.Now())
		}
		delete(model, d)
	})
	for step := range 50000 {
		item := &items[random.IntN(len(items))]
		if _, running := model[item]; running != item.Running() || !loop.Quiet() {
			t.Fatalf("step %d: running is %v, and quiet is %v", step, item.Running(), loop.Quiet())
		}
		switch choice := random.IntN(5); {
		case step == 25000:
			scope.Kill()
			clear(model)
		case choice == 0:
			set.Stop(item)
			delete(model, item)
		case choice == 1:
			if had := len(model); loop.Step() != (had > 0) || len(model) != max(had-1, 0) {
				t.Fatalf("step %d: %d of %d deadlines are left", step, len(model), had)
			}
		default:
			delay := anyDelay(random)
			model[item] = loop.Now() + delay
			set.Set(item, delay)
		}
	}
}
