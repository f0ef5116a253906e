package network

import (
	"fmt"

	"coresim/internal/element"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Trace has a subscriber's HLR start tracing it, or with no order stop.
func (n *Network) Trace(who topology.Subscriber, order *element.TraceOrder) (remarks []string, err error) {
	if !n.Directory.Profile(who).Provisioned {
		return nil, gsmmap.ErrUnknownSubscriber
	}
	return n.atHome(who, func(home element.HLR) []string { return home.Trace(who, order) })
}

func (n *Network) atHome(who topology.Subscriber, fn func(element.HLR) []string) (remarks []string, err error) {
	home, err := n.home(who)
	if err != nil {
		return nil, invalid{err}
	}
	err = home.Common().Run(func() error { remarks = fn(home); return nil })
	return remarks, err
}

func (n *Network) home(who topology.Subscriber) (element.HLR, error) {
	if who.Range.HLR == nil {
		return nil, fmt.Errorf("the network has no HLR for IMSI %s", who.IMSI())
	}
	home, ok := n.byNode[who.Range.HLR].(element.HLR)
	if !ok {
		return nil, fmt.Errorf("%s belongs to %s, which is not an HLR that is simulated here", who.Name(), who.Range.HLR.Name)
	}
	return home, nil
}

// SendUSSD has a subscriber's HLR put a request or a notification on the phone's screen. It is for a
// procedure, and returns the reply, or none if the question is left open on the screen.
func (n *Network) SendUSSD(who topology.Subscriber, op *gsmmap.Operation, arg *gsmmap.USSDArg) (reply string, err error) {
	var answer string
	err = n.Air.Phone(who).Watch(func() error {
		var failure error
		_, err := n.atHome(who, func(home element.HLR) []string {
			answer, failure = home.SendUSSD(who, op, arg)
			return nil
		})
		if err != nil {
			return err
		}
		return failure
	})
	return answer, err
}
