// Package tshark lets tests ask Wireshark what it makes of our bytes. tshark starts slowly, so put
// many messages in one file and read it once: Read returns fields and complaints from a single run.
package tshark

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"coresim/internal/testkit/judge"
)

// severityWarning is the expert level from which a remark is a complaint; errors are higher.
const severityWarning = 0x600000

// separator stands between the values of a repeated field. No field holds it.
const separator = "\x1f"

// Options change how a file is read. The zero value is Wireshark as installed.
type Options struct {
	Filter      string   // a display filter
	Preferences []string // such as "mtp3.standard:ANSI"
}

// Checksums are the preferences that make Wireshark verify IP and SCTP checksums.
var Checksums = []string{"ip.check_checksum:TRUE", "sctp.checksum:CRC-32C"}

// Frame is tshark's reading of one packet.
type Frame struct {
	Number     int
	Info       string              // the summary line
	Complaints []string            // malformed layers, expert warnings and expert errors
	Fields     map[string][]string // each field asked for, with its values in order
}

// Field returns the values of a field, joined by commas.
func (f *Frame) Field(name string) string { return strings.Join(f.Fields[name], ",") }

// Read runs tshark once and returns the frames that pass the filter.
func Read(t testing.TB, file string, opts Options, fields ...string) []Frame {
	t.Helper()
	fields = append([]string{"frame.number", "_ws.col.Info", "_ws.malformed", "_ws.expert.severity", "_ws.expert.message"}, fields...)
	args := []string{"-T", "fields", "-E", "occurrence=a", "-E", "aggregator=" + separator}
	column := map[string]int{}
	for _, field := range fields {
		// tshark fills only one column of a field that is named twice.
		if _, ok := column[field]; !ok {
			column[field] = len(column)
			args = append(args, "-e", field)
		}
	}
	var frames []Frame
	for line := range strings.Lines(run(t, file, opts, args...)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if len(cells) != len(column) {
			t.Fatalf("tshark printed %d columns for %d fields: %q", len(cells), len(column), line)
		}
		f := Frame{Fields: map[string][]string{}}
		for field, i := range column {
			if cells[i] != "" {
				f.Fields[field] = strings.Split(cells[i], separator)
			}
		}
		f.Number, _ = strconv.Atoi(f.Field("frame.number"))
		f.Info, f.Complaints = f.Field("_ws.col.Info"), complaints(&f)
		frames = append(frames, f)
	}
	return frames
}

func complaints(f *Frame) []string {
	list := f.Fields["_ws.malformed"]
	messages := f.Fields["_ws.expert.message"]
	for i, severity := range f.Fields["_ws.expert.severity"] {
		if level, err := strconv.ParseInt(severity, 0, 64); err == nil && level < severityWarning {
			continue
		}
		if i < len(messages) {
			list = append(list, messages[i])
		} else {
			list = append(list, "expert severity "+severity)
		}
	}
	return list
}

// Clean fails the test if the file is empty, or if tshark with default settings finds a malformed
// packet, an expert warning or an expert error in it. It returns every frame with the given fields.
func Clean(t testing.TB, file string, fields ...string) []Frame {
	t.Helper()
	return CleanWith(t, file, Options{}, fields...)
}

// CleanWith is Clean with other settings.
func CleanWith(t testing.TB, file string, opts Options, fields ...string) []Frame {
	t.Helper()
	frames := Read(t, file, opts, fields...)
	report(t, file, opts, frames, func(f *Frame) string { return fmt.Sprintf("frame %d", f.Number) })
	return frames
}

// report fails the test with each complaint, and shows the first frame at fault in full.
func report(t testing.TB, file string, opts Options, frames []Frame, name func(*Frame) string) {
	t.Helper()
	if len(frames) == 0 {
		t.Errorf("tshark finds no frame in %s", file)
	}
	first := 0
	for i := range frames {
		if f := &frames[i]; len(f.Complaints) > 0 {
			t.Errorf("tshark, %s (%s): %s", name(f), strings.TrimSpace(f.Info), strings.Join(f.Complaints, "; "))
			if first == 0 {
				first = f.Number
			}
		}
	}
	if first > 0 {
		opts.Filter = fmt.Sprintf("frame.number == %d", first)
		t.Log(run(t, file, opts, "-V", "-x"))
	}
}

// Fields returns a row for each frame that passes the filter, which may be empty, and in it a cell
// for each field. The values of a repeated field are joined by commas.
func Fields(t testing.TB, file, filter string, fields ...string) [][]string {
	t.Helper()
	var rows [][]string
	for _, f := range Read(t, file, Options{Filter: filter}, fields...) {
		row := make([]string, len(fields))
		for i, field := range fields {
			row[i] = f.Field(field)
		}
		rows = append(rows, row)
	}
	return rows
}

func run(t testing.TB, file string, opts Options, args ...string) string {
	t.Helper()
	args = append(args, "-n", "-r", file)
	if opts.Filter != "" {
		args = append(args, "-Y", opts.Filter)
	}
	for _, preference := range opts.Preferences {
		args = append(args, "-o", preference)
	}
	cmd := exec.Command(judge.Tool(t, "tshark"), args...)
	// An empty profile keeps the developer's own preferences out of the verdict.
	cmd.Env = append(os.Environ(), "WIRESHARK_CONFIG_DIR="+t.TempDir())
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("tshark %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}
