package element

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/sccp"
	"coresim/topology"
)

// Each class may join the queue until that holds so many steps of work: two for the lowest, and one more
// for each above it. The highest has a reserve beyond that. Both are long enough for chance not to
// fill them, and all together shorter than the shortest MAP timer.
const (
	stepDialogues, minStep, maxStep          = 32, 50 * time.Millisecond, 750 * time.Millisecond
	reserveDialogues, minReserve, maxReserve = 256, time.Second, 3 * time.Second

	// The same for the time by which the process has fallen behind.
	lagStep, lagReserve = 100 * time.Millisecond, 2 * time.Second

	// levelHold is how long a class must have gone unshed for the level to fall below it.
	levelHold = time.Second
	// alarmGap is the least time between two reports that the highest class is being shed.
	alarmGap = 300 * time.Millisecond
)

// Tally counts the new work of one class.
type Tally struct{ Admitted, Shed uint64 }

// Gate is a node's load control (TS 29.002, 5.1.2 and 15.6.8). The node serves one queue in order, at its
// capacity. The queue therefore settles at the limit of the one class that only partly fits: those below
// it are shed, those above it are not, and the node is never idle.
type Gate struct {
	node *Base
	topology.Overload
	rank    [topology.Classes]int // from 0 for the lowest, and for those that the node does not serve
	top     int
	service time.Duration // of one dialogue
	queue   limits

	emptyAt  time.Duration
	level    int // how many ranks are being shed
	lastShed [topology.Classes]time.Duration
	relax    sim.Timer
	alarmAt  time.Duration // when the next report is due
	tallies  [topology.Classes]Tally
}

type limits struct{ step, reserve time.Duration }

func (g *Gate) configure(o topology.Overload) {
	before, ranks := g.service, g.rank
	g.Overload, g.rank, g.top, g.service = o, [topology.Classes]int{}, 0, 0
	if !o.Unranked {
		g.top = len(o.Priorities) - 1
		for i, class := range o.Priorities {
			g.rank[class] = g.top - i
		}
	}
	if o.Capacity > 0 {
		g.service = time.Second / time.Duration(o.Capacity)
	}
	g.queue = limits{min(max(stepDialogues*g.service, minStep), maxStep), min(max(reserveDialogues*g.service, minReserve), maxReserve)}
	if g.service != before || g.rank != ranks {
		g.relax.Stop()
		g.setLevel(0)
	}
	if g.service == 0 {
		g.emptyAt = 0
	}
}

// reset empties the queue of a node that has gone down.
func (g *Gate) reset() { g.emptyAt, g.level = 0, 0 }

// limit returns the backlog from which work is shed.
func (g *Gate) limit(l limits, rank int, stage Stage) time.Duration {
	last := l.step
	if rank == g.top {
		last = l.reserve
	}
	if stage == Opening && !g.Unranked {
		last -= last / 3
	}
	return time.Duration(rank+1)*l.step + last
}

// Admit decides on a new piece of work, and returns how long it takes for its turn to come. The error
// is an *Overloaded.
func (g *Gate) Admit(class topology.Class, stage Stage) (wait time.Duration, err error) {
	rank, backlog, lag := g.rank[class], g.Delay(), g.node.lag()
	switch {
	case backlog > 0 && backlog >= g.limit(g.queue, rank, stage):
		err = &Overloaded{g.node.Node, class, g.Unranked, backlog, false}
	case lag > 0 && lag >= g.limit(limits{lagStep, lagReserve}, rank, stage):
		err = &Overloaded{g.node.Node, class, g.Unranked, lag, true}
	default:
		return g.Insist(class), nil
	}
	g.shed(class)
	return 0, err
}

// Insist is Admit for work that is never shed, such as an emergency call.
func (g *Gate) Insist(class topology.Class) (wait time.Duration) {
	g.tallies[class].Admitted++
	if g.service == 0 {
		return 0
	}
	wait = g.Delay() + g.service
	g.emptyAt = g.node.Loop.Now() + wait
	return wait
}

// admitDialogue is Admit for the MAP provider.
func (g *Gate) admitDialogue(context gsmmap.Context, from sccp.Address) (time.Duration, bool) {
	class := classes[context.ID]
	if class >= topology.ClassLMUControl && g.node.Node.Type != topology.SMLC {
		class = topology.ClassLocation // only an SMLC tells them apart (table 5.1/2)
	}
	wait, err := g.Admit(class, Stage(mapcontext.Has(context.ID, mapcontext.Opening)))
	if err != nil && g.node.Events.On() {
		g.node.Events.Notef(g.node.Node.Name, event.Shed, "ignored %v from %s: %s", context, g.node.nameAt(from), Why(err))
	}
	return wait, err == nil
}

func (g *Gate) shed(class topology.Class) {
	now, rank := g.node.Loop.Now(), g.rank[class]
	g.tallies[class].Shed++
	g.lastShed[rank] = now
	rose := rank >= g.level
	if rose {
		g.setLevel(rank + 1)
	}
	if !g.relax.Running() {
		g.node.Scope.StartLong(&g.relax, levelHold, g.lower)
	}
	switch {
	case g.Unranked:
	case rank == g.top && now >= g.alarmAt:
		g.alarmAt = now + alarmGap
		g.node.Announce(g.node.Node, Severe)
	case rank < g.top && rose:
		// Only once: to repeat it would have the peers' SCCP hold back every class alike.
		g.node.Announce(g.node.Node, m3ua.CongestionLevel(1+2*rank/g.top))
	}
}

// lower lets the level fall past each class that has not been shed for a while, and is well clear of its limit.
func (g *Gate) lower() {
	level := g.level
	for level > 0 && g.node.Loop.Now()-g.lastShed[level-1] >= levelHold && g.Delay() < g.limit(g.queue, level-1, Opening)-g.queue.step/2 {
		level--
	}
	if g.setLevel(level); level > 0 {
		g.node.Scope.StartLong(&g.relax, levelHold/4, g.lower)
	}
}

func (g *Gate) setLevel(level int) {
	if level == g.level {
		return
	}
	b, cause := g.node, ""
	if level > g.level {
		cause = fmt.Sprintf("; %d wait in its queue, at a capacity of %d a second", g.Queue(), g.Capacity)
		if lag := b.lag(); lag > g.Delay() {
			cause = fmt.Sprintf("; the process is %v behind", lag.Round(time.Millisecond))
		}
	}
	switch g.level = level; {
	case level == 0:
		b.Events.Notef(b.Node.Name, event.Overload, "the overload is over")
	case g.Unranked:
		b.Events.Notef(b.Node.Name, event.Overload, "overload level 1: shedding every class alike%s", cause)
	default:
		b.Events.Notef(b.Node.Name, event.Overload, "overload level %d: shedding %s%s", level, strings.Join(g.shedding(), ", "), cause)
	}
}

// shedding names the classes that the level reaches, lowest first.
func (g *Gate) shedding() (names []string) {
	for _, class := range slices.Backward(g.Priorities) {
		if g.rank[class] < g.level {
			names = append(names, class.String())
		}
	}
	return names
}

// Level returns how many of the lowest classes are being shed, wholly or in part.
func (g *Gate) Level() int { return g.level }

// Delay returns how long the work in the queue will take.
func (g *Gate) Delay() time.Duration { return max(0, g.emptyAt-g.node.Loop.Now()) }

// Queue returns how much work waits, or is being served.
func (g *Gate) Queue() int {
	if g.service == 0 {
		return 0
	}
	return int((g.Delay() + g.service - 1) / g.service)
}

// Tally returns the counts of a class.
func (g *Gate) Tally(class topology.Class) Tally { return g.tallies[class] }

// Seen returns the classes that the node serves, highest first, and then any other that has come to it.
func (g *Gate) Seen() []topology.Class {
	classes := slices.Clone(g.Priorities)
	for class := range topology.Classes {
		if g.tallies[class] != (Tally{}) && !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	return classes
}

// State returns what the show command prints of the node's load.
func (g *Gate) State() []*tree.Node {
	capacity, priorities := tree.NewNull("capacity"), tree.NewNull("priorities")
	if g.Capacity > 0 {
		capacity = tree.NewInt("capacity", g.Capacity)
	}
	if !g.Unranked {
		priorities = Names("priorities", g.Priorities)
	}
	var all Tally
	classes := tree.NewMap("classes")
	for _, class := range g.Seen() {
		t := g.tallies[class]
		all.Admitted, all.Shed = all.Admitted+t.Admitted, all.Shed+t.Shed
		classes.Add(tree.NewMap(class.String(), t.Fields()...))
	}
	overload := tree.NewMap("overload", tree.NewInt("level", g.level), tree.NewStrings("shedding", g.shedding()),
		tree.NewInt("queue", g.Queue()), tree.NewFloat("delay_ms", float64(g.Delay().Microseconds())/1000))
	overload.Add(all.Fields()...).Add(tree.NewInt("held_back", g.node.restraints.heldBack(g.node.Node)), classes)
	return []*tree.Node{capacity, priorities, overload}
}

// Fields returns the counts as fields of a map.
func (t Tally) Fields() []*tree.Node {
	return []*tree.Node{tree.NewInt("admitted", t.Admitted), tree.NewInt("shed", t.Shed)}
}
