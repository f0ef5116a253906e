package bsc_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/scenariotest"
)

func TestScenarios(t *testing.T) { scenariotest.Dir(t, "testdata") }

// differs has the scenarios that cannot hold through a BSC, each with the reason.
var differs = map[string]string{
	"gmlc/testdata/calls.yaml":         "the BSC asks the SMLC",
	"gmlc/testdata/north-america.yaml": "the BSC asks the SMLC",
	"scf/testdata/scripted.yaml":       "it expects a call's length to a tenth of a second",
	"gmlc/testdata/self.yaml":          "the phone is not told the method",
}

// The other nodes' scenarios were written for cells without a BSC. tshark reads them all in CI, and else a sample.
func TestOtherScenariosHoldThroughBSCs(t *testing.T) {
	fixture.Long(t)
	var cases []scenariotest.Case
	for _, dir := range []string{
		"../vlr/testdata", "../eir/testdata", "../hlr/testdata", "../smsc/testdata", "../msc/testdata/calls", "../msc/testdata/handover",
		"../../internal/service/supplementary/testdata", "../gmlc/testdata", "../scf/testdata",
	} {
		for i, c := range scenariotest.Files(t, dir) {
			if differs[strings.TrimLeft(filepath.ToSlash(c.Name), "./")] == "" {
				c.ThroughBSCs, c.Unjudged = true, i%8 != 0 && os.Getenv("CI") != "true"
				cases = append(cases, c)
			}
		}
	}
	scenariotest.Run(t, cases...)
}
