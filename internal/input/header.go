package input

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	maxTitleLines = 100 // above a header
	separators    = ",;\t|"
	// minMisspelt is the shortest name that a heading is taken to misspell. Shorter ones are too like
	// the many abbreviations in a SIM vendor's file.
	minMisspelt = 6
)

// Columns describes the columns that a CSV file may have. It may have others too, which are passed over.
type Columns struct {
	Names    []string
	Required string            // the name by which the header is found; no row may leave it empty
	Aliases  map[string]string // names, by other headings in lower-case letters and digits
	Traps    map[string]Trap   // by heading, in the same form
}

// Trap is a column that it would be wrong to pass over.
type Trap struct {
	Unless string // the name of a column that makes it harmless
	Reason string // completes "the column ..."
}

// header is the line that names the columns.
type header struct {
	line, end int // its number, and the offset of the line after it
	separator rune
	headings  []string
}

var headingRemark = regexp.MustCompile(`\s*[(\[].*`)

// foldHeading makes "ki" of " Ki (hex)".
func foldHeading(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, headingRemark.ReplaceAllString(heading, ""))
}

// place returns the index in Names that a folded heading stands for, or -1.
func (c Columns) place(folded string) (column int, byAlias bool) {
	if name, ok := c.Aliases[folded]; ok {
		return slices.Index(c.Names, name), true
	}
	return slices.IndexFunc(c.Names, func(name string) bool { return strings.ReplaceAll(name, "_", "") == folded }), false
}

// findHeader tries each separator on the first lines, and takes the one with the most known headings.
func (c Columns) findHeader(text []byte) (best header, ok bool) {
	h, most := header{}, 0
	for line := range bytes.Lines(text) {
		if h.line, h.end = h.line+1, h.end+len(line); h.line > maxTitleLines+1 || h.end > maxRowSize {
			break
		}
		for _, h.separator = range separators {
			h.headings = splitLeniently(line, h.separator)
			known, found := 0, false
			for _, heading := range h.headings {
				if i, _ := c.place(foldHeading(heading)); i >= 0 {
					known, found = known+1, found || c.Names[i] == c.Required
				}
			}
			if found && (known > most || known == most && h.line == best.line && len(h.headings) > len(best.headings)) {
				best, most = h, known
			}
		}
	}
	return best, most > 0
}

// fields returns, for each name, the index of its heading, or -1. A name itself wins over an alias.
func (c Columns) fields(p *Problems, h header) []int {
	fields := slices.Repeat([]int{-1}, len(c.Names))
	for _, aliases := range []bool{false, true} {
		before := slices.Clone(fields)
		for field, heading := range h.headings {
			switch i, byAlias := c.place(foldHeading(heading)); {
			case i < 0 || byAlias != aliases || before[i] >= 0:
			case fields[i] >= 0:
				p.Add(h.line, "the columns %q and %q both give the %s; rename one", h.headings[fields[i]], heading, c.Names[i])
			default:
				fields[i] = field
			}
		}
	}
	for field, heading := range h.headings {
		if !slices.Contains(fields, field) {
			c.checkPassedOver(p, h.line, heading, fields)
		}
	}
	return fields
}

func (c Columns) checkPassedOver(p *Problems, line int, heading string, fields []int) {
	folded := foldHeading(heading)
	for i, name := range c.Names {
		switch trap := c.Traps[folded]; {
		case fields[i] >= 0:
		case trap.Unless == name:
			p.Add(line, "the column %q %s", heading, trap.Reason)
		case len(name) >= minMisspelt && oneSlipApart(folded, strings.ReplaceAll(name, "_", "")):
			p.Add(line, "unknown column %q; did you mean %q?", heading, name)
		}
	}
}

// oneSlipApart reports whether two words differ by one letter, or by a swap of neighbours.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
