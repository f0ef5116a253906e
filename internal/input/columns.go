package input

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// minMisspelt is the shortest name that a heading is taken to misspell. Shorter ones are too like
// the many abbreviations in a SIM vendor's file.
const minMisspelt = 6

// Columns describes the columns that a table may have. It may have others too, which are passed over.
type Columns struct {
	Names    []string
	Foreign  int               // how many of the last names are other programs', which nobody misspells
	Required string            // the name by which the header is found; no row may leave it empty
	Secrets  []string          // the names of keys: any column that stands for one may give it
	Aliases  map[string]string // names, by other headings as Fold has them
	Traps    map[string]Trap   // by heading, in the same form
	Layouts  []Layout

	// Stem returns a heading without what other programs put around a name or an alias, or "". It may be nil.
	Stem func(heading string) string
	// Tidy returns a cell of the named column without what other programs put around a value. It may be nil.
	Tidy func(name, heading, cell string) string
}

// Trap is a column that it would be wrong to pass over.
type Trap struct {
	Unless string // the name of a column that makes it harmless
	Reason string // completes "the column ..."
}

// Layout is a kind of file that a program writes without a header.
type Layout struct {
	Row      *regexp.Regexp // matches its rows, and those of no other kind
	Headings string         // with commas between them
}

// Fold leaves the letters and digits of a word, in lower case.
func Fold(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, word)
}

var (
	headingRemark = regexp.MustCompile(`\s*[(\[].*`)
	sqlHex        = regexp.MustCompile(`(?i)\bhex\((.*?)\)`)
)

// bareHeading makes "Ki" of "Ki (hex)", and of SQL's "hex(Ki)".
func bareHeading(heading string) string {
	if call := sqlHex.FindStringSubmatch(heading); call != nil {
		return call[1]
	}
	return headingRemark.ReplaceAllString(heading, "")
}

// How well a heading fits a name, from the best.
const (
	byName = iota
	byAlias
	byStem
)

// place returns the index in Names that a heading stands for, or -1.
func (c Columns) place(heading string) (column, fit int) {
	heading = bareHeading(heading)
	if column, fit = c.placeFolded(Fold(heading)); column < 0 && c.Stem != nil {
		column, _ = c.placeFolded(c.Stem(heading))
		return column, byStem
	}
	return column, fit
}

func (c Columns) placeFolded(folded string) (column, fit int) {
	if name, ok := c.Aliases[folded]; ok {
		return slices.Index(c.Names, name), byAlias
	}
	return slices.IndexFunc(c.Names, func(name string) bool { return strings.ReplaceAll(name, "_", "") == folded }), byName
}

// source is a field that gives a name its value.
type source struct{ field, fit int }

// sources returns, for each name, the headings that fit it best or, for a secret, all from the best on.
func (c Columns) sources(headings []string) [][]source {
	sources := make([][]source, len(c.Names))
	for field, heading := range headings {
		if i, fit := c.place(heading); i >= 0 {
			sources[i] = append(sources[i], source{field, fit})
		}
	}
	for i, list := range sources {
		slices.SortStableFunc(list, func(a, b source) int { return a.fit - b.fit })
		if worse := slices.IndexFunc(list, func(s source) bool { return s.fit > list[0].fit }); worse > 0 && !slices.Contains(c.Secrets, c.Names[i]) {
			sources[i] = list[:worse]
		}
	}
	return sources
}

func (s *Sheet) checkPassedOver(heading string) {
	folded, c := Fold(bareHeading(heading)), s.columns
	for i, name := range c.Names[:len(c.Names)-c.Foreign] {
		switch trap := c.Traps[folded]; {
		case s.sources[i] != nil:
		case trap.Unless == name:
			s.Errorf("the column %q %s", heading, trap.Reason)
		case len(name) >= minMisspelt && oneSlipApart(folded, strings.ReplaceAll(name, "_", "")):
			s.Errorf("unknown column %q; did you mean %q?", heading, name)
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
