package trace

import (
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
)

// Bounds on a diagram. What comes after one of them is reached is left out.
const (
	maxDiagramRows  = 2000
	maxDiagramLanes = 40
	maxDetailRunes  = 44
)

// Diagram is the ladders of several steps as one picture. The zero value is empty.
type Diagram struct {
	lanes    lanes
	sections []section
	size     int // rows and headings
	full     bool
}

// section is a heading and the rows under it.
type section struct {
	heading string
	title   bool // of a scenario, rather than of a step
	rows    []row
}

// Empty reports whether the diagram has no arrow and no note.
func (d *Diagram) Empty() bool { return len(d.lanes) == 0 }

// Rows returns how many arrows and notes the diagram has.
func (d *Diagram) Rows() (n int) {
	for _, s := range d.sections {
		n += len(s.rows)
	}
	return n
}

// Cut reports whether the diagram has reached a bound, and left something out.
func (d *Diagram) Cut() bool { return d.full }

// AddTitle starts a scenario.
func (d *Diagram) AddTitle(title string) { d.open(title, true) }

// AddStep appends a step's ladder under a heading, which may be empty.
func (d *Diagram) AddStep(heading string, l *Ladder) {
	d.open(heading, false)
	for _, r := range l.rows {
		if d.full = d.full || d.size >= maxDiagramRows || len(d.lanes) >= maxDiagramLanes; d.full {
			return
		}
		r.detail = shorten(r.detail, maxDetailRunes)
		last := &d.sections[len(d.sections)-1]
		last.rows = append(last.rows, r)
		d.lanes.add(r)
		d.size++
	}
	if l.cut && !d.full {
		d.open(cutText, false)
	}
}

func (d *Diagram) open(heading string, title bool) {
	if d.full = d.full || d.size >= maxDiagramRows; !d.full {
		heading = tree.Printable(shorten(strings.Join(strings.Fields(heading), " "), maxLabelRunes))
		d.sections = append(d.sections, section{heading: heading, title: title})
		d.size++
	}
}

// parts returns the sections, with a last one that says what was left out.
func (d *Diagram) parts() []section {
	if !d.full {
		return d.sections
	}
	return append(slices.Clip(d.sections), section{heading: cutText})
}
