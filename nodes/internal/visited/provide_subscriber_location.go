package visited

import (
	"errors"
	"time"

	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// lcsData is a record's part in location services.
type lcsData struct {
	last     positioning.Estimate
	lastAt   time.Duration
	lastCell *topology.Cell

	deferred []deferred
	resuming bool // a procedure is working through them
}

// LCSCapabilities returns the releases of location services that the register knows: 98 to 5, or none.
func (r *Register) LCSCapabilities() *gsmmap.SupportedLCSCapabilitySets {
	if r.Options().Unsupported.LCS {
		return &noLCS
	}
	return &upToRelease5
}

// These are shared, so that an update allocates nothing for them.
var (
	noLCS        gsmmap.SupportedLCSCapabilitySets
	upToRelease5 = gsmmap.SupportedLCSCapabilitySetsLCSCapabilitySet1 | gsmmap.SupportedLCSCapabilitySetsLCSCapabilitySet2 |
		gsmmap.SupportedLCSCapabilitySetsLCSCapabilitySet3
)

// provideSubscriberLocation tells a GMLC where a phone is (TS 29.002, 13A.2; TS 23.271, 9.1.2 and 9.1.6).
func (s *Switch) provideSubscriberLocation(_ *dialogue.Dialogue, arg *gsmmap.ProvideSubscriberLocationArg) (*gsmmap.ProvideSubscriberLocationRes, error) {
	if err := s.checkLocationRequest(arg); err != nil {
		return nil, err
	}
	imsi := topology.IMSI(arg.IMSI)
	if imsi == "" && s.Register != nil {
		imsi = s.callers[s.International(arg.MSISDN)]
		if rec := s.Register.recordByMSISDN(s.International(arg.MSISDN)); rec != nil {
			imsi = rec.IMSI
		}
	}
	var rec *Record
	err := s.AskRegister("sendInfoForLocation", s.NameOf(imsi), func(r *Register) (err error) {
		if r.Options().Unsupported.LCS {
			return positioning.ErrNotSupported
		}
		if rec, err = r.Reachable(imsi); rec == nil {
			return err
		}
		return nil // an absence is told only to a client that may ask
	})
	if em := s.emergencyOf(imsi); em != nil && rec == nil { // anybody may call for help
		rec, err = em.rec, nil
	}
	if err != nil {
		return nil, err
	}
	switch arg.LocationType.LocationEstimateType {
	case gsmmap.LocationEstimateTypeActivateDeferredLocation:
		return s.deferRequest(rec, arg)
	case gsmmap.LocationEstimateTypeCancelDeferredLocation:
		return s.cancelDeferred(rec, arg)
	}
	e, err := s.locateFor(rec, arg)
	if err != nil {
		return nil, err
	}
	f := e.MAP()
	return &gsmmap.ProvideSubscriberLocationRes{
		LocationEstimate: f.Estimate, AddLocationEstimate: f.Additional, AgeOfLocationEstimate: f.Age, GERANPositioningData: f.Methods,
		AccuracyFulfilmentIndicator: fulfilment(arg, e), CellIDOrSAI: s.emergencyOf(imsi).cellID(),
	}, nil
}

func (s *Switch) checkLocationRequest(arg *gsmmap.ProvideSubscriberLocationArg) error {
	client, kind := arg.LCSClientID, arg.LocationType.LocationEstimateType
	events, check := arg.LocationType.DeferredLocationEventType, arg.LCSPrivacyCheck
	isUnknown := func(a *action) bool { return a != nil && (*a < allow || *a > deny) }
	switch {
	case arg.MLCNumber.Digits == "", client == nil, arg.IMSI == "" && arg.MSISDN.Digits == "":
		return gsmmap.ErrDataMissing
	case !s.Settings.Gateways.Has(s.International(arg.MLCNumber)):
		return gsmmap.ErrUnauthorizedRequestingNetwork
	case kind < 0 || kind > gsmmap.LocationEstimateTypeNotificationVerificationOnly,
		events != nil && *events >= gsmmap.DeferredLocationEventTypePeriodicLDR<<1,
		check != nil && (isUnknown(&check.CallSessionUnrelated) || isUnknown(check.CallSessionRelated)):
		return gsmmap.ErrUnexpectedDataValue
	case kind == gsmmap.LocationEstimateTypeNotificationVerificationOnly:
		return positioning.ErrNotSupported
	case client.LCSClientType < 0 || client.LCSClientType > gsmmap.LCSClientTypeLawfulInterceptServices:
		return gsmmap.ErrUnexpectedDataValue
	case client.LCSClientType == gsmmap.LCSClientTypeValueAddedServices && (client.LCSClientExternalID == nil || client.LCSClientExternalID.ExternalAddress.Digits == ""),
		client.LCSClientType == gsmmap.LCSClientTypePLMNOperatorServices && client.LCSClientInternalID == nil:
		return gsmmap.ErrDataMissing
	}
	return nil
}

func fulfilment(arg *gsmmap.ProvideSubscriberLocationArg, e positioning.Estimate) *gsmmap.AccuracyFulfilmentIndicator {
	switch quality := positioning.QualityOf(arg.LCSQoS, nil); {
	case quality.Accuracy == nil || positioning.Extent(e.Shape) == 0: // a bare point does not say
		return nil
	case quality.MetBy(e.Shape):
		return new(gsmmap.AccuracyFulfilmentIndicatorRequestedAccuracyFulfilled)
	}
	return new(gsmmap.AccuracyFulfilmentIndicatorRequestedAccuracyNotFulfilled)
}

// locateFor checks privacy, reaches the phone, asks its user if need be, and has it positioned.
func (s *Switch) locateFor(rec *Record, arg *gsmmap.ProvideSubscriberLocationArg) (e positioning.Estimate, err error) {
	action, err := s.checkPrivacy(rec, arg)
	if err != nil {
		return e, err
	}
	request := positioning.Request{Quality: positioning.QualityOf(arg.LCSQoS, arg.LCSPriority), Client: arg.LCSClientID.LCSClientType}
	shapes, kind := positioning.UsualShapes, arg.LocationType.LocationEstimateType
	if arg.SupportedGADShapes != nil {
		shapes = *arg.SupportedGADShapes
	}
	conn, err := s.channelTo(rec)
	if err == nil {
		defer conn.Release()
	}
	consented := action < verifyOrRefuse
	if err == nil && action != allow {
		consented, err = askUser(conn, arg, action)
	}
	if errors.Is(err, ran.ErrRadioLink) {
		err = absentSubscriber(gsmmap.AbsentSubscriberReasonNoPageResponse)
	}
	switch {
	case err != nil:
	case !consented:
		return e, positioning.Unauthorized(gsmmap.UnauthorizedLCSClientDiagnosticNoAdditionalInformation)
	case kind == gsmmap.LocationEstimateTypeInitialLocation:
		if e, err = s.initialLocation(rec); err == nil {
			return fit(e, request.Quality, shapes, conn.Cell())
		}
	default:
		if e, err = s.Position(rec, conn, request, shapes); err == nil {
			return e, nil
		}
	}
	outOfReach := errors.Is(err, gsmmap.ErrAbsentSubscriber) || errors.Is(err, gsmmap.ErrPositionMethodFailure)
	if kind == gsmmap.LocationEstimateTypeCurrentOrLastKnownLocation && outOfReach && consented && rec.Cell != nil {
		return fit(s.lastKnown(rec), request.Quality, shapes, rec.Cell)
	}
	return e, err
}

// channelTo returns the channel of a subscriber's call, or else pages the phone.
func (s *Switch) channelTo(rec *Record) (conn ran.Connection, err error) {
	if call := s.callOf(rec.IMSI); call != nil && call.State() < ran.Clearing {
		return call.Connection(), nil
	}
	err = s.Register.Run(func() (err error) {
		if rec, err = s.Register.Reachable(rec.IMSI); err == nil {
			conn, err = s.Page(rec, gsmmap.AccessTypeSupplementaryService)
		}
		return err
	})
	if errors.Is(err, gsmmap.ErrRoamingNotAllowed) {
		err = absentSubscriber(gsmmap.AbsentSubscriberReasonRestrictedArea)
	}
	return conn, err
}

// askUser notifies the user, and reports whether the request may go on.
func askUser(conn ran.Connection, arg *gsmmap.ProvideSubscriberLocationArg, action action) (bool, error) {
	client, notice := arg.LCSClientID, ran.Notice{Client: "the network", Verify: action >= verifyOrAllow}
	if client.LCSClientExternalID != nil {
		notice.Client = client.LCSClientExternalID.ExternalAddress.Digits
	}
	if name := client.LCSClientName; name != nil {
		notice.Client = positioning.Text(name.DataCodingScheme, name.NameString)
	}
	if word := arg.LCSCodeword; word != nil {
		notice.Codeword = positioning.Text(word.DataCodingScheme, word.LCSCodewordString)
	}
	verdict, err := conn.Notify(notice)
	return verdict == ran.Granted || verdict == ran.Ignored && action != verifyOrRefuse, err
}

// Position finds a phone that has a channel, and keeps the estimate as the last known.
func (s *Switch) Position(rec *Record, conn ran.Connection, request positioning.Request, shapes positioning.Shapes) (e positioning.Estimate, err error) {
	request.Cell = conn.Cell()
	relayed := false
	if s.anchor != nil {
		e, relayed, err = s.anchor.RelayPositioning(rec.IMSI, request)
	}
	if !relayed {
		if call := s.callOf(rec.IMSI); call != nil {
			conn = call.Connection() // it may have changed cell while the user was being asked
		}
		request.Cell = conn.Cell()
		e, err = s.PositionHere(conn, request)
	}
	if err != nil {
		return e, err
	}
	w := rec.lcsData()
	w.last, w.lastAt, w.lastCell = e, s.Loop.Now(), rec.Cell
	if e, err = fit(e, request.Quality, shapes, request.Cell); err == nil {
		s.Explain(string(rec.IMSI), e)
	}
	return e, err
}

// SMLCOf returns the SMLC of one of the switch's cells, or nil (GSM 09.02 with location services, 6.1.3.A.2). The cell may be nil.
func (s *Switch) SMLCOf(cell *topology.Cell) *topology.Node {
	if cell != nil && cell.SMLC != nil {
		return cell.SMLC
	}
	return s.Settings.SMLC
}

// PositionHere finds a phone in one of the switch's own cells. Without an SMLC the cell is all that it knows.
func (s *Switch) PositionHere(conn ran.Connection, request positioning.Request) (positioning.Estimate, error) {
	smlc := s.SMLCOf(request.Cell)
	if smlc == nil {
		return positioning.OfCell(request.Cell), nil
	}
	e, err := s.askSMLC(smlc, conn, request)
	if err != nil && !errors.Is(err, gsmmap.ErrPositionMethodFailure) && !errors.Is(err, gsmmap.ErrFacilityNotSupported) {
		s.Notef("%s gave no position: %v", smlc.Name, err)
		err = positioning.ErrNotCompleted
	}
	return e, err
}

func fit(e positioning.Estimate, q positioning.Quality, shapes positioning.Shapes, cell *topology.Cell) (_ positioning.Estimate, err error) {
	e.Shape, err = positioning.Fit(e.Shape, shapes, q.Altitude, cell.Altitude)
	return e, err
}

// lastKnown returns the last estimate, or the cell of the last contact if the phone has changed cell since.
func (s *Switch) lastKnown(rec *Record) positioning.Estimate {
	w := rec.lcsData()
	e, at := w.last, w.lastAt
	if w.lastCell != rec.Cell {
		e, at = positioning.OfCell(rec.Cell), rec.Seen
	}
	e.Age = s.Loop.Now() - at
	return e
}
