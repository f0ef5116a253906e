package operator

import (
	"fmt"

	"coresim/internal/element"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Trace has a subscriber's HLR start tracing it, or with no order stop.
func (o *Operator) Trace(who topology.Subscriber, order *element.TraceOrder) (remarks []string, err error) {
	if !o.Directory.Profile(who).Provisioned {
		return nil, gsmmap.ErrUnknownSubscriber
	}
	if err := o.checkDisk(); err != nil {
		return nil, err
	}
	return o.atHome(who, func(home element.HLR) []string { return home.Trace(who, order) })
}

func (o *Operator) atHome(who topology.Subscriber, fn func(element.HLR) []string) (remarks []string, err error) {
	home, err := o.home(who)
	if err != nil {
		return nil, invalid{err}
	}
	err = home.Common().Run(func() error { remarks = fn(home); return nil })
	return remarks, err
}

func (o *Operator) home(who topology.Subscriber) (element.HLR, error) {
	if who.Range.HLR == nil {
		return nil, fmt.Errorf("the network has no HLR for IMSI %s", who.IMSI())
	}
	home, ok := o.byNode[who.Range.HLR].(element.HLR)
	if !ok {
		return nil, fmt.Errorf("%s belongs to %s, which is not an HLR that is simulated here", who.Name(), who.Range.HLR.Name)
	}
	return home, nil
}

func (o *Operator) hasRemoteHLR(who topology.Subscriber) bool {
	return who.Range.HLR != nil && o.byNode[who.Range.HLR] == nil
}

func hlrUntold(who topology.Subscriber) []string {
	return []string{who.Range.HLR.Name + " is not simulated here, and has not been told"}
}

// SendUSSD has a subscriber's HLR put a request or a notification on the phone's screen. It is for a
// procedure, and returns the reply, or none if the question is left open on the screen.
func (o *Operator) SendUSSD(who topology.Subscriber, op *gsmmap.Operation, arg *gsmmap.USSDArg) (reply string, err error) {
	home, err := o.home(who)
	if err != nil {
		return "", invalid{err}
	}
	var answer string
	err = o.Air.Phone(who).Watch(func() error {
		return home.Common().Run(func() (err error) {
			answer, err = home.SendUSSD(who, op, arg)
			return err
		})
	})
	return answer, err
}

// checkDisk returns the error for a change that could not be kept at present.
func (o *Operator) checkDisk() error {
	if err := o.Disk.Err(); err != nil {
		return fmt.Errorf("%w: nothing is changed, since %w", gsmmap.ErrSystemFailure, err)
	}
	return nil
}
