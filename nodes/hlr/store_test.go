package hlr_test

import (
	"testing"

	"coresim/internal/drive/scenario"
	"coresim/internal/testkit/commandtest"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/scenariotest"
	"coresim/nodes/hlr"
)

func TestWhatMustLastReachesTheStoreByTheEndOfEachStep(t *testing.T) {
	fixture.Long(t)
	for _, dir := range []string{"testdata", "../vlr/testdata", "../smsc/testdata", "../sgsn/testdata"} {
		for _, c := range scenariotest.Files(t, dir) {
			s, err := scenario.Parse(c.Name, []byte(c.Text), scenario.Options{})
			if err != nil {
				t.Fatal(err)
			}
			n := commandtest.New(t, s.Network, 1).Network
			var watches []func() []string
			for _, simulated := range n.Nodes() {
				watches = append(watches, hlr.WatchStore(simulated))
			}
			for range scenario.NewPlayer(s, n).Reports(t.Context()) {
				for _, unsaved := range watches {
					if found := unsaved(); found != nil {
						t.Fatalf("%s: %q", c.Name, found)
					}
				}
			}
		}
	}
}
