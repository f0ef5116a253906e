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

// inventory is what a script may name.
type inventory struct {
	subscribers []string
	numbers     []topology.E164 // theirs
	lmus        []string
	cells       []*topology.Cell
	nodes       []*topology.Node // the simulated ones
	stps        []*topology.Node
}

// Few subscribers make for many collisions.
const maxSubscribers = 5

func newInventory(top *topology.Network) (*inventory, error) {
	inv := new(inventory)
	simulated := func(n *topology.Node) bool { return n == nil || n.Via == nil }
	for _, entry := range top.Ranges {
		usable := entry.Profile.Provisioned && entry.HLR != nil && entry.HLR.Type == topology.HLR && simulated(entry.HLR)
		if entry.Profile.Location.LMU != nil {
			inv.lmus, usable = append(inv.lmus, nameOf(entry.At(0))), false
		}
		for i := 0; usable && i < entry.Count && len(inv.subscribers) < maxSubscribers; i++ {
			if who := entry.At(i); who.MSISDN() != "" {
				inv.subscribers, inv.numbers = append(inv.subscribers, nameOf(who)), append(inv.numbers, who.MSISDN())
			}
		}
	}
	for _, cell := range top.Cells {
		if simulated(cell.MSC) && simulated(cell.BSC) && simulated(cell.SGSN) && (cell.MSC == nil || simulated(cell.MSC.VLR)) {
			inv.cells = append(inv.cells, cell)
		}
	}
	inv.nodes = slices.DeleteFunc(slices.Clone(top.Nodes), func(n *topology.Node) bool { return !simulated(n) })
	for _, plmn := range top.PLMNs {
		inv.stps = append(inv.stps, plmn.STP)
	}
	if len(inv.subscribers) == 0 || len(inv.cells) == 0 {
		return nil, fmt.Errorf("a soak needs a subscriber with an MSISDN and a simulated HLR, and a cell whose nodes are simulated")
	}
	return inv, nil
}

// nameOf returns a word for a subscriber that needs no quotes.
func nameOf(who topology.Subscriber) string {
	if strings.ContainsAny(who.Name(), ` '"\`) {
		return string(who.IMSI())
	}
	return who.Name()
}

func (inv *inventory) ofType(types ...topology.NodeType) []*topology.Node {
	return slices.DeleteFunc(slices.Clone(inv.nodes), func(n *topology.Node) bool { return !slices.Contains(types, n.Type) })
}

// script is all that happens in one seed.
type script struct {
	// corrupting lets faults make the network lie, by corruption, late copies and errors that are taken as
	// final. No register can then be held to the truth, and only leaks and panics count.
	corrupting bool
	events     []timedCommand // in the order of their times
}

// timedCommand is a command at a time.
type timedCommand struct {
	at   time.Duration
	line string
}

// generator writes a script.
type generator struct {
	*inventory
	*rand.Rand
	script
	now            time.Duration
	messages       int
	scales         int    // of time: with few, everything happens at once
	lastSubscriber string // whom the last command was about
}

// write returns the script of a seed.
func (inv *inventory) write(seed uint64) script {
	g := &generator{inventory: inv, Rand: rand.New(rand.NewPCG(seed, 0))}
	g.corrupting, g.scales = g.IntN(5) == 0, 5+g.IntN(6)
	g.inventory = new(*inv)
	g.subscribers = inv.subscribers[:1+g.IntN(len(inv.subscribers))]
	for range g.IntN(4) {
		g.configure()
	}
	for _, who := range g.subscribers {
		cell := pick(g, g.cells)
		g.maybe(80, "attach %s %s", who, cell.Name)
		g.maybe(30, "gprs-attach %s %s", who, cell.Name)
	}
	for _, lmu := range g.lmus {
		g.maybe(90, "attach %s %s", lmu, g.cell())
	}
	g.now = time.Second
	disruptedPercent := 5 + g.IntN(35)
	for range 20 + g.IntN(40) {
		g.now += g.gap()
		if g.IntN(100) < disruptedPercent {
			choose(g, disruptions)
		} else {
			choose(g, traffic)
		}
	}
	g.camel()
	slices.SortStableFunc(g.events, func(x, y timedCommand) int { return cmp.Compare(x.at, y.at) })
	return g.script
}

// gap returns times of every scale: within one message's flight, one procedure, one timer, or one retry.
func (g *generator) gap() time.Duration {
	scale := pick(g, []int{5, 30, 30, 100, 100, 300, 2000, 5000, 40_000, 600_000}[:g.scales])
	return time.Duration(g.IntN(scale)) * time.Millisecond
}

func (g *generator) emit(format string, args ...any) { g.later(0, format, args...) }

func (g *generator) later(d time.Duration, format string, args ...any) {
	g.events = append(g.events, timedCommand{g.now + d, fmt.Sprintf(format, args...)})
}

func (g *generator) maybe(percent int, format string, args ...any) {
	if g.IntN(100) < percent {
		g.emit(format, args...)
	}
}

func pick[T any](g *generator, from []T) T { return from[g.IntN(len(from))] }

func (g *generator) oneOf(words ...string) string { return pick(g, words) }

// who is often the subscriber of the last command.
func (g *generator) who() string {
	if g.lastSubscriber == "" || g.IntN(2) == 0 {
		g.lastSubscriber = pick(g, g.subscribers)
	}
	return g.lastSubscriber
}

func (g *generator) number() string { return "+" + string(pick(g, g.numbers)) }

func (g *generator) cell() string { return pick(g, g.cells).Name }

// action is one thing that a generator may do next.
type action struct {
	weight int
	needs  topology.NodeType // of which there must be a node, if it is set
	write  func(*generator)
}

func choose(g *generator, actions []action) {
	total := 0
	for _, a := range actions {
		total += a.weight
	}
	left := g.IntN(total)
	for _, a := range actions {
		if left -= a.weight; left < 0 {
			if a.needs == "" || len(g.ofType(a.needs)) > 0 {
				a.write(g)
			}
			return
		}
	}
}
