package smsc_test

import (
	"context"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/commandtest"
	"coresim/topology"
)

type rig struct{ *commandtest.Rig }

func newRig(t testing.TB, seed uint64) *rig {
	top, err := topology.Load("testdata/network-wide.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return &rig{commandtest.New(t, top, seed)}
}

// start begins a command, whose outcome is there once it has ended.
func (r *rig) start(line string) *command.Outcome {
	outcome := new(command.Outcome)
	r.Start(line, func(result command.Result) { *outcome = result.Outcome })
	return outcome
}

// until runs the network up to the first leg of that name between two ends.
func (r *rig) until(from, to, leg string) {
	r.T.Helper()
	seen := false
	defer r.Events.Subscribe(func(e *event.Event) { seen = seen || e.From == from && e.To == to && e.Name == leg })()
	if err := r.Loop.Run(context.Background(), func() bool { return seen || r.Loop.Quiet() }); err != nil || !seen {
		r.T.Fatalf("%s -> %s %s never came", from, to, leg)
	}
}

// expect takes pairs of a path and its value.
func (r *rig) expect(pairs ...string) {
	r.T.Helper()
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if err := tree.Match(tree.NewString("", pairs[1]), r.Value(pairs[0])); err != nil {
			r.T.Errorf("%s: %v", pairs[0], err)
		}
	}
}
