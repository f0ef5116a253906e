package smlc

import (
	"maps"
	"slices"

	"coresim/internal/element"
	"coresim/internal/element/overload"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// urgentReserve is how many positionings of the highest priority may go beyond the limit.
const urgentReserve = 1024

type smlc struct {
	*element.Base
	cells map[gsmmap.CGI]*topology.Cell
	sites element.LMUSites

	lmus    map[topology.IMSI]sccp.Address // those that are online, with their MSCs
	jobs    map[uint16]*job
	lastJob uint16

	busy   int
	served map[topology.PositionMethod]int
	failed int
}

// New returns an SMLC that knows the cells of the network file, and no LMU yet.
func New(base *element.Base, sites element.LMUSites) element.SMLC {
	s := &smlc{
		Base: base, sites: sites, lmus: map[topology.IMSI]sccp.Address{}, jobs: map[uint16]*job{},
		served: map[topology.PositionMethod]int{},
	}
	s.ReadCells()
	s.serveDraft()
	s.serveBSSAP()
	return s
}

// ReadCells implements element.CellUser.
func (s *smlc) ReadCells() {
	s.cells = map[gsmmap.CGI]*topology.Cell{}
	for _, cell := range s.Plan.Cells() {
		s.cells[ran.CGI(cell)] = cell
	}
}

func (s *smlc) options() *topology.PositioningOptions { return s.Settings.Positioning }

// admit puts a request that is no MAP dialogue through the node's load control, which dialogues pass by themselves,
// and waits for its turn. fate words what becomes of one that is shed.
func (s *smlc) admit(class topology.Class, fate string) error {
	wait, err := s.Overload.Admit(class, overload.Following)
	if err != nil {
		s.Events.Notef(s.Node.Name, event.Shed, "%s a request for %v: %s", fate, class, overload.Reason(err))
		return err
	}
	s.Scope.Sleep(wait)
	return nil
}

// Position serves the radio side of an SGSN.
func (s *smlc) Position(request positioning.Request, bss positioning.BSS) (positioning.Estimate, error) {
	if s.admit(topology.ClassPositioning, "refused") != nil {
		return positioning.Estimate{}, errCongestion
	}
	return s.locate(request, bss)
}

var errCongestion = positioning.Failure(gsmmap.PositionMethodFailureDiagnosticCongestion)

// locate is one positioning, however it was asked for (TS 43.059, 9).
func (s *smlc) locate(request positioning.Request, bss positioning.BSS) (e positioning.Estimate, err error) {
	defer func() { s.LogPositioning("in cell "+request.Cell.Name, e, err) }()
	limit := s.options().Concurrent
	if request.Urgent {
		limit += urgentReserve
	}
	if s.busy >= limit {
		s.failed++
		return e, errCongestion
	}
	s.busy++
	defer func() { s.busy-- }()
	sources := positioning.Sources{TimingAdvance: bss.TimingAdvance}
	if near := s.lmusNear(request.Cell); len(near) >= positioning.MinLMUs {
		sources.Arrivals = func() ([]positioning.Arrival, error) { return s.collectArrivals(near, request.Cell, bss) }
	}
	if e, err = positioning.Locate(request, s.options().Methods, sources); err != nil {
		s.failed++
	} else {
		s.served[e.Method()]++
	}
	return e, err
}

// Recovered has the MSCs register their LMUs again after a restart.
func (s *smlc) Recovered(restarted bool) {
	if !restarted {
		return
	}
	clear(s.lmus)
	for _, n := range s.Plan.Nodes() {
		switch {
		case n.Type != topology.MSC || !element.ServedBy(s.Plan, n, s.Node):
		case s.options().Ls == topology.LsMAPDraft:
			s.sendReset(n)
		default:
			s.sendToMSC(element.AddressOf(n), &bssap.Reset{Cause: bssap.CauseEquipmentFailure})
		}
	}
}

// State counts positionings, and lists the LMUs.
func (s *smlc) State() []*tree.Node {
	counts := tree.NewMap("positionings")
	for _, method := range []topology.PositionMethod{topology.CellIdentity, topology.TimingAdvance, topology.TimeOfArrival} {
		counts.Add(tree.NewInt(string(method), s.served[method]))
	}
	lmus := tree.NewList("lmus")
	for _, imsi := range slices.Sorted(maps.Keys(s.lmus)) {
		lmus.Add(tree.NewName("", s.Plan.NameOf(imsi)))
	}
	return []*tree.Node{tree.NewString("ls", s.options().Ls), counts.Add(tree.NewInt("failed", s.failed)), lmus}
}

// StateOf returns what the SMLC holds of an LMU.
func (s *smlc) StateOf(who element.Identity) (*tree.Node, bool) {
	msc, online := s.lmus[who.IMSI]
	site, surveyed := s.siteOf(who.IMSI)
	state := tree.NewMap("", tree.NewBool("online", online), s.NodeField("msc", s.NumberAt(msc)))
	if surveyed {
		state.Add(positioning.Coordinates(site)...)
	}
	return state, surveyed
}

// Leaks finds positionings that have not ended.
func (s *smlc) Leaks() []string {
	if s.busy+len(s.jobs) > 0 {
		return []string{tree.Count(max(s.busy, len(s.jobs)), "positioning") + " under way"}
	}
	return nil
}
