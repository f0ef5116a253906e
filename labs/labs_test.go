package labs_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"coresim/internal/drive/scenario"
	"coresim/internal/testkit/scenariotest"
	"coresim/labs"
)

func TestEveryLabHolds(t *testing.T) {
	cases := scenariotest.Files(t, ".")
	if testing.Short() { // the tests of internal/drive/load have crowds enough
		cases = slices.DeleteFunc(cases, func(c scenariotest.Case) bool { return c.Name == "storm.yaml" || c.Name == "overload.yaml" })
	}
	scenariotest.Run(t, cases...)
}

func TestTheCourseHasEveryLabOnce(t *testing.T) {
	files, err := filepath.Glob("*.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for i := range files {
		files[i] = strings.TrimSuffix(files[i], ".yaml")
	}
	slices.Sort(files)
	if course := slices.Sorted(slices.Values(labs.Names())); !slices.Equal(course, files) {
		t.Errorf("the course has %v, and the files are %v", course, files)
	}
}

func TestEveryLabStandsAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range labs.Names() {
		text, _ := labs.Text(name)
		if s, err := scenario.Parse(name, text, scenario.Options{}); err != nil {
			t.Error(err)
		} else if s.Title == "" {
			t.Errorf("%s has no title", name)
		}
	}
}
