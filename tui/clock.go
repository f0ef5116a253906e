package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/tree"
	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

func (u *ui) clockKeys() keymap {
	s := u.session
	pause := "pause"
	if s.Paused() {
		pause = "go on"
	}
	label := func(text string, when bool) string { return labelIf(when && !s.Wall(), text) }
	steer := func(act func()) func() {
		return func() {
			if u.status = (status{}); s.Wall() {
				u.warn(model.ErrWallClock.Error())
			} else {
				act()
			}
		}
	}
	return keymap{"Time", []binding{
		{keys: "Space", label: label(pause, true), help: "pause, or go on", act: steer(u.togglePause)},
		{keys: ".", label: label("step", true), help: "step to the next row of the ladder", act: steer(u.step)},
		{keys: ",", label: label("back", true), help: "step back a row, by replaying from the seed", act: steer(u.stepBack)},
		{keys: ">", label: label("skip", s.Busy()), help: "skip to the end of the command, or to the next timer", act: steer(u.skip)},
		{keys: "<", help: "undo the last command", act: func() { u.report(u.undo()) }},
		{keys: "+ =", label: label("faster", true), help: "faster: " + strings.Join(model.Speeds(), ", "), act: steer(func() { u.changeSpeed(1) })},
		{keys: "-", help: "slower", act: steer(func() { u.changeSpeed(-1) })},
	}}
}

func (u *ui) report(err error) {
	if err != nil {
		u.warn(err.Error())
	}
}

func (u *ui) togglePause() {
	if !u.session.Wall() {
		u.session.Pause(!u.session.Paused())
	}
}

func (u *ui) step() {
	u.ladder.selected = 0
	if filter := u.ladder.filter; !u.session.Step(filter.Passes) {
		u.say("paused, with nothing under way; type a command and step through it, or press Space")
	}
}

func (u *ui) stepBack() {
	rows := u.ladder.rows()
	if u.session.Replaying() {
		return
	}
	if len(rows) < 2 {
		u.say("there is no earlier row to go back to")
		return
	}
	u.ladder.selected, u.sheet = 0, nil
	u.report(u.session.Back(rows[len(rows)-2].Position))
}

func (u *ui) skip() {
	if u.ladder.selected = 0; !u.session.Skip() {
		u.say("no timer is running, so there is nothing to skip to")
	}
}

func (u *ui) undo() error {
	c, err := u.session.Undo()
	if err == nil {
		u.ladder.selected, u.sheet = 0, nil
		u.say("taken back: " + c.String())
	}
	return err
}

func (u *ui) changeSpeed(places int) {
	u.session.SetSpeed(slices.Index(model.Speeds(), u.session.Speed()) + places)
	u.say("speed " + u.session.Speed() + ": " + u.session.SpeedMeaning())
}

// clockLine is the right end of the header.
func (u *ui) clockLine() render.Line {
	s := u.session
	switch {
	case s == nil:
		return faint(tree.Count(len(u.capture.Rows), "message"))
	case s.Wall():
		return render.Text(render.Good, "wall clock ").Add(render.Plain, fmt.Sprint(s.Now().Truncate(time.Second)))
	case s.Replaying():
		return render.Text(render.Changed, "replaying ").Add(render.Plain, trace.Clock(s.Now()))
	case s.Paused():
		return render.Text(render.Changed.Reverse(true), " paused ").Add(render.Plain, " "+trace.Clock(s.Now()))
	}
	return render.Text(render.Good, "▶ "+s.Speed()).Add(render.Plain, " "+trace.Clock(s.Now()))
}
