package render

import (
	"image"
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/inspect/trace"
)

// Frame is one drawing of the screen, and what the mouse can do on it.
type Frame struct {
	screen  tcell.Screen
	colour  bool
	targets []target
}

// target is a place that answers the mouse.
type target struct {
	area  image.Rectangle
	click func(x, y int)
	wheel func(lines int)
}

// NewFrame starts a drawing, and returns the canvas of the whole screen.
func NewFrame(screen tcell.Screen, colour bool) (*Frame, Canvas) {
	f := &Frame{screen: screen, colour: colour}
	width, height := screen.Size()
	screen.HideCursor()
	return f, Canvas{frame: f, W: width, H: height}
}

// Click passes a click to what was drawn last at that place.
func (f *Frame) Click(x, y int) {
	for _, t := range slices.Backward(f.targets) {
		if t.click != nil && image.Pt(x, y).In(t.area) {
			t.click(x-t.area.Min.X, y-t.area.Min.Y)
			return
		}
	}
}

// Wheel is Click for a turn of the wheel, which is positive downwards.
func (f *Frame) Wheel(x, y, lines int) {
	for _, t := range slices.Backward(f.targets) {
		if t.wheel != nil && image.Pt(x, y).In(t.area) {
			t.wheel(lines)
			return
		}
	}
}

// Canvas is a rectangle of the screen. Nothing is drawn outside it.
type Canvas struct {
	frame *Frame
	x, y  int
	W, H  int
}

// Part returns as much of a rectangle as lies within the canvas.
func (c Canvas) Part(x, y, width, height int) Canvas {
	r := image.Rect(x, y, x+max(width, 0), y+max(height, 0)).Intersect(image.Rect(0, 0, c.W, c.H))
	return Canvas{c.frame, c.x + r.Min.X, c.y + r.Min.Y, r.Dx(), r.Dy()}
}

// Top takes rows from the top of the canvas, and returns them.
func (c *Canvas) Top(rows int) Canvas {
	top := c.Part(0, 0, c.W, rows)
	*c = c.Part(0, top.H, c.W, c.H)
	return top
}

// Bottom takes rows from the bottom of the canvas, and returns them.
func (c *Canvas) Bottom(rows int) Canvas {
	rest := c.Top(c.H - rows)
	bottom := *c
	*c = rest
	return bottom
}

// Right takes columns from the right of the canvas, and returns them with a rule before them.
func (c *Canvas) Right(columns int) Canvas {
	right := c.Part(c.W-columns, 0, columns, c.H)
	for y := range c.H {
		c.Put(c.W-columns-1, y, Text(Faint, "│"))
	}
	*c = c.Part(0, 0, c.W-columns-1, c.H)
	return right
}

// Inset returns the canvas with a margin to the left and the right.
func (c Canvas) Inset() Canvas { return c.Part(1, 0, c.W-2, c.H) }

// Put draws a line from a place, and returns the column after it.
func (c Canvas) Put(x, y int, line Line) int {
	if y < 0 || y >= c.H {
		return x
	}
	for _, s := range line.Cut(c.W - x) {
		if !c.frame.colour {
			s.style = s.style.Foreground(tcell.ColorDefault)
		}
		for character, width := range trace.Characters(s.text) {
			if width > 0 && x >= 0 {
				c.frame.screen.Put(c.x+x, c.y+y, character, s.style)
			}
			x += width
		}
	}
	return x
}

// Lines draws lines from the top.
func (c Canvas) Lines(lines []Line) {
	for y, line := range lines[:min(len(lines), c.H)] {
		c.Put(0, y, line)
	}
}

// Rule takes the top row for a title, with a remark at its right end if there is room.
func (c *Canvas) Rule(title, remark Line) {
	row := c.Top(1)
	row.Put(0, 0, Text(Faint, strings.Repeat("─", row.W)))
	end := row.Put(1, 0, Text(Plain, " ").Join(title.Cut(row.W-4)).Add(Plain, " "))
	if x := row.W - remark.Width() - 3; remark.Width() > 0 && x > end {
		row.Put(x, 0, Text(Plain, " ").Join(remark).Add(Plain, " "))
	}
}

// Cursor shows the terminal's cursor.
func (c Canvas) Cursor(x, y int) {
	if x < c.W && y < c.H {
		c.frame.screen.ShowCursor(c.x+x, c.y+y)
	}
}

func (c Canvas) area() image.Rectangle { return image.Rect(c.x, c.y, c.x+c.W, c.y+c.H) }

// OnClick has fn hear of clicks on the canvas, by their place in it.
func (c Canvas) OnClick(fn func(x, y int)) {
	c.frame.targets = append(c.frame.targets, target{area: c.area(), click: fn})
}

// OnWheel has fn hear of the wheel over the canvas.
func (c Canvas) OnWheel(fn func(lines int)) {
	c.frame.targets = append(c.frame.targets, target{area: c.area(), wheel: fn})
}

// Button draws a line that can be clicked, and returns the column after it.
func (c Canvas) Button(x, y int, line Line, press func()) int {
	c.Part(x, y, line.Width(), 1).OnClick(func(int, int) { press() })
	return c.Put(x, y, line)
}

// Tabs draws words in a row, starting so that the one at a place ends within room cells. That one
// is selected if marked is set. pick hears of a click on any.
func (c Canvas) Tabs(words []string, at, room int, marked bool, pick func(int)) {
	first := at
	for used := Width(words[at]) + 2; first > 0; first-- {
		if used += Width(words[first-1]) + 2; used > room {
			break
		}
	}
	for i, x := first, 0; i < len(words) && x < c.W; i++ {
		tab := Text(Plain, " "+words[i]+" ")
		if marked && i == at {
			tab = tab.Selected(tab.Width())
		}
		x = c.Button(x, 0, tab, func() { pick(i) })
	}
}

// Fallbacks stand in for our symbols on a terminal whose character set lacks them.
var Fallbacks = map[rune]string{
	'…': "~", '·': ".", '▶': ">", '▸': ">", '▾': "v", '✓': "+", '✗': "x", '→': ">", '←': "<", '↑': "^", '↓': "v", '›': ">",
	'▁': "_", '▂': "_", '▃': "-", '▄': "-", '▅': "=", '▆': "=", '▇': "#", '█': "#", '▲': "A", '●': "o", '◆': "#", '±': "~", '°': " ",
}
