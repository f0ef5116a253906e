package hlr_test

import (
	"testing"

	"coresim/internal/network"
	"coresim/internal/testkit/scenariotest"
	"coresim/nodes/hlr"
)

func TestRetriesAreBounded(t *testing.T) {
	scenariotest.Run(t, scenariotest.Case{Name: "room for one", Text: `
# tshark: skip, since other scenarios have these messages
steps:
  - do: [attach alice a1, attach bob a1, fail vlr1, withdraw alice, withdraw bob, wait 2m, recover vlr1, wait 6m]
    expect: {state: {vlr1.alice: none, vlr1.bob.attached: true}}
`, Before: func(t *testing.T, n *network.Network) {
		home, err := n.Node("hlr1")
		if err != nil {
			t.Fatal(err)
		}
		hlr.LeaveRoomForRetries(home, 1)
	}})
}
