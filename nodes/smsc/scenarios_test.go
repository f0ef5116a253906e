package smsc_test

import (
	"testing"

	"coresim/internal/testkit/scenariotest"
)

func TestScenarios(t *testing.T) {
	scenariotest.Run(t, append(scenariotest.Files(t, "testdata"), versionCases()...)...)
}
