package trace

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/maptree"
	"coresim/stack/mtp"
)

// TCAP messages, tag by tag.
const (
	// Begin 01: invoke 1 of sendIMSI (58) for the number 1234.
	beginSendIMSI = "6212 480101 6c0d a10b 020101 02013a 0403912143"
	// End to 01: error 1, unknownSubscriber, for invoke 1.
	endUnknownSubscriber = "640d 490101 6c08 a306 020101 020101"
	// Abort to 02: unrecognizedTransactionID.
	abortUnknown = "6706 490102 4a0101"
)

// The first octets of SCCP messages: type, and class or cause.
const (
	udt            = "0900"
	udtsUnequipped = "0a04"
	hostile        = "<b>&\"x\";\x1b[2J"
	hostilePrinted = `<b>&"x";\x1b[2J`
	gap            = 2 * time.Millisecond
)

var pointCodes = map[string]mtp.PointCode{"vlr1": 1, "hlr1": 2}

func wire(t *testing.T, from, to, sccp, tcap string) *event.Event {
	t.Helper()
	head, errHead := hex.DecodeString(sccp + "030507" + "024206" + "024206")
	data, errData := hex.DecodeString(strings.ReplaceAll(tcap, " ", ""))
	if err := errors.Join(errHead, errData); err != nil {
		t.Fatal(err)
	}
	return &event.Event{Kind: event.Wire, From: from, To: to, Via: []string{"stp1", "stp2"}, Message: mtp.Message{
		OPC: pointCodes[from], DPC: pointCodes[to], SI: mtp.ServiceSCCP, Data: append(append(head, byte(len(data))), data...),
	}}
}

func story(t *testing.T) []*Record {
	t.Helper()
	var records []*Record
	decoder := NewDecoder()
	for i, e := range []*event.Event{
		{Kind: event.Leg, From: "alice", To: "vlr1", Name: "request", Text: hostile},
		wire(t, "vlr1", "hlr1", udt, beginSendIMSI),
		wire(t, "hlr1", "vlr1", udt, endUnknownSubscriber),
		wire(t, "hlr1", "vlr1", udt, abortUnknown),
		{Kind: event.Note, From: "vlr1", Topic: event.Timeout, Text: "no answer: " + hostile},
		{Kind: event.Leg, From: "vlr1", To: "alice", Name: "paging", Lost: "no coverage"},
	} {
		e.At = time.Duration(i) * gap
		records = append(records, decoder.Decode(e))
	}
	return records
}

func ladderOf(records []*Record) *Ladder {
	var l Ladder
	for _, r := range records {
		l.Add(r)
	}
	return &l
}

func TestLadder(t *testing.T) {
	want := []string{
		"      alice    vlr1    hlr1",
		"0.000   │······>│       │  request (" + hostilePrinted + ")",
		"0.002   │       │──────>│  begin sendIMSI (via stp1, stp2)",
		"0.004   │       │<──────│  end sendIMSI error unknownSubscriber",
		"0.006   │       │<──────│  abort by TCAP, unrecognizedTransactionID",
		"0.008   │       !       │  no answer: " + hostilePrinted,
		"0.010   │x······│       │  paging - lost: no coverage",
	}
	if diff := cmp.Diff(want, ladderOf(story(t)).Lines(Style{Width: 100})); diff != "" {
		t.Error(diff)
	}
}

func TestLadderFitsAnyWidth(t *testing.T) {
	l := ladderOf(story(t))
	for width := 48; width < 200; width++ {
		lines := l.Lines(Style{Width: width})
		for _, line := range lines {
			if Width(line) > width {
				t.Fatalf("at %d columns: %s", width, line)
			}
		}
		if !strings.Contains(strings.Join(lines, ""), "unknownSubscriber") {
			t.Fatalf("at %d columns a name is broken:\n%s", width, strings.Join(lines, "\n"))
		}
	}
}

func TestLadderAndDiagramAreBounded(t *testing.T) {
	var l Ladder
	r := story(t)[1]
	for range 2 * MaxRows {
		l.Add(r)
	}
	if lines := l.Lines(Style{Width: 100}); !l.Cut() || len(lines) != MaxRows+2 || lines[MaxRows+1] != cutText {
		t.Errorf("%d lines, the last %q", len(lines), lines[len(lines)-1])
	}
	var d Diagram
	for range 100 {
		d.AddStep("step", &l)
	}
	if parts := d.parts(); d.size != maxDiagramRows || parts[len(parts)-1].heading != cutText {
		t.Errorf("the diagram has %d rows", d.size)
	}
}

func TestSegmentsAreFoldedIntoTheirMessage(t *testing.T) {
	e := &event.Event{Kind: event.Wire, From: "hlr1", To: "vlr1"}
	part, whole := &Record{Event: e, Type: "SCCP", segment: true}, &Record{Event: e, Type: "end", reassembled: true}
	lines := ladderOf([]*Record{part, part, whole, part}).Lines(Style{Width: 80})
	if len(lines) != 3 || !strings.HasSuffix(lines[1], "end (3 segments)") || !strings.HasSuffix(lines[2], "SCCP") {
		t.Errorf("got %q", lines)
	}
}

func TestWhatIsReturnedOrMalformedInvokesNothing(t *testing.T) {
	for want, e := range map[string]*event.Event{
		"returned":  wire(t, "hlr1", "vlr1", udtsUnequipped, beginSendIMSI),
		"malformed": wire(t, "vlr1", "hlr1", udt, "6212 480101 6c0d"),
	} {
		if r := NewDecoder().Decode(e); !r.Failed || len(r.Components) > 0 || !strings.Contains(r.Remark, want) {
			t.Errorf("%s: got %+v", want, r)
		}
	}
}

func TestJSONLines(t *testing.T) {
	var b bytes.Buffer
	w := NewWriter(&b)
	for _, r := range story(t) {
		w.Write(r, tree.NewInt("step", 1))
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(b.String()), "\n")
	want := `{"step":1,"time":0.004,"kind":"message","from":"hlr1","to":"vlr1","via":["stp1","stp2"],"opc":2,"dpc":1,"type":"end","dtid":"01",` +
		`"components":[{"kind":"error","invoke_id":1,"operation":"sendIMSI","error":"unknownSubscriber"}]}`
	if len(lines) != 6 || lines[2] != want || !strings.Contains(lines[1], `"opcode":58,"parameter":{`) {
		t.Errorf("got\n%s", &b)
	}
	var first struct{ Text string }
	if err := json.Unmarshal([]byte(lines[0]), &first); err != nil || first.Text != hostile {
		t.Errorf("got %q, %v", first.Text, err)
	}
}

func TestKeysAreHidden(t *testing.T) {
	vector := tree.NewMap("", tree.NewList("tripletList", tree.NewMap("", tree.NewString("rand", "aa"), tree.NewString("kc", "bb"))),
		tree.NewMap("an-APDU", tree.NewString("signalInfo", "cc")))
	want := "{tripletList: [{rand: aa, kc: (hidden)}], an-APDU: {signalInfo: (hidden)}}"
	if got := strings.ReplaceAll(maptree.Masked(vector).Flow(), `"`, ""); got != want {
		t.Errorf("got %s", got)
	}
	if vector.Lookup("tripletList.0.kc").Text != "bb" {
		t.Error("the original was changed")
	}
}

// xmlText returns the elements and all the text of a document that must be well formed.
func xmlText(t *testing.T, document []byte) (elements map[string]int, text string) {
	t.Helper()
	elements = map[string]int{}
	for decoder := xml.NewDecoder(bytes.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return elements, text
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, document)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			text += string(token)
		}
	}
}

func TestDiagramsKeepTextAsText(t *testing.T) {
	var d Diagram
	d.AddTitle(hostile)
	d.AddStep("a step", ladderOf(story(t)))
	var svg, mermaid bytes.Buffer
	if err := errors.Join(d.WriteSVG(&svg), d.WriteMermaid(&mermaid)); err != nil {
		t.Fatal(err)
	}
	if elements, text := xmlText(t, svg.Bytes()); elements["b"] > 0 || strings.Count(text, hostilePrinted) != 3 || !strings.Contains(text, "begin sendIMSI") {
		t.Errorf("got\n%s", &svg)
	}
	for _, want := range []string{
		"participant p0 as alice\n", "p0-->>p1: request\n", "p1->>p2: begin sendIMSI\n", "p1--xp0: paging",
		"Note over p0,p2: #60;b#62;#38;#34;x#34;#59;#92;x1b#91;2J\n",
	} {
		if !strings.Contains(mermaid.String(), want) {
			t.Errorf("no %q in\n%s", want, &mermaid)
		}
	}
}

func TestANoteInAPictureStandsOverItsLifeline(t *testing.T) {
	note := &Record{Event: &event.Event{Kind: event.Note, From: "hlr1", Text: strings.Repeat("wide ", 8)}}
	other := &Record{Event: &event.Event{Kind: event.Note, From: "alice", Text: note.Text}}
	var p picture
	p.layOut(ladderOf(append([]*Record{note, other}, story(t)...)).rows)
	half := noteWidth([]string{note.Text}) / 2
	if !cmp.Equal(p.lanes, lanes{"alice", "vlr1", "hlr1"}) || p.x[0]-half < svgMargin+svgClockWidth || p.x[2]+half > p.width {
		t.Errorf("%v are at %v of %d, and a note reaches %d to each side", p.lanes, p.x, p.width, half)
	}
}

func TestJUnit(t *testing.T) {
	var b bytes.Buffer
	err := WriteJUnit(&b, []Suite{{Name: "lab", File: "lab.yaml", Cases: []Case{
		{Name: hostile, Verdict: Passed, Elapsed: time.Second}, {Verdict: Failed, Message: hostile, Text: "one\n" + hostile},
		{Verdict: Broken}, {Verdict: Skipped},
	}}})
	if err != nil {
		t.Fatal(err)
	}
	elements, text := xmlText(t, b.Bytes())
	want := map[string]int{"testsuites": 1, "testsuite": 1, "testcase": 4, "failure": 1, "error": 1, "skipped": 1}
	if !cmp.Equal(elements, want) || !strings.Contains(text, "one\n"+hostilePrinted) ||
		strings.Count(b.String(), `tests="4" failures="1" errors="1" skipped="1" time="1.000"`) != 2 {
		t.Errorf("got\n%s", &b)
	}
}

func TestClock(t *testing.T) {
	for d, want := range map[time.Duration]string{40 * time.Millisecond: "0.040", 5 * time.Minute: "5:00.000", 26*time.Hour + time.Second: "26:00:01.000"} {
		if got := Clock(d); got != want {
			t.Errorf("%v: got %s", d, got)
		}
	}
}
