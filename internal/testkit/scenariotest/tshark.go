package scenariotest

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/event"
	"coresim/internal/testkit/judge/tshark"
)

// capture is one scenario's messages, and what its comments want tshark to find in them.
type capture struct {
	name   string
	events []*event.Event
	wanted [][]command.Word // for each comment, the values of one frame
	skip   bool
}

var directive = regexp.MustCompile(`(?m)^[ \t]*# tshark:(.*)$`)

func newCapture(t *testing.T, c *Case) *capture {
	kept := &capture{name: c.Name}
	for _, m := range directive.FindAllStringSubmatch(c.Text, -1) {
		if strings.HasPrefix(strings.TrimSpace(m[1]), "skip") {
			kept.skip = true
			continue
		}
		words, err := command.Split(m[1])
		if err != nil || len(words) == 0 || slices.ContainsFunc(words, func(w command.Word) bool { return w.Key == "" }) {
			t.Fatalf("%q: expected FIELD=VALUE..., or skip", m[0])
		}
		kept.wanted = append(kept.wanted, words)
	}
	if kept.skip && len(kept.wanted) > 0 {
		t.Fatal("the scenario asks tshark for values, and also keeps its capture from tshark")
	}
	return kept
}

func judge(t *testing.T, captures []*capture) {
	var batch tshark.Batch
	var fields []string
	for _, c := range captures {
		batch.Add(c.name, c.events...)
		for _, w := range slices.Concat(c.wanted...) {
			fields = append(fields, w.Key)
		}
	}
	slices.Sort(fields)
	frames := batch.Clean(t, slices.Compact(fields)...)
	for _, c := range captures {
		for _, words := range c.wanted {
			c.find(t, frames[:len(c.events)], words)
		}
		frames = frames[len(c.events):]
	}
}

func (c *capture) find(t *testing.T, frames []tshark.Frame, words []command.Word) {
	var wanted, found []string
	for _, f := range frames {
		if !slices.ContainsFunc(words, func(w command.Word) bool { return !slices.Contains(f.Fields[w.Key], w.Value()) }) {
			return
		}
		var values []string
		for _, w := range words {
			if value := f.Field(w.Key); value != "" {
				values = append(values, w.Key+"="+value)
			}
		}
		if values != nil {
			found = append(found, strings.Join(values, " "))
		}
	}
	for _, w := range words {
		wanted = append(wanted, w.Text)
	}
	t.Errorf("%s: no frame has %s; tshark reads:\n%s", c.name, strings.Join(wanted, " "), strings.Join(found, "\n"))
}
