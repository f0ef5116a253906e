package trace

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Style says how text may be laid out.
type Style struct {
	Width  int // in terminal cells
	Colour bool
}

// Ink is a way to make text stand out, as the parameter of an ANSI escape.
type Ink string

// The inks. They leave the background alone, so that they suit light and dark terminals.
const (
	Plain Ink = ""
	Bold  Ink = "1"
	Faint Ink = "2"
	Bad   Ink = "31"
	Good  Ink = "32"
	Wired Ink = "36"
)

// Paint returns text in that ink, if the style has colour.
func (s Style) Paint(ink Ink, text string) string {
	if !s.Colour || ink == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(ink) + "m" + text + "\x1b[0m"
}

// cells returns the number of terminal cells that s takes.
func cells(s string) int {
	n := 0
	for _, r := range s {
		n += runeCells(r)
	}
	return n
}

func runeCells(r rune) int {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}

// Wrap breaks text into lines of at most limit cells, at a space where there is one.
func Wrap(text string, limit int) []string {
	var lines []string
	for text != "" {
		var line string
		line, text = cutLine(text, limit)
		lines = append(lines, line)
	}
	return lines
}

func cutLine(text string, limit int) (line, rest string) {
	used, space := 0, 0
	for i, r := range text {
		if r == ' ' {
			space = i
		}
		if used += runeCells(r); used > limit && i > 0 {
			if space > 0 {
				i = space
			}
			return strings.TrimRight(text[:i], " "), strings.TrimLeft(text[i:], " ")
		}
	}
	return text, ""
}
