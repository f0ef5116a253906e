package smsc_test

import (
	"testing"

	"coresim/internal/scenario/scenariotest"
)

func TestScenarios(t *testing.T) {
	scenariotest.Run(t, append(scenariotest.Files(t, "testdata"), versionCases()...)...)
}
