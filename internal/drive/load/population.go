package load

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"coresim/internal/ran"
	"coresim/topology"
)

// How many phones are attached beforehand for a procedure, unless the plan says.
const (
	// An ignored procedure holds its phone until a timer runs out, and the arrivals must go on meanwhile.
	holdSeconds = 35
	mostPhones  = 100_000
	// These let each phone rest between its procedures, and leave room to raise the rate.
	leastPhones = 1000
)

// populate gives each lane its pool. Where there are enough subscribers each has its own, so that a
// procedure that is being shed cannot keep the others from starting.
func (r *Run) populate() error {
	r.claimed = map[*topology.Range]int{}
	lanes := slices.DeleteFunc(slices.Clone(r.lanes), func(l *lane) bool { return l.weight == 0 })
	slices.SortStableFunc(lanes, func(a, b *lane) int { return cmp.Compare(r.wants(a), r.wants(b)) })
	for i, l := range lanes {
		spans, count, err := r.find(l.Procedure)
		if err != nil {
			return err
		}
		fair := count / (len(lanes) - i)
		if fair < l.phones() {
			return r.share(lanes)
		}
		l.pool = r.claim(spans, min(r.wants(l), fair), l)
	}
	return nil
}

// share gives all lanes one pool, on a network that has too few subscribers for more.
func (r *Run) share(lanes []*lane) error {
	clear(r.claimed)
	var all []*Procedure
	for _, l := range lanes {
		all = append(all, l.Procedure)
	}
	spans, count, err := r.find(all...)
	if err != nil {
		return err
	}
	shared := r.claim(spans, count, lanes...)
	shared.shared = true
	for _, l := range lanes {
		if l.pool = shared; count < l.phones() {
			return fmt.Errorf("%s needs %d subscribers who can have service, and there are %d", l.Name, l.phones(), count)
		}
	}
	return nil
}

// wants returns how many phones a lane would like.
func (r *Run) wants(l *lane) int {
	p, part := &r.plan, l.weight/r.weights
	if p.Phones > 0 {
		return max(p.Phones, l.phones())
	}
	if l.attaches {
		return math.MaxInt
	}
	atOnce := float64(r.limit)
	if p.Pace != nil {
		atOnce = p.Pace.peak() * part * holdSeconds
	}
	return int(min(max(atOnce, leastPhones), p.expected()*part, mostPhones)+2) * l.phones()
}

// defaultEntries returns the entries that a load uses by default. A few single subscribers beside a larger
// range are there for commands, and are left alone.
func defaultEntries(top *topology.Network) []*topology.Range {
	const few = 100
	var ranges []*topology.Range
	members := 0
	for _, entry := range top.Ranges {
		if entry.Count > 1 && entry.Profile.Provisioned {
			ranges, members = append(ranges, entry), members+entry.Count
		}
	}
	if singles := len(top.Ranges) - len(ranges); singles > few || members < few {
		return top.Ranges
	}
	return ranges
}

// find returns the subscribers, not yet claimed, with whom all the procedures can succeed. If there is
// nobody like that it takes anybody, and the results will say what is wrong.
func (r *Run) find(all ...*Procedure) (spans []span, count int, err error) {
	cells, err := r.cellsFor(all)
	if err != nil {
		return nil, 0, err
	}
	entries := r.plan.Subscribers
	if entries == nil {
		entries = defaultEntries(r.net.Topology)
	}
	type kind struct {
		profile *topology.Profile
		home    *topology.PLMN
	}
	for _, strict := range []bool{true, false} {
		cohorts, found := map[kind]*cohort{}, false
		for _, entry := range entries {
			k := kind{entry.Profile, entry.PLMN}
			if cohorts[k] == nil {
				cohorts[k] = &cohort{cells: suitable(cells, entry, all, strict)}
			}
			if cohorts[k].cells == nil || strict && r.plan.Subscribers == nil && !fits(entry, all) {
				continue
			}
			if found = true; r.claimed[entry] < entry.Count {
				spans = append(spans, span{entry, r.claimed[entry], entry.Count, cohorts[k]})
				count += entry.Count - r.claimed[entry]
			}
		}
		if found {
			break
		}
	}
	return spans, count, nil
}

// claim makes a pool of the first so many subscribers.
func (r *Run) claim(spans []span, count int, lanes ...*lane) *pool {
	p := &pool{air: r.net.Air, fresh: count}
	for _, s := range spans {
		if count == 0 {
			break
		}
		s.to = s.from + min(count, s.to-s.from)
		count -= s.to - s.from
		p.unused, r.claimed[s.entry] = append(p.unused, s), s.to
	}
	for _, l := range lanes {
		p.attachTo[l.domain] = p.attachTo[l.domain] || !l.attaches
	}
	return p
}

// cellsFor returns the cells in which simulated phones can have service.
func (r *Run) cellsFor(all []*Procedure) ([]*topology.Cell, error) {
	cells := r.plan.Cells
	if cells == nil {
		cells = r.net.Topology.Cells
	}
	for _, p := range all {
		if kind := p.needs.node; kind != "" && !slices.ContainsFunc(r.net.Topology.PLMNs, func(plmn *topology.PLMN) bool { return len(plmn.Serving(kind)) > 0 }) {
			return nil, fmt.Errorf("%s needs a node of the type %s", p.Name, kind)
		}
		cells = slices.DeleteFunc(slices.Clone(cells), func(cell *topology.Cell) bool { return !r.net.Serves(cell, p.domain) })
		if len(cells) == 0 {
			return nil, fmt.Errorf("%s needs a cell with %s simulated here", p.Name, [...]string{"an MSC and a VLR that are", "an SGSN that is"}[p.domain])
		}
		if !p.canRunIn(cells) {
			return nil, fmt.Errorf("%s needs %s", p.Name, p.needs.what)
		}
	}
	return cells, nil
}

func (p *Procedure) canRunIn(cells []*topology.Cell) bool {
	apart := p.needs.apart
	return len(cells) > 0 && (apart == nil || slices.ContainsFunc(cells, func(cell *topology.Cell) bool { return apart(cells[0], cell) }))
}

// suitable returns the cells for an entry's subscribers: those at home if they will do, or else all
// where it may roam. It returns nil if there are not enough.
func suitable(cells []*topology.Cell, entry *topology.Range, all []*Procedure, strict bool) []*topology.Cell {
	if !strict {
		return cells
	}
	for _, abroad := range []bool{false, true} {
		chosen := slices.DeleteFunc(slices.Clone(cells), func(cell *topology.Cell) bool {
			return cell.PLMN != entry.PLMN && (!abroad || !entry.Profile.Roaming.Allows(cell.PLMN)) || !covers(entry.Profile, cell)
		})
		if !slices.ContainsFunc(all, func(p *Procedure) bool { return !p.canRunIn(chosen) }) {
			return chosen
		}
	}
	return nil
}

// covers reports whether a subscription gives service in a cell of a PLMN that it allows.
func covers(p *topology.Profile, cell *topology.Cell) bool {
	return p.Restricted&cell.Access == 0 && (len(p.Zones) == 0 || overlap(p.Zones, cell.Zones)) &&
		(p.LSA == nil || !p.LSA.OnlyAccess || overlap(p.LSA.Identities, cell.LSAs))
}

func overlap[T comparable](a, b []T) bool {
	return slices.ContainsFunc(a, func(item T) bool { return slices.Contains(b, item) })
}

// fits reports whether the procedures can succeed for an entry's subscribers.
func fits(entry *topology.Range, all []*Procedure) bool {
	p := entry.Profile
	if !p.Provisioned || entry.HLR == nil || p.Location.LMU != nil || p.SIMKi != nil && *p.SIMKi != p.Ki || blacklisted(entry) {
		return false
	}
	return !slices.ContainsFunc(all, func(procedure *Procedure) bool {
		other := [...]topology.NetworkAccess{ran.Circuit: topology.OnlyPacket, ran.Packet: topology.OnlyCircuit}[procedure.domain]
		return p.NetworkAccess == other || procedure.needs.subscriber != nil && !procedure.needs.subscriber(entry.At(0), p)
	})
}

// blacklisted goes by the entry's first phone.
func blacklisted(entry *topology.Range) bool {
	const imeiDigits = 14
	return slices.ContainsFunc(entry.PLMN.Serving(topology.EIR), func(eir *topology.Node) bool {
		return eir.Equipment != nil && eir.Equipment.Verdict(string(entry.At(0).IMEISV()[:imeiDigits])) == topology.Black
	})
}
