package gmlc_test

import (
	"testing"

	"coresim/internal/scenario/scenariotest"
)

func TestScenarios(t *testing.T) { scenariotest.Dir(t, "testdata") }
