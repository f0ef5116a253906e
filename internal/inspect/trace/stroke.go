package trace

import "strings"

// Stroke is how an event is drawn in a ladder of characters.
type Stroke struct {
	Note   bool // it has no receiver
	Dotted bool // it is not on the wire
	Lost   bool
	Bad    bool // an error, an abort, a loss, or a note about one
}

// Lifelines returns a row with a line in each of some columns, which must rise.
func Lifelines(columns []int) []rune {
	line := []rune(strings.Repeat(" ", columns[len(columns)-1]+1))
	for _, column := range columns {
		line[column] = '│'
	}
	return line
}

// Across returns the lifelines with an arrow from one of their columns to another, or with a mark if
// the two are the same, cut where that starts and ends.
func (s Stroke) Across(columns []int, from, to int) (left, arrow, right string) {
	line := Lifelines(columns)
	first, last := min(from, to)+1, max(from, to)-1
	for i := first; i <= last; i++ {
		line[i] = s.Shaft()
	}
	switch {
	case from == to:
		first, last, line[from] = from, from, s.Mark()
	case from < to:
		line[last] = s.Head('>')
	default:
		line[first] = s.Head('<')
	}
	return string(line[:first]), string(line[first : last+1]), string(line[last+1:])
}

// Shaft returns what the arrow is made of.
func (s Stroke) Shaft() rune {
	if s.Dotted {
		return '·'
	}
	return '─'
}

// Head returns the arrow's point, or a cross in its place.
func (s Stroke) Head(point rune) rune {
	if s.Lost {
		return 'x'
	}
	return point
}

// Mark returns what stands for an event that stays in one lane.
func (s Stroke) Mark() rune {
	switch {
	case !s.Note:
		return s.Head('o')
	case s.Bad:
		return '!'
	}
	return '*'
}
