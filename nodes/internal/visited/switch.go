package visited

import (
	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Switch is the side of an MSC or an SGSN that faces the phones.
type Switch struct {
	*element.Base
	// Register is the SGSN's own, or that of the MSC's VLR. It is nil if that VLR is not simulated here.
	Register *Register

	pager     ran.Pager
	anchor    Anchor          // nil in an SGSN
	access    topology.Access // the kinds that its cells have
	esrks     element.ESRKs
	callers   map[topology.E164]topology.IMSI // who are in emergency calls, which outlast the VLR's records
	transfers map[topology.IMSI]*transfer     // of short messages to phones
}

// NewSwitch returns the switch of a node.
func NewSwitch(base *element.Base, register *Register, pager ran.Pager, anchor Anchor) *Switch {
	s := &Switch{Base: base, Register: register, pager: pager, anchor: anchor, transfers: map[topology.IMSI]*transfer{}}
	s.callers = map[topology.E164]topology.IMSI{}
	if register != nil {
		register.switches = append(register.switches, s)
	}
	s.ReadCells()
	element.Serve(s.Base, gsmmap.MTForwardSM, s.mtForwardSM)
	element.Serve(s.Base, gsmmap.ProvideSubscriberLocation, s.provideSubscriberLocation)
	return s
}

// ReadCells implements element.CellUser.
func (s *Switch) ReadCells() {
	s.access = 0
	for _, cell := range s.Plan.Cells() {
		if cell.MSC == s.Node || cell.SGSN == s.Node {
			s.access |= cell.Access
		}
	}
}

// ReadCells implements element.CellUser, for an SGSN, whose switch is a part of its register.
func (r *Register) ReadCells() {
	for _, s := range r.switches {
		s.ReadCells()
	}
}
