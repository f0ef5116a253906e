package scenario_test

import (
	"fmt"
	"os"
	"regexp"
	"testing"

	"coresim/internal/scenario/scenariotest"
)

func TestTheManualsExamplesHold(t *testing.T) {
	page, err := os.ReadFile("../../docs/scenarios.md")
	if err != nil {
		t.Fatal(err)
	}
	var cases []scenariotest.Case
	for i, m := range regexp.MustCompile("(?s)```yaml(.*?)```").FindAllSubmatch(page, -1) {
		text := string(m[1]) + "# tshark: e212.imsi=001010000000001 gsm_old.localValue=2\n"
		cases = append(cases, scenariotest.Case{Name: fmt.Sprint("example ", i+1), Text: text})
	}
	if len(cases) == 0 {
		t.Fatal("the page has no example")
	}
	scenariotest.Run(t, cases...)
}
