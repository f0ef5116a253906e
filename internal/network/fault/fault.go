// Package fault makes things go wrong in the signalling network: it drops, delays, repeats, corrupts and answers
// the messages that a user has chosen, and cuts links.
package fault

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/network/fabric"
	"coresim/internal/stack/isup"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Bounds on faults.
const (
	maxFaults  = 256     // with those that are spent
	maxHeld    = 100_000 // messages that are being delayed; further ones pass
	maxInvokes = 100_000 // remembered, to know their answers
)

// Kind is what a fault does.
type Kind string

// The kinds of fault.
const (
	Drop      Kind = "drop"
	Delay     Kind = "delay"
	Duplicate Kind = "duplicate"
	Reorder   Kind = "reorder" // a message waits for the next that the fault selects
	Corrupt   Kind = "corrupt"
	Error     Kind = "error" // an invoke is answered in its receiver's place
	Cut       Kind = "cut"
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
	Kind  Kind
	Delay time.Duration    // of a delay or a duplicate; the longest wait of a reorder
	Error gsmmap.ErrorCode // of an error

	From, To, Node *topology.Node // Node sends, receives or relays it
	Hop            *Hop
	Operation      *gsmmap.Operation
	Signal         isup.Type // a message of ISUP, in place of Operation
	Access         string    // a message of the A interface, in place of Operation
	// Request is an operation between a node and its clients, in place of Operation. Refusal is then the error.
	Request, Refusal string
	Part             Part // if empty, the invokes of an Operation, or else any

	Jitter   time.Duration // a delay is longer by up to this
	Skip     int           // selected messages pass before the first is hit
	Count    int
	Share    float64 // of the selected messages, by chance; 0 for all
	Duration time.Duration

	Hidden bool // it is a lab's: no list has it, and no note or label speaks of it
}

// fault is a Fault that has been set.
type fault struct {
	Fault
	id         int
	seen, hits int
	spent      bool
	timer      sim.Timer
	held       *message // by a reorder
}

// Injector holds the faults that are set, and applies them.
type Injector struct {
	fabric *fabric.Fabric
	scope  *sim.Scope

	all      []*fault
	live     []*fault     // those that act on messages
	lastID   map[bool]int // hidden faults have numbers of their own, so that no gap betrays them
	hits     uint64
	held     int
	partial  map[segmented]*message
	invokes  *recent.Map[invocation, gsmmap.OpCode]
	contexts *recent.Map[transaction, gsmmap.Context]
}

// NewInjector returns an injector without faults, and has it see the messages of a fabric.
func NewInjector(f *fabric.Fabric) *Injector {
	in := &Injector{
		fabric: f, scope: f.Loop.NewScope("faults"), partial: map[segmented]*message{}, invokes: recent.New[invocation, gsmmap.OpCode](maxInvokes),
		contexts: recent.New[transaction, gsmmap.Context](maxInvokes), lastID: map[bool]int{},
	}
	f.Interceptor = in
	return in
}

// Hits returns how many messages faults have acted on.
func (in *Injector) Hits() uint64 { return in.hits }

// Active implements fabric.Interceptor.
func (in *Injector) Active() bool { return len(in.live)+len(in.partial) > 0 }

// Add sets a fault, and returns its number.
func (in *Injector) Add(spec Fault) (int, error) {
	if len(in.all) == maxFaults {
		i := slices.IndexFunc(in.all, func(x *fault) bool { return x.spent })
		if i < 0 {
			return 0, fmt.Errorf("%d faults are set already; clear some", maxFaults)
		}
		in.all = slices.Delete(in.all, i, i+1)
	}
	if spec.Hop != nil && spec.Hop.Link != nil && in.fabric.Links.Of(spec.Hop.Link) == nil {
		return 0, fmt.Errorf("link %s is not open here", spec.Hop.Link.Name)
	}
	if spec.Part == "" {
		spec.Part = AnyPart
		if spec.Operation != nil || spec.Request != "" || spec.Kind == Error {
			spec.Part = Invokes
		}
	}
	in.lastID[spec.Hidden]++
	x := &fault{Fault: spec, id: in.lastID[spec.Hidden]}
	in.all, in.live = append(in.all, x), append(in.live, x)
	if x.Duration > 0 {
		in.scope.StartLong(&x.timer, x.Duration, func() { in.expire(x) })
	}
	if x.Kind == Cut {
		in.cut(x, true)
	}
	return x.id, nil
}

// Clear takes a fault away, or with the number 0 every one, among the hidden ones or the others. Messages that
// are delayed stay so.
func (in *Injector) Clear(id int, hidden bool) error {
	chosen := func(x *fault) bool { return x.Hidden == hidden && (id == 0 || x.id == id) }
	if id != 0 && !slices.ContainsFunc(in.all, chosen) {
		return fmt.Errorf(`there is no fault %d; "fault list" shows those that are set`, id)
	}
	for _, x := range in.all {
		if chosen(x) {
			in.expire(x)
			in.release(x)
		}
	}
	in.all = slices.DeleteFunc(in.all, chosen)
	return nil
}

func (in *Injector) expire(x *fault) {
	if x.spent {
		return
	}
	x.spent = true
	x.timer.Stop()
	if x.held == nil { // else it has yet to see the message that overtakes
		in.retire(x)
	}
	if x.Kind == Cut {
		in.cut(x, false)
	}
}

func (in *Injector) retire(x *fault) {
	in.live = slices.DeleteFunc(slices.Clone(in.live), func(other *fault) bool { return other == x })
}

// State describes the faults that are set, and those that are spent and not yet cleared.
func (in *Injector) State() *tree.Node {
	list := tree.NewList("")
	for _, x := range in.all {
		if !x.Hidden {
			list.Add(x.state(in.fabric.Loop.Now()))
		}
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
	add(x.Kind == Error, "error", func() any { return cmp.Or(x.Refusal, x.Error.String()) })
	add(x.From != nil, "from", func() any { return x.From.Name })
	add(x.To != nil, "to", func() any { return x.To.Name })
	add(x.Node != nil, "node", func() any { return x.Node.Name })
	add(x.Hop != nil, "link", func() any { return x.Hop })
	add(x.Operation != nil, "operation", func() any { return x.Operation.Name() })
	add(x.Signal != 0 && x.Access == "", "operation", func() any { return x.Signal })
	add(x.Access != "", "operation", func() any { return x.Access })
	add(x.Request != "", "operation", func() any { return x.Request })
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
