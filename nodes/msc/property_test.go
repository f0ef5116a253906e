package msc_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/testkit/commandtest"
	"coresim/internal/testkit/fixture"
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

type rig struct{ *commandtest.Rig }

func newRig(t testing.TB, top *topology.Network, seed uint64) *rig {
	return &rig{commandtest.New(t, top, seed)}
}

func (r *rig) want(path, value string) {
	r.T.Helper()
	if got := r.Value(path).Text; got != value {
		r.T.Fatalf("%s is %q, want %q", path, got, value)
	}
}

// checkAtRest holds the network to what must be true whenever nothing is under way.
func (r *rig) checkAtRest() {
	r.T.Helper()
	r.Loop.Settle()
	if leaks := slices.DeleteFunc(r.Leaks(), patient.MatchString); len(leaks) > 0 {
		r.T.Fatalf("left open: %s", strings.Join(leaks, "; "))
	}
	for _, who := range phones {
		if r.Value(who+".call.state").Text == "" {
			continue
		}
		r.want(who+".call.state", "active")
		r.want(who+".call.cell", r.Value(who+".cell").Text)
		r.want(r.Value(who+".call.anchor").Text+".state", "up")
		r.want(r.Value(who+".call.msc").Text+".state", "up")
		if other := r.Value(who + ".call.with").Text; other != "" {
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
	case n < 26:
		return pick("locate "+who+" client=psap"+pick("", "", " type=last-known", " type=initial", " domain=ps"), "locate-self "+who)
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
		r.Try("attach " + who + " " + cells[random.IntN(4)])
	}
	if seed%4 == 0 {
		r.Try("set msc2 map_version=2")
	}
	for range 40 {
		for range 1 + random.IntN(5) {
			line := randomCommand(random)
			verb, _, _ := strings.Cut(line, " ")
			cancel := r.Start(line, func(result command.Result) {
				outcomes[verb+" "+string(result.Outcome)]++
			})
			r.Loop.RunFor(time.Duration(random.IntN(1<<random.IntN(9))) * time.Millisecond)
			if random.IntN(25) == 0 && (verb == "call" || verb == "move" || verb == "hangup") {
				r.Log("cancel " + line)
				cancel()
			}
		}
		deadline := r.Loop.Now() + time.Hour
		if err := r.Loop.Run(t.Context(), func() bool { return r.Running == 0 || r.Loop.Now() > deadline }); err != nil || r.Running > 0 {
			r.T.Fatalf("%d commands have not ended", r.Running)
		}
		r.checkAtRest()
		for _, msc := range mscs {
			if r.Value(msc+".handed_in").Text != "0" {
				outcomes["handed over"]++
			}
		}
	}

	for _, who := range phones {
		r.Try("hangup " + who)
	}
	r.Try("fail smsc1", "wait 30m")
	r.ExpectNothingOpen()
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
	seeds := fixture.Size[uint64](150, 25)
	for seed := uint64(1); seed <= seeds && !t.Failed(); seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) { play(t, seed, outcomes) })
	}
	t.Log(outcomes)
	for _, outcome := range []string{
		"handed over", "locate ok", "call ok", "call busySubscriber", "call aborted", "call noRoamingNumberAvailable",
		"move timeout", "move aborted", "move noHandoverNumberAvailable", "move subsequentHandoverFailure",
	} {
		if outcomes[outcome] == 0 && !t.Failed() {
			t.Errorf("no run came to %q", outcome)
		}
	}
}
