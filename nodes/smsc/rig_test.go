package smsc_test

import (
	"context"
	"fmt"
	"testing"

	"coresim/internal/command"
	"coresim/internal/event"
	"coresim/internal/network"
	"coresim/internal/tree"
	"coresim/topology"
)

// rig runs commands that overlap, which a scenario's steps never do.
type rig struct {
	*network.Network
	t       testing.TB
	session *command.Session
	log     []string
}

func newRig(t testing.TB, seed uint64) *rig {
	top, err := topology.Load("testdata/network-wide.yaml")
	if err != nil {
		t.Fatal(err)
	}
	n, err := network.New(top, network.Options{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(n.Close)
	n.Events.SubscribeNotes(func(e *event.Event) {
		if e.Topic == event.Panic {
			t.Errorf("%s: %s", e.From, e.Text)
		}
	})
	return &rig{Network: n, t: t, session: command.NewSession(n)}
}

func (r *rig) parse(line string) *command.Command {
	r.t.Helper()
	r.log = append(r.log, fmt.Sprintf("%12.3f %s", r.Loop.Now().Seconds(), line))
	c, err := command.Verbs().Parse(line)
	if err != nil {
		r.t.Fatalf("%s: %v", line, err)
	}
	return c
}

// do runs commands one after another, and each must succeed.
func (r *rig) do(lines ...string) {
	r.t.Helper()
	for _, line := range lines {
		if result, err := r.session.Run(context.Background(), r.parse(line)); err != nil || result.Outcome != command.OK {
			r.t.Fatalf("%s: %v %s %v", line, result.Outcome, result.Detail, err)
		}
	}
}

// start begins a command, whose outcome is there once it has ended.
func (r *rig) start(line string) *command.Outcome {
	outcome := new(command.Outcome)
	r.session.Start(r.parse(line), func(result command.Result, err error) {
		if *outcome = result.Outcome; err != nil {
			r.t.Errorf("%s: %v", line, err)
		}
	})
	return outcome
}

// until runs the network up to the first leg of that name between two ends.
func (r *rig) until(from, to, leg string) {
	r.t.Helper()
	seen := false
	defer r.Events.Subscribe(func(e *event.Event) { seen = seen || e.From == from && e.To == to && e.Name == leg })()
	if err := r.Loop.Run(context.Background(), func() bool { return seen || r.Loop.Quiet() }); err != nil || !seen {
		r.t.Fatalf("%s -> %s %s never came", from, to, leg)
	}
}

func (r *rig) show(path string) *tree.Node {
	r.t.Helper()
	value, err := r.Show(path)
	if err != nil {
		r.t.Fatal(err)
	}
	return value
}

// expect takes pairs of a path and its value.
func (r *rig) expect(pairs ...string) {
	r.t.Helper()
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if err := tree.Match(tree.NewString("", pairs[1]), r.show(pairs[0])); err != nil {
			r.t.Errorf("%s: %v", pairs[0], err)
		}
	}
}

func (r *rig) expectNoLeaks() {
	r.t.Helper()
	if leaks := r.Leaks(); len(leaks) > 0 {
		r.t.Errorf("left open: %v", leaks)
	}
}
