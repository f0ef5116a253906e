package input

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
)

// Sheet is a table whose header has been read.
type Sheet struct {
	problems *Problems
	columns  Columns
	header   header
	title    []byte
	records  iter.Seq2[int, []string]
	sources  [][]source // for each name
	ignored  []int      // the other fields

	// The memory of a row is reused.
	record []string
	root   tree.Node
	nodes  []tree.Node
	cells  []Cell
}

// Row is one row of a sheet, as a map. It is valid until the next.
type Row struct {
	Value
	Cells []Cell // those that are not empty, in the order of Columns.Names
}

// Cell is one value of a row.
type Cell struct {
	Value
	Column int // an index of Columns.Names
}

var sqlDump = regexp.MustCompile(`(?im)^(CREATE TABLE|INSERT INTO) `)

// Sheet opens a table as spreadsheets, databases and SIM vendors write one, in any encoding that Text takes: under
// a header that may have a title above it, in one of the layouts, or as JSON objects. It returns nil if it is none.
func (p *Problems) Sheet(data []byte, columns Columns) *Sheet {
	const export = "export its subscribers as CSV with a header"
	if bytes.HasPrefix(data, []byte("SQLite format 3\x00")) {
		p.Add(0, "this is an SQLite database; "+export+`, as "sqlite3 -csv -header" does`)
		return nil
	}
	text, ok := p.text(data)
	if !ok {
		return nil
	}
	s := &Sheet{problems: p, columns: columns, nodes: make([]tree.Node, len(columns.Names))}
	if start := text[:min(len(text), 1<<16)]; sqlDump.Match(start) {
		p.Add(0, "this is an SQL dump; load it into a database, and "+export)
		return nil
	} else if startsWithDocument.Match(start) {
		if s.header, s.records = p.documents(text); columns.known(s.header.headings) == 0 {
			if p.total() == 0 {
				p.Add(1, "no object has a field named %s", columns.Required)
			}
			return nil
		}
	} else if s.header, ok = columns.findHeader(text); ok && columns.known(s.header.headings) == 0 {
		s.Errorf("var_out does not name %s; write the names of all the columns into that line, in the order of the rows", columns.Required)
		return nil
	} else if ok {
		s.title, s.records = text[:s.header.end], p.records(text[s.header.end:], s.header)
	} else {
		p.Add(1, "there is no header: no row among the first %d has a column named %s", maxTitleLines, columns.Required)
		return nil
	}
	s.sources = columns.sources(s.header.headings)
	used := slices.Concat(s.sources...)
	for field, heading := range s.header.headings {
		if !slices.ContainsFunc(used, func(u source) bool { return u.field == field }) {
			s.ignored = append(s.ignored, field)
			s.checkPassedOver(heading)
		}
	}
	return s
}

// Errorf records a problem with the header.
func (s *Sheet) Errorf(format string, args ...any) { s.problems.Add(s.header.line, format, args...) }

// Title returns the text down to the end of the header.
func (s *Sheet) Title() []byte { return s.title }

// Headings returns those of the columns that give a name its value, fit to be shown.
func (s *Sheet) Headings(column int) []string {
	return Each(s.sources[column], func(from source) string { return s.heading(from.field) })
}

// Ignored returns the headings of the other columns, fit to be shown.
func (s *Sheet) Ignored() []string {
	return slices.DeleteFunc(Each(s.ignored, s.heading), func(heading string) bool { return heading == "" })
}

// Ignore passes over the columns that stand for a name, from this row on.
func (s *Sheet) Ignore(column int) {
	for _, from := range s.sources[column] {
		s.ignored = append(s.ignored, from.field)
	}
	slices.Sort(s.ignored)
	s.sources[column] = nil
}

func (s *Sheet) heading(field int) string {
	return tree.Printable(hideKeys(cleanCell(s.header.headings[field])))
}

var (
	holdsKey = regexp.MustCompile(`(?:^|[^[:xdigit:]])[[:xdigit:]](?:[ :]?[[:xdigit:]]){31}(?:$|[^[:xdigit:]])`)
	keyMarks = strings.NewReplacer(" ", "", ":", "", "-", "", "0x", "")
)

// HoldsKey reports whether a text has 32 hex digits in it.
func HoldsKey(text string) bool { return len(text) >= keyDigits && holdsKey.MatchString(text) }

// FindIgnored returns the heading of the first ignored column that fits in the current row.
func (s *Sheet) FindIgnored(fits func(heading, cell string) bool) (heading string, found bool) {
	for _, field := range s.ignored {
		if fits(s.header.headings[field], s.cell(field)) {
			return s.heading(field), true
		}
	}
	return "", false
}

// Rows passes over empty rows, comments, rules, totals and repeats of the header.
func (s *Sheet) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		required := s.sources[slices.Index(s.columns.Names, s.columns.Required)][0].field
		for line, record := range s.records {
			s.record = record
			if s.cell(required) == cleanCell(s.header.headings[required]) && !isRemark(record[0]) {
				if !slices.EqualFunc(s.columns.sources(record), s.columns.sources(s.header.headings), slices.Equal) {
					s.problems.Add(line, "this header has other columns than the first; put each table in a file of its own")
					return
				}
				continue
			}
			if !s.isRow(required) {
				continue
			}
			if row, ok := s.row(line); ok && !yield(row) {
				return
			}
		}
	}
}

// total starts the row that a spreadsheet or a database's client puts under a table.
var total = regexp.MustCompile(`(?i)^((grand |sub-?)?totals?|sum|summe|gesamt|count|quantity|end of file|eof|\(?\d+ (rows?|records?|cards?|subscribers?))\b`)

func (s *Sheet) isRow(required int) bool {
	first := slices.IndexFunc(s.record, func(cell string) bool { return hasText(cell) && !isRule(cell) })
	if first < 0 || isRemark(s.record[0]) || s.header.vendor && strings.HasPrefix(s.record[0], "*") {
		return false
	}
	cell := s.cell(required)
	if _, isNumber := CleanDigits(cell); isNumber && len(cell) >= 10 {
		return true
	}
	return longNumber.MatchString(cell) || slices.ContainsFunc(s.record, HoldsKey) ||
		!total.MatchString(strings.TrimSpace(strings.Join(s.record[first:], " ")))
}

// nulls are what databases and data tools write for no value.
var nulls = []string{"NULL", "null", `\N`, "(null)", "<null>", "NaN", "nan", "N/A", "n/a", "undefined"}

func (s *Sheet) cell(field int) string {
	if field >= len(s.record) {
		return ""
	}
	if text := cleanCell(s.record[field]); !slices.Contains(nulls, text) {
		return text
	}
	return ""
}

func (s *Sheet) row(line int) (Row, bool) {
	switch h, cells := s.header, len(s.record); {
	case h.separator == ' ' && cells != len(h.headings):
		s.problems.Add(line, "the row has %s and the header %d; where spaces separate them, no cell may be empty or hold a space",
			tree.Count(cells, "cell"), len(h.headings))
		return Row{}, false
	case cells > len(h.headings) && slices.ContainsFunc(s.record[len(h.headings):], hasText):
		s.problems.Add(line, "the row has %d cells and the header %d; put a cell that holds %q in quotes", cells, len(h.headings), h.separator)
		return Row{}, false
	}
	s.root, s.cells = tree.Node{Kind: tree.Map, Line: line, Children: s.root.Children[:0]}, s.cells[:0]
	for i, name := range s.columns.Names {
		if text := s.text(line, i); text != "" {
			s.nodes[i] = tree.Node{Name: name, Kind: tree.String, Text: text, Line: line}
			s.root.Add(&s.nodes[i])
			s.cells = append(s.cells, Cell{s.problems.Value(name, &s.nodes[i]), i})
		} else if name == s.columns.Required {
			s.problems.Add(line, "the row has no %s", name)
			return Row{}, false
		}
	}
	return Row{s.problems.Value("", &s.root), s.cells}, true
}

// text returns the value of a name, on which those of its columns that are filled must agree.
func (s *Sheet) text(line, column int) (text string) {
	name, headings, taken := s.columns.Names[column], s.header.headings, 0
	for _, from := range s.sources[column] {
		cell := s.cell(from.field)
		if cell != "" && s.columns.Tidy != nil {
			cell = s.columns.Tidy(name, headings[from.field], cell)
		}
		switch {
		case cell == "":
		case from.fit > s.sources[column][0].fit && len(cell) < keyDigits && Fold(headings[from.field]) == "key": // the row's, beside Ki
		case text == "":
			text, taken = cell, from.field
		case keyMarks.Replace(strings.ToLower(cell)) != keyMarks.Replace(strings.ToLower(text)):
			s.problems.Add(line, "the columns %q and %q both give the %s, and differ; rename the one that is not meant",
				headings[taken], headings[from.field], name)
		}
	}
	return text
}

// Cell returns the value of a name, by its index, if the row has one.
func (r Row) Cell(column int) (Value, bool) {
	for _, c := range r.Cells {
		if c.Column == column {
			return c.Value, true
		}
	}
	return Value{}, false
}
