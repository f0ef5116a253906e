package operator

import (
	"coresim/internal/element"
	"coresim/internal/network/fabric"
	"coresim/topology"
)

// Fail takes down a simulated node or an STP. It loses what it was doing, and keeps its records.
func (o *Operator) Fail(name string, outage fabric.Outage) error {
	p, simulated, err := o.point(name)
	if err == nil {
		o.noteState(p.Node, "is down")
		p.SetOutage(outage)
		o.takeDown(simulated)
	}
	return err
}

// Recover brings back a node that is down.
func (o *Operator) Recover(name string) error {
	p, simulated, err := o.point(name)
	if err == nil && p.Outage() != fabric.Up {
		if !o.unreported[p.Node] { // or trying each node would find the one that a setup has taken down
			o.noteState(p.Node, "is up again")
		}
		delete(o.unreported, p.Node)
		bringUp(p, simulated, false)
	}
	return err
}

// Restart takes a node down and brings it back without what it kept only in memory.
func (o *Operator) Restart(name string) error {
	p, simulated, err := o.point(name)
	if err == nil {
		o.noteState(p.Node, "restarts")
		o.takeDown(simulated)
		bringUp(p, simulated, true)
	}
	return err
}

// point returns a signalling point with its node, which is nil for an STP.
func (o *Operator) point(name string) (*fabric.Point, element.Node, error) {
	if declared := o.Topology.Node(name); declared != nil && declared.Type == topology.STP {
		return o.Fabric.Point(declared), nil, nil
	}
	simulated, err := o.Node(name)
	if err != nil {
		return nil, nil, err
	}
	return o.Fabric.Point(simulated.Common().Node), simulated, nil
}

// takeDown fails a node, which may be nil. The lines between a BSC and its MSC die with either, and the other notices.
func (o *Operator) takeDown(simulated element.Node) {
	if simulated == nil || simulated.Common().Down {
		return
	}
	simulated.Common().Fail()
	simulated.Failed()
	if node, ok := simulated.(element.OnA); ok {
		for _, peer := range node.AInterface().Peers() {
			if other, ok := o.byNode[peer].(element.OnA); ok {
				other.AInterface().PeerLost(simulated.Common().Node.PC)
			}
		}
	}
}

func bringUp(p *fabric.Point, simulated element.Node, restarted bool) {
	if p.Outage() != fabric.Up {
		p.SetOutage(fabric.Up)
	}
	if simulated != nil {
		simulated.Common().Down = false
		simulated.Recovered(restarted)
	}
}
