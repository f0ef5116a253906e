package fabric_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/sim"
	"coresim/internal/network"
	"coresim/labs"
	"coresim/topology"
)

func TestLabsOverTCP(t *testing.T) { testLabs(t, topology.TCP) }

// testLabs plays each lab with every node on a real association. One whose expectations need the exact
// times of the virtual clock has the comment "# transport: memory".
func testLabs(t *testing.T, transport topology.Transport) {
	for _, name := range labs.Names() {
		t.Run(name, func(t *testing.T) {
			text, _ := labs.Text(name)
			if bytes.Contains(text, []byte("# transport: memory")) {
				t.Skip("the lab needs the virtual clock")
			}
			s, err := scenario.Parse(name, text, scenario.Options{})
			if err != nil {
				t.Fatal(err)
			}
			n, err := network.New(s.Network, network.Options{Seed: 1, Wall: true, Transport: transport})
			if err != nil {
				t.Fatal(err)
			}
			defer n.Close()
			if err := n.Fabric.Links.Await(t.Context(), linkPatience); err != nil {
				t.Fatal(err)
			}
			skipWaits(n)
			player := scenario.NewPlayer(s, n)
			player.Ladders = true
			for r := range player.Reports(t.Context()) {
				if r.Verdict != trace.Passed {
					var out strings.Builder
					(&scenario.Printer{Out: &out, Scenario: s, Style: trace.Style{Width: scenario.DefaultWidth}}).Report(r)
					t.Fatalf("step %d: %v\n%s", r.Step.Number, r.Err, &out)
				}
			}
			if leaks := n.Leaks(); leaks != nil {
				t.Error(leaks)
			}
		})
	}
}

// skipWaits puts the wall clock forward to the next timer whenever no message is on a socket, and a
// procedure waits for some time. Between two commands it would jump hours, to the periodic updates.
func skipWaits(n *network.Network) {
	var tick sim.Timer
	var look func()
	scope := n.Loop.NewScope("clock")
	look = func() {
		pause := 200 * time.Microsecond
		if next, ok := n.Loop.Next(); ok && next > n.Loop.Now() && !n.Fabric.Links.InFlight() && !n.Loop.Quiet() {
			pause = next - n.Loop.Now()
			n.Loop.Skip(pause)
		}
		n.Loop.Within(nil, func() { scope.StartLong(&tick, pause, look) })
	}
	look()
}
