package trace

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"coresim/internal/kernel/tree"
)

// Verdict is how a step, or a whole scenario, came out.
type Verdict string

// The verdicts.
const (
	Passed  Verdict = "passed"
	Failed  Verdict = "failed"  // an expectation did not hold
	Broken  Verdict = "error"   // it could not be run, or was interrupted
	Skipped Verdict = "skipped" // an earlier step ended the scenario
)

// Suite is one scenario of a JUnit report.
type Suite struct {
	Name, File string
	Cases      []Case
}

// Case is one step of a JUnit report.
type Case struct {
	Name    string
	Line    int
	Elapsed time.Duration // simulated
	Verdict Verdict
	Message string // why it did not pass, in one line
	Text    string // and in full
}

type junitTotals struct {
	Tests    int     `xml:"tests,attr"`
	Failures int     `xml:"failures,attr"`
	Errors   int     `xml:"errors,attr"`
	Skipped  int     `xml:"skipped,attr"`
	Time     seconds `xml:"time,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitTotals
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	File string `xml:"file,attr"`
	junitTotals
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr"`
	Time    seconds       `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Skipped *junitProblem `xml:"skipped"`
}

type junitProblem struct {
	Message string `xml:"message,attr,omitempty"`
	Text    string `xml:",chardata"`
}

type seconds time.Duration

// MarshalText implements encoding.TextMarshaler.
func (s seconds) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%.3f", time.Duration(s).Seconds()), nil
}

// WriteJUnit writes the suites as JUnit XML.
func WriteJUnit(w io.Writer, suites []Suite) error {
	var report junitReport
	for _, s := range suites {
		suite := junitSuite{Name: tree.Printable(s.Name), File: tree.Printable(s.File)}
		for _, c := range s.Cases {
			suite.Cases = append(suite.Cases, suite.newCase(c))
			suite.count(c)
			report.count(c)
		}
		report.Suites = append(report.Suites, suite)
	}
	text, err := xml.MarshalIndent(report, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func (s *junitSuite) newCase(c Case) junitCase {
	out := junitCase{Name: tree.Printable(c.Name), Class: s.Name, File: s.File, Line: c.Line, Time: seconds(c.Elapsed)}
	lines := strings.Split(c.Text, "\n")
	for i := range lines {
		lines[i] = tree.Printable(lines[i])
	}
	problem := &junitProblem{Message: tree.Printable(c.Message), Text: strings.Join(lines, "\n")}
	switch c.Verdict {
	case Failed:
		out.Failure = problem
	case Broken:
		out.Error = problem
	case Skipped:
		out.Skipped = problem
	}
	return out
}

func (t *junitTotals) count(c Case) {
	t.Tests++
	t.Time += seconds(c.Elapsed)
	switch c.Verdict {
	case Failed:
		t.Failures++
	case Broken:
		t.Errors++
	case Skipped:
		t.Skipped++
	}
}
