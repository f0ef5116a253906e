package visited

import (
	"cmp"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// emergency is an emergency call's part in location services.
type emergency struct {
	rec       *Record       // the VLR's, or else one that only stands in for it
	msisdn    topology.E164 // when the call began
	initial   positioning.Estimate
	initialAt time.Duration
	reporting sim.Turn // keeps the reports in order
}

// emergencyOf returns the emergency call that a subscriber is in, or nil.
func (s *Switch) emergencyOf(imsi topology.IMSI) *emergency {
	if call := s.callOf(imsi); call != nil {
		return call.emergency
	}
	return nil
}

// ReportEmergency tells the GMLC where an emergency call is made from (TS 23.271, 9.1.5). Privacy does not come
// into it. rec is nil if the VLR does not know the phone, or would not serve it. It does not block.
func (s *Switch) ReportEmergency(call *Call, imsi topology.IMSI, rec *Record) {
	em := &emergency{rec: cmp.Or(rec, &Record{IMSI: imsi, Data: new(Subscription)})}
	em.msisdn = em.rec.MSISDN
	call.emergency, s.callers[em.msisdn] = em, imsi
	s.reportInTurn(em, gsmmap.LCSEventEmergencyCallOrigination, func() positioning.Estimate {
		em.initial, em.initialAt = s.positionQuickly(em.rec, call.Connection()), s.Loop.Now()
		return em.initial
	})
}

// ReportRelease tells the GMLC that a call is over, if it has been told of it. It does not block.
func (s *Switch) ReportRelease(call *Call) {
	em := call.emergency
	if em == nil {
		return
	}
	if delete(s.callers, em.msisdn); !s.Down {
		s.reportInTurn(em, gsmmap.LCSEventEmergencyCallRelease, func() positioning.Estimate { return s.latest(em) })
	}
}

func (s *Switch) reportInTurn(em *emergency, event gsmmap.LCSEvent, estimate func() positioning.Estimate) {
	s.Scope.Go(func() {
		em.reporting.Take(s.Scope)
		defer em.reporting.Release()
		e := estimate()
		if gmlc := s.Settings.GMLC; gmlc != nil {
			arg := &gsmmap.SubscriberLocationReportArg{LCSEvent: event, LCSClientID: gsmmap.LCSClientID{LCSClientType: gsmmap.LCSClientTypeEmergencyServices}}
			if err := s.sendLocationReport(gmlc.GT, em.rec, arg, e); err != nil {
				s.Notef("%s has not taken the report of an emergency call: %v", gmlc.Name, err)
			}
		}
	})
}

// positionQuickly makes do with the cell if all else fails.
func (s *Switch) positionQuickly(rec *Record, conn ran.Connection) positioning.Estimate {
	request := positioning.Request{Quality: positioning.Quality{LowDelay: true, Urgent: true}, Client: gsmmap.LCSClientTypeEmergencyServices}
	e, err := s.Position(rec, conn, request, positioning.UsualShapes)
	if err != nil {
		return positioning.OfCell(conn.Cell())
	}
	return e
}

// latest returns the newest estimate that was made during an emergency call.
func (s *Switch) latest(em *emergency) positioning.Estimate {
	e, at := em.initial, em.initialAt
	if w := em.rec.lcsData(); w.lastAt > at {
		e, at = w.last, w.lastAt
	}
	if e.Shape != nil {
		e, _ = fit(e, positioning.Quality{}, positioning.UsualShapes, new(topology.Cell)) // one of those always fits
	}
	e.Age = s.Loop.Now() - at
	return e
}

// initialLocation returns where the subscriber's emergency call began.
func (s *Switch) initialLocation(rec *Record) (positioning.Estimate, error) {
	em := s.emergencyOf(rec.IMSI)
	if em == nil {
		return positioning.Estimate{}, gsmmap.ErrUnexpectedDataValue
	}
	if em.initial.Shape == nil {
		return positioning.Estimate{}, positioning.ErrNotCompleted
	}
	e := em.initial
	e.Age = s.Loop.Now() - em.initialAt
	return e, nil
}
