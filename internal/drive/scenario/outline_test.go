package scenario

import (
	"path/filepath"
	"strings"
	"testing"

	"coresim/internal/inspect/trace"
	"coresim/internal/network"
	"coresim/internal/testkit/fixture"
)

// Whatever a trace shows, an entry may ask for.
func TestEveryFieldThatIsSentCanBeNamed(t *testing.T) {
	fixture.Long(t)
	paths, _ := filepath.Glob("../../../nodes/*/testdata/*.yaml")
	seen := map[string]bool{}
	for _, path := range paths {
		if strings.HasPrefix(filepath.Base(path), "network") {
			continue
		}
		s, err := Load(path, Options{})
		if err != nil {
			t.Fatal(err)
		}
		n, err := network.New(s.Network, network.Options{Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		p := NewPlayer(s, n)
		p.OnRecord = func(_ *Step, r *trace.Record) {
			for _, c := range r.Components {
				e := &entry{kind: c.Kind}
				if c.Parameter == nil || c.Kind == trace.PartialResult || !e.setName(c.Operation) {
					continue
				}
				for _, field := range c.Parameter.Children {
					key := c.Operation + field.Name + field.Flow()
					if field.Name == "" || seen[key] {
						continue
					}
					seen[key] = true
					if err := checkField(field, e.outlines()); err != nil {
						t.Errorf("%s: %s %s: %v", path, c.Operation, c.Kind, err)
					}
				}
			}
		}
		for range p.Reports(t.Context()) { // playing is all that is wanted
		}
		n.Close()
	}
	if len(seen) < 500 {
		t.Errorf("only %d fields were tried", len(seen))
	}
}
