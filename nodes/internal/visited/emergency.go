package visited

import (
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// emergency is an emergency call's part in location services.
type emergency struct {
	rec       *Record // the VLR's, or else one that only stands in for it
	initial   positioning.Estimate
	initialAt time.Duration
	reporting sim.Turn // keeps the reports in order
}

// emergencyOf returns the emergency call that a subscriber is in, or nil.
func (s *Switch) emergencyOf(imsi topology.IMSI) *emergency { return s.emergencies[s.callOf(imsi)] }

// ForgetEmergencies is for when the switch has lost its calls.
func (s *Switch) ForgetEmergencies() { clear(s.emergencies) }

// reportEmergency tells the GMLC where an emergency call is made from, and when it is over (TS 23.271, 9.1.5).
// Privacy does not come into it.
func (s *Switch) reportEmergency(call Emergency) {
	em, event := s.emergencies[call.Call], gsmmap.LCSEventEmergencyCallOrigination
	if em == nil {
		if em = (&emergency{rec: call.Record}); em.rec == nil {
			em.rec = &Record{IMSI: call.IMSI, Data: new(Subscription)}
		}
		s.emergencies[call.Call] = em
	}
	if call.Released {
		delete(s.emergencies, call.Call)
	}
	em.reporting.Take(s.Scope)
	defer em.reporting.Release()
	e := &em.initial
	if call.Released {
		event, e = gsmmap.LCSEventEmergencyCallRelease, new(s.latest(em))
	} else {
		em.initial, em.initialAt = s.positionQuickly(em.rec, call.Call.Channel()), s.Loop.Now()
	}
	if gmlc := s.Settings.GMLC; gmlc != nil {
		arg := &gsmmap.SubscriberLocationReportArg{LCSEvent: event, LCSClientID: gsmmap.LCSClientID{LCSClientType: gsmmap.LCSClientTypeEmergencyServices}}
		if err := s.Report(gmlc.GT, em.rec, arg, *e); err != nil {
			s.Notef("%s has not taken the report of an emergency call: %v", gmlc.Name, err)
		}
	}
}

// positionQuickly makes do with the cell if all else fails.
func (s *Switch) positionQuickly(rec *Record, ch *ran.Channel) positioning.Estimate {
	request := positioning.Request{Quality: positioning.Quality{LowDelay: true, Urgent: true}, Client: gsmmap.LCSClientTypeEmergencyServices}
	e, err := s.Position(rec, ch, request, positioning.UsualShapes)
	if err != nil {
		return positioning.OfCell(ch.Cell)
	}
	return e
}

// latest returns the newest estimate that was made during an emergency call.
func (s *Switch) latest(em *emergency) positioning.Estimate {
	e, at := em.initial, em.initialAt
	if w := em.rec.whereabouts(); w.lastAt > at {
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
