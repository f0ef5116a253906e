package smlc

import (
	"cmp"
	"slices"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran/positioning"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

const (
	maxAssigned = 8 // LMUs in one positioning
	// reportLimit is how long the SMLC waits for them.
	reportLimit = 3 * time.Second
)

// siteOf returns where the operator has surveyed an LMU.
func (s *smlc) siteOf(imsi topology.IMSI) (gad.Point, bool) {
	if site := s.sites(imsi); site != nil {
		return positioning.SiteOf(site), true
	}
	return gad.Point{}, false
}

// Online reports whether an LMU is in service.
func (s *smlc) Online(lmu topology.IMSI) bool {
	_, online := s.lmus[lmu]
	return online
}

// register takes an LMU into service, if it has been surveyed.
func (s *smlc) register(imsi topology.IMSI, msc sccp.Address) error {
	if _, surveyed := s.siteOf(imsi); !surveyed {
		return gsmmap.ErrLMUUnknownOrOffline
	}
	s.lmus[imsi] = msc
	return nil
}

// deregister heeds only the MSC that the LMU is at, since the one that it has left may speak last.
func (s *smlc) deregister(imsi topology.IMSI, from sccp.Address) error {
	msc, online := s.lmus[imsi]
	if !online {
		return gsmmap.ErrLMUUnknownOrOffline
	}
	if s.SamePeer(msc, from) {
		delete(s.lmus, imsi)
	}
	return nil
}

// assignment is one LMU's part in a positioning.
type assignment struct {
	imsi     topology.IMSI
	site     gad.Point
	distance float64 // from the mast
	answer   *positioning.LMUMessage
}

// job is one round of measurements.
type job struct {
	assigned []assignment
	awaited  int
	complete sim.Waiter
}

// lmusNear returns the LMUs that are likeliest to hear a phone in a cell.
func (s *smlc) lmusNear(cell *topology.Cell) (near []assignment) {
	for imsi := range s.lmus {
		site, surveyed := s.siteOf(imsi)
		if distance := positioning.Mast(cell).DistanceTo(site); surveyed && distance <= positioning.LMURange+cell.Radius {
			near = append(near, assignment{imsi: imsi, site: site, distance: distance})
		}
	}
	slices.SortFunc(near, func(a, b assignment) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.imsi, b.imsi))
	})
	return near[:min(len(near), maxAssigned)]
}

// collectArrivals has the phone send, and the LMUs listen.
func (s *smlc) collectArrivals(assigned []assignment, cell *topology.Cell, bss positioning.BSS) (arrivals []positioning.Arrival, err error) {
	channel, err := bss.OrderBursts()
	if err != nil {
		return nil, positioning.ErrNotCompleted
	}
	for s.lastJob++; s.jobs[s.lastJob] != nil; { // there are fewer jobs than numbers
		s.lastJob++
	}
	j, order := &job{assigned: assigned}, positioning.LMUMessage{Kind: positioning.LMUMeasure, Job: s.lastJob, Channel: channel}
	s.jobs[order.Job] = j
	defer delete(s.jobs, order.Job)
	for _, a := range assigned {
		switch msc, online := s.lmus[a.imsi]; {
		case !online:
			continue
		case s.options().Ls == topology.LsMAPDraft:
			s.sendInformationRequest(msc, a.imsi, order)
		default:
			s.sendToMSC(msc, order.BSSAP(a.imsi, cell.LAC, false))
		}
		j.awaited++
	}
	if j.awaited > 0 {
		s.Scope.WaitFor(&j.complete, reportLimit)
	}
	for _, a := range assigned {
		if a.answer != nil && a.answer.Kind == positioning.LMUHeard {
			arrivals = append(arrivals, positioning.Arrival{Site: a.site, Timing: a.answer.Timing})
		}
	}
	return arrivals, nil
}

// takeReport files an LMU's answer, if a positioning still waits for it.
func (s *smlc) takeReport(imsi topology.IMSI, from sccp.Address, report positioning.LMUMessage) {
	j := s.jobs[report.Job]
	if msc, online := s.lmus[imsi]; j == nil || !online || !s.SamePeer(msc, from) || report.Kind < positioning.LMUHeard {
		s.Dropf(from, "no positioning waits for this report of %s", s.Plan.NameOf(imsi))
		return
	}
	if i := slices.IndexFunc(j.assigned, func(a assignment) bool { return a.imsi == imsi && a.answer == nil }); i >= 0 {
		j.assigned[i].answer = &report
		if j.awaited--; j.awaited == 0 {
			j.complete.Wake()
		}
	}
}
