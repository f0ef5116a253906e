package smlc_test

import (
	"strings"
	"testing"

	"coresim/internal/testkit/scenariotest"
)

func TestScenarios(t *testing.T) {
	cases := scenariotest.Files(t, "testdata")
	for _, c := range scenariotest.Files(t, "testdata/either") {
		draft := c
		draft.Name = strings.Replace(c.Name, ".yaml", "-draft.yaml", 1)
		draft.Text = strings.Replace(c.Text, "steps:\n", "steps:\n  - set smlc1 ls=map-draft\n", 1)
		cases = append(cases, c, draft)
	}
	scenariotest.Run(t, cases...)
}
