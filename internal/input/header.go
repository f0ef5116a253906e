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
	separators    = ",;\t|│"
)

// header is the line that names the columns.
type header struct {
	line, end int // its number, and the offset of the line after it; both 0 if the file has none
	separator rune
	headings  []string
	starts    []int // of the columns, in characters, if they have fixed widths
	known     int   // how many names its headings stand for
	commented bool
	vendor    bool // it is the var_out line of a SIM vendor's output file
}

var (
	// varOut names the columns of a SIM vendor's output file, with slashes between them. It goes on in the next line
	// after a slash.
	varOut = regexp.MustCompile(`(?im)^[ \t*]*var_?out[ \t]*:[ \t]*((?:.*/[ \t]*\n[ \t]*[a-z])*.+)\n?`)
	// A comment may be the header, as in srsRAN's: # Kept in the following format: "Name,Auth,IMSI".
	comment         = regexp.MustCompile(`^\s*#+\s*\pL`)
	labelledComment = regexp.MustCompile(`^\s*#[^,;\t|"]*?(?:[:：]\s*"?|")([^"]*)"?[\s,;]*$`)
	underline       = regexp.MustCompile(`^ *-+( +-+)+\s*$`)
	longNumber      = regexp.MustCompile(`\d{6}`)
)

// findHeader tries each separator on the first lines, and takes the one with the most known headings.
// A comment counts only if no header follows it. Spaces separate only where nothing else does, since
// any title has them.
func (c Columns) findHeader(text []byte) (_ header, ok bool) {
	text = text[:min(len(text), maxRowSize)]
	if h, ok := vendorHeader(text); ok {
		return h, true
	}
	var best, spaced, at header
	for line := range bytes.Lines(text) {
		if at.line, at.end = at.line+1, at.end+len(line); at.line > maxTitleLines+1 || at.end >= maxRowSize {
			break
		}
		h := at
		if h.commented = comment.Match(line); h.commented && best.known > 1 && !best.commented {
			continue
		}
		if label := labelledComment.FindSubmatch(line); label != nil {
			line = label[1]
		}
		for _, h.separator = range separators {
			h.headings = splitLeniently(line, h.separator)
			if h.known = c.known(h.headings); h.known > best.known || h.known > 0 && best.commented && !h.commented ||
				h.known == best.known && h.line == best.line && len(h.headings) > len(best.headings) {
				best = h
			}
		}
		if h = c.spacedHeader(h, string(line), text[h.end:]); h.known > spaced.known {
			spaced = h
		}
	}
	if spaced.known > best.known && (best.known == 0 || best.line == spaced.line && len(best.headings) == 1) {
		return spaced, true
	}
	if best.known > 0 {
		return best, true
	}
	return c.impliedHeader(firstRow(text))
}

// known counts the names that some headings stand for, or returns 0 if the required one is not among them.
func (c Columns) known(headings []string) int {
	var names []string
	for _, heading := range headings {
		if i, _ := c.place(heading); i >= 0 && !slices.Contains(names, c.Names[i]) {
			names = append(names, c.Names[i])
		}
	}
	if !slices.Contains(names, c.Required) {
		return 0
	}
	return len(names)
}

// spacedHeader reads a line as headings with spaces between them, if a row follows that has as many cells or
// a line of dashes that gives their widths.
func (c Columns) spacedHeader(h header, line string, below []byte) header {
	h.separator = ' '
	if next, _, _ := bytes.Cut(below, []byte("\n")); underline.Match(next) {
		for i, b := range next {
			if b == '-' && (i == 0 || next[i-1] == ' ') {
				h.starts = append(h.starts, i)
			}
		}
	}
	h.headings = h.splitSpaced(strings.TrimLeft(line, "#"))
	if h.known = c.known(h.headings); h.known > 0 {
		if row := firstRow(below); !longNumber.MatchString(row) || len(splitLeniently([]byte(row), ',')) > len(h.splitSpaced(row)) {
			h.known = 0
		}
	}
	return h
}

func (h header) splitSpaced(line string) []string {
	if h.starts == nil {
		return strings.Fields(line)
	}
	rest, cells := []rune(line), make([]string, len(h.starts))
	for i, start := range slices.Backward(h.starts) {
		start = min(start, len(rest))
		rest, cells[i] = rest[:start], strings.TrimSpace(string(rest[start:]))
	}
	return cells
}

func vendorHeader(text []byte) (h header, ok bool) {
	at := varOut.FindSubmatchIndex(text)
	if at == nil {
		return h, false
	}
	h = header{line: 1 + bytes.Count(text[:at[0]], []byte("\n")), end: at[1], separator: ' ', vendor: true}
	h.headings = strings.FieldsFunc(string(text[at[2]:at[3]]), func(r rune) bool { return r == '/' || strings.ContainsRune(separators, r) })
	if len(h.headings) == 1 {
		h.headings = strings.Fields(h.headings[0])
	}
	row := firstRow(text[h.end:])
	for _, separator := range separators + "/" {
		if separator != '\t' && strings.ContainsRune(row, separator) {
			h.separator = separator
			break
		}
	}
	return h, true
}

func (c Columns) impliedHeader(row string) (header, bool) {
	for _, layout := range c.Layouts {
		if layout.Row.MatchString(row) {
			return header{separator: ',', headings: strings.Split(layout.Headings, ",")}, true
		}
	}
	return header{}, false
}

// firstRow returns the first line that is not empty, a comment or a rule.
func firstRow(text []byte) string {
	for line := range bytes.Lines(text) {
		if row := strings.TrimSpace(string(line)); !isRule(row) && !isRemark(row) && row[0] != '*' {
			return row
		}
	}
	return ""
}

// isRule reports whether text is nothing but the lines that a database's client draws around a table.
func isRule(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return !strings.ContainsRune("-=+:|", r) && !unicode.IsSpace(r) && (r < '─' || r > '╿')
	})
}
