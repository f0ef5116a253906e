// Package scenariotest tests nodes by telling stories: each scenario must hold, must leave nothing
// open, and must give a capture in which tshark finds no fault.
//
// Comments in a scenario say more to tshark:
//
//	# tshark: e212.imsi=001010000000001 gsm_old.localValue=2
//	# tshark: skip, since the peer sends a malformed argument on purpose
//
// The first asks for a frame that has all those values. The second keeps the capture from tshark.
//
// It builds whole networks, so a node's tests use it from their external test package.
package scenariotest

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/topology"
)

// maxJudged is how many of a scenario's messages go to tshark.
const maxJudged = 2000

// Case is one scenario.
type Case struct {
	Name string // of the subtest and in messages; a network file is looked for in its folder
	Text string
	Seed uint64 // 0 for 1, the program's default

	// ThroughBSCs gives each MSC a BSC, and has all of its cells name that.
	ThroughBSCs bool
	// Unjudged keeps the capture from tshark.
	Unjudged bool

	Before func(*testing.T, *network.Network) // may be nil
	After  func(*testing.T, *network.Network) // may be nil; called if all steps held
}

// Dir runs every scenario in a folder.
func Dir(t *testing.T, dir string) {
	t.Helper()
	Run(t, Files(t, dir)...)
}

// Files returns the scenarios in a folder: each *.yaml that is not named network*.yaml.
func Files(t testing.TB, dir string) []Case {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	var cases []Case
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.HasPrefix(filepath.Base(path), "network") {
			cases = append(cases, Case{Name: path, Text: string(data)})
		}
	}
	if len(cases) == 0 {
		t.Fatalf("there is no scenario in %s", dir)
	}
	return cases
}

// Run plays each case as a subtest, and then starts tshark once for all of them. With -v it prints
// the ladders of those that pass, too.
func Run(t *testing.T, cases ...Case) {
	t.Helper()
	var captures []*capture
	for _, c := range cases {
		t.Run(strings.TrimSuffix(filepath.Base(c.Name), ".yaml"), func(t *testing.T) {
			if kept := c.play(t); kept != nil {
				captures = append(captures, kept)
			}
		})
	}
	if len(captures) == 0 {
		return
	}
	t.Run("tshark", func(t *testing.T) { judge(t, captures) })
}

// play returns what tshark is to judge, or nil.
func (c *Case) play(t *testing.T) *capture {
	s, err := scenario.Parse(c.Name, []byte(c.Text), scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	kept := newCapture(t, c)
	if c.ThroughBSCs {
		AddBSCs(s.Network)
	}
	n, err := network.New(s.Network, network.Options{Seed: cmp.Or(c.Seed, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	decoder := trace.NewDecoder()
	n.Events.Subscribe(func(e *event.Event) {
		if e.Kind == event.Leg && !slices.Contains(trace.LegNames, e.Name) {
			t.Errorf("add the leg %q to trace.LegNames, or no scenario can name it", e.Name)
		}
		if (e.Kind == event.Wire || e.Kind == event.Link) && len(kept.events) < maxJudged && !isDraft(decoder.Decode(e)) {
			kept.events = append(kept.events, e)
		}
	})
	if c.Before != nil {
		c.Before(t, n)
	}
	playSteps(t, s, n)
	if leaks := n.Leaks(); len(leaks) > 0 {
		t.Errorf("left open:\n%s", strings.Join(leaks, "\n"))
	}
	if c.After != nil {
		c.After(t, n)
	}
	if kept.skip || c.Unjudged || len(kept.events)+len(kept.wanted) == 0 {
		return nil
	}
	return kept
}

// AddBSCs puts a BSC between each MSC of a network and its cells. No command can name those BSCs.
func AddBSCs(top *topology.Network) {
	const firstPointCode = 15000
	added := map[*topology.Node]*topology.Node{}
	for _, cell := range top.Cells {
		msc := cell.MSC
		if msc == nil || msc.Type != topology.MSC {
			continue
		}
		if added[msc] == nil {
			added[msc] = &topology.Node{
				Name: "bsc-" + msc.Name, Type: topology.BSC, PLMN: msc.PLMN, PC: mtp.PointCode(firstPointCode + len(added)),
				SSN: topology.BSC.SSN(), RouteOnSSN: true, MapVersion: 3, MSC: msc,
			}
			top.Nodes = append(top.Nodes, added[msc])
		}
		cell.BSC = added[msc]
	}
}

// isDraft reports whether a message belongs to one of the unpublished contexts of an SMLC. Their codes are our
// own, so they alone are kept from tshark.
func isDraft(r *trace.Record) bool {
	context, _ := gsmmap.ContextByName(r.Context)
	return context.ID >= gsmmap.LocationSvcPositioningContext && !mapcontext.IsCAP(context.ID)
}

func playSteps(t *testing.T, s *scenario.Scenario, n *network.Network) {
	var text strings.Builder
	printer := scenario.Printer{Out: &text, Scenario: s, Style: trace.Style{Width: scenario.DefaultWidth}}
	player := scenario.NewPlayer(s, n)
	player.Ladders = true
	for r := range player.Reports(t.Context()) {
		if !testing.Verbose() {
			text.Reset()
		}
		printer.Step(r.Step)
		printer.Report(r)
		switch r.Verdict {
		case trace.Broken:
			t.Fatalf("%s%v", &text, r.Err)
		case trace.Failed:
			t.Fatal(&text)
		}
	}
	if testing.Verbose() {
		t.Log(&text)
	}
}
