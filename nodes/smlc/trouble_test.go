package smlc_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/event"
	"coresim/internal/testkit/commandtest"
	"coresim/internal/testkit/fixture"
	"coresim/stack/gad"
	"coresim/topology"
)

// A choice in a command stands between braces.
var troubles = []string{
	"locate alice client={fleet|psap} type={current|current|last-known|initial|deferred|cancel} domain={cs|cs|ps} shapes={all|polygon|point}",
	"locate alice client=fleet", "locate-self alice", "emergency alice", "hangup alice", "consent alice {grant|deny|ignore}",
	"{attach|attach|move|gprs-attach} {alice|alice|lmu1|lmu2|lmu3|lmu4} {a1|a2|b1}", "move alice {a1|a2|b1}",
	"{detach|purge} {alice|lmu1}", "coverage {alice|lmu2} {on|on|off}", "restart {smlc1|msc1|msc2|vlr1|gmlc1|sgsn1|hlr1}",
	"set smlc1 {ls=bssap-le|ls=map-draft|capacity=1|capacity=0}", "set alice {privacy=universal|privacy.call_unrelated.others=verify-or-allow}",
}

func choose(random *rand.Rand, line string) string {
	before, rest, found := strings.Cut(line, "{")
	if !found {
		return line
	}
	choice, after, _ := strings.Cut(rest, "}")
	words := strings.Split(choice, "|")
	return before + words[random.IntN(len(words))] + choose(random, after)
}

// TestOverlappingTroubleLeavesNothingBehind starts commands without waiting for those before.
func TestOverlappingTroubleLeavesNothingBehind(t *testing.T) {
	top, err := topology.Load("testdata/network.yaml")
	if err != nil {
		t.Fatal(err)
	}
	seeds := fixture.Size[uint64](30, 6)
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r, random := commandtest.New(t, top, seed), rand.New(rand.NewPCG(seed, 0))
			start := func(line string, pause time.Duration) {
				r.Start(line, nil)
				r.Loop.RunFor(pause)
			}
			everybody := func() {
				for _, name := range []string{"alice", "lmu1", "lmu2", "lmu3", "lmu4"} {
					for _, line := range []string{"coverage %s on", "detach %s", "attach %s a1"} {
						start(fmt.Sprintf(line, name), time.Minute)
					}
				}
			}
			everybody()
			fault := choose(random, "fault {drop|duplicate|reorder|corrupt} share={0.001|0.05}")
			start(fault, 0)
			for range 150 {
				start(choose(random, troubles[random.IntN(len(troubles))]), time.Duration(random.Int64N(int64(time.Millisecond)<<random.IntN(14))))
			}
			start("fault clear", 0)
			start("set smlc1 capacity=0", time.Hour)
			start("hangup alice", time.Hour)
			start("set alice privacy=universal", time.Hour)
			everybody()
			r.ExpectNothingOpen()
			if strings.Contains(fault, "corrupt") {
				return // the registers may have stored what was never sent
			}
			if e := r.Do("locate alice client=fleet"); e.Get("method").Text != "toa" {
				t.Errorf("afterwards: %v", e)
			}
		})
	}
}

func TestAnOverloadedSMLCRefusesTheConnectionAndSaysWhy(t *testing.T) {
	w := newTown(t, gad.Point{})
	w.do("set smlc1 capacity=1")
	var refusals, congested int
	w.Events.Subscribe(func(e *event.Event) {
		const connectionRefused = 0x03
		response := fixture.Hex("00 04 2d 47 01 0b") // Perform Location Response, with the LCS cause congestion
		if e.Kind == event.Wire && e.Message.Data[0] == connectionRefused && bytes.Contains(e.Message.Data, response) {
			refusals++
		}
	})
	for range 20 {
		w.Start("locate alice client=psap response=low-delay", func(result command.Result) {
			if result.Outcome != command.OK && result.Value.Get("diagnostic").Text == "congestion" {
				congested++
			}
		})
	}
	w.Loop.RunFor(time.Minute)
	if refusals == 0 || congested != refusals {
		t.Errorf("%d connections are refused, and %d clients hear of congestion", refusals, congested)
	}
	w.ExpectNothingOpen()
}
