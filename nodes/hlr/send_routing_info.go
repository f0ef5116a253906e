package hlr

import (
	"errors"
	"fmt"
	"slices"

	"coresim/internal/element/trunk"
	"coresim/internal/ran"
	"coresim/internal/service/supplementary"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// sendRoutingInfo tells a gateway MSC where a call is to go (TS 23.018, 7.2.2; TS 29.002, 21.2).
func (h *hlr) sendRoutingInfo(_ *dialogue.Dialogue, arg *gsmmap.SendRoutingInfoArg) (*gsmmap.SendRoutingInfoRes, error) {
	r, err := h.byMSISDN(arg.MSISDN)
	if err != nil {
		return nil, err
	}
	if arg.OrInterrogation || arg.InterrogationType != gsmmap.InterrogationTypeBasicCall {
		return nil, gsmmap.ErrOrNotAllowed // both belong to optimal routing
	}
	group, err := groupOfCall(h.profile(r).Subscription, arg.BasicServiceGroup)
	if err != nil {
		return nil, err
	}
	services := h.services(r)
	if err := services.CheckIncoming(group); err != nil {
		return nil, err
	}
	route := &gsmmap.RoutingInfo{ForwardingData: services.Forwarding(gsmmap.SSCodeCFU, group)}
	res := &gsmmap.SendRoutingInfoRes{IMSI: r.imsi(), ExtendedRoutingInfo: &gsmmap.ExtendedRoutingInfo{RoutingInfo: route}}
	if route.ForwardingData == nil {
		err = h.findRoamingNumber(r, arg, res)
	}
	if errors.Is(err, gsmmap.ErrAbsentSubscriber) {
		route.ForwardingData = services.Forwarding(gsmmap.SSCodeCFNRC, group)
	}
	switch {
	case route.ForwardingData == nil && err != nil:
		return nil, err
	case route.ForwardingData != nil && valueOr(arg.NumberOfForwarding, 0) >= trunk.MaxForwardings:
		return nil, gsmmap.ErrForwardingViolation
	}
	res.ISTAlertTimer = h.superviseAt(r, arg)
	return res, nil
}

// groupOfCall returns the group of the basic service that a call asks for, which is telephony unless it says.
func groupOfCall(s *topology.Subscription, asked *gsmmap.ExtBasicServiceCode) (supplementary.Groups, error) {
	if asked == nil {
		asked = &gsmmap.ExtBasicServiceCode{ExtTeleservice: new(gsmmap.TeleserviceCodeTelephony)}
	}
	group := supplementary.Of(&gsmmap.BasicServiceCode{Teleservice: asked.ExtTeleservice, BearerService: asked.ExtBearerService})
	if code := asked.ExtBearerService; code != nil {
		if group&supplementary.Subscribed[uint8](nil, s.BearerServices) == 0 {
			return 0, gsmmap.ErrBearerServiceNotProvisioned
		}
		return group, nil
	}
	if !slices.ContainsFunc(s.Teleservices, func(t topology.Teleservice) bool {
		return group&supplementary.OfTeleservice(t) != 0 && gsmmap.TeleserviceCode(t) != gsmmap.TeleserviceCodeEmergencyCalls
	}) {
		return 0, gsmmap.ErrTeleserviceNotProvisioned
	}
	return group, nil
}

// findRoamingNumber asks the subscriber's VLR. Its errors are those that sendRoutingInfo has (TS 23.018, 7.2.2.4).
func (h *hlr) findRoamingNumber(r *record, arg *gsmmap.SendRoutingInfoArg, res *gsmmap.SendRoutingInfoRes) error {
	at := &r.at[ran.Circuit]
	if reason := at.absence(); reason != nil {
		return absentFor(*reason)
	}
	vlr := at.server()
	request := &gsmmap.ProvideRoamingNumberArg{
		IMSI: r.imsi(), MSCNumber: gsmmap.International(vlr.msc), MSISDN: gsmmap.International(h.International(arg.MSISDN)),
		NetworkSignalInfo: arg.NetworkSignalInfo, GMSCAddress: arg.GMSCOrGSMSCFAddress, CallReferenceNumber: arg.CallReferenceNumber,
		SuppressionOfAnnouncement: arg.SuppressionOfAnnouncement, AlertingPattern: arg.AlertingPattern,
		AdditionalSignalInfo: arg.AdditionalSignalInfo, CallPriority: arg.CallPriority, LMSI: r.lmsi(ran.Circuit), PagingArea: r.pagingArea(),
	}
	answer, err := dialogue.Call(h.MAP, h.addressOf(vlr), gsmmap.RoamingNumberEnquiryContext, gsmmap.ProvideRoamingNumber, request)
	switch {
	case errors.Is(err, gsmmap.ErrAbsentSubscriber), errors.Is(err, gsmmap.ErrFacilityNotSupported):
		return err
	case err != nil:
		return fmt.Errorf("provideRoamingNumber failed: %v", err) //nolint:errorlint // the peer's error is not ours to return
	}
	res.ExtendedRoutingInfo.RoutingInfo.RoamingNumber = answer.RoamingNumber
	if answer.ReleaseResourcesSupported {
		res.ReleaseResourcesSupported, res.VMSCAddress = true, request.MSCNumber
	}
	return nil
}

func absentFor(reason gsmmap.NotReachableReason) error {
	param := new(gsmmap.AbsentSubscriberParam)
	switch reason {
	case gsmmap.NotReachableReasonMSPurged:
		param.AbsentSubscriberReason = new(gsmmap.AbsentSubscriberReasonPurgedMS)
	case gsmmap.NotReachableReasonRestrictedArea:
		param.AbsentSubscriberReason = new(gsmmap.AbsentSubscriberReasonRestrictedArea)
	}
	return gsmmap.ErrAbsentSubscriber.With(param)
}
