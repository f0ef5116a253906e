package hlr

import (
	"strings"

	"coresim/internal/ran"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

var errNoGPRS = gsmmap.ErrUnknownSubscriber.With(&gsmmap.UnknownSubscriberParam{
	UnknownSubscriberDiagnostic: new(gsmmap.UnknownSubscriberDiagnosticGPRSEPSSubscriptionUnknown),
})

// checkArrival returns the error for a subscriber that may not register at a node.
func checkArrival(r *record, s *topology.Subscription, n servingNode) error {
	err := checkAccess(r, s, n)
	if err == nil && needsSoLSA(s, n) {
		return roamingNotAllowed(gsmmap.RoamingNotAllowedCausePLMNRoamingNotAllowed, nil)
	}
	return err
}

// needsSoLSA reports whether a node cannot keep the subscriber in the only areas that it may use. One that
// is at such a node already stays there, restricted (TS 29.002, 8.1.2.3 and 8.1.7.3).
func needsSoLSA(s *topology.Subscription, n servingNode) bool {
	return s.LSA != nil && s.LSA.OnlyAccess && !n.solsa
}

// checkAccess returns the error for a subscriber that may not be served by a node.
func checkAccess(r *record, s *topology.Subscription, n servingNode) error {
	switch {
	case !s.Provisioned, n.domain == ran.Circuit && s.NetworkAccess == topology.OnlyPacket:
		return gsmmap.ErrUnknownSubscriber
	case n.domain == ran.Packet && s.NetworkAccess == topology.OnlyCircuit:
		return errNoGPRS
	case r.roams(n) && !s.Roaming.Allows(n.plmn),
		n.version1 && (needsCAMEL(s, n) || needsSoLSA(s, n)): // it would give service, since it cannot be told of a restriction
		return roamingNotAllowed(gsmmap.RoamingNotAllowedCausePLMNRoamingNotAllowed, nil)
	case r.roams(n) && bars(s, gsmmap.ODBGeneralDataRoamingOutsidePLMNBarred),
		r.isAbroad(n) && bars(s, gsmmap.ODBGeneralDataRoamingOutsidePLMNCountryBarred):
		return roamingNotAllowed(gsmmap.RoamingNotAllowedCauseOperatorDeterminedBarring, nil)
	case n.access != 0 && n.access&^s.Restricted == 0:
		return roamingNotAllowed(gsmmap.RoamingNotAllowedCausePLMNRoamingNotAllowed, new(gsmmap.AdditionalRoamingNotAllowedCauseSupportedRATTypesNotAllowed))
	}
	return nil
}

func roamingNotAllowed(cause gsmmap.RoamingNotAllowedCause, additional *gsmmap.AdditionalRoamingNotAllowedCause) error {
	return gsmmap.ErrRoamingNotAllowed.With(&gsmmap.RoamingNotAllowedParam{RoamingNotAllowedCause: cause, AdditionalRoamingNotAllowedCause: additional})
}

// bars reports whether the operator has applied any of some kinds of barring.
func bars(s *topology.Subscription, kinds gsmmap.ODBGeneralData) bool {
	return gsmmap.ODBGeneralData(s.Barring)&kinds != 0
}

// roams reports whether a node lies outside the subscriber's home PLMN.
func (r *record) roams(n servingNode) bool { return n.plmn != r.who.Range.PLMN }

// isAbroad reports whether a node lies outside the country of the subscriber's home PLMN.
func (r *record) isAbroad(n servingNode) bool {
	home := r.who.Range.PLMN
	if n.plmn != nil {
		return n.plmn.CC != home.CC
	}
	return !strings.HasPrefix(string(n.number), home.CC)
}
