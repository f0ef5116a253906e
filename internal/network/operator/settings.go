package operator

import "coresim/topology"

// Configure alters a node's settings by "key=value" pairs, as the network file takes them. An SMLC's ls is set at
// both ends of the interface, and so at the switches even if the SMLC is elsewhere.
func (o *Operator) Configure(name string, pairs []string) error {
	declared := o.Topology.Node(name)
	ls, others := cutPair(pairs, "ls")
	simulated, err := o.Node(name)
	settings := declared
	if err == nil {
		settings = simulated.Common().Settings
	} else if declared == nil || declared.Type != topology.SMLC || others != nil {
		return invalid{err}
	}
	if settings, err = o.Topology.ChangeNode(settings, pairs...); err != nil {
		return invalid{err}
	}
	if err := o.checkDisk(); err != nil && declared.Type == topology.EIR {
		return err
	}
	if ls != "" && declared.Type == topology.SMLC {
		o.ls[declared] = settings.Positioning.Ls
	}
	if simulated != nil {
		simulated.Common().Configure(settings)
		if o.OnConfigure != nil {
			o.OnConfigure(simulated.Common())
		}
	}
	return nil
}

// CheckSetting finds what is wrong with a "key=value" for Configure, and changes nothing.
func (o *Operator) CheckSetting(name, pair string) error {
	simulated, err := o.Node(name)
	if err == nil {
		_, err = o.Topology.ChangeNode(simulated.Common().Settings, pair)
	}
	return err
}
