package smsc_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/network/operator"
	"coresim/internal/testkit/fixture"
)

var (
	seeds   = flag.Uint64("seeds", 60, "how many random runs the property test makes")
	verbose = flag.Bool("events", false, "have the property test log every event; choose one seed with -run")
)

var (
	people    = []string{"alice", "bob", "carol", "zoe"}
	cells     = []string{"a1", "a2", "b1", "c1", "x1"}
	registers = []string{"hlr1", "hlr9", "vlr1", "vlr2", "vlr9", "sgsn1", "sgsn2", "sgsn9"}
	centres   = []string{"smsc1", "smsc2", "smsc9"}
	allNodes  = slices.Concat(registers, centres, []string{"msc1", "msc2", "msc3", "msc9"})
)

type sent struct {
	from, to, text string
	outcome        *command.Outcome
}

// storm is one random run.
type storm struct {
	*rig
	random *rand.Rand
	sent   []sent
	down   []string
}

func (s *storm) pick(words ...string) string { return words[s.random.IntN(len(words))] }

func (s *storm) printEvents() {
	decoder := trace.NewDecoder()
	s.Events.Subscribe(func(e *event.Event) {
		r := decoder.Decode(e)
		words := []string{e.From, "->", e.To, e.Subscriber, e.Name, e.Text, r.Type, r.OTID, r.DTID, e.Lost}
		for _, c := range r.Components {
			words = append(words, c.Operation, c.Error)
			if c.Parameter != nil {
				words = append(words, c.Parameter.Flow())
			}
		}
		s.Log("  " + strings.Join(strings.Fields(strings.Join(words, " ")), " "))
	})
}

func (s *storm) prepare() {
	switch s.random.IntN(4) {
	case 0:
		for range 4 {
			s.Do(fmt.Sprintf("set %s map_version=%s", s.pick(allNodes...), s.pick("1", "2")))
		}
	case 1:
		for range 6 {
			s.Do("set " + s.pick(registers...) + " super_charger=true")
		}
	}
	for _, who := range people {
		cell := s.pick(cells...)
		for _, verb := range strings.Fields(s.pick("attach", "gprs-attach", "attach gprs-attach")) {
			s.Do(fmt.Sprintf("%s %s %s", verb, who, cell))
		}
	}
}

// act starts one command, and lets so little time pass, most often, that the next one falls into it.
func (s *storm) act() {
	who := s.pick(people...)
	switch n := s.random.IntN(100); {
	case n < 35:
		// The inbox holds all of a run's messages.
		m := sent{from: who, to: s.pick(people...), text: fmt.Sprint(len(s.sent), s.pick("", "", " привет", strings.Repeat(" long", 70)))}
		m.outcome = s.start(fmt.Sprintf("sms %s %s %q report=true validity=%s", m.from, m.to, m.text, s.pick("20s", "10m", "2h", "1d", "1d")))
		s.sent = append(s.sent, m)
	case n < 52:
		s.start("move " + who + " " + s.pick(cells...))
	case n < 64:
		s.start("coverage " + who + " " + s.pick("on", "on", "off"))
	case n < 72:
		s.start("memory " + who + " " + s.pick("free", "free", "full"))
	case n < 76:
		s.start(s.pick("attach ", "gprs-attach ") + who + " " + s.pick(cells...))
	case n < 79:
		s.start(s.pick("detach ", "gprs-detach ", "purge ") + who)
	case n < 81:
		s.start("set " + who + " barring=" + s.pick("none", "ss-AccessBarred", "allECT-Barred"))
	case n < 91:
		s.start("restart " + s.pick(registers...))
	case n < 94:
		s.start("restart " + s.pick(allNodes...))
	case n < 96:
		s.down = append(s.down, s.pick(allNodes...))
		s.start("fail " + s.down[len(s.down)-1] + " silent=" + s.pick("true", "false"))
	case len(s.down) > 0:
		s.start("recover " + s.down[0])
		s.down = s.down[1:]
	}
	scale := []time.Duration{10 * time.Millisecond, 100 * time.Millisecond, 100 * time.Millisecond, 10 * time.Second, 20 * time.Minute}[s.random.IntN(5)]
	s.Loop.RunFor(time.Duration(s.random.Int64N(int64(scale))))
}

// calm ends the trouble, and gives every phone a way to receive its reports.
func (s *storm) calm() {
	for _, name := range s.down {
		s.start("recover " + name)
	}
	for _, who := range people {
		s.start("coverage " + who + " on")
		s.start("memory " + who + " free")
	}
	s.Loop.RunFor(operator.RestTime)
	s.Loop.Settle()
	for _, fault := range s.Disagreements() {
		s.T.Error(fault)
	}
	for _, who := range people {
		if s.Value(who+".state").Text == "off" && s.Value(who+".gprs.state").Text == "off" {
			s.Do("attach " + who + " a1")
		}
	}
	s.Loop.RunFor(2 * time.Hour)
	s.Loop.Settle()
}

func places(list *tree.Node, text string) (found []int) {
	for i, item := range list.Children {
		if item.Get("text").Text == text {
			found = append(found, i)
		}
	}
	return found
}

// check returns how many of the accepted messages were delivered, and how many expired.
func (s *storm) check() (delivered, expired int) {
	latest := map[[2]string]int{}
	for _, m := range s.sent {
		inbox, reports := places(s.Value(m.to+".inbox.messages"), m.text), places(s.Value(m.from+".reports"), m.text)
		name := fmt.Sprintf("message %.8q from %s to %s", m.text, m.from, m.to)
		if len(inbox) > 1 || len(reports) > 1 {
			s.T.Errorf("%s is in the inbox %d times, and has %d reports", name, len(inbox), len(reports))
		}
		if *m.outcome != command.OK {
			continue
		}
		if len(reports) == 0 {
			s.T.Errorf("%s was accepted, and has no report", name)
			continue
		}
		// One whose acknowledgement was lost may expire although it has arrived.
		switch status := s.Value(m.from + ".reports").Children[reports[0]].Get("status").Text; {
		case status == "expired":
			expired++
		case status == "delivered" && len(inbox) == 1:
			delivered++
			if pair := [2]string{m.from, m.to}; inbox[0] < latest[pair] {
				s.T.Errorf("%s has overtaken another", name)
			} else {
				latest[pair] = inbox[0]
			}
		default:
			s.T.Errorf("%s is in the inbox %d times, and reported as %s", name, len(inbox), status)
		}
	}
	for _, centre := range centres {
		for _, who := range people {
			if held := s.Value(centre + "." + who); held.Kind != tree.Null {
				s.T.Errorf("%s still holds messages for %s: %s", centre, who, held.Flow())
			}
		}
	}
	s.ExpectNothingOpen()
	return delivered, expired
}

func TestEachAcceptedMessageArrivesOnceOrExpiresWithAReport(t *testing.T) {
	runs, delivered, expired := 0, 0, 0
	count := fixture.Size(*seeds, min(*seeds, 4))
	for seed := range count {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := &storm{rig: newRig(t, seed), random: rand.New(rand.NewPCG(seed, 0))}
			if *verbose {
				s.printEvents()
			}
			s.prepare()
			for range 150 {
				s.act()
			}
			s.calm()
			d, e := s.check()
			runs, delivered, expired = runs+1, delivered+d, expired+e
		})
	}
	t.Logf("%d runs: %d messages delivered, %d expired", runs, delivered, expired)
	if runs > 10 && (delivered < 10*runs || expired < runs) {
		t.Error("that is too few to show anything")
	}
}

func TestDisagreementsAreFound(t *testing.T) {
	r := newRig(t, 1)
	r.Do("attach alice a1", "attach bob a1", "fail vlr1", "move alice b1", "recover vlr1", "gprs-attach zoe x1", "restart sgsn9", "fail vlr1",
		"set bob barring=allOG-CallsBarred", "recover vlr1")
	want := []string{
		"alice at vlr1: the HLR has the subscriber at vlr2",
		"bob at vlr1: the register has other operator barring than the HLR",
		"zoe at sgsn9: the phone is attached, and the register has no record",
	}
	if got := r.Disagreements(); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	r.Loop.RunFor(operator.RestTime)
	if got := r.Disagreements(); got != nil {
		t.Errorf("after a rest: %q", got)
	}
}
