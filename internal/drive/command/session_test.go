package command

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/network"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

func newSession(t *testing.T) *Session {
	t.Helper()
	n, err := network.New(topology.Builtin(), network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(n.Close)
	return NewSession(n)
}

// doing returns a command that calls run.
func doing(run func(*Call) error) *Command { return &Command{Verb: &Verb{Name: "test", Run: run}} }

func TestACommandLastsUntilAllItSetOffHasEnded(t *testing.T) {
	s := newSession(t)
	var retry sim.Timer
	result, err := s.Run(t.Context(), doing(func(c *Call) error {
		other := c.Net.Loop.NewScope("other")
		other.Go(func() { other.Sleep(3 * time.Second) })
		other.StartLong(&retry, time.Hour, func() {})
		return fmt.Errorf("at the HLR: %w", gsmmap.ErrUnknownSubscriber)
	}))
	if err != nil || result.Outcome != "unknownSubscriber" || !strings.HasPrefix(result.Detail, "at the HLR") {
		t.Errorf("got %+v, %v", result, err)
	}
	if now := s.net.Loop.Now(); now != 3*time.Second || !retry.Running() {
		t.Errorf("it ended at %v", now)
	}
}

func TestAPanicIsReportedAndTheSessionGoesOn(t *testing.T) {
	s := newSession(t)
	result, err := s.Run(t.Context(), doing(func(*Call) error { panic("on purpose") }))
	if err != nil || result.Outcome != Aborted || !strings.Contains(result.Panic, "on purpose") {
		t.Errorf("got %+v, %v", result, err)
	}
	if result, err = s.Run(t.Context(), doing(func(*Call) error { return nil })); err != nil || result != (Result{Outcome: OK}) {
		t.Errorf("then got %+v, %v", result, err)
	}
}

func TestACommandThatWaitsForEverTimesOut(t *testing.T) {
	s := newSession(t)
	result, err := s.Run(t.Context(), doing(func(c *Call) error {
		c.Scope.Wait(new(sim.Waiter))
		return nil
	}))
	if err != nil || result.Outcome != Timeout || len(s.net.Leaks()) > 0 {
		t.Errorf("got %+v, %v; left open: %v", result, err, s.net.Leaks())
	}
}

func TestAContextEndsACommand(t *testing.T) {
	s := newSession(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := s.Run(ctx, doing(func(c *Call) error {
		for {
			c.Scope.Sleep(time.Second)
			cancel()
		}
	}))
	if !errors.Is(err, context.Canceled) || len(s.net.Leaks()) > 0 {
		t.Errorf("got %v; left open: %v", err, s.net.Leaks())
	}
}

func TestBasicVerbs(t *testing.T) {
	s := newSession(t)
	for line, want := range map[string]string{
		"wait 30d":      "",
		"show hlr1.gt":  "99910000001",
		"show a1.lac":   "100",
		"show a1.lca":   `did you mean "lac"?`,
		"help":          "wait DURATION",
		"help show":     "show [PATH]",
		"show alice.no": `there is no "no"`,
	} {
		c, err := Verbs().Parse(line)
		if err != nil {
			t.Fatal(err)
		}
		result, err := s.Run(t.Context(), c)
		if got := fmt.Sprint(result.Value, err); !strings.Contains(got, want) || err == nil && result.Outcome != OK {
			t.Errorf("%s: got %s, %s", line, result.Outcome, got)
		}
	}
	if now := s.net.Loop.Now(); now != 30*24*time.Hour {
		t.Errorf("the time is %v", now)
	}
}
