package command_test

import (
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/network"
	"coresim/internal/testkit/scenariotest"
	"coresim/topology"
)

func TestRoutes(t *testing.T) { scenariotest.Dir(t, "testdata") }

func TestABadRouteChangesNothing(t *testing.T) {
	n, err := network.New(topology.Builtin(), network.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	before := n.Fabric.RouteState().String()
	for line, want := range map[string]string{
		"route list hlr1":                            "its STP is stp-home",
		"route set stp-home to=hlr1":                 "name the STP and the digits",
		"route set stp-home 99020":                   "needs to=NODE",
		"route set stp-home 99020 to=hlr7":           `there is no node "hlr7"`,
		"route set stp-home 99020 to=stp-home":       "the STP itself",
		"route set stp-home 99020 to=,":              "no target",
		"route set stp-home 9x to=hlr1":              "neither digits",
		"route set stp-home 99-100 to=hlr1":          "the same length",
		"route set stp-home 99020 to=hlr1 ssn=256":   "from 0 to 255",
		"route remove stp-home 99020 plan=e212":      "has no E.212 route",
		"route remove stp-home 99020 ssn=7":          "has no E.164 route",
		"route remove stp-home 99020 to=stp-abroad ": "takes none",
	} {
		c, err := command.Verbs().Parse(line)
		if err == nil {
			_, err = command.NewSession(n).Run(t.Context(), c)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
	if after := n.Fabric.RouteState().String(); after != before {
		t.Errorf("the routes are now\n%s", after)
	}
}
