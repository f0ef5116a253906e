// Package element is what all simulated network elements have in common: a place on the loop, an SCCP
// endpoint with a MAP provider on it, and the means to address each other.
package element

import (
	"fmt"
	"time"

	"coresim/internal/element/trunk"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

// Node is a simulated network element. Base has a default for each method.
type Node interface {
	Common() *Base
	// State returns the fields that the show command adds to those of every node.
	State() []*tree.Node
	// StateOf returns what the node holds on a subscriber. If that is nothing, held is false and the
	// tree is that of an empty record, or nil for a type of node that keeps no records.
	StateOf(who topology.Subscriber) (state *tree.Node, held bool)
	// Leaks describes what is still held for procedures that have all ended.
	Leaks() []string
	// Lasting returns how many of its dialogues are rightly open at rest, as those of calls are.
	Lasting() int

	// Failed is called when the node has gone down: its dialogues, and the procedures and timers of
	// its scope, are gone.
	Failed()
	// Recovered is called when it is up again. After a restart it drops what it kept only in memory.
	Recovered(restarted bool)
}

// World is what the nodes of one network share.
type World struct {
	Loop      *sim.Loop
	Events    *event.Stream
	Topology  *topology.Network
	Directory *Directory
	Air       *ran.Air
	Trunks    *trunk.Network
	SMLCs     map[*topology.Node]SMLC // the simulated ones

	// Announce tells the signalling network that a node is congested.
	Announce func(*topology.Node, m3ua.CongestionLevel)
	// Lag, if set, returns how far the process is behind with its work.
	Lag        func() time.Duration
	restraints restraints
}

// Base is the part of a node that does not depend on its type.
type Base struct {
	*World
	Node *topology.Node // as the network file has it, and as cells and other nodes point to it
	// Settings is Node with the operator's changes. Options are read from here, each time.
	Settings *topology.Node
	Scope    *sim.Scope
	SCCP     *sccp.Endpoint
	MAP      *dialogue.Provider
	Number   gsmmap.Address
	Gate     Gate
	Down     bool
}

// NewBase returns a node that sends through transfer and serves no context yet.
func NewBase(w *World, n *topology.Node, transfer func(mtp.Message)) *Base {
	b := &Base{World: w, Node: n, Settings: n, Scope: w.Loop.NewScope(n.Name), Number: gsmmap.International(n.GT)}
	b.SCCP = sccp.NewEndpoint(sccp.Config{Scope: b.Scope, Events: w.Events, PC: n.PC, STP: n.PLMN.STP.PC, Transfer: transfer})
	b.MAP = dialogue.NewProvider(dialogue.Config{
		Scope: b.Scope, Events: w.Events, SCCP: b.SCCP, Address: AddressOf(n), Owner: w.owner, AnyError: n.Type == topology.Scripted,
		Admit: b.Gate.admitDialogue,
	})
	b.Gate.node = b
	b.Configure(n)
	return b
}

// Configure replaces the node's settings.
func (b *Base) Configure(settings *topology.Node) {
	b.Settings = settings
	b.Gate.configure(settings.Overload)
	t := settings.Timers
	timers := dialogue.Timers{
		Short: t.Get(topology.TimerShort, 0), Medium: t.Get(topology.TimerMedium, 0), MediumLong: t.Get(topology.TimerMediumLong, 0),
		Long: t.Get(topology.TimerLong, 0), Watchdog: t.Get(topology.TimerWatchdog, 0),
		Operations: map[*gsmmap.Operation]time.Duration{},
	}
	for _, timer := range t {
		for v := gsmmap.Version(1); v <= gsmmap.NewestVersion && timer.IsOperation(); v++ {
			if op := gsmmap.OperationByName(string(timer.Name), v); op != nil {
				timers.Operations[op] = timer.Duration
			}
		}
	}
	b.MAP.Configure(gsmmap.Version(settings.MapVersion), timers)
}

// Fail takes the node down without a word to anybody.
func (b *Base) Fail() {
	b.Down = true
	b.Gate.reset()
	b.MAP.Reset()
	b.SCCP.Reset()
	b.Scope.Kill()
}

// CheckUp returns the error of asking something of a node that is down.
func (b *Base) CheckUp() error {
	if b.Down {
		return fmt.Errorf("%w: %s is down", dialogue.ErrUnreachable, b.Node.Name)
	}
	return nil
}

// Run calls fn as a part of the node, from a procedure that is not the node's own.
func (b *Base) Run(fn func() error) (err error) {
	if err := b.CheckUp(); err != nil {
		return err
	}
	if b.Scope.Call(func() { err = fn() }) != nil {
		return fmt.Errorf("%w: %s went down", dialogue.ErrAborted, b.Node.Name)
	}
	return err
}

// Notef tells whoever watches of something that happened at the node.
func (b *Base) Notef(format string, args ...any) {
	b.Events.Notef(b.Node.Name, event.Info, format, args...)
}

// Common returns b.
func (b *Base) Common() *Base { return b }

// State adds nothing.
func (*Base) State() []*tree.Node { return nil }

// StateOf has no records.
func (*Base) StateOf(topology.Subscriber) (*tree.Node, bool) { return nil, false }

// Leaks finds none.
func (*Base) Leaks() []string { return nil }

// Lasting has none.
func (*Base) Lasting() int { return 0 }

// Failed has nothing to clear up.
func (*Base) Failed() {}

// Recovered has nothing to restore.
func (*Base) Recovered(bool) {}

// Dropf notes that the node has thrown away a peer's message.
func (b *Base) Dropf(from sccp.Address, format string, args ...any) {
	b.Events.Notef(b.Node.Name, event.Drop, "dropped a message from %s: %s", b.nameAt(from), fmt.Sprintf(format, args...))
}
