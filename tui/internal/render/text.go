// Package render turns values into lines of styled text, and puts lines on a screen. Text is never
// parsed for markup, and whatever could steer a terminal is written as an escape.
package render

import (
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/inspect/explain"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/tree"
)

// Styles leave the background alone, and their colours are of middle brightness, so that they can be
// read on light and on dark terminals. Nothing is told by colour alone.
var (
	Plain   = tcell.StyleDefault
	Bold    = Plain.Bold(true)
	Faint   = Plain.Dim(true)
	Accent  = colour(32)
	Key     = Accent.Bold(true)
	Good    = colour(28)
	Warn    = colour(166)
	Bad     = colour(196).Bold(true)
	Changed = Warn.Bold(true)
)

func colour(index int) tcell.Style { return Plain.Foreground(tcell.PaletteColor(index)) }

var procedureStyles = map[explain.Procedure]tcell.Style{
	explain.Mobility: colour(32), explain.Security: colour(133), explain.Profile: colour(30), explain.SMS: colour(28),
	explain.Call: colour(130), explain.Handover: colour(162), explain.Services: colour(100), explain.Location: colour(63),
}

// StyleOf returns the colour of a procedure.
func StyleOf(p explain.Procedure) tcell.Style { return procedureStyles[p] }

// Span is text in one style.
type Span struct {
	text  string
	style tcell.Style
}

// Line is spans from left to right.
type Line []Span

// Text returns a line of one span.
func Text(style tcell.Style, text string) Line { return Line(nil).Add(style, text) }

// Add returns the line with more text at its end.
func (l Line) Add(style tcell.Style, text string) Line {
	return append(slices.Clip(l), Span{tree.Printable(text), style})
}

// Join returns the line with another at its end.
func (l Line) Join(other Line) Line { return append(slices.Clip(l), other...) }

// String returns the line without its styles.
func (l Line) String() string {
	var text strings.Builder
	for _, s := range l {
		text.WriteString(s.text)
	}
	return text.String()
}

// Width returns the cells that the line takes.
func (l Line) Width() (cells int) {
	for _, s := range l {
		cells += trace.Width(s.text)
	}
	return cells
}

// Width returns the cells that a text takes on the screen.
func Width(text string) int { return trace.Width(tree.Printable(text)) }

// Cut returns the line in at most so many cells, with an ellipsis if some of it is gone.
func (l Line) Cut(cells int) Line {
	if l.Width() <= cells {
		return l
	} else if cells <= 0 {
		return nil
	}
	var cut Line
	for _, s := range l {
		end := 0
		for character, width := range trace.Characters(s.text) {
			if width >= cells {
				return append(cut, Span{s.text[:end] + "…", s.style})
			}
			end, cells = end+len(character), cells-width
		}
		cut = append(cut, s)
	}
	return cut
}

// Abridge is Cut for a line that starts with a name or a number. It takes from the middle of that,
// since those which are alike differ at their end.
func (l Line) Abridge(cells int) Line {
	over := l.Width() - cells
	if over <= 0 || 2*l[1:].Width() > cells {
		return l.Cut(cells)
	}
	room := l[:1].Width() - over
	tail, skip := l[0].text, l[:1].Width()-room/3
	for character, width := range trace.Characters(tail) {
		if skip <= 0 {
			break
		}
		tail, skip = tail[len(character):], skip-width
	}
	return l[:1].Cut(room-trace.Width(tail)).Add(l[0].style, tail).Join(l[1:])
}

// Fit returns the line cut or padded to exactly so many cells.
func (l Line) Fit(cells int) Line {
	l = l.Cut(cells)
	return l.Add(Plain, Spaces(cells-l.Width()))
}

// Selected returns the line as a bar of so many cells.
func (l Line) Selected(cells int) Line {
	bar := l.Fit(cells)
	for i := range bar {
		bar[i].style = Plain.Reverse(true)
	}
	return bar
}

// Spaces returns so many spaces, or none.
func Spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// Wrap breaks a text into lines, also where it has a line break.
func Wrap(style tcell.Style, text string, cells int) (lines []Line) {
	for paragraph := range strings.Lines(text) {
		if paragraph = strings.TrimRight(paragraph, "\r\n"); paragraph == "" {
			lines = append(lines, nil)
		}
		for _, line := range trace.Wrap(tree.Printable(paragraph), max(cells, 1)) {
			lines = append(lines, Text(style, line))
		}
	}
	return lines
}

// Hang wraps a text after a lead, and indents the lines after the first.
func Hang(lead Line, style tcell.Style, text string, cells int) []Line {
	lines := Wrap(style, text, cells-lead.Width())
	if len(lines) == 0 {
		return []Line{lead}
	}
	for i := range lines {
		lines[i], lead = lead.Join(lines[i]), Text(Plain, Spaces(lead.Width()))
	}
	return lines
}

// Columns lays out rows of cells, each column as wide as its widest cell. Where they do not fit,
// the widest columns give way first.
func Columns(rows [][]Line, cells int) []Line {
	const gap, narrowest = 2, 6
	var widths []int
	total := -gap
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths, total = append(widths, 0), total+gap
			}
			wider := max(min(cell.Width(), cells)-widths[i], 0)
			widths[i], total = widths[i]+wider, total+wider
		}
	}
	for ; total > cells; total-- {
		widest := 0
		for i, width := range widths {
			if width >= widths[widest] {
				widest = i
			}
		}
		if widths[widest] <= narrowest {
			break
		}
		widths[widest]--
	}
	lines := make([]Line, len(rows))
	for r, row := range rows {
		for i, cell := range row {
			if len(cell) > 0 && !strings.Contains(cell[0].text, " ") {
				cell = cell.Abridge(widths[i])
			}
			if lines[r] = lines[r].Join(cell.Fit(widths[i])); i < len(row)-1 {
				lines[r] = lines[r].Add(Plain, Spaces(gap))
			}
		}
	}
	return lines
}

// Headings returns a row of a table's titles.
func Headings(titles ...string) (row []Line) {
	for _, title := range titles {
		row = append(row, Text(Faint, title))
	}
	return row
}
