package fabric_test

import (
	"testing"

	"coresim/internal/testkit/scenariotest"
)

func TestScenarios(t *testing.T) { scenariotest.Dir(t, "testdata") }
