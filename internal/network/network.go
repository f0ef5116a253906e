// Package network assembles the nodes of a network file on one loop, and carries their messages.
package network

import (
	"fmt"

	"coresim/internal/element"
	"coresim/internal/element/trunk"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/topology"
)

// Options says how a network runs.
type Options struct {
	Seed   uint64
	Wall   bool // on the wall clock
	Secure bool // with random numbers that no seed repeats

	// On the wall clock the links of the file are opened. Without it, equipment cannot be reached.
	Only      []string           // the nodes to simulate; if empty, all that have no via
	Links     []string           // the links to open, if not those that follow from Only
	Transport topology.Transport // if set, each node has a real association; needs Wall
}

// Network is a running network. It belongs to its loop.
type Network struct {
	*element.World
	Traffic Traffic // nil until there has been a load

	fabric *fabric
	part   part
	nodes  []element.Node // the simulated ones, in the order of the file
	byNode map[*topology.Node]element.Node
}

// New returns a network at time zero, with every phone switched off.
func New(top *topology.Network, options Options) (*Network, error) {
	part, err := choosePart(top, options)
	if err != nil {
		return nil, err
	}
	loop := sim.New(sim.Config{Seed: options.Seed, Wall: options.Wall, Secure: options.Secure})
	events := event.NewStream(loop)
	loop.OnPanic = func(scope string, value any, stack []byte) {
		events.Notef(scope, event.Panic, "a procedure ended in a panic: %v\n%s", value, stack)
	}
	n := &Network{
		World:  &element.World{Loop: loop, Events: events, Topology: top, Directory: element.NewDirectory(top), Air: ran.NewAir(loop, events)},
		part:   part,
		byNode: map[*topology.Node]element.Node{},
	}
	n.Trunks = trunk.New(loop, events, top, func(number topology.E164) bool {
		_, assigned := n.Directory.ByMSISDN(number)
		return assigned
	})
	n.SMLCs = map[*topology.Node]element.SMLC{}
	n.fabric = newFabric(n.World)
	n.Announce = n.fabric.congested
	if err := n.fabric.addRoutes(); err != nil {
		return nil, err
	}
	if err := n.assemble(); err != nil {
		return nil, err
	}
	if options.Wall {
		err = n.fabric.openLinks(&part)
	}
	if err == nil && options.Transport != "" {
		err = n.fabric.openTransport(options.Transport)
	}
	if err != nil {
		n.Close()
		return nil, err
	}
	return n, nil
}

// Close ends every procedure, and every link at once; Disconnect is the polite way. The loop must not
// be running.
func (n *Network) Close() {
	n.fabric.closing = true
	for _, l := range n.fabric.sockets() {
		l.Close()
	}
	n.Loop.Close()
}

// Nodes returns the simulated nodes, in the order of the file.
func (n *Network) Nodes() []element.Node { return n.nodes }

// Node returns the simulated node of that name.
func (n *Network) Node(name string) (element.Node, error) {
	declared := n.Topology.Node(name)
	switch simulated := n.byNode[declared]; {
	case simulated != nil:
		return simulated, nil
	case declared == nil:
		return nil, fmt.Errorf("there is no node %q", name)
	case declared.Type == topology.STP:
		return nil, fmt.Errorf("%s is an STP, which only relays", declared.Name)
	}
	return nil, fmt.Errorf("%s is not simulated here", declared.Name)
}

// Leaks describes what is left open in a network that should be at rest.
func (n *Network) Leaks() []string {
	leaks := n.Loop.Leaks()
	for _, simulated := range n.nodes {
		b := simulated.Common()
		if open := b.MAP.OpenCount() - simulated.Lasting(); open > 0 {
			leaks = append(leaks, fmt.Sprintf("%s has %d open dialogues", b.Node.Name, open))
		}
		if open := b.SCCP.Connections(); open > 0 {
			leaks = append(leaks, fmt.Sprintf("%s has %d SCCP connections", b.Node.Name, open))
		}
		for _, leak := range simulated.Leaks() {
			leaks = append(leaks, b.Node.Name+" has "+leak)
		}
	}
	return leaks
}
