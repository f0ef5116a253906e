package soak

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"coresim/topology"
)

// cast is what a script may name.
type cast struct {
	people  []string
	numbers []topology.E164 // theirs
	lmus    []string
	cells   []*topology.Cell
	nodes   []*topology.Node // the simulated ones
	stps    []*topology.Node
}

// Few people make for many collisions.
const maxPeople = 5

func newCast(top *topology.Network) (*cast, error) {
	c := new(cast)
	simulated := func(n *topology.Node) bool { return n == nil || n.Via == nil }
	for _, entry := range top.Ranges {
		sound := entry.Profile.Provisioned && entry.HLR != nil && entry.HLR.Type == topology.HLR && simulated(entry.HLR)
		if entry.Profile.Location.LMU != nil {
			c.lmus, sound = append(c.lmus, nameOf(entry.At(0))), false
		}
		for i := 0; sound && i < entry.Count && len(c.people) < maxPeople; i++ {
			if who := entry.At(i); who.MSISDN() != "" {
				c.people, c.numbers = append(c.people, nameOf(who)), append(c.numbers, who.MSISDN())
			}
		}
	}
	for _, cell := range top.Cells {
		if simulated(cell.MSC) && simulated(cell.SGSN) && (cell.MSC == nil || simulated(cell.MSC.VLR)) {
			c.cells = append(c.cells, cell)
		}
	}
	c.nodes = slices.DeleteFunc(slices.Clone(top.Nodes), func(n *topology.Node) bool { return !simulated(n) })
	for _, plmn := range top.PLMNs {
		c.stps = append(c.stps, plmn.STP)
	}
	if len(c.people) == 0 || len(c.cells) == 0 {
		return nil, fmt.Errorf("a soak needs a subscriber with an MSISDN and a simulated HLR, and a cell whose nodes are simulated")
	}
	return c, nil
}

// nameOf returns a word for a subscriber that needs no quotes.
func nameOf(who topology.Subscriber) string {
	if strings.ContainsAny(who.Name(), ` '"\`) {
		return string(who.IMSI())
	}
	return who.Name()
}

func (c *cast) ofType(types ...topology.NodeType) []*topology.Node {
	return slices.DeleteFunc(slices.Clone(c.nodes), func(n *topology.Node) bool { return !slices.Contains(types, n.Type) })
}

// script is all that happens in one seed.
type script struct {
	// wild lets faults make the network lie, by corruption, late copies and errors that are taken as
	// final. No register can then be held to the truth, and only leaks and panics count.
	wild   bool
	events []happening // in the order of their times
}

// happening is a command at a time.
type happening struct {
	at   time.Duration
	line string
}

// author writes a script.
type author struct {
	*cast
	*rand.Rand
	script
	now      time.Duration
	messages int
	scales   int    // of time: with few, everything happens at once
	busy     string // whom the last command was about
}

// write returns the script of a seed.
func (c *cast) write(seed uint64) script {
	a := &author{cast: c, Rand: rand.New(rand.NewPCG(seed, 0))}
	a.wild, a.scales = a.IntN(5) == 0, 5+a.IntN(6)
	a.cast = new(*c)
	a.people = c.people[:1+a.IntN(len(c.people))]
	for range a.IntN(4) {
		a.configure()
	}
	for _, who := range a.people {
		cell := pick(a, a.cells)
		a.maybe(80, "attach %s %s", who, cell.Name)
		a.maybe(30, "gprs-attach %s %s", who, cell.Name)
	}
	for _, lmu := range a.lmus {
		a.maybe(90, "attach %s %s", lmu, a.cell())
	}
	a.now = time.Second
	trouble := 5 + a.IntN(35)
	for range 20 + a.IntN(40) {
		a.now += a.gap()
		if a.IntN(100) < trouble {
			choose(a, troubles)
		} else {
			choose(a, traffic)
		}
	}
	slices.SortStableFunc(a.events, func(x, y happening) int { return cmp.Compare(x.at, y.at) })
	return a.script
}

// gap returns times of every scale: within one message's flight, one procedure, one timer, or one retry.
func (a *author) gap() time.Duration {
	scale := pick(a, []int{5, 30, 30, 100, 100, 300, 2000, 5000, 40_000, 600_000}[:a.scales])
	return time.Duration(a.IntN(scale)) * time.Millisecond
}

func (a *author) say(format string, args ...any) { a.later(0, format, args...) }

func (a *author) later(d time.Duration, format string, args ...any) {
	a.events = append(a.events, happening{a.now + d, fmt.Sprintf(format, args...)})
}

func (a *author) maybe(percent int, format string, args ...any) {
	if a.IntN(100) < percent {
		a.say(format, args...)
	}
}

func pick[T any](a *author, from []T) T { return from[a.IntN(len(from))] }

func (a *author) oneOf(words ...string) string { return pick(a, words) }

// who is often the one who is busy already.
func (a *author) who() string {
	if a.busy == "" || a.IntN(2) == 0 {
		a.busy = pick(a, a.people)
	}
	return a.busy
}

func (a *author) number() string { return "+" + string(pick(a, a.numbers)) }

func (a *author) cell() string { return pick(a, a.cells).Name }

// move is one thing that an author may do next.
type move struct {
	weight int
	needs  topology.NodeType // of which there must be a node, if it is set
	write  func(*author)
}

func choose(a *author, moves []move) {
	total := 0
	for _, m := range moves {
		total += m.weight
	}
	left := a.IntN(total)
	for _, m := range moves {
		if left -= m.weight; left < 0 {
			if m.needs == "" || len(a.ofType(m.needs)) > 0 {
				m.write(a)
			}
			return
		}
	}
}
