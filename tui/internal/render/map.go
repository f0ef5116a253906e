package render

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"

	"coresim/stack/gad"
)

const (
	metresPerDegree = 111_195.0
	cellAspect      = 2.0 // a terminal's cell is about twice as high as it is wide
)

// Chart is a map being drawn, north up. It is flat, which is true enough for a town.
type Chart struct {
	centre gad.Point
	metres float64 // across one cell
	w, h   int
	cells  [][]Span
	taken  [][]bool // by a mark or a label
}

// NewChart returns an empty map with so many metres from its centre to its nearest edge.
func NewChart(centre gad.Point, reach float64, width, height int) *Chart {
	c := &Chart{centre: centre, w: width, h: height, metres: 2 * reach / max(min(float64(width), float64(height)*cellAspect), 1)}
	for range height {
		c.cells, c.taken = append(c.cells, make([]Span, width)), append(c.taken, make([]bool, width))
	}
	return c
}

// Bounds returns a centre and a reach for NewChart that bring all the points onto a map of this size.
func Bounds(points []gad.Point, width, height int) (centre gad.Point, reach float64) {
	const margin, least = 1.3, 30
	origin := Chart{centre: points[0]}
	var west, east, south, north float64
	for _, p := range points {
		x, y := origin.offset(p)
		west, east, south, north = min(west, x), max(east, x), min(south, y), max(north, y)
	}
	wide, high := max(float64(width), 1), max(float64(height)*cellAspect, 1)
	perCell := max((east-west)/wide, (north-south)/high)
	return origin.point((west+east)/2, (south+north)/2), max(margin*perCell*min(wide, high)/2, least)
}

func (c *Chart) eastScale() float64 {
	return metresPerDegree * max(math.Cos(c.centre.Latitude*math.Pi/180), 1e-3)
}

// offset returns the metres east and north of the centre.
func (c *Chart) offset(p gad.Point) (east, north float64) {
	return math.Remainder(p.Longitude-c.centre.Longitude, 360) * c.eastScale(), (p.Latitude - c.centre.Latitude) * metresPerDegree
}

func (c *Chart) point(east, north float64) gad.Point {
	return gad.Point{
		Latitude:  min(max(c.centre.Latitude+north/metresPerDegree, -90), 90),
		Longitude: math.Remainder(c.centre.Longitude+east/c.eastScale(), 360),
	}
}

// PointAt returns the place that a cell of the map stands for.
func (c *Chart) PointAt(x, y int) gad.Point {
	return c.point(float64(x-c.w/2)*c.metres, float64(c.h/2-y)*c.metres*cellAspect)
}

// CellOf returns where a place is drawn, and whether that is on the map.
func (c *Chart) CellOf(p gad.Point) (x, y int, ok bool) {
	east, north := c.offset(p)
	x, y = c.w/2+int(math.Round(east/c.metres)), c.h/2-int(math.Round(north/c.metres/cellAspect))
	return x, y, x >= 0 && x < c.w && y >= 0 && y < c.h
}

// Shade dots the area of a shape.
func (c *Chart) Shade(shape gad.Shape, style tcell.Style) {
	for y := range c.h {
		for x := range c.w {
			if shape.Contains(c.PointAt(x, y)) {
				c.cells[y][x] = Span{"·", style}
			}
		}
	}
}

// Mark is a symbol with a name.
type Mark struct {
	At           gad.Point
	Symbol, Name string
	Style        tcell.Style
}

// Put draws marks, of which earlier ones have the better claim to their place. One whose place is
// taken has its symbol in its label, beside that place. It returns the names of those off the map.
func (c *Chart) Put(marks []Mark) (outside []string) {
	labels := make([]string, len(marks))
	for i, m := range marks {
		switch x, y, ok := c.CellOf(m.At); {
		case !ok:
			outside = append(outside, m.Name)
		case c.taken[y][x]:
			labels[i] = m.Symbol + m.Name
		default:
			c.cells[y][x], c.taken[y][x], labels[i] = Span{m.Symbol, m.Style}, true, m.Name
		}
	}
	for i, m := range marks {
		if labels[i] != "" {
			c.label(m, Text(m.Style, labels[i]).Abridge(maxLaneName))
		}
	}
	return outside
}

func (c *Chart) label(m Mark, text Line) {
	x, y, _ := c.CellOf(m.At)
	width := text.Width()
	for _, dy := range []int{0, 1, -1, 2, -2} {
		for _, left := range []int{x + 2, x - width - 1} {
			if dy != 0 && left > x {
				left = x
			}
			if row := y + dy; c.free(left-1, left+width+1, row) {
				clear(c.cells[row][left : left+width])
				for i := range width {
					c.taken[row][left+i] = true
				}
				c.cells[row][left] = Span{text.String(), m.Style}
				return
			}
		}
	}
}

func (c *Chart) free(from, to, y int) bool {
	if y < 0 || y >= c.h || from < -1 || to > c.w+1 {
		return false
	}
	return !slices.Contains(c.taken[y][max(from, 0):min(to, c.w)], true)
}

// Lines returns the map.
func (c *Chart) Lines() []Line {
	lines := make([]Line, c.h)
	for y, row := range c.cells {
		for x, s := range row {
			if s.text == "" && !c.taken[y][x] { // an empty cell that is taken lies under a label
				s.text = " "
			}
			lines[y] = append(lines[y], s)
		}
	}
	return lines
}

// Scale returns a bar of a round length.
func (c *Chart) Scale() Line {
	const longest = 14 // cells
	length := math.Pow(10, math.Floor(math.Log10(longest*c.metres)))
	if 5*length <= longest*c.metres {
		length *= 5
	} else if 2*length <= longest*c.metres {
		length *= 2
	}
	return Text(Faint, "├"+strings.Repeat("─", max(int(math.Round(length/c.metres))-1, 0))+"┤ "+Distance(length))
}

// Distance writes metres for people.
func Distance(metres float64) string {
	switch {
	case metres < 1000:
		return fmt.Sprintf("%.0f m", metres)
	case metres < 100_000:
		return strings.Replace(fmt.Sprintf("%.1f km", metres/1000), ".0 ", " ", 1)
	}
	return fmt.Sprintf("%.0f km", metres/1000)
}
