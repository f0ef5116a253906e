package command

import (
	"cmp"
	"time"

	"coresim/internal/element"
	"coresim/topology"
)

var prepaidVerbs = []*Verb{{
	Name: "topup", Area: Operator, Summary: "add talk time to a subscriber's prepaid balance",
	Args:    []Param{whoParam, {Name: "DURATION", Type: Duration}},
	Options: []Param{{Name: "scf", Type: Node, Help: "the gsmSCF, if it is not the one of the subscription or the only one"}},
	Run:     topUp,
}}

func topUp(c *Call) error {
	who, err := c.Net.Directory.Find(c.Text("WHO"))
	if err != nil {
		return c.asUsage(err)
	}
	name := c.Text("scf")
	if name == "" {
		if name, err = c.scfOf(who); err != nil {
			return err
		}
	}
	node, err := c.Net.Node(name)
	if err != nil {
		return c.asUsage(err)
	}
	scf, ok := node.(element.SCF)
	if !ok {
		return c.Usagef("%s is not of type scf, so it keeps no balances", name)
	}
	return scf.Common().Run(func() error {
		left, err := scf.TopUp(who.IMSI(), c.Duration("DURATION"))
		if err == nil {
			c.Detailf("%s has %v at %s", who.Name(), left.Round(time.Second), name)
		}
		return err
	})
}

// scfOf returns the name of the gsmSCF that a subscription names, or else of the only one.
func (c *Call) scfOf(who topology.Subscriber) (string, error) {
	entry := c.Net.Directory.Entry(who)
	if subscribed := cmp.Or(entry.CAMEL, entry.SMSCAMEL, entry.TerminatingCAMEL); subscribed != nil {
		if n := c.Net.Topology.NodeByTitle(subscribed.SCF); n != nil {
			return n.Name, nil
		}
	}
	var names []string
	for _, n := range c.Net.Topology.Nodes {
		if n.Type == topology.SCF {
			names = append(names, n.Name)
		}
	}
	if len(names) != 1 {
		return "", c.Usagef("%s has no CAMEL subscription to a node, and the network has %d nodes of type scf; add one, or name one with scf=", who.Name(), len(names))
	}
	return names[0], nil
}
