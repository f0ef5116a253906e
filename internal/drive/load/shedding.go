package load

import (
	"fmt"
	"io"
	"slices"

	"coresim/internal/element"
	"coresim/internal/element/overload"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// meter follows one node's load control through a run.
type meter struct {
	*element.Base
	before, after [topology.Classes]overload.Tally
	queued        int     // when the run began
	utilisation   float64 // the part of its capacity that it used while procedures were offered
}

func (r *Run) startMeters() {
	for _, simulated := range r.net.Nodes() {
		m := &meter{Base: simulated.Common(), queued: simulated.Common().Overload.Queue()}
		m.read()
		m.before = m.after
		r.meters = append(r.meters, m)
	}
}

func (m *meter) read() {
	for class := range topology.Classes {
		m.after[class] = m.Overload.Tally(class)
	}
}

func (m *meter) tally(classes ...topology.Class) (sum overload.Tally) {
	for _, class := range classes {
		sum.Admitted += m.after[class].Admitted - m.before[class].Admitted
		sum.Shed += m.after[class].Shed - m.before[class].Shed
	}
	return sum
}

func (r *Run) readUtilisation() {
	for _, m := range r.meters {
		m.read()
		served := float64(m.tally(m.Overload.Seen()...).Admitted) + float64(m.queued-m.Overload.Queue())
		m.utilisation = min(1, ratio(served, float64(m.Overload.Capacity)*(r.net.Loop.Now()-r.began).Seconds()))
	}
}

// reportedMeters returns the meters of the nodes that have a capacity, or have shed something.
func (r *Run) reportedMeters() []*meter {
	if r.phase == Running {
		r.readUtilisation()
	}
	return slices.DeleteFunc(slices.Clone(r.meters), func(m *meter) bool {
		if r.phase != Ended {
			m.read()
		}
		return m.Overload.Capacity == 0 && m.tally(m.Overload.Seen()...).Shed == 0
	})
}

func (r *Run) nodesState() *tree.Node {
	nodes := tree.NewMap("nodes")
	for _, m := range r.reportedMeters() {
		all, classes := m.tally(m.Overload.Seen()...), tree.NewMap("classes")
		for _, class := range m.Overload.Seen() {
			classes.Add(tree.NewMap(class.String(), m.tally(class).Fields()...))
		}
		nodes.Add(tree.NewMap(m.Node.Name, tree.NewInt("capacity", m.Overload.Capacity), rounded("utilisation", m.utilisation, 4)).Add(all.Fields()...).Add(classes))
	}
	return nodes
}

func (r *Run) sheddingTable(w io.Writer) {
	meters := r.reportedMeters()
	if len(meters) > 0 {
		fmt.Fprintln(w, "\nnode\tcapacity\tused %\tclass\tadmitted\tshed\tshed %")
	}
	for _, m := range meters {
		for _, class := range m.Overload.Seen() {
			if t := m.tally(class); t != (overload.Tally{}) {
				fmt.Fprintf(w, "%s\t%d\t%.1f\t%v\t%d\t%d\t%.2f\n", m.Node.Name, m.Overload.Capacity, 100*m.utilisation, class, t.Admitted, t.Shed,
					100*ratio(float64(t.Shed), float64(t.Admitted+t.Shed)))
			}
		}
	}
}

// follow adds the columns of a node.
func (s *Series) follow(b *element.Base) {
	g, name := b.Overload, b.Node.Name+"."
	s.add(name+"level", func() float64 { return float64(g.Level()) })
	s.add(name+"delay_ms", func() float64 { return millis(g.Delay()) })
	for _, class := range g.Priorities {
		s.add(name+class.String()+".admitted", growth(func() uint64 { return g.Tally(class).Admitted }))
		s.add(name+class.String()+".shed", growth(func() uint64 { return g.Tally(class).Shed }))
	}
}
