package trace

import (
	"fmt"
	"strings"
)

// Measures of the text ladder, in terminal cells.
const (
	minLaneGap   = 4
	bestLaneGap  = 8
	minLabelRoom = 24 // holds the longest of the common operation names
	goodLabel    = 56 // lanes are spread out only beyond this
	labelMargin  = 2
)

// Lines draws the ladder: the time, a lane for each participant, and each arrow's label to the
// right. Where the lanes leave no room for labels, it gives one line to each message instead.
func (l *Ladder) Lines(style Style) []string {
	if len(l.rows) == 0 {
		return nil
	}
	t := textLadder{Style: style, clockWidth: len(Clock(l.rows[len(l.rows)-1].at))}
	t.lanes.add(l.rows...)
	draw := t.listRow
	if t.layOut() {
		t.drawHeader()
		draw = t.drawRow
	}
	for _, r := range l.rows {
		draw(r)
	}
	if l.cut {
		t.lines = append(t.lines, Wrap(cutText, style.Width)...)
	}
	return t.lines
}

type textLadder struct {
	Style
	lanes      lanes
	clockWidth int
	columns    []int // of each lifeline, counted from after the clock
	labelRoom  int
	lines      []string
}

// layOut places the lifelines, and reports whether the ladder fits.
func (t *textLadder) layOut() bool {
	for gap := bestLaneGap; gap >= minLaneGap; gap-- {
		t.columns = t.columns[:0]
		column, nameEnd := -gap, -1
		for _, name := range t.lanes {
			half := (Width(name) - 1) / 2
			column = max(column+gap, nameEnd+1+half)
			nameEnd = column - half + Width(name)
			t.columns = append(t.columns, column)
		}
		t.labelRoom = t.Width - t.clockWidth - 1 - (column + 1) - labelMargin
		if t.labelRoom >= goodLabel || gap == minLaneGap {
			return t.labelRoom >= minLabelRoom && t.clockWidth+1+nameEnd <= t.Width
		}
	}
	return false
}

func (t *textLadder) drawHeader() {
	line, used := strings.Repeat(" ", t.clockWidth+1), 0
	for i, name := range t.lanes {
		start := t.columns[i] - (Width(name)-1)/2
		line += strings.Repeat(" ", start-used) + t.Paint(Bold, name)
		used = start + Width(name)
	}
	t.lines = append(t.lines, line)
}

func (t *textLadder) drawRow(r row) {
	margin := strings.Repeat(" ", labelMargin)
	lead := t.clock(r) + t.arrow(r) + margin
	for _, label := range t.labelLines(r, t.labelRoom) {
		t.lines = append(t.lines, lead+label)
		lead = strings.Repeat(" ", t.clockWidth+1) + t.Paint(Faint, string(Lifelines(t.columns))) + margin
	}
}

func (t *textLadder) clock(r row) string {
	return t.Paint(Faint, fmt.Sprintf("%*s", t.clockWidth, Clock(r.at))) + " "
}

// arrow returns the lifelines with the row's arrow, or with its mark if it stays at one node.
func (t *textLadder) arrow(r row) string {
	from, to := t.lanes.of(r)
	left, arrow, right := r.Across(t.columns, t.columns[from], t.columns[to])
	return t.Paint(Faint, left) + t.Paint(r.ink(), arrow) + t.Paint(Faint, right)
}

func (r *row) ink() Ink {
	switch {
	case r.Bad:
		return Bad
	case r.Dotted || r.Note:
		return Plain
	}
	return Wired
}

// labelLines returns at least one line: the label, then the detail beside it or beneath.
func (t *textLadder) labelLines(r row, room int) []string {
	lines := Wrap(r.label, room)
	if len(lines) == 0 {
		lines = []string{""}
	}
	last := len(lines) - 1
	detail, beside := r.detail, ""
	if detail != "" {
		detail = "(" + detail + ")"
		if Width(lines[last])+1+Width(detail) <= room {
			detail, beside = "", " "+t.Paint(Faint, detail)
		}
	}
	for i := range lines {
		lines[i] = t.Paint(r.ink(), lines[i])
	}
	lines[last] += beside
	for _, line := range Wrap(detail, room-2) {
		lines = append(lines, "  "+t.Paint(Faint, line))
	}
	return lines
}

func (t *textLadder) listRow(r row) {
	ends := fmt.Sprintf("%s %c ", r.from, r.Mark())
	if !r.Note {
		shaft := "-"
		if r.Dotted {
			shaft = ".."
		}
		ends = fmt.Sprintf("%s %s%c %s ", r.from, shaft, r.Head('>'), r.to)
	}
	lead, indent := t.clock(r)+ends, t.clockWidth+1+Width(ends)
	for _, label := range t.labelLines(r, max(t.Width-indent, minLabelRoom)) {
		t.lines = append(t.lines, lead+label)
		lead = strings.Repeat(" ", indent)
	}
}
