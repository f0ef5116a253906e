package tui

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"coresim/stack/gad"
	"coresim/topology"
	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

const (
	// neighbourhood is how far from the chosen phone a place may be for the map to take it in, in metres.
	neighbourhood  = 50_000
	minRowsForTabs = 16
	maxZoom        = 10 // each halves or doubles the scale
)

// mapPanel shows the cells, the LMUs and the phones, and where the network believes the chosen one is.
type mapPanel struct {
	ui   *ui
	zoom int
}

func (*mapPanel) name() string { return "Map" }

func (p *mapPanel) keys() keymap {
	return keymap{"Map", []binding{
		{keys: "Z", label: "zoom", help: "zoom in on the phone", act: func() { p.zoomBy(1) }},
		{keys: "W", label: "wider", help: "show a wider area", act: func() { p.zoomBy(-1) }},
		{keys: "Right Down j", label: "next phone", help: "next phone", act: func() { p.ui.choose(1) }},
		{keys: "Left Up k", help: "previous phone", act: func() { p.ui.choose(-1) }},
	}}.with(p.ui.phoneKeys().bindings...)
}

func (p *mapPanel) zoomBy(steps int) { p.zoom = min(max(p.zoom+steps, -maxZoom), maxZoom) }

var siteMarks = map[model.Site]render.Mark{
	model.CellSite:  {Symbol: "▲", Style: render.Plain},
	model.LMUSite:   {Symbol: "◆", Style: render.StyleOf("location")},
	model.PhoneSite: {Symbol: "●", Style: render.Good},
}

func (p *mapPanel) draw(c render.Canvas) {
	s := p.ui.session
	places := s.Places()
	all, at := p.ui.subscribers()
	if len(places) == 0 || len(all) == 0 {
		drawNotice(c, "A map needs cells and subscribers, and this network lacks them.")
		return
	}
	who := all[at]
	estimate, estimated := s.Estimate(who)
	rule := c.Top(1)
	if c.H >= minRowsForTabs {
		p.ui.drawSubscriberTabs(c.Top(1), at)
	}
	legend, verdict := c.Bottom(1).Inset(), p.verdict(who, c.W-2)
	c.Bottom(len(verdict)).Inset().Lines(verdict)
	c = c.Inset()

	slices.Reverse(places) // phones have the first claim to a place, and the chosen one before all
	focus := max(slices.IndexFunc(places, func(place model.Place) bool { return place.Site != model.CellSite && place.Name == who.Name() }), 0)
	if places[focus].Name != who.Name() {
		focus = len(places) - 1
	}
	var marks []render.Mark
	points := []gad.Point{places[focus].Point}
	for i, place := range places {
		mark := siteMarks[place.Site]
		if mark.At, mark.Name = place.Point, place.Name; place.Offline {
			mark.Name, mark.Style = place.Name+" (off)", render.Faint
		}
		if marks = append(marks, mark); i == focus && place.Site != model.CellSite {
			mark.Style = mark.Style.Bold(true).Reverse(true)
			marks = slices.Insert(marks[:i], 0, mark)
		}
		if place.DistanceTo(points[0]) < neighbourhood {
			points = append(points, place.Point)
		}
	}
	if estimated {
		marks = slices.Insert(marks, 1, render.Mark{At: estimate.Shape.Position(), Symbol: "+", Name: "estimate", Style: render.Changed})
		points = append(points, estimate.Shape.Position())
	}
	centre, reach := render.Bounds(points, c.W, c.H)
	if p.zoom > 0 {
		centre = points[0]
	}
	chart := render.NewChart(centre, max(reach*math.Pow(2, float64(-p.zoom)), 10), c.W, c.H)
	if estimated {
		chart.Shade(estimate.Shape, render.Warn)
	}
	outside := chart.Put(marks)
	c.Lines(chart.Lines())
	c.OnWheel(func(lines int) { p.zoomBy(-lines / wheelLines) })
	c.OnClick(func(x, y int) { p.click(chart, places, who, x, y) })

	var remark render.Line
	if len(outside) > 0 {
		remark = faint("off the map: " + strings.Join(outside, ", ")).Cut(c.W - 14 - render.Width(who.Name()))
	}
	rule.Rule(title("Map").Add(render.Plain, "  "+who.Name()), remark)
	legend.Put(0, 0, plain("▲ cell  ").Add(siteMarks[model.LMUSite].Style, "◆ LMU  ").Add(render.Good, "● phone  ").Add(render.Warn, "+ estimate, in ··· its area"))
	legend.Put(legend.W-chart.Scale().Width(), 0, chart.Scale())
}

// verdict sets the estimate beside the truth.
func (p *mapPanel) verdict(who topology.Subscriber, width int) []render.Line {
	e, ok := p.ui.session.Estimate(who)
	if !ok {
		return render.Wrap(render.Faint, "The network has made no estimate of where "+who.Name()+" is. L asks for one.", width)
	}
	degrees := func(p gad.Point) string { return fmt.Sprintf("%.5f, %.5f", p.Latitude, p.Longitude) }
	holds := render.Text(render.Good, "holds the truth")
	if !e.Shape.Contains(e.Truth) {
		holds = render.Text(render.Changed, "misses the truth")
	}
	return []render.Line{
		render.Text(render.Good, "truth     ").Add(render.Plain, degrees(e.Truth)).Add(render.Faint, "  where "+who.Name()+" was when it was made"),
		render.Text(render.Changed, "estimate  ").Add(render.Plain, degrees(e.Shape.Position())+"  ").
			Add(render.Bold, render.Distance(e.Shape.Position().DistanceTo(e.Truth))+" off").Add(render.Plain, "; "+strings.TrimSuffix(e.Shape.Type().String()+" by "+e.Method, " by ")+", ").Join(holds),
	}
}

// click chooses a phone, or proposes to take the chosen one to a cell or to a spot.
func (p *mapPanel) click(chart *render.Chart, places []model.Place, who topology.Subscriber, x, y int) {
	for _, place := range places {
		switch px, py, _ := chart.CellOf(place.Point); {
		case py != y || x < px-1 || x > px+1+render.Width(place.Name):
		case place.Site == model.CellSite:
			p.ui.propose("move", who.Name(), place.Name)
			return
		case place.Name != who.Name():
			p.ui.chosen = place.Name
			return
		}
	}
	at := chart.PointAt(x, y)
	p.ui.propose("place", who.Name(), fmt.Sprintf("%.5f", at.Latitude), fmt.Sprintf("%.5f", at.Longitude))
}
