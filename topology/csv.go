package topology

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
)

const maxCSVFiles = 1000

// csvDraft is an entry that names a CSV file, with the defaults for its rows.
type csvDraft struct {
	path     string
	rows     string // the table itself, if the entry has it in place of a path
	defaults rangeDraft

	givesKi, givesOP, givesAlgorithm bool // the entry has the key, so the rows need not
}

var csvKeys = append(input.Table[*csvDraft]{
	input.Required("csv", "a CSV file of subscribers, relative to this file", func(d *csvDraft, v input.Value) {
		if strings.Count(v.Node.Text, "\n") > 1 {
			d.path, d.rows = fmt.Sprintf("%s, in the table at line %d", v.Problems().File, v.Line()), v.Node.Text
		} else {
			d.path = v.File()
		}
	}),
}, input.Within(sharedKeys, func(d *csvDraft) *rangeDraft { return &d.defaults })...)

// CSVReport says how a file of subscribers was read.
type CSVReport struct {
	File        string         `json:"file"`
	Rows        int            `json:"rows"`
	Subscribers int            `json:"subscribers"`
	Used        []CSVColumn    `json:"used"`
	Ignored     []string       `json:"ignored"`      // the other headings
	DefaultKeys int            `json:"default_keys"` // the rows that lack a key, and so take it from the network file
	DefaultKi   int            `json:"default_ki"`   // those of them that lack Ki
	DefaultOPc  int            `json:"default_opc"`  // those that need OP or OPc, and lack both
	Algorithms  map[string]int `json:"algorithms"`   // how many rows have each
	Remarks     []string       `json:"remarks,omitempty"`
}

// CSVColumn is a column that was read.
type CSVColumn struct {
	Heading string `json:"column"`
	Key     string `json:"as"`
}

func (l *loader) readCSV(entry input.Value) {
	d := csvDraft{defaults: l.draftRange(l.Profile)}
	if csvKeys.Decode(entry, &d); d.path == "" {
		return
	}
	gives := func(key string) bool { _, ok := entry.Get(key); return ok }
	d.givesKi, d.givesOP, d.givesAlgorithm = gives("ki"), gives("op") || gives("opc"), gives("algorithm")
	if len(l.sources) > maxCSVFiles {
		entry.Errorf("there are more CSV files than the limit of %d", maxCSVFiles)
		return
	}
	if d.rows != "" {
		l.readRows(d, []byte(d.rows))
		return
	}
	data, err := l.readFile(d.path, input.MaxCSVSize)
	if err != nil {
		entry.Errorf("%v", err)
		return
	}
	l.readRows(d, data)
}

// transportKey is how a vendor's file names the key under which it may have encrypted Ki.
var transportKey = regexp.MustCompile(`(?im)^\s*transport_?key\s*:\s*(0*[1-9]\d{0,3})\s*$`)

func (l *loader) readRows(d csvDraft, data []byte) {
	report := &CSVReport{File: d.path, Algorithms: map[string]int{}}
	l.CSVFiles, l.CSVReports = append(l.CSVFiles, d.path), append(l.CSVReports, report)
	problems := l.problems.Include(d.path)
	l.sources = append(l.sources, problems)
	sheet := problems.Sheet(data, csvColumns)
	if sheet == nil {
		return
	}
	r := rowReader{sheet: sheet, file: d, report: report, defaults: d.defaults, shared: map[string]*Subscription{}}
	r.defaults.profile = l.draftProfile(d.defaults.profile.result())
	r.defaults.source = uint16(len(l.sources) - 1)
	r.checkHeadings()
	first := len(l.Ranges)
	for row := range sheet.Rows() {
		if len(l.Ranges) >= maxEntries {
			row.Errorf("there are more subscriber entries than the limit of %d; use ranges", maxEntries)
			return
		}
		l.Ranges = append(l.Ranges, r.read(row))
	}
	r.checkCounts(l.Ranges[first:])
	r.dropRepeatedNames(l.Ranges[first:])
	if r.otherOPc > 0 {
		report.Remarks = append(report.Remarks, "in "+tree.Count(r.otherOPc, "row")+" OPc does not follow from Ki and OP; OPc is used")
	}
	report.complete(sheet, l.Ranges[first:])
}

func (r *CSVReport) complete(sheet *input.Sheet, rows []*Range) {
	r.Rows, r.Ignored = len(rows), sheet.Ignored()
	for i, key := range csvColumns.Names {
		for _, heading := range sheet.Headings(i) {
			r.Used = append(r.Used, CSVColumn{heading, key})
		}
	}
	for _, row := range rows {
		r.Subscribers += row.Count
		r.Algorithms[row.Profile.algorithm.String()]++
	}
	if key := transportKey.FindSubmatch(sheet.Title()); key != nil {
		r.Remarks = append(r.Remarks, fmt.Sprintf("the file names transport key %s; if the vendor has encrypted the keys with it, decrypt them first", key[1]))
	}
}

// CheckCSV reads a file of subscribers as if n named it, and returns how many it has. If n is nil, names
// are those of the built-in network, and an IMSI may be of any operator.
func CheckCSV(path string, n *Network) (subscribers int, err error) {
	data, err := input.ReadFile(path, input.MaxCSVSize)
	if err != nil {
		return 0, err
	}
	report, err := ReportCSV(path, data, n)
	return report.Subscribers, err
}

// ReportCSV is CheckCSV for a file's content, and says how that was read even if there are problems.
func ReportCSV(path string, data []byte, n *Network) (*CSVReport, error) {
	if n == nil {
		n = Builtin()
		n.Ranges, n.anyIMSI = nil, true
	}
	if i := slices.IndexFunc(n.CSVFiles, func(file string) bool { return input.SameFile(file, path) }); i >= 0 {
		return n.CSVReports[i], nil
	}
	l := &loader{Network: new(*n), problems: &input.Problems{File: n.File}}
	l.sources = []*input.Problems{l.problems}
	for _, file := range n.CSVFiles {
		l.sources = append(l.sources, l.problems.Include(file))
	}
	l.Ranges, l.CSVFiles, l.CSVReports = slices.Clip(n.Ranges), nil, nil
	l.readRows(csvDraft{path: path, defaults: l.draftRange(l.Profile)}, data)
	l.indexSubscribers()
	return l.CSVReports[0], l.problems.Err()
}
