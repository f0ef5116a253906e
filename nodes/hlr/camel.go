package hlr

import (
	"math/bits"

	"coresim/stack/gsmmap"
	"coresim/topology"
)

// sharedPhase returns the phase of a subscription, which may be nil, or else the highest below it that a node
// supports; nil if there is none from lowest on.
func sharedPhase(c *topology.CAMEL, supported gsmmap.SupportedCamelPhases, lowest int) *gsmmap.CamelCapabilityHandling {
	if c == nil {
		return nil
	}
	if phase := bits.Len64(uint64(supported) & (1<<c.Phase - 1)); phase >= lowest {
		return new(gsmmap.CamelCapabilityHandling(phase))
	}
	return nil
}

func defaultHandling(c *topology.CAMEL) gsmmap.DefaultCallHandling {
	if c.ReleaseCall {
		return gsmmap.DefaultCallHandlingReleaseCall
	}
	return gsmmap.DefaultCallHandlingContinueCall
}

func originatingCSI(c *topology.CAMEL, supported gsmmap.SupportedCamelPhases) *gsmmap.OCSI {
	phase := sharedPhase(c, supported, 1)
	if phase == nil {
		return nil
	}
	return &gsmmap.OCSI{CamelCapabilityHandling: phase, OBCSMCamelTDPDataList: gsmmap.OBCSMCamelTDPDataList{{
		OBCSMTriggerDetectionPoint: gsmmap.OBCSMTriggerDetectionPointCollectedInfo,
		ServiceKey:                 gsmmap.ServiceKey(c.ServiceKey), GSMSCFAddress: gsmmap.International(c.SCF), DefaultCallHandling: defaultHandling(c),
	}}}
}

func smsCSI(c *topology.CAMEL, supported gsmmap.SupportedCamelPhases) *gsmmap.SMSCSI {
	const firstPhase = 3
	phase := sharedPhase(c, supported, firstPhase)
	if phase == nil {
		return nil
	}
	return &gsmmap.SMSCSI{CamelCapabilityHandling: phase, SMSCAMELTDPDataList: gsmmap.SMSCAMELTDPDataList{{
		SMSTriggerDetectionPoint: gsmmap.SMSTriggerDetectionPointSMSCollectedInfo, ServiceKey: gsmmap.ServiceKey(c.ServiceKey),
		GSMSCFAddress: gsmmap.International(c.SCF), DefaultSMSHandling: gsmmap.DefaultSMSHandling(defaultHandling(c)),
	}}}
}

// addCAMEL gives a VLR the subscriptions that it has a phase for.
func addCAMEL(data *isd, s *topology.Subscription, n servingNode) {
	calls, messages := originatingCSI(s.CAMEL, n.camel), smsCSI(s.SMSCAMEL, n.camel)
	if calls != nil || messages != nil {
		data.VLRCamelSubscriptionInfo = &gsmmap.VLRCamelSubscriptionInfo{OCSI: calls, MOSMSCSI: messages}
	}
	if needsCAMEL(s, n) {
		data.RoamingRestrictionDueToUnsupportedFeature = true
	}
}

// needsCAMEL reports whether a VLR cannot ask a gsmSCF without which calls must be released (TS 23.078, 10.3).
func needsCAMEL(s *topology.Subscription, n servingNode) bool {
	return s.CAMEL != nil && s.CAMEL.ReleaseCall && sharedPhase(s.CAMEL, n.camel, 1) == nil
}

// phaseSent returns the phase that a VLR must have for its data: that of the calls, if they have a subscription.
func phaseSent(info *gsmmap.VLRCamelSubscriptionInfo) gsmmap.SupportedCamelPhases {
	if info.OCSI != nil {
		return 1 << (*info.OCSI.CamelCapabilityHandling - 1)
	}
	return 1 << (*info.MOSMSCSI.CamelCapabilityHandling - 1)
}

// withdrawnCSI returns the one subscription that goes while the other stays, or nil.
func withdrawnCSI(was, now *gsmmap.VLRCamelSubscriptionInfo) *gsmmap.SpecificCSIWithdraw {
	switch {
	case was == nil || now == nil:
	case was.OCSI != nil && now.OCSI == nil:
		return new(gsmmap.SpecificCSIWithdrawOCSI)
	case was.MOSMSCSI != nil && now.MOSMSCSI == nil:
		return new(gsmmap.SpecificCSIWithdrawMOSMSCSI)
	}
	return nil
}

// terminatingCSI returns what a gateway must act on before it asks for a route again, or nil (TS 29.002, 21.2). A
// call that may not go on without the gsmSCF is barred at a gateway that cannot ask it.
func terminatingCSI(c *topology.CAMEL, gateway gsmmap.CamelInfo) (*gsmmap.TCSI, error) {
	phase := sharedPhase(c, gateway.SupportedCamelPhases, 1)
	switch {
	case c == nil || gateway.SuppressTCSI || phase == nil && !c.ReleaseCall:
		return nil, nil
	case phase == nil:
		return nil, gsmmap.ErrCallBarred
	}
	return &gsmmap.TCSI{CamelCapabilityHandling: phase, TBCSMCamelTDPDataList: gsmmap.TBCSMCamelTDPDataList{{
		TBCSMTriggerDetectionPoint: gsmmap.TBCSMTriggerDetectionPointTermAttemptAuthorized,
		ServiceKey:                 gsmmap.ServiceKey(c.ServiceKey), GSMSCFAddress: gsmmap.International(c.SCF), DefaultCallHandling: defaultHandling(c),
	}}}, nil
}

// routeUnderCAMEL replaces a route with the subscriptions that the gateway needs for it, if there are any. The
// originating one is for a leg that is forwarded.
func routeUnderCAMEL(route *gsmmap.ExtendedRoutingInfo, terminating *gsmmap.TCSI, originating *gsmmap.OCSI) {
	if forwarding := route.RoutingInfo.ForwardingData; terminating != nil || forwarding != nil && originating != nil {
		*route = gsmmap.ExtendedRoutingInfo{CamelRoutingInfo: &gsmmap.CamelRoutingInfo{
			ForwardingData: forwarding, GMSCCamelSubscriptionInfo: gsmmap.GMSCCamelSubscriptionInfo{TCSI: terminating, OCSI: originating},
		}}
	}
}
