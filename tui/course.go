package tui

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/labs"
	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

// coursePanel lists the labs of a course, and how far the learner has come in each. It outlasts a session.
type coursePanel struct {
	ui     *ui
	folder *model.Course // nil until it is needed, for the built-in labs
	record *model.Record
	view   list
	placed string // the key of the open lab when the cursor was last put on it
}

func (*coursePanel) name() string { return "Labs" }

func (p *coursePanel) labs() *model.Course {
	if p.folder == nil {
		p.folder = model.BuiltinCourse()
	}
	return p.folder
}

func (p *coursePanel) keys() keymap {
	open := func() { p.ui.report(p.ui.openLab(p.labs().Labs[p.view.at])) }
	return keymap{"Labs", []binding{{keys: "Enter", label: "start", help: "leave this session for the lab", act: open}}}.
		with(moveKeys("lab", p.view.shown, p.view.move)...)
}

// choose is the verb lab: it opens a lab, or lists a folder's, or else the built-in ones.
func (p *coursePanel) choose(c *command.Command) error {
	path := expandHome(c.Text("PATH"))
	info, err := os.Stat(path)
	if path == "" || err == nil && info.IsDir() && !slices.Contains(labs.Names(), strings.ToLower(path)) {
		return p.show(path)
	}
	lab, err := model.ReadLab(path)
	if err != nil {
		return err
	}
	return p.ui.openLab(lab)
}

// show lists the labs of a folder, or for "" the built-in ones.
func (p *coursePanel) show(folder string) (err error) {
	var course *model.Course
	if folder != "" {
		if course, err = model.ReadCourse(folder); err != nil {
			return err
		}
	}
	p.folder, p.view, p.placed = course, list{}, ""
	p.ui.switchTo(p)
	return nil
}

func (u *ui) openLab(lab *model.LabFile) error {
	switch {
	case lab.Err != nil:
		return lab.Err
	case u.session.Wall():
		return errors.New("a lab would close this network's links; quit, and run: " + command.Join([]string{"coresim", "tui", lab.Key()}))
	case len(lab.Network.Links) > 0:
		return errors.New("this lab has links to real equipment; quit, and run: " + command.Join([]string{"coresim", "tui", lab.File}))
	}
	u.leave("open "+lab.Name(), func() {
		u.report(u.open(model.Setup{Network: lab.Network, Options: network.Options{Seed: u.session.Options.Seed}, Scenario: lab.Scenario, ScenarioText: lab.Text, Work: lab.Work}))
	})
	return nil
}

// next returns the lab after the open one in the course, or nil.
func (p *coursePanel) next() *model.LabFile {
	if i := p.labs().Index(p.ui.labKey); i >= 0 && i+1 < len(p.labs().Labs) {
		return p.labs().Labs[i+1]
	}
	return nil
}

// noteProgress records how far the open lab has come.
func (p *coursePanel) noteProgress() {
	if !p.ui.inLab() {
		return
	}
	lab := p.ui.session.Lab
	mark := model.Mark{Steps: lab.Step.Number, Solved: lab.Finished() && p.ui.session.Unaided()}
	if !lab.Done {
		mark.Steps--
	}
	p.record.Note(p.ui.labKey, mark)
}

func (p *coursePanel) row(lab *model.LabFile) (tick, about, progress render.Line) {
	switch mark := p.record.Marks[lab.Key()]; {
	case lab.Err != nil:
		return render.Text(render.Bad, "!"), render.Text(render.Bad, "cannot be read; Enter says why"), nil
	case mark.Solved:
		return render.Text(render.Good, "✓"), plain(lab.Title), render.Text(render.Good, "solved")
	case mark.Steps >= len(lab.Steps):
		return nil, plain(lab.Title), render.Text(render.Changed, "seen")
	case mark.Steps > 0:
		return nil, plain(lab.Title), render.Text(render.Changed, fmt.Sprintf("%d of %d", mark.Steps, len(lab.Steps)))
	}
	return nil, plain(lab.Title), faint(tree.Count(len(lab.Steps), "step"))
}

func (p *coursePanel) draw(c render.Canvas) {
	course, solved := p.labs(), 0
	if p.placed != p.ui.labKey {
		p.placed, p.view.at = p.ui.labKey, max(course.Index(p.ui.labKey), 0)
	}
	rows := [][]render.Line{render.Headings("", "lab", "shows", "progress")}
	for i, lab := range course.Labs {
		tick, about, progress := p.row(lab)
		rows = append(rows, []render.Line{tick.Fit(1).Add(render.Faint, fmt.Sprintf("%3d", i+1)), title(lab.Name()), about, progress})
		if p.record.Marks[lab.Key()].Solved {
			solved++
		}
	}
	heading, foot := "Labs, in teaching order", faint("A lab starts on a fresh network. lab PATH opens a file, or a folder of labs.")
	if course.Folder != "" {
		heading, foot = "Labs in "+course.Folder, faint("A lab starts on a fresh network. lab alone lists the built-in ones.")
	}
	if p.record.Err != nil {
		foot = render.Text(render.Warn, "Progress cannot be kept: "+p.record.Err.Error())
	}
	c.Rule(title(heading), faint(fmt.Sprintf("%d of %d solved", solved, len(course.Labs))))
	c.Bottom(1).Inset().Put(0, 0, foot)
	p.view.table(c.Inset(), rows, func() {})
}
