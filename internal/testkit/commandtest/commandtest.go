// Package commandtest tests nodes with commands that overlap, which a scenario's steps never do.
//
// It builds whole networks, so a node's tests use it from their external test package.
package commandtest

import (
	"fmt"
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/topology"
)

// Rig is a network with a session on it. Any panic in a node fails the test, and a test that fails
// prints the commands that led there.
type Rig struct {
	*network.Network
	T       testing.TB
	Session *command.Session
	Running int // commands that have started and not ended

	log []string
}

// New builds a network on the virtual clock, and closes it when the test ends.
func New(t testing.TB, top *topology.Network, seed uint64) *Rig {
	t.Helper()
	n, err := network.New(top, network.Options{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	r := &Rig{Network: n, T: t, Session: command.NewSession(n)}
	t.Cleanup(func() {
		n.Close()
		if t.Failed() {
			const shown = 1000
			t.Log("the commands, by the second:\n" + strings.Join(r.log[max(0, len(r.log)-shown):], "\n"))
		}
	})
	n.Events.SubscribeTo(event.Note, func(e *event.Event) {
		if e.Topic == event.Panic {
			t.Errorf("%s: %s", e.From, e.Text)
		}
	})
	return r
}

// Log adds a line, with the time, to what is printed if the test fails.
func (r *Rig) Log(line string) {
	r.log = append(r.log, fmt.Sprintf("%12.3f %s", r.Loop.Now().Seconds(), line))
}

// Parse reads and logs a command.
func (r *Rig) Parse(line string) *command.Command {
	r.T.Helper()
	r.Log(line)
	c, err := command.Verbs().Parse(line)
	if err != nil {
		r.T.Fatalf("%s: %v", line, err)
	}
	return c
}

// Start begins a command, and returns the means to cancel it. done may be nil.
func (r *Rig) Start(line string, done func(command.Result)) (cancel func()) {
	r.T.Helper()
	r.Running++
	return r.Session.Start(r.Parse(line), func(result command.Result, err error) {
		if r.Running--; err != nil {
			r.T.Errorf("%s: %v", line, err)
		}
		if done != nil {
			done(result)
		}
	})
}

// Try runs commands one after another, whatever their outcomes, and returns the result of the last.
func (r *Rig) Try(lines ...string) (result command.Result) {
	r.T.Helper()
	for _, line := range lines {
		var err error
		if result, err = r.Session.Run(r.T.Context(), r.Parse(line)); err != nil {
			r.T.Fatalf("%s: %v", line, err)
		}
	}
	return result
}

// Do runs commands one after another, and returns the value of the last. Each must succeed.
func (r *Rig) Do(lines ...string) (value *tree.Node) {
	r.T.Helper()
	for _, line := range lines {
		result := r.Try(line)
		if result.Outcome != command.OK {
			r.T.Fatalf("%s: %v %s", line, result.Outcome, result.Detail)
		}
		value = result.Value
	}
	return value
}

// Value returns what show has at a path.
func (r *Rig) Value(path string) *tree.Node {
	r.T.Helper()
	value, err := r.Show(path)
	if err != nil {
		r.T.Fatal(err)
	}
	return value
}

// ExpectNothingOpen fails the test if a command still runs or a node has left something open.
func (r *Rig) ExpectNothingOpen() {
	r.T.Helper()
	if leaks := r.Leaks(); len(leaks) > 0 || r.Running > 0 {
		r.T.Fatalf("%d commands have not ended; left open: %s", r.Running, strings.Join(leaks, "; "))
	}
}
