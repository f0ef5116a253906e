package hlr

import (
	"slices"

	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// sendRoutingInfoForLCS tells a GMLC which MSC and which SGSN serve a subscriber (TS 29.002, 13A.1; TS 23.271, 9.1.1).
func (h *hlr) sendRoutingInfoForLCS(_ *dialogue.Dialogue, arg *gsmmap.RoutingInfoForLCSArg) (*gsmmap.RoutingInfoForLCSRes, error) {
	if arg.MLCNumber.Digits == "" {
		return nil, gsmmap.ErrDataMissing
	}
	if !h.Settings.Gateways.Has(h.International(arg.MLCNumber)) {
		return nil, gsmmap.ErrUnauthorizedRequestingNetwork
	}
	r, err := h.byIdentity(arg.TargetMS)
	if err != nil {
		return nil, gsmmap.ErrUnknownSubscriber.With(&gsmmap.UnknownSubscriberParam{UnknownSubscriberDiagnostic: new(gsmmap.UnknownSubscriberDiagnosticIMSIUnknown)})
	}
	// The answer has whichever identity the question lacked.
	res := &gsmmap.RoutingInfoForLCSRes{TargetMS: gsmmap.SubscriberIdentity{IMSI: r.imsi()}}
	if msisdn := h.subscriptions.Entry(r.who).MSISDN; arg.TargetMS.IMSI != "" && msisdn != "" {
		res.TargetMS = gsmmap.SubscriberIdentity{MSISDN: gsmmap.International(msisdn)}
	}
	circuit, packet := &r.at[ran.Circuit], &r.at[ran.Packet]
	msc, sgsn, info := circuit.server(), packet.server(), &res.LCSLocationInfo
	switch {
	case circuit.locates():
		info.NetworkNodeNumber, info.SupportedLCSCapabilitySets = gsmmap.International(msc.msc), &msc.lcs
		info.LMSI, res.VGMLCAddress = r.lmsi(ran.Circuit), msc.gmlcAddress()
		if packet.locates() {
			info.AdditionalNumber, info.AdditionalLCSCapabilitySets = &gsmmap.AdditionalNumber{SGSNNumber: gsmmap.International(sgsn.number)}, &sgsn.lcs
			res.AdditionalVGMLCAddress = sgsn.gmlcAddress()
		}
	case packet.locates():
		info.NetworkNodeNumber, info.GPRSNodeIndicator, info.SupportedLCSCapabilitySets = gsmmap.International(sgsn.number), true, &sgsn.lcs
		res.VGMLCAddress = sgsn.gmlcAddress()
	case circuit.absence() == nil && msc.beforeLCS:
		// It holds no privacy exceptions, but an emergency client needs none.
		info.NetworkNodeNumber, info.LMSI = gsmmap.International(msc.msc), r.lmsi(ran.Circuit)
	case circuit.absence() == nil || packet.absence() == nil:
		return nil, positioning.ErrNotSupported
	default:
		reason := gsmmap.AbsentSubscriberReasonIMSIDetach
		if circuit.purged || packet.purged {
			reason = gsmmap.AbsentSubscriberReasonPurgedMS
		} else if circuit.restricted() || packet.restricted() {
			reason = gsmmap.AbsentSubscriberReasonRestrictedArea
		}
		return nil, gsmmap.ErrAbsentSubscriber.With(&gsmmap.AbsentSubscriberParam{AbsentSubscriberReason: &reason})
	}
	return res, nil
}

// locates reports whether the node is worth asking for a position.
func (l *location) locates() bool { return l.absence() == nil && l.server().lcs != 0 }

// firstList is how many privacy classes fit the first of their two lists.
const firstList = 4

// addLocationData adds as much as the node's release can take (TS 29.002, 17.7.1). What is left out only
// ever makes the subscriber harder to locate.
func addLocationData(data *gsmmap.InsertSubscriberDataArg, s *topology.LocationData, n servingNode) {
	if n.lcs == 0 {
		return
	}
	data.LMUIndicator = s.LMU != nil && n.domain == ran.Circuit
	if s.Privacy == nil && s.GMLCs == nil && s.SelfLocation == nil {
		return
	}
	release4, release5 := n.lcs >= gsmmap.SupportedLCSCapabilitySetsLCSCapabilitySet2, n.lcs >= gsmmap.SupportedLCSCapabilitySetsLCSCapabilitySet3
	lcs := &gsmmap.LCSInformation{GMLCList: s.GMLCs, MOLRList: s.SelfLocation}
	for _, class := range s.Privacy {
		switch {
		case class.SSCode == gsmmap.SSCodeServiceType && !release5:
			continue
		case release4:
		case class.SSCode == gsmmap.SSCodeCallSessionRelated && class.ExternalClientList != nil, slices.ContainsFunc(class.ExtExternalClientList, restricts):
			continue // without its list the class might let in a client that the list keeps out
		default:
			class.ExtExternalClientList = nil
		}
		if len(lcs.LCSPrivacyExceptionList) < firstList {
			lcs.LCSPrivacyExceptionList = append(lcs.LCSPrivacyExceptionList, class)
		} else {
			lcs.AddLCSPrivacyExceptionList = append(lcs.AddLCSPrivacyExceptionList, class)
		}
	}
	if !isZero(lcs) {
		data.LCSInformation = lcs
	}
}

func restricts(c gsmmap.ExternalClient) bool { return c.NotificationToMSUser != nil }
