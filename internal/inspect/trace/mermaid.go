package trace

import (
	"fmt"
	"io"
	"strings"
	"unicode"
)

// mermaidLineCells is where a heading or a note is broken, since Mermaid widens the picture instead.
const mermaidLineCells = 70

// WriteMermaid writes the diagram as a Mermaid sequence diagram.
func (d *Diagram) WriteMermaid(w io.Writer) error {
	var b strings.Builder
	b.WriteString("sequenceDiagram\n")
	names := d.lanes
	if len(names) == 0 {
		names = []string{"network"} // a heading needs a participant to stand over
	}
	// Names are only ever labels: as identifiers, "end" or "vlr-x" would be read as syntax.
	for i, name := range names {
		fmt.Fprintf(&b, "    participant p%d as %s\n", i, mermaidText(name))
	}
	for _, s := range d.parts() {
		if s.heading != "" {
			fmt.Fprintf(&b, "    Note over p0,p%d: %s\n", len(names)-1, mermaidLines(s.heading))
		}
		for _, r := range s.rows {
			from, to := d.lanes.of(r)
			if r.Note {
				fmt.Fprintf(&b, "    Note over p%d: %s\n", from, mermaidLines(r.label))
				continue
			}
			arrow := "->>"
			if r.Lost {
				arrow = "-x"
			}
			if r.Dotted {
				arrow = "-" + arrow
			}
			fmt.Fprintf(&b, "    p%d%sp%d: %s\n", from, arrow, to, mermaidLines(r.label))
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func mermaidLines(text string) string {
	lines := Wrap(text, mermaidLineCells)
	for i := range lines {
		lines[i] = mermaidText(lines[i])
	}
	return strings.Join(lines, "<br/>")
}

// mermaidText writes as an entity code whatever Mermaid, or the HTML behind it, could take for syntax.
func mermaidText(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .,-_()/'?!=+", r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return b.String()
}
