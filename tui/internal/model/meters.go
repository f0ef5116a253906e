package model

import (
	"slices"
	"time"

	"coresim/internal/input"
	"coresim/internal/network"
	"coresim/topology"
)

// keptSeconds is how far back the graphs go, in the network's time.
const keptSeconds = 160

// Meters samples the counters of each node and link once a second.
type Meters struct {
	net    *network.Network
	second time.Duration // the start of the one that is running
	meters map[string]*meter
}

// Sample is one second at a node or on a link.
type Sample struct {
	In, Out     uint64 // messages
	Open, Level uint64 // dialogues and the level of overload, at its end
	Shed        [topology.Classes]uint64
}

// Messages returns the traffic in both directions.
func (s Sample) Messages() uint64 { return s.In + s.Out }

// AllShed returns what was shed of any class.
func (s Sample) AllShed() (sum uint64) {
	for _, n := range s.Shed {
		sum += n
	}
	return sum
}

func (s Sample) since(earlier Sample) Sample {
	s.In, s.Out = s.In-earlier.In, s.Out-earlier.Out
	for class := range s.Shed {
		s.Shed[class] -= earlier.Shed[class]
	}
	return s
}

type meter struct {
	total Sample // at the start of the running second
	past  []Sample
}

// Reading is what is known of a node or a link.
type Reading struct {
	Total   Sample   // since the start
	Seconds []Sample // oldest first; the last is the running one
}

// Rate returns the last whole second, or in the first one what there is so far.
func (r Reading) Rate() Sample {
	if len(r.Seconds) == 0 {
		return Sample{}
	}
	return r.Seconds[max(len(r.Seconds)-2, 0)]
}

// Series returns one measure of each second.
func (r Reading) Series(measure func(Sample) uint64) []uint64 {
	return input.Each(r.Seconds, measure)
}

func newMeters(n *network.Network) *Meters { return &Meters{net: n, meters: map[string]*meter{}} }

// LinkName is the name under which Read has a link, which may be called as a node is.
func LinkName(name string) string { return "link " + name }

func (m *Meters) each(visit func(name string, total Sample, past *meter)) {
	with := func(name string, total Sample) {
		if m.meters[name] == nil {
			m.meters[name] = new(meter)
		}
		visit(name, total, m.meters[name])
	}
	for _, n := range m.net.Nodes() {
		base := n.Common()
		stats := base.SCCP.Stats()
		total := Sample{In: stats.Received, Out: stats.Sent, Open: uint64(base.MAP.OpenCount()), Level: uint64(base.Overload.Level())}
		for class := range topology.Classes {
			total.Shed[class] = base.Overload.Tally(class).Shed
		}
		with(base.Node.Name, total)
	}
	for i, stp := range m.net.Fabric.STPs() {
		with(m.net.Topology.PLMNs[i].STP.Name, Sample{In: stp.Relayed + stp.Dropped, Out: stp.Relayed + stp.Returned})
	}
	for _, link := range m.net.Fabric.Links.Status() {
		with(LinkName(link.Name), Sample{In: link.DataIn, Out: link.DataOut})
	}
}

// startAt leaves what has happened so far out of the graphs.
func (m *Meters) startAt(now time.Duration) {
	m.second = now.Truncate(time.Second)
	m.each(func(_ string, total Sample, meter *meter) { meter.total = total })
}

// sampleUpTo closes the seconds that end by a time before which nothing more will happen.
func (m *Meters) sampleUpTo(t time.Duration) {
	passed := (t - m.second) / time.Second
	if passed <= 0 {
		return
	}
	m.second += passed * time.Second
	m.each(func(_ string, total Sample, meter *meter) {
		for range min(passed, keptSeconds+1) {
			meter.past, _ = keep(meter.past, total.since(meter.total), keptSeconds)
			meter.total = total
		}
	})
}

// Read returns the readings of some nodes and links, by name.
func (m *Meters) Read(names []string) map[string]Reading {
	readings := map[string]Reading{}
	m.each(func(name string, total Sample, meter *meter) {
		if slices.Contains(names, name) {
			readings[name] = Reading{total, append(slices.Clone(meter.past), total.since(meter.total))}
		}
	})
	return readings
}
