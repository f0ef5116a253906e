package visited

import (
	"cmp"
	"fmt"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// emergency is an emergency call's part in location services.
type emergency struct {
	rec    *Record       // the VLR's, or else one that only stands in for it
	msisdn topology.E164 // when the call began
	call   *Call
	// In North America a call has the routing digits of its cell, and a key by which the emergency centre asks about it.
	esrd, esrk topology.E164
	initial    positioning.Estimate
	initialAt  time.Duration
	reporting  sim.Turn // keeps the reports in order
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
	em.msisdn, em.call, em.esrd = em.rec.MSISDN, call, call.Cell().ESRD
	em.esrk = s.esrks.Allocate(s.Settings.ESRKs, func(key topology.E164) bool { return s.callers[key] != "" })
	call.emergency, s.callers[em.msisdn], s.callers[em.esrk] = em, imsi, imsi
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
	delete(s.callers, em.esrk)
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
			if err := s.reportEmergency(gmlc.GT, em, event, e); err != nil {
				s.Notef("%s has not taken the report of an emergency call: %v", gmlc.Name, err)
			}
		}
	})
}

// reportEmergency sends one report. An MSC that has routing digits and no key asks the GMLC for one (TS 29.002, 13A.3.3).
func (s *Switch) reportEmergency(gmlc topology.E164, em *emergency, event gsmmap.LCSEvent, e positioning.Estimate) error {
	arg := &gsmmap.SubscriberLocationReportArg{
		LCSEvent: event, LCSClientID: gsmmap.LCSClientID{LCSClientType: gsmmap.LCSClientTypeEmergencyServices}, CellIDOrSAI: em.cellID(),
		NAESRD: gsmmap.International(em.esrd), NAESRK: gsmmap.International(em.esrk),
	}
	wantsKey := event == gsmmap.LCSEventEmergencyCallOrigination && em.esrd != "" && em.esrk == ""
	if wantsKey {
		arg.SLRArgExtensionContainer = &gsmmap.SLRArgExtensionContainer{SLRArgPCSExtensions: &gsmmap.SLRArgPCSExtensions{NAESRKRequest: true}}
	}
	res, err := s.sendLocationReport(gmlc, em.rec, arg, e)
	switch {
	case err != nil || !wantsKey:
	case !res.NAESRK.IsZero() && !res.NAESRD.IsZero():
		return fmt.Errorf("%w: it has given both a routing key and routing digits", gsmmap.ErrUnexpectedDataValue)
	default:
		em.esrk, em.esrd = s.International(res.NAESRK), cmp.Or(s.International(res.NAESRD), em.esrd)
	}
	return err
}

// cellID returns the caller's cell, which only a North American call reports. The call may be nil.
func (em *emergency) cellID() *gsmmap.CellGlobalIDOrServiceAreaIDOrLAI {
	if em == nil || em.esrd == "" && em.esrk == "" {
		return nil
	}
	return &gsmmap.CellGlobalIDOrServiceAreaIDOrLAI{CellGlobalIDOrServiceAreaIDFixedLength: ran.CGI(em.call.Cell()).Octets()}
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
