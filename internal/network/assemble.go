package network

import (
	"coresim/internal/element"
	"coresim/nodes/eir"
	"coresim/nodes/gmlc"
	"coresim/nodes/hlr"
	"coresim/nodes/msc"
	"coresim/nodes/scripted"
	"coresim/nodes/sgsn"
	"coresim/nodes/smlc"
	"coresim/nodes/smsc"
	"coresim/nodes/vlr"
	"coresim/topology"
)

// assemble makes every node that is simulated here.
func (n *Network) assemble() error {
	for _, declared := range n.Topology.Nodes {
		simulated, err := n.simulate(declared)
		if err != nil {
			return err
		}
		if simulated != nil {
			n.nodes = append(n.nodes, simulated)
		}
	}
	return nil
}

// simulate returns a node, which it makes the first time; nil if it is not simulated here.
func (n *Network) simulate(declared *topology.Node) (element.Node, error) {
	if simulated := n.byNode[declared]; simulated != nil || !n.part.simulates(declared) {
		return simulated, nil
	}
	simulated, err := n.build(n.fabric.attach(declared))
	n.byNode[declared] = simulated
	return simulated, err
}

func (n *Network) build(base *element.Base) (element.Node, error) {
	switch base.Node.Type {
	case topology.HLR:
		return hlr.New(base), nil
	case topology.VLR:
		return vlr.New(base), nil
	case topology.MSC:
		register, err := n.simulate(base.Node.VLR)
		return msc.New(base, register), err
	case topology.SGSN:
		return sgsn.New(base), nil
	case topology.SMSC:
		return smsc.New(base), nil
	case topology.Scripted:
		return scripted.New(base), nil
	case topology.SMLC:
		return smlc.New(base), nil
	case topology.GMLC:
		return gmlc.New(base), nil
	case topology.EIR:
		return eir.New(base), nil
	}
	return base, nil
}
