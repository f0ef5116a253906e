package operator

// Configure alters a node's settings by "key=value" pairs, as the network file takes them.
func (o *Operator) Configure(name string, pairs []string) error {
	simulated, err := o.Node(name)
	if err != nil {
		return invalid{err}
	}
	settings, err := o.Topology.ChangeNode(simulated.Common().Settings, pairs...)
	if err != nil {
		return invalid{err}
	}
	simulated.Common().Configure(settings)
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
