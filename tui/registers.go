package tui

import (
	"cmp"
	"strings"

	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

// registersPanel sets side by side what the nodes hold on one subscriber.
type registersPanel struct {
	ui    *ui
	view  list
	about string // the subscriber and the command that the cursor belongs to
}

func (*registersPanel) name() string { return "Registers" }

func (p *registersPanel) keys() keymap {
	return keymap{"Registers", []binding{
		{keys: "Right Tab", label: "next subscriber", help: "next subscriber", act: func() { p.ui.choose(1) }},
		{keys: "Left Backtab", help: "previous subscriber", act: func() { p.ui.choose(-1) }},
	}}.with(moveKeys("field", p.view.shown, p.view.move)...).with(p.ui.phoneKeys().bindings...)
}

const noSubscribers = "This network has no subscribers. The command provision adds one."

func (p *registersPanel) draw(c render.Canvas) {
	all, at := p.ui.subscribers()
	if len(all) == 0 {
		drawNotice(c, noSubscribers)
		return
	}
	registers := p.ui.session.Registers
	table := registers.Table(all[at])
	if about := all[at].Name() + registers.Since; about != p.about {
		p.about, p.view = about, list{}
	}
	var remark render.Line
	if registers.Since != "" {
		remark = render.Text(render.Changed, "*").Add(render.Faint, " changed by ").Join(faint(registers.Since).Cut(c.W - 32))
	}
	c.Rule(title("Registers"), remark)
	p.ui.drawSubscriberTabs(c.Top(1), at)
	if len(table.Fields) == 0 {
		drawNotice(c, "No node that is simulated here holds anything on "+all[at].Name()+".")
		return
	}
	foot := c.Bottom(2).Inset()
	p.view.table(c.Inset(), registerRows(table, c.W >= wideScreen), func() {})
	foot.Lines(render.Wrap(render.Faint, inFull(table, table.Fields[p.view.at]), foot.W))
}

// drawSubscriberTabs lists those that fit around the chosen one.
func (u *ui) drawSubscriberTabs(c render.Canvas, at int) {
	names := u.session.SubscriberNames()
	c.Tabs(names, at, c.W*2/3, true, func(i int) { u.chosen = names[i] })
}

func registerRows(t model.Table, wide bool) [][]render.Line {
	head := render.Headings("  field")
	for _, holder := range t.Nodes {
		name := title(holder.Name)
		if holder.New {
			name = name.Add(render.Changed, " new")
		} else if holder.Deleted {
			name = name.Add(render.Changed, " deleted")
		}
		head = append(head, name)
	}
	rows := [][]render.Line{head}
	for _, f := range t.Fields {
		row := []render.Line{plain("  " + f.Name)}
		if t.Altered(f) {
			row[0] = render.Text(render.Changed, "* ").Add(render.Plain, f.Name)
		}
		for i, holder := range t.Nodes {
			row = append(row, registerCell(holder, f.Now[i], f.Was[i], wide))
		}
		rows = append(rows, row)
	}
	return rows
}

func registerCell(holder model.Holder, now, was string, wide bool) render.Line {
	const shortValue = 8
	switch {
	case now == was:
		return plain(now)
	case now == "":
		return render.Text(render.Faint.StrikeThrough(true), "("+was+")")
	case holder.New:
		return render.Text(render.Warn, now)
	case was != "" && (wide || len(now) <= shortValue && len(was) <= shortValue):
		return render.Text(render.Changed, now).Add(render.Faint, " was "+was)
	}
	return render.Text(render.Changed, now)
}

// inFull writes a field whose cells may have been cut.
func inFull(t model.Table, f model.Field) string {
	var parts []string
	for i, holder := range t.Nodes {
		text := holder.Name + " has " + cmp.Or(f.Now[i], "none")
		if f.Was[i] != f.Now[i] {
			text += ", and had " + cmp.Or(f.Was[i], "none")
		}
		if f.Now[i]+f.Was[i] != "" {
			parts = append(parts, text)
		}
	}
	return f.Name + ": " + strings.Join(parts, "; ")
}
