package network

import (
	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/topology"
)

// Outage is whether a node is down, and whether the signalling network knows.
type Outage uint8

// The states of a node.
const (
	Up       Outage = iota
	Detected        // messages to it come back at once
	Silent          // messages to it vanish, so timers run out
)

// Fail takes down a simulated node or an STP. It loses what it was doing, and keeps its records.
func (n *Network) Fail(name string, outage Outage) error {
	p, simulated, err := n.point(name)
	if err != nil {
		return err
	}
	n.Events.Notef(p.node.Name, event.NodeState, "%s is down", p.node.Name)
	takeDown(p, simulated, outage)
	n.fabric.announceReach(p, p.available())
	return nil
}

// Recover brings back a node that is down.
func (n *Network) Recover(name string) error {
	p, simulated, err := n.point(name)
	if err == nil && p.outage != Up {
		n.Events.Notef(p.node.Name, event.NodeState, "%s is up again", p.node.Name)
		n.fabric.announceReach(p, true)
		bringUp(p, simulated, false)
	}
	return err
}

// Restart takes a node down and brings it back without what it kept only in memory.
func (n *Network) Restart(name string) error {
	p, simulated, err := n.point(name)
	if err != nil {
		return err
	}
	n.Events.Notef(p.node.Name, event.NodeState, "%s restarts", p.node.Name)
	if p.outage != Up {
		n.fabric.announceReach(p, true)
	}
	takeDown(p, simulated, Detected)
	bringUp(p, simulated, true)
	return nil
}

// point returns a signalling point with its node, which is nil for an STP.
func (n *Network) point(name string) (*point, element.Node, error) {
	if declared := n.Topology.Node(name); declared != nil && declared.Type == topology.STP {
		return n.fabric.points[declared.PC], nil, nil
	}
	simulated, err := n.Node(name)
	if err != nil {
		return nil, nil, err
	}
	return n.fabric.points[simulated.Common().Node.PC], simulated, nil
}

func takeDown(p *point, simulated element.Node, outage Outage) {
	wasUp := p.outage == Up
	p.outage = outage
	if wasUp && simulated != nil {
		simulated.Common().Fail()
		simulated.Failed()
	}
}

func bringUp(p *point, simulated element.Node, restarted bool) {
	p.outage = Up
	if simulated != nil {
		simulated.Common().Down = false
		simulated.Recovered(restarted)
	}
}
