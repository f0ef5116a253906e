package msc_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/command"
	"coresim/internal/event"
	"coresim/internal/network"
	"coresim/topology"
)

var (
	phones = []string{"alice", "bob", "carol", "crowd-0", "crowd-1", "crowd-2"}
	cells  = []string{"a1", "a2", "b1", "c1", "x1"}
	mscs   = []string{"msc1", "msc2", "msc3", "msc9"}
	vlrs   = []string{"vlr1", "vlr2", "vlr3", "vlr9"}
)

// patient matches what is no part of a call, and may wait for minutes on a dead peer: the work of a service
// centre, the dialogues of registers, and the connections for an emergency call's position. The end of a
// run excuses nothing.
var patient = regexp.MustCompile(`^smsc|^(vlr|hlr|sgsn)\d has \d+ open|SCCP connections`)

// rig is a network with a session on it. Any panic in a node fails the test.
type rig struct {
	*network.Network
	t       testing.TB
	session *command.Session
	log     []string
}

func newRig(t testing.TB, top *topology.Network, seed uint64) *rig {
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

func (r *rig) fatalf(format string, args ...any) {
	r.t.Helper()
	r.t.Fatalf("%s\nafter:\n%s", fmt.Sprintf(format, args...), strings.Join(r.log[max(0, len(r.log)-30):], "\n"))
}

// start begins a command, and returns the means to cancel it.
func (r *rig) start(line string, done func(command.Result)) func() {
	c, err := command.Verbs().Parse(line)
	if err != nil {
		r.t.Fatal(err)
	}
	r.log = append(r.log, fmt.Sprintf("%v: %s", r.Loop.Now(), line))
	return r.session.Start(c, func(result command.Result, err error) {
		if err != nil {
			r.t.Errorf("%s: %v", line, err)
		}
		done(result)
	})
}

// do runs commands one after another, and returns the outcome of the last.
func (r *rig) do(lines ...string) (outcome command.Outcome) {
	for _, line := range lines {
		ended := false
		r.start(line, func(result command.Result) { outcome, ended = result.Outcome, true })
		if err := r.Loop.Run(r.t.Context(), func() bool { return ended }); err != nil {
			r.fatalf("%s: %v", line, err)
		}
	}
	return outcome
}

func (r *rig) show(path string) string {
	value, err := r.Show(path)
	if err != nil {
		r.t.Fatal(err)
	}
	return value.Text
}

func (r *rig) want(path, value string) {
	r.t.Helper()
	if got := r.show(path); got != value {
		r.fatalf("%s is %q, want %q", path, got, value)
	}
}

// checkAtRest holds the network to what must be true whenever nothing is under way.
func (r *rig) checkAtRest() {
	r.t.Helper()
	r.Loop.Settle()
	if leaks := slices.DeleteFunc(r.Leaks(), patient.MatchString); len(leaks) > 0 {
		r.fatalf("left open: %s", strings.Join(leaks, "; "))
	}
	for _, who := range phones {
		if r.show(who+".call.state") == "" {
			continue
		}
		r.want(who+".call.state", "active")
		r.want(who+".call.cell", r.show(who+".cell"))
		r.want(r.show(who+".call.anchor")+".state", "up")
		r.want(r.show(who+".call.msc")+".state", "up")
		if other := r.show(who + ".call.with"); other != "" {
			r.want(other+".call.with", who)
		}
	}
}

func randomCommand(random *rand.Rand) string {
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	who, other := pick(phones...), pick(phones...)
	switch n := random.IntN(100); {
	case n < 20:
		return "call " + who + " " + other + pick("", "", "", "", " answer=no", " answer=reject")
	case n < 52:
		return "move " + who + " " + pick(cells...)
	case n < 58:
		return "move " + who + " " + pick(cells...) + " mishap=" + pick("no-show", "lost", "hangup", "unknown-cell", "target-dies")
	case n < 64:
		return "hangup " + who
	case n < 68:
		return pick("sms "+who+" "+other+" hello", "ussd "+who+" *#100#")
	case n < 71:
		return pick("fail ", "restart ") + pick(mscs...)
	case n < 73:
		return pick("fail "+pick(mscs...)+" silent=true", "restart "+pick(vlrs...), "fail "+pick("stp-home", "hlr1", "vlr2")+" silent=true")
	case n < 84:
		return "recover " + pick(slices.Concat(mscs, []string{"stp-home", "hlr1", "vlr2"})...)
	case n < 86:
		return pick("emergency "+who, "detach "+who, "coverage "+who+" off", "purge "+who, "gprs-attach "+who+" "+pick(cells...))
	case n < 92:
		return pick("attach "+who+" "+pick(cells...), "coverage "+who+" on")
	case n < 96:
		return "set " + pick(pick(cells...)+" capacity=", pick(mscs...)+" handover_numbers=", pick(vlrs...)+" roaming_numbers=") + pick("0", "1", "9", "9")
	}
	return "set " + who + " " + pick("forwarding."+pick("cfb", "cfnry", "cfnrc")+"="+pick("99910100001", "99910100002", "999102000000"),
		"ist=15", "barring=allOG-CallsBarred", "barring=none", "barring=none")
}

// play starts commands so close together that they overlap, and cancels a few half way.
func play(t *testing.T, seed uint64, outcomes map[string]int) {
	r, random := newRig(t, topology.Builtin(), seed), rand.New(rand.NewPCG(seed, 6))
	for _, who := range phones {
		r.do("attach " + who + " " + cells[random.IntN(4)])
	}
	if seed%4 == 0 {
		r.do("set msc2 map_version=2")
	}
	running := 0
	for range 40 {
		for range 1 + random.IntN(5) {
			line := randomCommand(random)
			verb, _, _ := strings.Cut(line, " ")
			running++
			cancel := r.start(line, func(result command.Result) {
				running--
				outcomes[verb+" "+string(result.Outcome)]++
			})
			r.Loop.RunFor(time.Duration(random.IntN(1<<random.IntN(9))) * time.Millisecond)
			if random.IntN(25) == 0 && (verb == "call" || verb == "move" || verb == "hangup") {
				r.log = append(r.log, fmt.Sprintf("%v: cancel %s", r.Loop.Now(), line))
				cancel()
			}
		}
		deadline := r.Loop.Now() + time.Hour
		if err := r.Loop.Run(t.Context(), func() bool { return running == 0 || r.Loop.Now() > deadline }); err != nil || running > 0 {
			r.fatalf("%d commands have not ended", running)
		}
		r.checkAtRest()
		for _, msc := range mscs {
			if r.show(msc+".handed_in") != "0" {
				outcomes["handed over"]++
			}
		}
	}

	for _, who := range phones {
		r.do("hangup " + who)
	}
	r.do("fail smsc1", "wait 30m")
	if leaks := r.Leaks(); len(leaks) > 0 {
		r.fatalf("left open: %s", strings.Join(leaks, "; "))
	}
	for i, msc := range mscs {
		for _, field := range []string{"calls", "handed_in", "forwarded", "channels", "circuits", "dialogues", "handover_numbers.used"} {
			r.want(msc+"."+field, "0")
		}
		r.want(vlrs[i]+".roaming_numbers.used", "0")
	}
	for _, who := range phones {
		r.want(who+".call.state", "")
	}
}

func TestRandomCallsMovesAndFailuresLeakNothing(t *testing.T) {
	outcomes := map[string]int{}
	for seed := uint64(1); seed <= 150 && !t.Failed(); seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) { play(t, seed, outcomes) })
	}
	t.Log(outcomes)
	for _, outcome := range []string{
		"handed over", "call ok", "call busySubscriber", "call aborted", "call noRoamingNumberAvailable",
		"move timeout", "move aborted", "move noHandoverNumberAvailable", "move subsequentHandoverFailure",
	} {
		if outcomes[outcome] == 0 && !t.Failed() {
			t.Errorf("no run came to %q", outcome)
		}
	}
}
