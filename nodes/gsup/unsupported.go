package gsup

import (
	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// serveUnsupported answers what peers ask of a VLR, an MSC or an SGSN, and GSUP has no message for. The contexts of
// other operations are refused.
func (n *node) serveUnsupported() {
	fail := func(err error, operations ...*gsmmap.Operation) {
		for _, op := range operations {
			n.MAP.Accept(op.Context().ID)
			n.MAP.Handle(op, func(*dialogue.Dialogue, *gsmmap.Operation, gsmmap.Value) (gsmmap.Value, error) { return nil, err })
		}
	}
	fail(gsmmap.ErrFacilityNotSupported, gsmmap.ProvideRoamingNumber.Operation, gsmmap.ProvideSubscriberLocation.Operation,
		gsmmap.ActivateTraceMode.Operation, gsmmap.DeactivateTraceMode.Operation, gsmmap.ISTCommand.Operation, gsmmap.SetReportingState.Operation)
	fail(gsmmap.ErrUnidentifiedSubscriber, gsmmap.SendIdentification.Operation) // the TMSIs are the clients' own
	fail(gsmmap.ErrNoHandoverNumberAvailable, gsmmap.PrepareHandover.Operation)
	// These have no answer. A client updates the HLR at each of a phone's location updates, which mends its restart.
	fail(nil, gsmmap.Reset.Operation, gsmmap.ForwardCheckSSIndication.Operation)
	element.Serve(n.Base, gsmmap.ProvideSubscriberInfo, n.provideSubscriberInfo)
}

// provideSubscriberInfo has no error for what is not known, so it says that (TS 29.002, 8.11.2).
func (n *node) provideSubscriberInfo(d *dialogue.Dialogue, arg *gsmmap.ProvideSubscriberInfoArg) (*gsmmap.ProvideSubscriberInfoRes, error) {
	var info gsmmap.SubscriberInfo
	domain := domainOf(d)
	switch {
	case !arg.RequestedInfo.SubscriberState:
	case domain == ran.Packet:
		info.PSSubscriberState = &gsmmap.PSSubscriberState{NotProvidedFromSGSNorMME: true}
	default:
		info.SubscriberState = &gsmmap.SubscriberState{NotProvidedFromVLR: true}
	}
	switch rec := n.record(topology.IMSI(arg.IMSI), domain); {
	case rec == nil || !arg.RequestedInfo.LocationInformation:
	case domain == ran.Packet:
		info.LocationInformationGPRS = &gsmmap.LocationInformationGPRS{SGSNNumber: gsmmap.International(rec.Number)}
	default:
		info.LocationInformation = &gsmmap.LocationInformation{VLRNumber: gsmmap.International(rec.Number)}
	}
	return &gsmmap.ProvideSubscriberInfoRes{SubscriberInfo: info}, nil
}
