package tui

import (
	"slices"
	"strings"

	"coresim/internal/inspect/explain"
	"coresim/internal/kernel/event"
	"coresim/stack/sccp"
	"coresim/topology"
	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

// travelFrames is how many redraws a message takes to cross its interface.
const travelFrames = 10

// diagramPanel shows the nodes with the interfaces between them, and the ladder's selected message on its way.
type diagramPanel struct {
	ui     *ui
	shown  *model.Row
	frames int // since it was selected
}

func (*diagramPanel) name() string { return "Diagram" }

func travels(r *model.Row) bool {
	return r.Kind == model.Event && (r.Record.Kind == event.Wire || r.Record.Kind == event.Leg)
}

// message returns the selected row, or else the last one before it that goes somewhere. It may be nil.
func (p *diagramPanel) message() *model.Row {
	rows := p.ui.ladder.rows()
	for _, r := range slices.Backward(rows[:p.ui.ladder.at(rows)+1]) {
		if travels(r) {
			return r
		}
	}
	return nil
}

func (p *diagramPanel) keys() keymap {
	ladder, row := p.ui.ladder, p.message()
	from := func(act func()) func() {
		return func() { ladder.selected = row.Position; act() }
	}
	return keymap{"Diagram", []binding{
		{keys: "Up k", label: "previous", help: "the message before", off: row == nil, act: from(func() { ladder.seek(-1, travels) })},
		{keys: "Down j", label: "next", help: "the message after", off: row == nil, act: from(func() { ladder.seek(1, travels) })},
		{keys: "Right Enter", label: "detail", help: "open the message's detail", off: row == nil, act: from(func() { ladder.openDetail(); p.ui.switchTo(ladder) })},
		{keys: "Home", act: func() { ladder.move(-far); ladder.seek(1, travels) }},
		{keys: "End", act: func() { ladder.selected = 0 }},
	}}.with(ladder.messageKeys("")...)
}

// boxOf returns the type of node whose box a party is in. One that has no box of its own, such as a
// scripted node, goes by its subsystem.
func (p *diagramPanel) boxOf(name string) topology.NodeType {
	n := p.ui.session.Network.Node(name)
	switch _, err := p.ui.session.Net.Directory.Find(name); {
	case n == nil && err == nil:
		return explain.Phone
	case n == nil:
		return render.OtherNodes
	case n.Type == topology.STP || slices.Contains(render.Boxed, n.Type):
		return n.Type
	}
	if i := slices.IndexFunc(render.Boxed, func(t topology.NodeType) bool { return t.SSN() == n.SSN }); i >= 0 {
		return render.Boxed[i]
	}
	return render.OtherNodes
}

func (p *diagramPanel) draw(c render.Canvas) {
	const captionRows = 3
	d := render.Diagram{Names: map[topology.NodeType][]string{explain.Phone: p.ui.session.SubscriberNames()}}
	for _, n := range p.ui.session.Nodes() {
		box := p.boxOf(n.Name)
		d.Names[box] = append(d.Names[box], n.Name)
	}
	d.OnTerm = func(term string) { p.ui.issue("help", term) }
	caption := render.Wrap(render.Faint, "Each message that you select is shown on its interface. Solid lines pass the STPs, and dotted ones are not on the wire. help D explains the interface D.", c.W-2)
	if r := p.message(); r != nil {
		caption = p.follow(&d, r, c.W-2)
	}
	c.Rule(title("Nodes and interfaces"), faint(labelIf(p.ui.ladder.selected != 0, "End is live")))
	body := c.Top(min(render.DiagramRows, c.H-captionRows))
	d.Draw(body)
	c.Inset().Lines(caption)
}

// follow puts a message on the diagram, and returns the caption.
func (p *diagramPanel) follow(d *render.Diagram, r *model.Row, width int) []render.Line {
	if r != p.shown {
		p.shown, p.frames = r, 0
	}
	p.frames = min(p.frames+1, travelFrames)
	p.ui.moving = p.frames < travelFrames
	from, to := r.Ends()
	d.Trip = render.Trip{
		From: p.boxOf(from), To: p.boxOf(to), Parties: slices.Concat([]string{from}, r.Record.Via, []string{to}),
		Style: render.StyleOf(r.Thread.Procedure).Bold(true), Part: float64(p.frames) / travelFrames, Lost: r.Record.Lost != "",
	}
	p.placeGSUP(&d.Trip, r)
	for box, name := range map[topology.NodeType]string{d.Trip.From: from, d.Trip.To: to} {
		if !slices.Contains(d.Names[box], name) {
			d.Names[box] = append(d.Names[box], name)
		}
	}
	about := "The diagram has no interface between these two."
	if d.Trip.Protocol != "" {
		about = explain.Carrier(d.Trip.Protocol).Text
	} else if i := slices.IndexFunc(explain.Interfaces, func(i explain.Interface) bool { return i.Joins(d.Trip.From, d.Trip.To) }); i >= 0 {
		about = explain.Interfaces[i].Text
	}
	label := render.Text(d.Trip.Style, r.Label)
	if r.Bad {
		label = render.Text(render.Bad, "! "+r.Label)
	}
	way := plain("  " + strings.Join(d.Trip.Parties, " → "))
	return append([]render.Line{label.Cut(max(width-way.Width(), width/2)).Join(way)}, render.Wrap(render.Plain, about, width)...)
}

// placeGSUP puts a node of type gsup in the box of the part that it plays in a message, and its client among the MSCs.
func (p *diagramPanel) placeGSUP(trip *render.Trip, r *model.Row) {
	from, to := r.Ends()
	for i, name := range []string{from, to} {
		n, ends := p.ui.session.Network.Node(name), []*topology.NodeType{&trip.From, &trip.To}
		switch {
		case n == nil || n.GSUP == nil || r.Message == nil:
		case r.Message.Framed != nil:
			*ends[1-i], trip.Protocol = topology.MSC, string(r.Message.Protocol)
		case r.Message.SCCP != nil:
			for _, role := range []topology.NodeType{topology.MSC, topology.SGSN} {
				if role.SSN() == []sccp.SSN{r.Message.SCCP.Calling.SSN, r.Message.SCCP.Called.SSN}[i] {
					*ends[i] = role
				}
			}
		}
	}
}
