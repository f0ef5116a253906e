package scenario

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/input"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
)

// language adds verbs that do what no node should.
var language = append(command.Verbs(),
	&command.Verb{Name: "give", Args: []command.Param{{Name: "VALUE", Type: command.Rest}}, Run: func(c *command.Call) (err error) {
		c.Value, err = input.ParseYAML(c.Text("VALUE"))
		return err
	}},
	&command.Verb{Name: "crash", Run: func(c *command.Call) error {
		c.Net.Loop.NewScope("vlr1").Go(func() { panic("on purpose") })
		return nil
	}},
	// flood pages alice N times and then bob, and gives the number of pagings that were listened to.
	&command.Verb{Name: "flood", Args: []command.Param{{Name: "N", Type: command.Number}}, Run: func(c *command.Call) error {
		heard := 0
		for ; heard < int(c.Number("N")) && c.Net.Events.On(); heard++ {
			c.Net.Events.Emit(&event.Event{Kind: event.Leg, From: "msc1", To: "alice", Name: "paging"})
		}
		c.Net.Events.Emit(&event.Event{Kind: event.Leg, From: "msc1", To: "bob", Name: "paging"})
		c.Value = tree.NewInt("", heard)
		return nil
	}},
)

func newPlayer(t testing.TB, text string) *Player {
	t.Helper()
	s, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	n, err := network.New(s.Network, network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(n.Close)
	return NewPlayer(s, n)
}

func failures(r *Report) string {
	var lines []string
	for _, c := range r.Failures() {
		lines = append(lines, c.Message("lab.yaml"))
	}
	return strings.Join(lines, "\n")
}

func verdicts(ctx context.Context, p *Player) string {
	var words []string
	for r := range p.Reports(ctx) {
		words = append(words, string(r.Verdict))
	}
	return strings.Join(words, " ")
}

func TestExpectations(t *testing.T) {
	const attach, refused, moved = "attach alice a1", "attach carol x1", "[attach alice a1, move alice b1]"
	const barred = "result: roamingNotAllowed\n"
	for _, c := range []struct{ do, expect, failure string }{
		{attach, "result: OK", ""},
		{attach, "result: timeout", "lab.yaml:4: result: expected timeout; attach ended with ok"},
		{refused, "result: roaming-not-allowed", ""},
		{refused, "{}", "lab.yaml:2: result: expected ok; attach ended with roamingNotAllowed"},
		{"[attach carol x1, wait 1s]", "result: ok", "expected ok; attach ended with roamingNotAllowed"},
		{"crash", "{}", "panic: expected none; coresim itself is at fault, in vlr1: a procedure ended in a panic: on purpose"},

		{"'give {rate: 0.9995, list: [a]}'", `value: {rate: ">= 0.999", list: a}`, ""},
		{"'give {rate: 0.99}'", `value: {rate: ">= 0.999"}`, `rate: expected ">= 0.999", found 0.99`},
		{"'give {kc: 0011223344556677}'", `value: {kc: 1}`, `found (hidden)`},
		{"wait 1s", "value: 1", "value: expected 1; found nothing"},

		{attach, `state: {hlr1.alice: {vlr: vlr1}, vlr2.alice: none, a1.lac: "> 99"}`, ""},
		{attach, "state: {hlr1.alice.vlr: vlr2}", "lab.yaml:4: state: expected hlr1.alice.vlr = vlr2; found vlr1"},
		{attach, "state: {hlr1.alice.vrl: none}", `did you mean "vlr"?`},

		{attach, "flow: [VLR1->hlr1 SendAuthenticationInfo, vlr1 → hlr1 updateLocation, hlr1 -> vlr1 updateLocation result]", ""},
		{attach, "flow: [vlr1 -> hlr1 updateLocation, vlr1 -> hlr1 sendAuthenticationInfo]", "but not after vlr1 -> hlr1 updateLocation"},
		{attach, "flow: [vlr1 -> hlr1 updateLocation, vlr1 -> hlr1 updateLocation]", "but not after"},
		{attach, "flow: hlr1 -> vlr1 updateLocation", "it did not happen, though there was vlr1 -> hlr1 updateLocation at 0."},
		{attach, "flow: vlr1 -> hlr1 purgeMS", "lab.yaml:4: flow: expected vlr1 -> hlr1 purgeMS; it did not happen"},
		{attach, "flow: vlr1 -> hlr1 updateLocation imsi=alice vlr-number=vlr1 msc-Number=+99910000012 version=3", ""},
		{attach, "flow:\n- vlr1 -> hlr1 updateLocation {imsi: 001010000000001}", ""},
		{attach, "flow:\n- 'vlr1 -> hlr1 updateLocation {imsi: alice, vlr-Number: {digits: 99910000011}}'", ""},
		{attach, "flow:\n- vlr1 -> hlr1 updateLocation: {imsi: bob}", "differs in imsi: expected 001010000000002, found 001010000000001"},
		{attach, "flow:\n- vlr1 -> hlr1 updateLocation:\n  imsi: bob", "differs in imsi"},
		{attach, "flow: vlr1 -> hlr1 updateLocation version=2", "differs in version: expected 2, found 3"},
		{moved, "flow: hlr1 -> vlr1 cancelLocation imsi=alice", ""},
		{moved, "flow: hlr1 -> vlr1 cancelLocation imsi=bob", "differs in imsi"},
		{attach, "flow: [001010000000001 -> msc1, '* -> hlr1 * imsi=alice', msc1 -> alice *]", ""},
		{refused, barred + "flow: hlr1 -> vlr9 roamingNotAllowed", ""},
		{refused, barred + "flow: hlr1 -> vlr9 updateLocation error roamingNotAllowed", ""},
		{refused, barred + "flow: hlr1 -> vlr9 updateLocation unknownSubscriber", "it did not happen"},
		{refused, barred + "flow: hlr1 -> vlr9 updateLocation result", "it did not happen"},

		{attach, "never: ['* -> * error', '* -> * abort', '* -> * reject', hlr1 -> vlr1 updateLocation, '* -> * * imsi=bob']", ""},
		{attach, "never: '* -> hlr1 updateLocation'", "lab.yaml:4: never: did not expect * -> hlr1 updateLocation; it happened: vlr1 -> hlr1 updateLocation at"},
		{refused, barred + "never: '* -> * error'", "it happened: hlr1 -> vlr9 updateLocation error roamingNotAllowed"},
		{"flood 1", "never: '* -> *'", ""},
		{"flood 1", "never: '* -> * paging'", "it happened: msc1 -> alice paging"},
	} {
		p := newPlayer(t, fmt.Sprintf("steps:\n- do: %s\n  expect:\n    %s", c.do, strings.ReplaceAll(c.expect, "\n", "\n    ")))
		r := p.Play(t.Context(), p.scenario.Steps[0])
		if got := failures(r); !strings.Contains(got, c.failure) || (r.Verdict == trace.Passed) != (c.failure == "") {
			t.Errorf("%s, %s:\ngot  %s %s\nwant %s", c.do, c.expect, r.Verdict, got, c.failure)
		}
	}
}

func TestAStepSeesOnlyItsOwnMessages(t *testing.T) {
	p := newPlayer(t, "steps:\n- attach alice a1\n- {do: wait 1s, expect: {never: '* -> *'}}\n- {do: wait 1s, expect: {flow: '* -> *'}}")
	if got := verdicts(t.Context(), p); got != "passed passed failed" {
		t.Errorf("got %s", got)
	}
}

func TestWhatEndsAScenario(t *testing.T) {
	const text = "steps: [wait 1s, attach carol x1, wait 1s, show hlr1.nobody, wait 1s]"
	if got := verdicts(t.Context(), newPlayer(t, text)); got != "passed failed skipped skipped skipped" {
		t.Errorf("got %s", got)
	}
	p := newPlayer(t, text)
	p.KeepGoing = true
	if got := verdicts(t.Context(), p); got != "passed failed passed error skipped" {
		t.Errorf("keeping on, got %s", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if reports := slices.Collect(newPlayer(t, text).Reports(ctx)); !errors.Is(reports[0].Err, context.Canceled) {
		t.Errorf("interrupted, got %+v", reports[0])
	}
}

func TestALearnerSolvesATask(t *testing.T) {
	p := newPlayer(t, `steps:
- task: Have Alice change her VLR.
  do: [attach alice a1, move alice b1]
  expect: {flow: hlr1 -> * cancelLocation}`)
	attempt := p.Begin(p.scenario.Steps[0])
	defer attempt.Close()
	for _, line := range []string{"attach carol x1", "attach alice c1", "move alice a2"} {
		if r := attempt.Report(); r.Verdict != trace.Failed {
			t.Fatalf("before %s the task is %s", line, r.Verdict)
		}
		c, err := language.Parse(line)
		if err != nil {
			t.Fatal(err)
		}
		p.Session().Start(c, func(result command.Result, _ error) { attempt.Add(Action{Command: c}, result) })
		p.net.Loop.Settle()
	}
	if r := attempt.Report(); r.Verdict != trace.Passed {
		t.Error(failures(r))
	}
}

func TestMessagesAreHeardOnlyWhileTheyAreNeeded(t *testing.T) {
	for _, c := range []struct {
		ladders bool
		expect  string
	}{
		{false, "value: 0"},
		{true, "value: 501"},
		{false, "value: 1, flow: msc1 -> alice paging"},
		{true, "value: 100000, flow: msc1 -> bob paging"},
		{false, "value: 100000, never: msc1 -> carol paging"},
	} {
		p := newPlayer(t, "steps: [{do: flood 100000, expect: {"+c.expect+"}}]")
		p.Ladders = c.ladders
		if r := p.Play(t.Context(), p.scenario.Steps[0]); r.Verdict != trace.Passed || p.net.Events.On() {
			t.Errorf("%+v: %s; still listening: %v", c, failures(r), p.net.Events.On())
		}
	}
}

func TestAWatcherForgets(t *testing.T) {
	var w watcher
	for range 2 * maxRemembered {
		w.add(&trace.Record{Event: &event.Event{Kind: event.Leg}})
	}
	if len(w.remembered) != maxRemembered {
		t.Errorf("it holds %d", len(w.remembered))
	}
}

func TestTextStaysText(t *testing.T) {
	p := newPlayer(t, `{title: "\e[2J", steps: [{say: "\e[2J\nb", do: "give '\"\\e[2J\"'", expect: {value: "\e[3J"}}]}`)
	var out strings.Builder
	printer := Printer{Out: &out, Scenario: p.scenario, Style: trace.Style{Width: 80}}
	printer.Title()
	printer.Step(p.scenario.Steps[0])
	printer.Report(p.Play(t.Context(), p.scenario.Steps[0]))
	if strings.Contains(out.String(), "\x1b") || strings.Count(out.String(), "[2J") != 5 {
		t.Errorf("got %q", &out)
	}
}

// BenchmarkSteps reads and plays a scenario of n steps. The time for a step should not depend on n.
func BenchmarkSteps(b *testing.B) {
	for _, n := range []int{1000, 10000} {
		text := "steps:\n"
		for i := range n {
			text += fmt.Sprintf("- {do: attach crowd-%d a1, expect: {flow: vlr1 -> hlr1 updateLocation imsi=crowd-%[1]d}}\n", i)
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				p := newPlayer(b, text)
				p.Ladders = true
				if got := verdicts(b.Context(), p); strings.Count(got, "passed") != n {
					b.Fatal("a step failed")
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*n), "µs/step")
		})
	}
}
