package hlr

import (
	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/auth"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

type hlr struct {
	*element.Base
	subscriptions store.Subscriptions
	records       store.Table[topology.Subscriber, record] // of those that have been used

	keys      auth.Keyring
	batch     batch
	spareData sim.Spares[isd]
	// retries owns the timers for telling a serving node again, which go on while the HLR is down.
	retries        *sim.Scope
	waitingRetries int // how many of those are running
}

// New returns an HLR that keeps what it learns of its subscribers in the store that open gives.
func New(base *element.Base, subscriptions store.Subscriptions, open func() store.Table[topology.Subscriber, record]) element.HLR {
	h := &hlr{Base: base, subscriptions: subscriptions, records: open(), retries: base.Loop.NewScope(base.Node.Name)}
	serve(h, gsmmap.InfoRetrievalContext, gsmmap.SendAuthenticationInfo, h.sendAuthenticationInfo)
	serve(h, gsmmap.AuthenticationFailureReportContext, gsmmap.AuthenticationFailureReport, h.authenticationFailureReport)
	serve(h, gsmmap.NetworkLocUpContext, gsmmap.UpdateLocation, h.updateLocation)
	serve(h, gsmmap.NetworkLocUpContext, gsmmap.RestoreData, h.restoreData)
	serve(h, gsmmap.GPRSLocationUpdateContext, gsmmap.UpdateGPRSLocation, h.updateGPRSLocation)
	serve(h, gsmmap.MSPurgingContext, gsmmap.PurgeMS, h.purgeMS)
	serve(h, gsmmap.GPRSLocationInfoRetrievalContext, gsmmap.SendRoutingInfoForGPRS, h.sendRoutingInfoForGPRS)
	serve(h, gsmmap.FailureReportContext, gsmmap.FailureReport, h.failureReport)
	serve(h, gsmmap.IMSIRetrievalContext, gsmmap.SendIMSI, h.sendIMSI)
	serve(h, gsmmap.AnyTimeInfoEnquiryContext, gsmmap.AnyTimeInterrogation, h.anyTimeInterrogation)
	serve(h, gsmmap.LocationInfoRetrievalContext, gsmmap.SendRoutingInfo, h.sendRoutingInfo)
	serve(h, gsmmap.LocationSvcGatewayContext, gsmmap.SendRoutingInfoForLCS, h.sendRoutingInfoForLCS)
	serve(h, gsmmap.ISTAlertingContext, gsmmap.ISTAlert, h.istAlert)
	h.serveMessages()
	h.serveSupplementary()
	return h
}

func serve[A, R any](h *hlr, context gsmmap.ContextID, op gsmmap.Op[A, R], fn func(*dialogue.Dialogue, *A) (*R, error)) {
	h.MAP.Accept(context)
	dialogue.Handle(h.MAP, op, fn)
}

// Subscriptions implements element.HLR.
func (h *hlr) Subscriptions() store.Subscriptions { return h.subscriptions }

func (h *hlr) options() *topology.HomeOptions { return h.Settings.Home }
