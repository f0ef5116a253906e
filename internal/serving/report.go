package serving

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"coresim/internal/node"
	"coresim/internal/positioning"
	"coresim/internal/radio"
	"coresim/internal/tree"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// maxDeferred bounds the requests that wait for one phone.
const maxDeferred = 16

// deferred is a request that waits until its phone is available (TS 23.271, 9.1.8).
type deferred struct {
	*gsmmap.ProvideSubscriberLocationArg
	at *Switch
}

func (d deferred) is(arg *gsmmap.ProvideSubscriberLocationArg) bool {
	return d.MLCNumber == arg.MLCNumber && *d.LCSReferenceNumber == *arg.LCSReferenceNumber
}

// acknowledged answers a request to start or cancel a deferred one.
func acknowledged() *gsmmap.ProvideSubscriberLocationRes {
	return &gsmmap.ProvideSubscriberLocationRes{LocationEstimate: positioning.Placeholder, DeferredmtLrResponseIndicator: true}
}

func (s *Switch) deferRequest(rec *Record, arg *gsmmap.ProvideSubscriberLocationArg) (*gsmmap.ProvideSubscriberLocationRes, error) {
	switch events := arg.LocationType.DeferredLocationEventType; {
	case events == nil || arg.LCSReferenceNumber == nil:
		return nil, gsmmap.ErrDataMissing
	case *events != gsmmap.DeferredLocationEventTypeMSAvailable:
		return nil, positioning.ErrNotSupported
	}
	if _, err := s.checkPrivacy(rec, arg); err != nil {
		return nil, err
	}
	w := rec.whereabouts()
	w.deferred = slices.DeleteFunc(w.deferred, func(d deferred) bool { return d.is(arg) })
	if len(w.deferred) == maxDeferred {
		return nil, positioning.Failure(gsmmap.PositionMethodFailureDiagnosticInsufficientResources)
	}
	w.deferred = append(w.deferred, deferred{arg, s})
	if rec.Attached {
		s.Scope.Go(func() { s.resume(rec) })
	}
	return acknowledged(), nil
}

func (s *Switch) cancelDeferred(rec *Record, arg *gsmmap.ProvideSubscriberLocationArg) (*gsmmap.ProvideSubscriberLocationRes, error) {
	if arg.LCSReferenceNumber == nil {
		return nil, gsmmap.ErrDataMissing
	}
	w := rec.whereabouts()
	w.deferred = slices.DeleteFunc(w.deferred, func(d deferred) bool { return d.is(arg) })
	return acknowledged(), nil
}

func (rec *Record) deferredRequests() []deferred {
	if rec.rare == nil || rec.rare.whereabouts == nil {
		return nil
	}
	return rec.rare.whereabouts.deferred
}

// resumeDeferred is for each radio contact.
func resumeDeferred(rec *Record, _ bool) {
	if s := rec.Switch; len(rec.deferredRequests()) > 0 {
		s.Scope.Go(func() { s.resume(rec) })
	}
}

// resume serves the requests that wait for a phone, for as long as it answers.
func (s *Switch) resume(rec *Record) {
	w := rec.whereabouts()
	if w.resuming {
		return
	}
	w.resuming = true
	defer func() { w.resuming = false }()
	for len(w.deferred) > 0 && s.Register.Holds(rec) {
		d := w.deferred[0]
		e, err := s.locateFor(rec, d.ProvideSubscriberLocationArg)
		if errors.Is(err, gsmmap.ErrAbsentSubscriber) {
			return
		}
		if i := slices.Index(w.deferred, d); i >= 0 { // or else it has ended meanwhile
			w.deferred = slices.Delete(w.deferred, i, i+1)
			s.Scope.Go(func() { s.endDeferred(rec, d, e, terminationOf(err)) })
		}
	}
}

func terminationOf(err error) *gsmmap.TerminationCause {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, gsmmap.ErrUnauthorizedLCSClient):
		return new(gsmmap.TerminationCausePrivacyViolation)
	case positioning.Diagnostic(err) == "shapeOfLocationEstimateNotSupported":
		return new(gsmmap.TerminationCauseShapeOfLocationEstimateNotSupported)
	case positioning.Diagnostic(err) == gsmmap.PositionMethodFailureDiagnosticCongestion.String():
		return new(gsmmap.TerminationCauseCongestion)
	}
	return new(gsmmap.TerminationCauseErrorundefined)
}

// abandonDeferred has the GMLCs start again with a subscriber whose record is gone.
func abandonDeferred(rec *Record) {
	for _, d := range rec.deferredRequests() {
		if rec.rare.whereabouts.deferred = nil; !d.at.Down {
			d.at.Scope.Go(func() { d.at.endDeferred(rec, d, positioning.Estimate{}, new(gsmmap.TerminationCauseMTLrRestart)) })
		}
	}
}

func (s *Switch) endDeferred(rec *Record, d deferred, e positioning.Estimate, cause *gsmmap.TerminationCause) {
	arg := &gsmmap.SubscriberLocationReportArg{
		LCSEvent: gsmmap.LCSEventDeferredmtLrResponse, LCSReferenceNumber: d.LCSReferenceNumber,
		LCSClientID: gsmmap.LCSClientID{
			LCSClientType: d.LCSClientID.LCSClientType, LCSClientExternalID: d.LCSClientID.LCSClientExternalID, LCSClientInternalID: d.LCSClientID.LCSClientInternalID,
		},
		DeferredmtLrData: &gsmmap.DeferredmtLrData{DeferredLocationEventType: gsmmap.DeferredLocationEventTypeMSAvailable, TerminationCause: cause},
	}
	if cause == nil {
		arg.AccuracyFulfilmentIndicator = fulfilment(d.ProvideSubscriberLocationArg, e)
	}
	if err := s.Report(s.International(d.MLCNumber), rec, arg, e); err != nil {
		s.Notef("the GMLC has not taken the deferred report on %s: %v", s.NameOf(rec.IMSI), err)
	}
}

// Report completes a subscriberLocationReport and sends it (TS 29.002, 13A.3). The estimate may be none.
func (s *Switch) Report(gmlc topology.E164, rec *Record, arg *gsmmap.SubscriberLocationReportArg, e positioning.Estimate) error {
	f := e.MAP()
	arg.LocationEstimate, arg.AddLocationEstimate, arg.AgeOfLocationEstimate, arg.GERANPositioningData = f.Estimate, f.Additional, f.Age, f.Methods
	arg.LCSLocationInfo = gsmmap.LCSLocationInfo{NetworkNodeNumber: s.Number, GPRSNodeIndicator: s.Node.Type == topology.SGSN}
	if arg.IMSI = gsmmap.IMSI(rec.IMSI); rec.MSISDN != "" {
		arg.MSISDN = gsmmap.International(rec.MSISDN)
	}
	_, err := dialogue.Call(s.MAP, s.Peer(gmlc, topology.GMLC), gsmmap.LocationSvcEnquiryContext, gsmmap.SubscriberLocationReport, arg)
	return err
}

// LocateSelf tells a phone where it is, and a client too if the phone asks (TS 23.271, 9.2).
func (s *Switch) LocateSelf(ch *radio.Channel, id radio.Identity, asked radio.SelfLocation) (positioning.Estimate, error) {
	rec, err := s.admitAs(topology.ClassLocation, ch, id, gsmmap.AccessTypeSupplementaryService)
	if err != nil {
		return positioning.Estimate{}, err
	}
	return ch.ServeSelfLocation(func() (e positioning.Estimate, err error) {
		gmlc := asked.GMLC
		if s.Settings.GMLC != nil {
			gmlc = cmp.Or(gmlc, s.Settings.GMLC.GT)
		}
		switch {
		case s.Register.Options().Unsupported.LCS, asked.Client != "" && gmlc == "":
			return e, positioning.ErrNotSupported
		case !rec.Data.mayLocateSelf(asked.Client != ""):
			return e, fmt.Errorf("%w: its self_location does not allow this", gsmmap.ErrSSSubscriptionViolation)
		}
		e, err = s.Position(rec, ch, positioning.Request{Quality: asked.Quality, Client: gsmmap.LCSClientTypeValueAddedServices}, asked.Shapes)
		if err != nil || asked.Client == "" {
			return e, err
		}
		return e, s.Report(gmlc, rec, &gsmmap.SubscriberLocationReportArg{LCSEvent: gsmmap.LCSEventMOLr, LCSClientID: gsmmap.LCSClientID{
			LCSClientType: gsmmap.LCSClientTypeValueAddedServices, LCSClientExternalID: &gsmmap.LCSClientExternalID{ExternalAddress: gsmmap.International(asked.Client)},
		}}, e)
	})
}

// mayLocateSelf lets a subscriber whose HLR says nothing of it learn its own position, but not pass it on.
func (s *Subscription) mayLocateSelf(transfer bool) bool {
	needed := gsmmap.SSCodeBasicSelfLocation
	if transfer {
		needed = gsmmap.SSCodeTransferToThirdParty
	}
	return len(s.MOLR) == 0 && !transfer || slices.ContainsFunc(s.MOLR, func(c gsmmap.MOLRClass) bool { return c.SSCode == needed && inForce(c.SSStatus) })
}

func (r *Register) locationState(rec *Record) []*tree.Node {
	var last positioning.Estimate
	if rec.rare != nil && rec.rare.whereabouts != nil {
		last = rec.rare.whereabouts.last
		last.Age = r.Loop.Now() - rec.rare.whereabouts.lastAt
	}
	data := cmp.Or(rec.Data, new(Subscription))
	return []*tree.Node{
		last.State("estimate", nil), tree.NewInt("deferred", len(rec.deferredRequests())), node.PrivacyField(data.Privacy), tree.NewBool("lmu", data.LMU),
	}
}
