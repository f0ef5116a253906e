package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/tui/internal/model"
)

// Measures of the ladder, in cells.
const (
	bestGap, snugGap, minGap = 9, 5, 3
	goodLabel                = 40 // lanes are spread out only beyond this, and then slowly
	minLabel                 = 27 // holds the common operations
	maxLaneName              = 20
	maxPhoneLanes            = 3
)

// HeaderRows is the height of a ladder's header.
const HeaderRows = 2

const phonesLane = "phones"

// Lanes says what kind of participant a name is. Lanes stand in order of rank; phones have rank 0.
type Lanes func(name string) (rank int)

// Ladder lays out the rows that are on the screen, with a lane for each participant in them.
type Ladder struct {
	width, clock int
	rank         Lanes
	names        []string
	columns      []int // of the lifelines; nil if they do not fit, and each row names its ends
	levels       []int // the row of the header that has each name
	crowd        bool  // the phones share a lane
	several      bool  // the rows are about more than one subscriber
	ends         int   // without lanes: the width of the names
}

// NewLadder finds room for rows in a width.
func NewLadder(rows []*model.Row, width int, rank Lanes) *Ladder {
	l := &Ladder{width: width, clock: len("0.000"), rank: rank}
	subjects := map[string]bool{}
	for _, r := range rows {
		if l.clock = max(l.clock, len(trace.Clock(r.At))); r.Kind != model.Event {
			continue
		}
		from, to := r.Ends()
		l.names, l.ends = append(l.names, from, to), max(l.ends, min(Width(from), maxLaneName), min(Width(to), maxLaneName))
		subjects[r.Thread.Who] = true
	}
	delete(subjects, "")
	l.several = len(subjects) > 1
	slices.SortFunc(l.names, func(a, b string) int { return cmp.Or(rank(a)-rank(b), strings.Compare(a, b)) })
	l.names = slices.Compact(l.names)
	phones := 0
	for phones < len(l.names) && rank(l.names[phones]) == 0 {
		phones++
	}
	if phones > 0 && max(phones, len(subjects)) > maxPhoneLanes || !l.layOut() && phones > 1 {
		l.names, l.crowd = slices.Replace(l.names, 0, phones, phonesLane), true
		l.layOut()
	}
	return l
}

// layOut places the lifelines, with their names on one row of the header or else on two.
func (l *Ladder) layOut() bool {
	for _, levels := range []int{1, HeaderRows} {
		for gap := bestGap; gap >= minGap; gap-- {
			l.columns, l.levels = nil, nil
			column, free := 2-gap, make([]int, levels)
			for i, name := range l.names {
				width, level := min(Width(name), maxLaneName), i%levels
				column = max(column+gap, free[level]+(width-1)/2)
				free[level] = column - (width-1)/2 + width + 1
				l.columns, l.levels = append(l.columns, column), append(l.levels, HeaderRows-1-level)
			}
			room := l.width - l.lead() - column - 3
			if room >= goodLabel+4*max(gap-snugGap, 0) || gap == minGap && (room >= minLabel+8 || levels > 1 && room >= minLabel) {
				return true
			}
		}
	}
	l.columns = nil
	return false
}

// lead is the width of the mark and the clock.
func (l *Ladder) lead() int { return len("! ") + l.clock + 1 }

// Header returns the names over the lanes.
func (l *Ladder) Header() []Line {
	lines := make([]Line, HeaderRows)
	lines[HeaderRows-1] = Text(Faint, fmt.Sprintf("%*s", l.lead()-1, "time"))
	if l.columns == nil && len(l.names) > 0 {
		lines[HeaderRows-1] = lines[HeaderRows-1].Add(Faint, " too many lanes for this width; / filters")
	}
	for i, column := range l.columns {
		name, line := Text(Bold, l.names[i]).Abridge(maxLaneName), lines[l.levels[i]]
		lines[l.levels[i]] = line.Add(Plain, Spaces(l.lead()+column-(name.Width()-1)/2-line.Width())).Join(name)
	}
	return lines
}

// LaneAt returns the participant whose lane is at a column, or "".
func (l *Ladder) LaneAt(x int) string {
	for i, column := range l.columns {
		if distance := l.lead() + column - x; max(distance, -distance) <= 1 && (i > 0 || !l.crowd) {
			return l.names[i]
		}
	}
	return ""
}

// Row draws one of the rows that the ladder was made for.
func (l *Ladder) Row(r *model.Row) Line {
	mark := Text(Plain, "  ")
	if r.Bad {
		mark = Text(Bad, "! ")
	}
	line := mark.Add(Faint, fmt.Sprintf("%*s ", l.clock, trace.Clock(r.At)))
	switch r.Kind {
	case model.Command:
		return line.Add(Key, "› ").Add(Bold, r.Label)
	case model.Result:
		return line.Join(outcome(r))
	case model.Heading:
		return line.Add(Faint, "── "+r.Label+" ──")
	}
	style := RowStyle(r)
	if l.columns == nil {
		line = line.Join(l.namedEnds(r, style))
	} else {
		line = line.Join(l.arrow(r, style))
	}
	if r.Record.Kind == event.Wire {
		style = style.Bold(true)
	}
	line = line.Add(Plain, "  ").Add(style, r.Label)
	aside := r.Aside
	if who := r.Thread.Who; who != "" && (l.crowd || l.several && r.Record.Kind != event.Leg) {
		aside = strings.TrimSuffix(who+", "+aside, ", ")
	}
	if aside != "" && l.width-line.Width() > len("  begin") {
		line = line.Add(Faint, "  "+aside)
	}
	return line
}

// RowStyle returns the colour of an event.
func RowStyle(r *model.Row) tcell.Style {
	if r.Bad {
		return Bad
	}
	return StyleOf(r.Thread.Procedure)
}

// Verdict writes how a command ended.
func Verdict(r *model.Row) Line {
	if r.Bad {
		return Text(Bad, "✗ "+r.Label)
	}
	return Text(Good.Bold(true), "✓ "+r.Label)
}

// outcome is Verdict with what the command gave back.
func outcome(r *model.Row) Line {
	line := Verdict(r)
	if r.Aside != "" {
		return line.Add(Plain, "  "+r.Aside)
	}
	if r.Value != nil && len(r.Value.Children) == 0 {
		return line.Add(Plain, "  "+r.Value.Flow())
	}
	if r.Value != nil {
		return line.Add(Faint, "  "+r.Value.Brief())
	}
	return line
}

func (l *Ladder) column(name string) int {
	if l.crowd && l.rank(name) == 0 {
		return l.columns[0]
	}
	return l.columns[slices.Index(l.names, name)]
}

func (l *Ladder) arrow(r *model.Row, style tcell.Style) Line {
	from, to := r.Ends()
	left, arrow, right := r.Across(l.columns, l.column(from), l.column(to))
	return Text(Faint, left).Add(style, arrow).Add(Faint, right)
}

func (l *Ladder) namedEnds(r *model.Row, style tcell.Style) Line {
	from, to := r.Ends()
	arrow := string([]rune{' ', r.Shaft(), r.Head('>'), ' '})
	if r.Note {
		arrow, to = " "+string(r.Mark())+"  ", ""
	}
	end := func(name string) Line { return Text(Plain, name).Abridge(l.ends).Fit(l.ends) }
	return end(from).Add(style, arrow).Join(end(to))
}
