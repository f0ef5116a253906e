package sgsn

import (
	"coresim/internal/kernel/event"
	"coresim/internal/ran/positioning"
	"coresim/topology"
)

// AskSMLC goes through the radio side, where an SGSN's SMLC lies (TS 43.059, 7.2). That is not on the wire, so
// an SMLC that is not simulated here is out of its reach, and the cell must do.
func (s *sgsn) AskSMLC(declared *topology.Node, request positioning.Request, bss positioning.BSS) (e positioning.Estimate, err error) {
	smlc := s.SMLCs[declared]
	if smlc == nil {
		return positioning.OfCell(request.Cell), nil
	}
	if s.Events.On() {
		leg := &event.Event{Kind: event.Leg, From: s.Node.Name, To: declared.Name, Name: "performLocationRequest", Text: "cell " + request.Cell.Name}
		if smlc.Common().Down {
			leg.Lost = declared.Name + " is down"
		}
		s.Events.Emit(leg)
	}
	err = smlc.Common().Run(func() (err error) {
		e, err = smlc.Position(request, bss)
		return err
	})
	if s.Events.On() && !smlc.Common().Down {
		leg := &event.Event{Kind: event.Leg, From: declared.Name, To: s.Node.Name, Name: "performLocationResponse", Text: e.String()}
		if err != nil {
			leg.Text = err.Error()
		}
		s.Events.Emit(leg)
	}
	return e, err
}

// Relay has nobody to ask, since an SGSN is the anchor of no call.
func (*sgsn) Relay(topology.IMSI, positioning.Request) (positioning.Estimate, bool, error) {
	return positioning.Estimate{}, false, nil
}
