package load

import (
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"coresim/internal/kernel/sim"
)

// Series writes a row of CSV for each interval of a run, as it goes.
type Series struct {
	out      *csv.Writer
	interval time.Duration
	run      *Run
	columns  []column
	timer    sim.Timer
	last     time.Duration // of the last row
}

type column struct {
	name string
	read func() float64
}

// NewSeries returns a series for Run.Series.
func NewSeries(w io.Writer, interval time.Duration) *Series {
	return &Series{out: csv.NewWriter(w), interval: interval}
}

// growth returns a reader of how much a counter has grown since the row before.
func growth(counter func() uint64) func() float64 {
	before := counter()
	return func() float64 {
		grown := counter() - before
		before += grown
		return float64(grown)
	}
}

func (s *Series) add(name string, read func() float64) {
	s.columns = append(s.columns, column{name, read})
}

func (s *Series) begin(r *Run) {
	if s == nil {
		return
	}
	s.run, s.last = r, r.began
	s.add("seconds", func() float64 { return (s.last - r.began).Seconds() })
	s.add("in_flight", func() float64 { return float64(r.inFlight) })
	for _, l := range r.lanes {
		l.recent = new(histogram)
		s.add(l.Name+".started", growth(func() uint64 { return l.started }))
		s.add(l.Name+".ok", growth(func() uint64 { return l.latency.count }))
		s.add(l.Name+".failed", growth(l.failures))
		s.add(l.Name+".p50_ms", func() float64 { return millis(l.recent.percentile(50)) })
		s.add(l.Name+".p99_ms", func() float64 { return millis(l.recent.percentile(99)) })
	}
	for _, m := range r.reportedMeters() {
		s.follow(m.Base)
	}
	s.write(func(c column) string { return c.name })
	r.scope.Start(&s.timer, s.interval, s.tick)
}

func (s *Series) tick() {
	s.row()
	s.run.scope.Start(&s.timer, s.interval-(s.last-s.run.began)%s.interval, s.tick)
}

func (s *Series) row() {
	s.last = s.run.net.Loop.Now()
	s.write(func(c column) string { return strconv.FormatFloat(round(c.read(), 3), 'f', -1, 64) })
	for _, l := range s.run.lanes {
		*l.recent = histogram{}
	}
}

func (s *Series) write(cell func(column) string) {
	row := make([]string, len(s.columns))
	for i, c := range s.columns {
		row[i] = cell(c)
	}
	_ = s.out.Write(row) // Err has it
	s.out.Flush()
}

// finish writes what is left of the last interval.
func (s *Series) finish() {
	if s != nil && s.timer.Running() {
		s.timer.Stop()
		s.row()
	}
}

// Err returns the first error in writing.
func (s *Series) Err() error { return s.out.Error() }
