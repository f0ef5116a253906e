package load

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"coresim/internal/kernel/tree"
)

// percentiles are those that a report gives, by the names of their fields.
var percentiles = []struct {
	field string
	p     float64
}{{"p50_ms", 50}, {"p90_ms", 90}, {"p99_ms", 99}, {"p999_ms", 99.9}, {"max_ms", 100}}

// elapsed returns the time over which rates are taken: until the offer ended or the last procedure
// succeeded. drain is what was then spent waiting for failures.
func (r *Run) elapsed() (busy, drain time.Duration) {
	now := r.net.Loop.Now()
	switch r.phase {
	case Preparing:
		return 0, 0
	case Running:
		return now - r.began, 0
	case Ended:
		now = r.end
	}
	last := max(r.offered, r.lastOK)
	return last - r.began, max(0, now-last)
}

// State returns the results so far. Nothing in it depends on the speed of the machine, unless the
// network runs on the wall clock.
func (r *Run) State() *tree.Node {
	busy, drain := r.elapsed()
	procedures := tree.NewMap("procedures")
	for _, l := range r.lanes {
		procedures.Add(l.state(busy))
	}
	return tree.NewMap("", tree.NewString("state", r.phase), rounded("rate", r.Rate(), 3), tree.NewInt("in_flight", r.inFlight),
		rounded("simulated_seconds", busy.Seconds(), 6), rounded("drain_seconds", drain.Seconds(), 6), procedures, r.nodesState())
}

func (l *lane) state(busy time.Duration) *tree.Node {
	failed := tree.NewMap("failed")
	for _, result := range slices.Sorted(maps.Keys(l.failed)) {
		failed.Add(tree.NewInt(result, l.failed[result]))
	}
	ok := l.latency.count
	state := tree.NewMap(l.Name, tree.NewInt("started", l.started), tree.NewInt("ok", ok), failed, tree.NewInt("waited", l.waited),
		rounded("success", ratio(float64(ok), float64(ok+l.failures())), 6), rounded("per_second", ratio(float64(ok), busy.Seconds()), 3))
	for _, each := range percentiles {
		state.Add(rounded(each.field, millis(l.latency.percentile(each.p)), 3))
	}
	return state
}

func (l *lane) failures() (sum uint64) {
	for _, n := range l.failed {
		sum += n
	}
	return sum
}

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func millis(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

func round(f float64, decimals int) float64 {
	return math.Round(f*math.Pow10(decimals)) / math.Pow10(decimals)
}

func rounded(name string, f float64, decimals int) *tree.Node {
	return tree.NewFloat(name, round(f, decimals))
}

// Progress returns one line on how the run is getting on.
func (r *Run) Progress() string {
	if r.phase == Preparing {
		return fmt.Sprintf("attaching phones beforehand: %d", r.prepared)
	}
	var ok, failed uint64
	for _, l := range r.lanes {
		ok, failed = ok+l.latency.count, failed+l.failures()
	}
	done, elapsed := 0.0, r.net.Loop.Now()-r.began
	if r.plan.Count > 0 {
		done = float64(r.started) / float64(r.plan.Count)
	}
	if r.plan.Duration > 0 {
		done = min(1, max(done, elapsed.Seconds()/r.plan.Duration.Seconds()))
	}
	return fmt.Sprintf("%3.0f%%  %.1fs  %d started, %d ok, %d failed, %d in flight", 100*done, elapsed.Seconds(), r.started, ok, failed, r.inFlight)
}

// Table lays out the results for people.
func (r *Run) Table() string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	busy, _ := r.elapsed()
	fmt.Fprintln(w, "procedure\tstarted\tok\tok %\tok/s\tp50 ms\tp90 ms\tp99 ms\tmax ms\tfailed")
	for _, l := range r.lanes {
		ok, h := float64(l.latency.count), &l.latency
		fmt.Fprintf(w, "%s\t%d\t%.0f\t%.2f\t%.1f\t%.1f\t%.1f\t%.1f\t%.1f\t%s\n", l.Name, l.started, ok, 100*ratio(ok, float64(l.started)),
			ratio(ok, busy.Seconds()), millis(h.percentile(50)), millis(h.percentile(90)), millis(h.percentile(99)), millis(h.highest), l.failuresInWords())
	}
	r.sheddingTable(w)
	_ = w.Flush() // a Builder takes all
	for _, l := range r.lanes {
		if l.waited > 0 && r.plan.Pace != nil {
			fmt.Fprintf(&text, "\n%s: %d had to wait for an idle phone, so the network was offered less than the rate\n", l.Name, l.waited)
		}
	}
	return text.String()
}

func (l *lane) failuresInWords() string {
	var parts []string
	for _, result := range slices.Sorted(maps.Keys(l.failed)) {
		parts = append(parts, fmt.Sprintf("%d %s", l.failed[result], result))
	}
	return cmp.Or(strings.Join(parts, ", "), "0")
}
