// Package operator is what the people who run a network do to it and see of it: provisioning, settings, outages,
// show and the audit. It alone may look at every node, and no node knows of it.
package operator

import (
	"context"
	"fmt"
	"iter"
	"time"

	"coresim/internal/element"
	"coresim/internal/element/overload"
	"coresim/internal/element/store"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/network/fabric"
	"coresim/internal/network/fault"
	"coresim/internal/ran"
	"coresim/internal/ran/mobile"
	"coresim/internal/stack/auth"
	"coresim/topology"
)

// Operator has the nodes and phones of one process in its care. It belongs to its loop.
type Operator struct {
	Loop      *sim.Loop
	Events    *event.Stream
	Topology  *topology.Network
	Directory *Directory
	Air       *mobile.Air
	Fabric    *fabric.Fabric
	Faults    *fault.Injector
	Throttle  *overload.Throttle
	Traffic   Traffic // nil until there has been a load
	Secrecy
	Disk *store.Disk // nil without a state file
	// OnConfigure, if set, hears of each node whose settings have been changed.
	OnConfigure func(*element.Base)

	nodes    []element.Node // the simulated ones, in the order of the file
	byNode   map[*topology.Node]element.Node
	ls       map[*topology.Node]topology.Ls // what the switches have been set to speak to each SMLC
	departed map[topology.IMSI]auth.SQN     // see element.HLR.Reload
	findings *recent.Map[topology.E164, finding]
}

// Manage gives the operator the simulated nodes.
func (o *Operator) Manage(nodes map[*topology.Node]element.Node) {
	o.findings = recent.New[topology.E164, finding](maxFindings)
	o.ls = map[*topology.Node]topology.Ls{}
	o.enlist(nodes)
	o.Events.SubscribeTo(event.Explanation, o.hearExplanation)
}

func (o *Operator) enlist(nodes map[*topology.Node]element.Node) {
	o.byNode, o.nodes = nodes, nil
	for _, declared := range o.Topology.Nodes {
		if simulated := nodes[declared]; simulated != nil {
			o.nodes = append(o.nodes, simulated)
		}
	}
}

// Nodes returns the simulated nodes, in the order of the file.
func (o *Operator) Nodes() []element.Node { return o.nodes }

// Node returns the simulated node of that name.
func (o *Operator) Node(name string) (element.Node, error) {
	declared := o.Topology.Node(name)
	switch simulated := o.byNode[declared]; {
	case simulated != nil:
		return simulated, nil
	case declared == nil:
		return nil, fmt.Errorf("there is no node %q", name)
	case declared.Type == topology.STP:
		return nil, fmt.Errorf("%s is an STP, which only relays", declared.Name)
	}
	return nil, fmt.Errorf("%s is not simulated here", declared.Name)
}

// registers visits the simulated VLRs and SGSNs.
func (o *Operator) registers() iter.Seq2[ran.Domain, element.Register] {
	return func(yield func(ran.Domain, element.Register) bool) {
		for _, simulated := range o.nodes {
			if r, ok := simulated.(element.Register); ok && !yield(ran.DomainOf(r.Common().Node), r) {
				return
			}
		}
	}
}

// Drain refuses new dialogues, and drives the loop until the open ones have ended or the limit has
// passed. It returns how many are left.
func (o *Operator) Drain(limit time.Duration) (open int) {
	if o.Traffic != nil {
		o.Traffic.Stop()
	}
	for _, simulated := range o.nodes {
		simulated.Common().MAP.SetDraining(true)
	}
	o.Loop.NewScope("drain").RunUntil(context.Background(), limit, func() bool {
		open = 0
		for _, simulated := range o.nodes {
			open += simulated.Common().MAP.OpenCount()
		}
		return open == 0
	})
	return open
}
