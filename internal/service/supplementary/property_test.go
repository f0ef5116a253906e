package supplementary_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"coresim/internal/testkit/commandtest"
	"coresim/internal/testkit/fixture"
	"coresim/topology"
)

var everydayCommands = []string{
	"ussd WHO **21*99910100003#", "ussd WHO **004*99020555**10#", "ussd WHO **67*99910100003#", "ussd WHO ##002#", "ussd WHO #21#",
	"ussd WHO *002#", "ussd WHO *#67#", "ussd WHO *33*0000#", "ussd WHO *331*0000*11#", "ussd WHO *351*0000#", "ussd WHO #330*0000#",
	"ussd WHO *35*9999#", "ussd WHO **03**0000*0000*0000#", "set WHO barring_password=0000", "set WHO forwarding.cfnrc=4930555",
	"ussd WHO *101#", "ussd WHO *101# 2", "ussd WHO 1", "ussd WHO 2 2", "ussd-cancel WHO", "ussd-notify WHO Hello", "ussd-request WHO Well",
	"send smsc1 hlr1 unstructuredSS-Request text=Well subscriber=WHO", "send smsc1 msc1 unstructuredSS-Notify text=Hi subscriber=WHO",
	"attach WHO a1", "attach WHO a1", "move WHO b1", "move WHO x1", "detach WHO", "coverage WHO off", "coverage WHO on", "coverage WHO on",
	"call alice bob", "hangup WHO", "restart hlr1", "restart vlr1", "restart msc1", "restart msc2",
}

// Commands overlap at random moments. Nothing may hang or stay open, and the VLR must end with the HLR's data.
func TestOverlappingCommands(t *testing.T) {
	seeds := fixture.Size[uint64](40, 4)
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { playAtRandom(t, seed) })
	}
}

func playAtRandom(t *testing.T, seed uint64) {
	r := commandtest.New(t, topology.Builtin(), seed)
	random, people := rand.New(rand.NewPCG(seed, 0)), []string{"alice", "bob"}
	pauses := []time.Duration{0, 3 * time.Millisecond, 11 * time.Millisecond, 25 * time.Millisecond, time.Second, time.Second, 40 * time.Second}
	for range 200 {
		r.Start(strings.ReplaceAll(everydayCommands[random.IntN(len(everydayCommands))], "WHO", people[random.IntN(len(people))]), nil)
		r.Loop.RunFor(pauses[random.IntN(len(pauses))])
	}
	r.Loop.RunFor(time.Hour)
	for _, line := range []string{"coverage WHO on", "hangup WHO", "attach WHO a1"} {
		for _, who := range people {
			r.Start(strings.ReplaceAll(line, "WHO", who), nil)
			r.Loop.RunFor(time.Minute)
		}
	}
	r.ExpectNothingOpen()
	for _, who := range people {
		for _, service := range []string{"forwarding.cfb", "forwarding.cfnry", "forwarding.cfnrc", "call_barring.baoc", "call_barring.boic"} {
			if home, visited := r.Value("hlr1."+who+"."+service).String(), r.Value("vlr1."+who+"."+service).String(); home != visited {
				t.Errorf("%s of %s: the HLR has %s, and the VLR %s", service, who, home, visited)
			}
		}
	}
}
