package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/drive/scenario"
	"coresim/internal/kernel/tree"
	"coresim/tui/internal/render"
)

// maxProse is the widest that narration is set; longer lines are hard to read.
const maxProse = 110

// labPane narrates the open step of a scenario, above the panel.
type labPane struct {
	ui   *ui
	step *scenario.Step // that the fields below are about
	view list
	news int // lines after the narration, when last drawn
}

// turn forgets what belonged to another step.
func (p *labPane) turn() {
	if step := p.ui.session.Lab.Step; step != p.step {
		*p = labPane{ui: p.ui, step: step}
	}
}

func (p *labPane) taskOpen() bool { return p.ui.inLab() && p.ui.session.Challenged() }

func (p *labPane) keys() keymap {
	label, act := "", func() {}
	if p.ui.inLab() {
		label, act = p.onward()
	}
	cut := p.view.length > p.view.shown
	return keymap{"In a lab", []binding{
		{keys: "Enter", label: label, help: "run the step, or go on to the next", act: func() { p.ui.sheet, p.ui.status = nil, status{}; act() }},
		{keys: "H", label: "hint", help: "show the next hint; after the last, the solution", off: !p.taskOpen(), act: p.pressHint},
		{keys: "]", label: "more text", help: "scroll the narration down", off: !cut, act: func() { p.view.scroll(max(p.view.shown-1, 1)) }},
		{keys: "[", help: "scroll it up", off: !cut, act: func() { p.view.scroll(-max(p.view.shown-1, 1)) }},
	}}
}

// onward returns what Enter does now, and its name.
func (p *labPane) onward() (label string, act func()) {
	u, s := p.ui, p.ui.session
	live := func(act func()) func() {
		return func() {
			u.ladder.selected, u.ladder.inDetail, u.chosen = 0, false, ""
			act()
		}
	}
	switch lab := s.Lab; {
	case s.Busy() && s.Wall():
		return "", func() {}
	case s.Busy():
		return "finish", u.skip
	case lab.Asking():
		return "answer", func() { u.prompt.offer("answer ") }
	case p.taskOpen():
		return "type", func() { u.prompt.offer("") }
	case !lab.Done:
		return "run", live(s.PlayStep)
	case !lab.Finished():
		return "next step", live(p.next)
	case p.ui.course.next() != nil:
		return "next lab", func() { u.report(u.openLab(u.course.next())) }
	}
	return "labs", func() { u.switchTo(u.course) }
}

// draw takes the rows that it needs from the top of c, and leaves some for the panel.
func (p *labPane) draw(c *render.Canvas) {
	p.turn()
	lab, width := p.ui.session.Lab, min(c.W-2, maxProse)
	lines := render.Wrap(render.Plain, p.step.Say, width)
	if p.step.Say == "" && p.step.Task == "" && (p.step.Question == "" || !lab.Acted) {
		lines = render.Wrap(render.Faint, "This step sets the scene.", width)
	}
	narration := len(lines)
	lines = slices.Concat(lines, p.challenge(width), p.progress(width))
	news := len(lines) - narration
	call := []render.Line{p.callToAction()}
	if !lab.Done && !p.taskOpen() && !p.ui.session.Busy() {
		const most = 3
		call = render.Hang(call[0], render.Accent, p.step.Commands(), c.W-2)
		if len(call) > most {
			call = append(call[:most-1], call[most-1].Add(render.Accent, " …"))
		}
	}
	height, answering := max(c.H*3/5, 5), lab.Asking() && strings.HasPrefix(string(p.ui.prompt.text), "answer")
	if answering { // every choice must be seen now, and the panel can wait
		height = max(height, c.H-3)
	}
	pane := c.Top(min(1+len(lines)+len(call), height))
	rule := pane.Top(1)
	pane.Bottom(len(call)).Inset().Lines(call)
	if answering || news > p.news && p.view.shown > 0 { // bring what is new onto the screen
		p.view.top = len(lines)
	}
	p.news = news
	p.view.drawText(pane.Inset(), lines)
	remark := fmt.Sprintf("step %d of %d", p.step.Number, len(lab.Steps)) + p.worth()
	if p.view.top+p.view.shown < len(lines) {
		remark = "] for more; " + remark
	} else if p.view.top > 0 {
		remark = "[ for the start; " + remark
	}
	rule.Rule(title(cmp.Or(lab.Title, lab.Name())), faint(remark))
}

// callToAction is the pane's last line: how the step stands, and what to press.
func (p *labPane) callToAction() render.Line {
	s, lab := p.ui.session, p.ui.session.Lab
	enter := func(before render.Line, text string) render.Line {
		return before.Add(render.Key, "Enter").Add(render.Plain, " "+text)
	}
	switch {
	case s.Busy() && s.Wall():
		return faint("Under way.")
	case s.Busy():
		return enter(faint("Under way. "), "skips to its end.")
	case p.taskOpen():
		return p.invitation()
	case !lab.Done:
		return enter(nil, "runs ")
	}
	var verdict render.Line
	switch failed := len(lab.Report.Failures()); {
	case failed > 0:
		verdict = render.Text(render.Bad, tree.Count(failed, "expectation")+" failed. ")
	case p.step.Graded():
		verdict = render.Text(render.Good.Bold(true), "✓ Solved. ")
	case len(lab.Report.Checks) > 0:
		verdict = render.Text(render.Good, "✓ As expected. ")
	}
	switch {
	case !lab.Finished():
		return enter(verdict, "goes on.")
	case s.Student() != "":
		return verdict.Add(render.Bold, "That was the last step. ").Add(render.Key, "save FILE").Add(render.Plain, " keeps your work.")
	case p.ui.course.next() != nil:
		return enter(verdict.Add(render.Bold, "That was the last step. "), "opens the lab "+p.ui.course.next().Name()+".")
	}
	return verdict.Add(render.Bold, "That was the last step. ").Add(render.Plain, "The network is yours to play with.")
}
