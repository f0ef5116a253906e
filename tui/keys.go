package tui

import (
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"

	"coresim/tui/internal/render"
)

// binding is what some keys do. The same data takes the key, and draws the key bar and the help.
type binding struct {
	keys  string // their names, with spaces between them
	label string // for the key bar; empty if it is left to the help
	help  string // empty if it is too plain to list
	act   func()
	off   bool // it does not apply just now
}

// keymap is the bindings of one part of the screen.
type keymap struct {
	title    string
	bindings []binding
}

func (m keymap) with(more ...binding) keymap {
	m.bindings = append(m.bindings, more...)
	return m
}

func (m keymap) find(key string) *binding {
	for i, b := range m.bindings {
		if !b.off && slices.Contains(strings.Fields(b.keys), key) {
			return &m.bindings[i]
		}
	}
	return nil
}

func keyName(e *tcell.EventKey) string {
	switch {
	case e.Key() != tcell.KeyRune:
		return tcell.KeyNames[e.Key()]
	case e.Rune() == ' ':
		return "Space"
	}
	return string(e.Rune())
}

var arrows = strings.NewReplacer("Left", "←", "Right", "→", "PgUp", "PgUp", "Up", "↑", "Down", "↓")

// drawKeyBar lists as many of the keys that hold now as fit. Those of the last map, help among
// them, always do.
func (u *ui) drawKeyBar(c render.Canvas) {
	maps := u.keymaps()
	type button struct {
		line render.Line
		act  func()
	}
	var buttons []button
	var taken []string
	fixed, room := 0, c.W
	for i, m := range maps {
		for _, b := range m.bindings {
			key, _, _ := strings.Cut(b.keys, " ")
			if !b.off && b.label != "" && !slices.Contains(taken, key) {
				line := render.Text(render.Key, " "+arrows.Replace(key)).Add(render.Plain, " "+b.label+" ")
				buttons, room = append(buttons, button{line, b.act}), room-line.Width()
				if i == len(maps)-1 {
					fixed++
				}
			}
			if !b.off {
				taken = append(taken, strings.Fields(b.keys)...)
			}
		}
	}
	for last := len(buttons) - fixed - 1; room < 0 && last >= 0; last-- {
		room += buttons[last].line.Width()
		buttons = slices.Delete(buttons, last, last+1)
	}
	x := 0
	for _, b := range buttons {
		x = c.Button(x, 0, b.line, b.act)
	}
}

// far is more lines than any list has.
const far = 1 << 30

// moveKeys returns the keys that move through a list, of which page lines are on the screen.
func moveKeys(what string, page int, move func(lines int)) []binding {
	by := func(lines int) func() { return func() { move(lines) } }
	return []binding{
		{keys: "Up k", act: by(-1)},
		{keys: "Down j", help: "next " + what + "; likewise ↑ k PgUp PgDn Home End", act: by(1)},
		{keys: "PgUp", act: by(-max(page-1, 1))},
		{keys: "PgDn", act: by(max(page-1, 1))},
		{keys: "Home", act: by(-far)},
		{keys: "End", act: by(far)},
	}
}
