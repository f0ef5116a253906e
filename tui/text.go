package tui

import (
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/tui/internal/render"
)

func title(text string) render.Line { return render.Text(render.Bold, text) }
func faint(text string) render.Line { return render.Text(render.Faint, text) }
func plain(text string) render.Line { return render.Text(render.Plain, text) }

func labelIf(useful bool, label string) string {
	if useful {
		return label
	}
	return ""
}

// drawNotice says why a panel has nothing to show.
func drawNotice(c render.Canvas, text string) {
	c.Inset().Lines(render.Wrap(render.Faint, "\n"+text, c.W-2))
}

// textAt returns the value at a path in words, or "" if it is not set.
func textAt(n *tree.Node, path string) string {
	switch n = n.Lookup(path); {
	case n == nil || n.Kind == tree.Null || !n.IsScalar() && len(n.Children) == 0:
		return ""
	case n.IsScalar():
		return n.Text
	}
	return n.Flow()
}

// facts are phrases with commas between them.
type facts []string

// with adds a text after its lead, unless the text is empty.
func (f facts) with(lead, text string) facts {
	if text == "" {
		return f
	}
	return append(f, lead+text)
}

// withFields is with for pairs of a lead and a path in a state.
func (f facts) withFields(state *tree.Node, pairs ...string) facts {
	for i := 0; i < len(pairs); i += 2 {
		f = f.with(pairs[i], textAt(state, pairs[i+1]))
	}
	return f
}

func (f facts) String() string { return strings.Join(f, ", ") }
