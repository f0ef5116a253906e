package network

import (
	"fmt"
	"slices"
	"time"

	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Bounds on faults.
const (
	maxFaults  = 256     // with those that are spent
	maxHeld    = 100_000 // messages that are being delayed; further ones pass
	maxInvokes = 100_000 // remembered, to know their answers
)

// FaultKind is what a fault does.
type FaultKind string

// The kinds of fault.
const (
	FaultDrop      FaultKind = "drop"
	FaultDelay     FaultKind = "delay"
	FaultDuplicate FaultKind = "duplicate"
	FaultReorder   FaultKind = "reorder" // a message waits for the next that the fault selects
	FaultCorrupt   FaultKind = "corrupt"
	FaultError     FaultKind = "error" // an invoke is answered in its receiver's place
	FaultCut       FaultKind = "cut"
)

// Part says which messages of a dialogue a fault selects.
type Part string

// The parts. The others are the types of TCAP message, by their names.
const (
	AnyPart Part = "any"
	Invokes Part = "invoke"
	Answers Part = "answer"
)

// Fault is something that goes wrong in the signalling network. It selects the messages that fit all of
// its selectors, and lasts until any of its extents is used up.
type Fault struct {
	Kind  FaultKind
	Delay time.Duration    // of a delay or a duplicate; the longest wait of a reorder
	Error gsmmap.ErrorCode // of an error

	From, To, Node *topology.Node // Node sends, receives or relays it
	Way            *Way
	Operation      *gsmmap.Operation
	Part           Part // if empty, the invokes of an Operation, or else any

	Jitter   time.Duration // a delay is longer by up to this
	Skip     int           // selected messages pass before the first is struck
	Count    int
	Share    float64 // of the selected messages, by chance; 0 for all
	Duration time.Duration
}

// fault is a Fault that has been set.
type fault struct {
	Fault
	id         int
	seen, hits int
	spent      bool
	timer      sim.Timer
	held       *parcel // by a reorder
}

// faults is the fabric's table of them.
type faults struct {
	all     []*fault
	live    []*fault // those that strike messages
	lastID  int
	held    int
	partial map[segmented]*parcel
	invokes *recent.Map[invocation, gsmmap.OpCode]
}

// AddFault sets a fault, and returns its number.
func (n *Network) AddFault(spec Fault) (int, error) {
	f, table := n.fabric, &n.fabric.faults
	if len(table.all) == maxFaults {
		i := slices.IndexFunc(table.all, func(x *fault) bool { return x.spent })
		if i < 0 {
			return 0, fmt.Errorf("%d faults are set already; clear some", maxFaults)
		}
		table.all = slices.Delete(table.all, i, i+1)
	}
	if spec.Way != nil && spec.Way.Link != nil && f.linkOf(spec.Way.Link) == nil {
		return 0, fmt.Errorf("link %s is not open here", spec.Way.Link.Name)
	}
	if spec.Part == "" {
		spec.Part = AnyPart
		if spec.Operation != nil || spec.Kind == FaultError {
			spec.Part = Invokes
		}
	}
	if table.lastID++; table.partial == nil {
		table.partial, table.invokes = map[segmented]*parcel{}, recent.New[invocation, gsmmap.OpCode](maxInvokes)
	}
	x := &fault{Fault: spec, id: table.lastID}
	table.all, table.live = append(table.all, x), append(table.live, x)
	if x.Duration > 0 {
		f.scope.StartLong(&x.timer, x.Duration, func() { f.spend(x) })
	}
	if x.Kind == FaultCut {
		f.cut(*x.Way, true)
	}
	return x.id, nil
}

// ClearFault takes a fault away, or with the number 0 every one. Messages that are delayed stay so.
func (n *Network) ClearFault(id int) error {
	table := &n.fabric.faults
	chosen := func(x *fault) bool { return id == 0 || x.id == id }
	if id != 0 && !slices.ContainsFunc(table.all, chosen) {
		return fmt.Errorf(`there is no fault %d; "fault list" shows those that are set`, id)
	}
	for _, x := range table.all {
		if chosen(x) {
			n.fabric.spend(x)
			n.fabric.letGo(x)
		}
	}
	table.all = slices.DeleteFunc(table.all, chosen)
	return nil
}

func (f *fabric) spend(x *fault) {
	if x.spent {
		return
	}
	x.spent = true
	x.timer.Stop()
	if x.held == nil { // else it has yet to see the message that overtakes
		f.retire(x)
	}
	if x.Kind == FaultCut {
		f.cut(*x.Way, false)
	}
}

func (f *fabric) retire(x *fault) {
	f.faults.live = slices.DeleteFunc(slices.Clone(f.faults.live), func(other *fault) bool { return other == x })
}

// Faults describes the faults that are set, and those that are spent and not yet cleared.
func (n *Network) Faults() *tree.Node {
	list := tree.NewList("")
	for _, x := range n.fabric.faults.all {
		list.Add(x.state(n.Loop.Now()))
	}
	return list
}

func (x *fault) state(now time.Duration) *tree.Node {
	state := tree.NewMap("", tree.NewInt("id", x.id), tree.NewString("kind", x.Kind), tree.NewBool("active", !x.spent), tree.NewInt("hits", x.hits))
	add := func(given bool, name string, value func() any) {
		if given {
			state.Add(tree.NewString(name, fmt.Sprint(value())))
		}
	}
	add(x.Delay > 0, "delay", func() any { return x.Delay })
	add(x.Jitter > 0, "jitter", func() any { return x.Jitter })
	add(x.Kind == FaultError, "error", func() any { return x.Error })
	add(x.From != nil, "from", func() any { return x.From.Name })
	add(x.To != nil, "to", func() any { return x.To.Name })
	add(x.Node != nil, "node", func() any { return x.Node.Name })
	add(x.Way != nil, "link", func() any { return x.Way })
	add(x.Operation != nil, "operation", func() any { return x.Operation.Name() })
	add(x.Part != AnyPart, "message", func() any { return x.Part })
	add(x.timer.Running(), "remaining", func() any { return (x.timer.When() - now).Round(time.Millisecond) })
	if x.Skip > 0 {
		state.Add(tree.NewInt("skip", x.Skip))
	}
	if x.Count > 0 {
		state.Add(tree.NewInt("count", x.Count))
	}
	if x.Share > 0 {
		state.Add(tree.NewFloat("share", x.Share))
	}
	return state
}
