package tui

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"coresim/internal/drive/scenario"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/labs"
	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

// coursePanel lists the built-in labs.
type coursePanel struct {
	ui   *ui
	labs []*scenario.Scenario // read when first drawn
	view list
}

func (*coursePanel) name() string { return "Labs" }

func (p *coursePanel) keys() keymap {
	open := func() { p.ui.report(p.ui.openLab(labs.Names()[p.view.at])) }
	return keymap{"Labs", []binding{{keys: "Enter", label: "start", help: "leave this session for the lab", act: open}}}.
		with(moveKeys("lab", p.view.shown, p.view.move)...)
}

func readLab(name string) (*scenario.Scenario, []byte, error) {
	text, ok := labs.Text(strings.ToLower(name))
	if !ok {
		return nil, nil, fmt.Errorf("there is no lab %q%s", name, tree.Hint(name, labs.Names()))
	}
	s, err := scenario.Parse(strings.ToLower(name)+".yaml", text, scenario.Options{})
	return s, text, err
}

func (u *ui) openLab(name string) error {
	if u.session.Wall() {
		return errors.New("a lab would close this network's links; quit, and run: coresim tui " + name)
	}
	s, text, err := readLab(name)
	if err != nil {
		return err
	}
	return u.open(model.Setup{Network: s.Network, Options: network.Options{Seed: u.session.Options.Seed}, Scenario: s, ScenarioText: text})
}

func (p *coursePanel) load() {
	for i, name := range labs.Names() {
		s, _, err := readLab(name)
		if err != nil {
			s = &scenario.Scenario{File: name, Title: err.Error(), Steps: []*scenario.Step{{}}}
		}
		if p.labs = append(p.labs, s); p.ui.inLab() && p.ui.session.Lab.Name() == name {
			p.view.at = i
		}
	}
}

func (p *coursePanel) draw(c render.Canvas) {
	if p.labs == nil {
		p.load()
	}
	rows := [][]render.Line{render.Headings("", "lab", "shows", "steps")}
	for i, s := range p.labs {
		rows = append(rows, []render.Line{faint(fmt.Sprintf("%2d", i+1)), title(s.Name()), plain(s.Title), faint(strconv.Itoa(len(s.Steps)))})
	}
	c.Rule(title("Labs, in teaching order"), place(p.view.at, len(p.labs), c.H-3))
	c.Bottom(1).Inset().Put(0, 0, faint("A lab starts on a fresh network. To keep this session, first type save FILE."))
	p.view.table(c.Inset(), rows, func() {})
}
