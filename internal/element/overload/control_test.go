package overload_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/element/overload"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/internal/testkit/scenariotest"
	"coresim/topology"
)

func TestScenarios(t *testing.T) { scenariotest.Dir(t, "testdata") }

// rig offers work straight to one node's gate.
type rig struct {
	*network.Network
	gate  *overload.Control
	notes []string
}

func newRig(t *testing.T, name string, settings ...string) *rig {
	n, err := network.New(topology.Builtin(), network.Options{Seed: 1})
	if err == nil {
		err = n.Configure(name, settings)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(n.Close)
	simulated, _ := n.Node(name)
	r := &rig{Network: n, gate: simulated.Common().Overload}
	n.Events.SubscribeTo(event.Note, func(e *event.Event) { r.notes = append(r.notes, e.Text) })
	return r
}

// offer sends Poisson arrivals, of each class at the same rate.
func (r *rig) offer(classes []topology.Class, rate float64, d time.Duration) {
	random := r.Loop.Rand()
	for end := r.Loop.Now() + d; r.Loop.Now() < end; {
		r.Loop.RunFor(time.Duration(random.ExpFloat64() / rate / float64(len(classes)) * float64(time.Second)))
		_, _ = r.gate.Admit(classes[random.IntN(len(classes))], overload.Following)
	}
}

func TestClassesAreShedLowestFirstAndNoMoreThanNeeded(t *testing.T) {
	const capacity, seconds = 200, 30
	for _, c := range []struct{ node, priorities, order string }{
		{"hlr1", "default", "mobility sms calls location supplementary enquiries"},
		{"msc1", "default", "handover mobility sms calls location supplementary"},
		{"vlr1", "default", "handover mobility sms calls location supplementary"},
		{"sgsn1", "default", "mobility sms location pdp"},
		{"smlc1", "default", "lmu-control lmu-data positioning"},
		{"hlr1", "location,sms", "location sms mobility calls supplementary enquiries"},
	} {
		for whole := range len(strings.Fields(c.order)) {
			r := newRig(t, c.node, "capacity=200", "priorities="+c.priorities)
			classes := r.gate.Priorities
			r.offer(classes, capacity/(float64(whole)+0.5), seconds*time.Second) // so many classes fit, and half of the next
			var admitted uint64
			for i, class := range classes {
				tally := r.gate.Tally(class)
				admitted += tally.Admitted
				shed := float64(tally.Shed) / float64(tally.Admitted+tally.Shed)
				if class.String() != strings.Fields(c.order)[i] || i < whole && shed > 0.001 || i == whole && (shed < 0.25 || shed > 0.7) || i > whole && shed < 0.9 {
					t.Errorf("%s, room for %d.5 classes: %.3f of class %d, %v, is shed", c.node, whole, shed, i, class)
				}
			}
			if served := int(admitted) - r.gate.Queue(); served < capacity*seconds*99/100 || served > capacity*seconds*101/100 {
				t.Errorf("%s, room for %d.5 classes: it served %d", c.node, whole, served)
			}
			if want := len(classes) - whole; r.gate.Level() != want {
				t.Errorf("%s, room for %d.5 classes: the level is %d, want %d", c.node, whole, r.gate.Level(), want)
			}
		}
	}
}

func TestTheLevelHoldsAtTheEdgeAndFallsAfterwards(t *testing.T) {
	r := newRig(t, "hlr1", "capacity=200")
	lowest := []topology.Class{topology.ClassEnquiries}
	r.offer(lowest, 150, 30*time.Second)
	if r.notes != nil {
		t.Errorf("below its capacity: %q", r.notes)
	}
	r.offer(lowest, 230, 30*time.Second) // now shed, now admitted, many times a second
	r.offer(lowest, 100, 5*time.Second)
	if len(r.notes) != 2 || !strings.HasPrefix(r.notes[0], "overload level 1: shedding enquiries;") || r.notes[1] != "the overload is over" {
		t.Errorf("the notes are %q", r.notes)
	}
}

func TestTheQueueIsShorterThanAnyTimer(t *testing.T) {
	for _, capacity := range []string{"1", "7", "100", "100000"} {
		r := newRig(t, "hlr1", "capacity="+capacity)
		for {
			wait, err := r.gate.Admit(topology.ClassMobility, overload.Following)
			if err != nil {
				break
			}
			if wait >= 10*time.Second {
				t.Fatalf("at a capacity of %s a dialogue waits for %v", capacity, wait)
			}
		}
		if r.Restart("hlr1") != nil || r.gate.Queue() != 0 || r.gate.Level() != 0 {
			t.Error("the queue has outlasted a restart")
		}
	}
}

func TestAProcessThatIsBehindShedsByClass(t *testing.T) {
	r := newRig(t, "hlr1", "capacity=none")
	for lag, kept := range map[time.Duration]int{0: 6, 150 * time.Millisecond: 6, 250 * time.Millisecond: 5, time.Second: 1, 5 * time.Second: 0} {
		r.Lag = func() time.Duration { return lag }
		var admitted []topology.Class
		for _, class := range r.gate.Priorities {
			if _, err := r.gate.Admit(class, overload.Following); err == nil {
				admitted = append(admitted, class)
			}
		}
		if !slices.Equal(admitted, r.gate.Priorities[:kept]) {
			t.Errorf("%v behind, it admits %v", lag, admitted)
		}
	}
}
