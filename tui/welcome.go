package tui

import (
	"coresim/tui/internal/render"
)

// welcoming reports whether nothing has happened yet that the ladder could show.
func (p *ladderPanel) welcoming() bool {
	s := p.ui.session
	return s != nil && s.Lab == nil && len(s.History.Rows) == 0 && !s.Busy()
}

// welcomeCommand returns what Enter runs on the welcome page, or "".
func (p *ladderPanel) welcomeCommand() string {
	if !p.welcoming() {
		return ""
	}
	return p.ui.session.FirstCommand()
}

func (p *ladderPanel) drawWelcome(c render.Canvas) {
	const widest = 74
	c.Rule(title("Welcome"), nil)
	c = c.Part(max((c.W-widest)/2, 2), max(c.H/2-10, min(c.H-17, 1), 0), min(c.W-4, widest), c.H)
	lines := render.Wrap(render.Plain, "This is the core of a mobile network: the registers and switches that know where "+
		"each phone is. They talk in a protocol called MAP, and all that they say will be drawn here.\n\n", c.W)
	key := func(keys, text string) {
		lines = append(lines, render.Hang(render.Text(render.Key, keys).Fit(len("Enter   ")), render.Plain, text, c.W)...)
	}
	if first := p.welcomeCommand(); first != "" {
		c.Part(0, len(lines), c.W, 2).OnClick(func(int, int) { p.ui.issue(first) })
		lines = append(lines, render.Text(render.Key, "Enter   ").Add(render.Bold, "switches a phone on"), plain("        with the command ").Add(render.Accent, first), nil)
	}
	key("↑ ↓", "select a message, to read what it is for")
	key("→", "opens it, field by field and byte by byte")
	key("2 3 4 5", "show the nodes, their registers, the phones and a map")
	key("6", "lists the labs, which teach one procedure each")
	key("7", "draws the network, and each message on its interface")
	key("?", "lists all keys; help TMSI explains a term")
	lines = append(lines, nil)
	c.Lines(append(lines, render.Wrap(render.Plain, "To give a command of your own, just type it. Tab completes it.", c.W)...))
}
