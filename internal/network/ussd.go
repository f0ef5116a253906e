package network

import (
	"coresim/internal/node"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// SendUSSD has a subscriber's HLR put a request or a notification on the phone's screen. It is for a
// procedure, and returns the reply, or none if the question is left open on the screen.
func (n *Network) SendUSSD(who topology.Subscriber, op *gsmmap.Operation, arg *gsmmap.USSDArg) (reply string, err error) {
	var answer string
	err = n.Air.Phone(who).Watch(func() error {
		var failure error
		_, err := n.atHome(who, func(home node.HLR) []string {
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
