// Package soak plays random traffic under random faults, and checks what must hold once the network has
// recovered. A seed makes a script of ordinary commands, so every failure is a scenario.
package soak

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/internal/network/operator"
	"coresim/topology"
)

// hangLimit is the real time after which a seed is taken never to end. One takes milliseconds.
const hangLimit = time.Minute

// Invariant is something that must hold.
type Invariant string

// The invariants.
const (
	NoPanic        Invariant = "no panic"
	ComesToRest    Invariant = "the network comes to rest"
	NothingLeaked  Invariant = "nothing leaked"
	RegistersAgree Invariant = "registers agree"
	NoMessageLost  Invariant = "no accepted message lost"
	NoDuplicate    Invariant = "no message delivered twice"
)

// Failure is an invariant that a seed breaks.
type Failure struct {
	Seed      uint64
	Invariant Invariant
	Detail    string

	lines      []string // the commands up to the failure
	path, want string   // an expectation of state that fails after them; none for a panic or a hang
}

// Soaker runs seeds on one network. Any number of goroutines may use it.
type Soaker struct {
	top       *topology.Network
	inventory *inventory
	language  command.Language
	// tamper, in tests, gets each network before anything happens to it.
	tamper func(*network.Network)
}

// New returns a soaker, or says what the network lacks.
func New(top *topology.Network) (*Soaker, error) {
	inv, err := newInventory(top)
	return &Soaker{top: top, inventory: inv, language: command.Verbs()}, err
}

// Tally counts what seeds have done.
type Tally struct{ Commands, Succeeded, FaultHits, Messages uint64 }

// Add adds the counts of another.
func (t *Tally) Add(other Tally) {
	t.Commands, t.Succeeded = t.Commands+other.Commands, t.Succeeded+other.Succeeded
	t.FaultHits, t.Messages = t.FaultHits+other.FaultHits, t.Messages+other.Messages
}

// Run plays one seed. It returns no failure if all holds, and otherwise one with as few commands as it
// can find.
func (s *Soaker) Run(ctx context.Context, seed uint64) (*Failure, Tally, error) {
	script := s.inventory.write(seed)
	failure, tally, err := s.play(ctx, seed, script)
	if failure != nil && failure.Invariant != ComesToRest {
		failure = s.shrink(ctx, script, failure)
	}
	return failure, tally, err
}

// shrink leaves out commands, in ever smaller runs, for as long as the same invariant still breaks.
func (s *Soaker) shrink(ctx context.Context, kept script, failure *Failure) *Failure {
	for run, shrunk := len(kept.events)/2, true; run > 1 || shrunk; run = max(1, run/2) {
		shrunk = false
		for i := 0; i < len(kept.events); {
			shorter := script{kept.corrupting, slices.Delete(slices.Clone(kept.events), i, min(i+max(run, 1), len(kept.events)))}
			if f, _, _ := s.play(ctx, failure.Seed, shorter); f != nil && f.Invariant == failure.Invariant {
				kept, failure, shrunk = shorter, f, true
			} else {
				i += max(run, 1)
			}
		}
	}
	return failure
}

// trial is one playing of a script.
type trial struct {
	*Soaker
	net     *network.Network
	session *command.Session
	lines   []string
	tally   Tally
	sent    []sent
	failure *Failure
	err     error
}

func (s *Soaker) play(ctx context.Context, seed uint64, script script) (*Failure, Tally, error) {
	n, err := network.New(s.top, network.Options{Seed: seed})
	if err != nil {
		return nil, Tally{}, err
	}
	defer n.Close()
	if s.tamper != nil {
		s.tamper(n)
	}
	t := &trial{Soaker: s, net: n, session: command.NewSession(n)}
	t.session.OnPlanned = t.hear
	n.Loop.OnPanic = func(scope string, value any, stack []byte) {
		n.Events.Notef(scope, event.Panic, "%v", value)
		t.fail(NoPanic, "", "", "%s: %v\n%s", scope, value, stack)
	}
	limited, cancel := context.WithTimeout(ctx, hangLimit)
	defer cancel()
	t.perform(limited, script)
	if errors.Is(t.err, context.DeadlineExceeded) && ctx.Err() == nil {
		t.err = nil
		t.fail(ComesToRest, "", "", "the last command had not ended after %v of real time", hangLimit)
	}
	if t.tally.FaultHits = n.Faults.Hits(); t.failure != nil {
		t.failure.Seed, t.failure.lines = seed, t.lines
	}
	return t.failure, t.tally, t.err
}

func (t *trial) perform(ctx context.Context, s script) {
	do := func(format string, args ...any) { t.do(ctx, fmt.Sprintf(format, args...)) }
	var last time.Duration
	for _, c := range s.events {
		do("after %v %s", c.at, c.line)
		last = c.at
	}
	do("wait %v", last+time.Millisecond)

	// Mend everything and end the calls, and otherwise leave the phones as they are.
	do("fault clear")
	for _, n := range slices.Concat(t.inventory.nodes, t.inventory.stps) {
		if state, _ := t.net.Show(n.Name + ".state"); state.Text == "down" {
			do("recover %s", n.Name)
		}
	}
	do("wait 5m") // for a call that is still being set up
	for _, name := range t.inventory.subscribers {
		if who, _ := t.net.Directory.Find(name); t.net.Air.Peek(who).InCall() {
			do("hangup %s", name)
		}
	}
	for _, x := range t.inventory.ofType(topology.Exchange) {
		lines, _ := t.net.Show(x.Name + ".lines") // every exchange has them
		for _, line := range lines.Names() {
			do("hangup %s", line)
		}
	}
	do("wait %v", operator.RestTime)
	t.audit(s.corrupting)
	t.checkCircuits()
	if s.corrupting {
		return
	}

	// Let every phone be reached, so that the centres can empty.
	for _, who := range t.inventory.subscribers {
		if slices.ContainsFunc(t.sent, func(m sent) bool { return m.to == who }) {
			do("after 0s coverage %s on", who)
			do("after 1m memory %s free", who)
			do("after 2m attach %s %s", who, t.homeCell(who))
		}
	}
	do("wait %v", operator.RestTime)
	t.checkInboxes()
	t.audit(false)
}

// do runs a command, unless the trial is over.
func (t *trial) do(ctx context.Context, line string) {
	if t.failure != nil || t.err != nil {
		return
	}
	line = strings.Join(strings.Fields(line), " ")
	t.lines = append(t.lines, line)
	c, err := t.language.Parse(line)
	if err == nil {
		_, err = t.session.Run(ctx, c)
	}
	if err != nil {
		t.err = fmt.Errorf("%s: %w", line, err)
	}
}

func (t *trial) fail(broken Invariant, path, want, format string, args ...any) {
	if t.failure == nil && t.err == nil {
		t.failure = &Failure{Invariant: broken, Detail: fmt.Sprintf(format, args...), path: path, want: want}
	}
}

// Scenario returns a scenario that fails in the same way, when it is run with the same seed and network.
func (f *Failure) Scenario() string {
	quote := func(s string) string { return tree.NewString("", s).Flow() }
	what, _, _ := strings.Cut(f.Detail, "\n")
	var text strings.Builder
	fmt.Fprintf(&text, "version: 1\ntitle: %s\nsteps:\n", quote(fmt.Sprintf("Seed %d breaks: %s", f.Seed, f.Invariant)))
	for _, line := range f.lines[:len(f.lines)-1] {
		fmt.Fprintf(&text, "  - %s\n", quote(line))
	}
	fmt.Fprintf(&text, "  - say: %s\n    do: %s\n", quote(what), quote(f.lines[len(f.lines)-1]))
	if f.path != "" {
		fmt.Fprintf(&text, "    expect:\n      state: {%s: %s}\n", quote(f.path), quote(f.want))
	}
	return text.String()
}
