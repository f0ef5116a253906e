package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"regexp"
	"strings"
)

// maxRowSize bounds a row, and with it the memory that its fields take.
const maxRowSize = 1 << 20

func hasText(cell string) bool { return cleanCell(cell) != "" }

// hashCell matches the cells that start with "#" and are no comment: a serial number such as #1, and
// what a spreadsheet puts in place of a value that it cannot work out.
var hashCell = regexp.MustCompile(`^#(\d+|N/A|NV|[\pL¡¿/0]+[!?])$`)

func isRemark(first string) bool {
	first = strings.TrimSpace(first)
	return strings.HasPrefix(first, "#") && !hashCell.MatchString(first)
}

// cleanCell takes off spaces, the marks by which spreadsheets keep digits as text (="001" and '001),
// and the ".0" that data tools add to whole numbers.
func cleanCell(cell string) string {
	cell = strings.TrimSpace(cell)
	if len(cell) > 2 && cell[:2] == `="` && cell[len(cell)-1] == '"' {
		return cell[2 : len(cell)-1]
	}
	if rest, ok := strings.CutPrefix(cell, "'"); ok {
		return strings.TrimSuffix(rest, "'")
	}
	if whole, ok := strings.CutSuffix(cell, ".0"); ok && whole != "" && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	return cell
}

var errRowTooLong = errors.New("row too long")

// rowLimiter stops a reader that takes too much for one row.
type rowLimiter struct {
	io.Reader
	taken int
}

func (r *rowLimiter) Read(b []byte) (int, error) {
	if r.taken > maxRowSize {
		return 0, errRowTooLong
	}
	n, err := r.Reader.Read(b)
	r.taken += n
	return n, err
}

func newCSVReader(source io.Reader, separator rune) *csv.Reader {
	r := csv.NewReader(source)
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = separator, -1, true
	r.TrimLeadingSpace = separator != '\t' // it would take an empty cell's tab for a space
	return r
}

// splitLeniently reads one line, whatever its quotes.
func splitLeniently(line []byte, separator rune) []string {
	r := newCSVReader(bytes.NewReader(line), separator)
	r.LazyQuotes = true
	record, _ := r.Read() // an empty line has no fields
	return record
}

// records returns the records of the text under the header, with their lines. It is strict about a
// quote that opens a cell, since one left open would swallow the rows below in silence.
func (p *Problems) records(text []byte, h header) iter.Seq2[int, []string] {
	if h.separator == ' ' {
		return p.spacedRecords(text, h)
	}
	return func(yield func(int, []string) bool) {
		source := &rowLimiter{Reader: bytes.NewReader(text)}
		r := newCSVReader(source, h.separator)
		for next := h.line + 1; ; source.taken = 0 {
			start := r.InputOffset()
			record, err := r.Read()
			taken := text[start:r.InputOffset()]
			raw := bytes.TrimLeft(taken, "\n")
			line := next + len(taken) - len(raw)
			next += bytes.Count(taken, []byte("\n"))
			switch {
			case errors.Is(err, io.EOF):
				return
			case source.taken > maxRowSize:
				p.Add(line, "the row is longer than the limit of %d MiB; is a quote left open?", maxRowSize>>20)
				return
			case err != nil && bytes.Count(raw, []byte(`"`))%2 != 0 && !errors.Is(err, csv.ErrBareQuote), err != nil && next > line+1:
				p.Add(line, "a quote is not closed")
				continue
			case err != nil:
				record = splitLeniently(raw, h.separator)
			}
			if !yield(line, record) {
				return
			}
		}
	}
}

func (p *Problems) spacedRecords(text []byte, h header) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		line := h.line
		for raw := range bytes.Lines(text) {
			if line++; len(raw) > maxRowSize {
				p.Add(line, "the row is longer than the limit of %d MiB", maxRowSize>>20)
				return
			}
			if !yield(line, h.splitSpaced(string(raw))) {
				return
			}
		}
	}
}
