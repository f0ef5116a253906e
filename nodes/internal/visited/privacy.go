package visited

import (
	"slices"
	"strings"

	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/internal/service/supplementary"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// action is what privacy makes of a request, from the loosest to the strictest.
type action = gsmmap.PrivacyCheckRelatedAction

const (
	allow          = gsmmap.PrivacyCheckRelatedActionAllowedWithoutNotification
	notify         = gsmmap.PrivacyCheckRelatedActionAllowedWithNotification
	verifyOrAllow  = gsmmap.PrivacyCheckRelatedActionAllowedIfNoResponse
	verifyOrRefuse = gsmmap.PrivacyCheckRelatedActionRestrictedIfNoResponse
	deny           = gsmmap.PrivacyCheckRelatedActionNotAllowed
)

// ruling is the action of one privacy class, with the diagnostic in case that is to deny.
type ruling struct {
	action action
	why    gsmmap.UnauthorizedLCSClientDiagnostic
}

// privacyCheck is a request as privacy sees it.
type privacyCheck struct {
	*Switch
	rec  *Record
	arg  *gsmmap.ProvideSubscriberLocationArg
	call *Call // nil if the subscriber is in none
}

// checkPrivacy returns the loosest action that any of the subscriber's classes gives (TS 23.271, 9.5 and annex A).
func (s *Switch) checkPrivacy(rec *Record, arg *gsmmap.ProvideSubscriberLocationArg) (action, error) {
	a := privacyCheck{s, rec, arg, s.callOf(rec.IMSI)}
	client := arg.LCSClientID.LCSClientType
	emergency := client == gsmmap.LCSClientTypeEmergencyServices
	mayOverride := (emergency || client == gsmmap.LCSClientTypeLawfulInterceptServices) && a.fromCountryOf(s.Node.PLMN)
	if mayOverride && (arg.PrivacyOverride || emergency && a.call != nil && a.call.Emergency) {
		return allow, nil
	}
	best := ruling{deny, gsmmap.UnauthorizedLCSClientDiagnosticClientNotInMSPrivacyExceptionList}
	switch {
	case a.class(gsmmap.SSCodeUniversal) != nil:
		best.action = allow
	case client == gsmmap.LCSClientTypePLMNOperatorServices:
		best.why = gsmmap.UnauthorizedLCSClientDiagnosticUnauthorizedPrivacyClass
		if class := a.class(gsmmap.SSCodePlmnoperator); class != nil && slices.Contains(class.PLMNClientList, *arg.LCSClientID.LCSClientInternalID) {
			best.action = allow
		}
	case client == gsmmap.LCSClientTypeValueAddedServices:
		for _, r := range []*ruling{a.unrelated(), a.related()} {
			if r != nil && r.action <= best.action {
				best = *r
			}
		}
	}
	// A home GMLC's own verdict may tighten the subscriber's data, but never loosen it.
	if check := arg.LCSPrivacyCheck; check != nil {
		theirs := check.CallSessionUnrelated
		if check.CallSessionRelated != nil && a.calledClient() {
			theirs = min(theirs, *check.CallSessionRelated)
		}
		best.action = max(best.action, theirs)
	}
	if best.action != deny {
		return best.action, nil
	}
	if arg.PrivacyOverride {
		best.why = gsmmap.UnauthorizedLCSClientDiagnosticPrivacyOverrideNotApplicable
	}
	return deny, positioning.Unauthorized(best.why)
}

// class returns a privacy class if it is in force.
func (a privacyCheck) class(code gsmmap.SSCode) *gsmmap.LCSPrivacyClass {
	for i, class := range a.rec.Data.Privacy {
		if class.SSCode == code && supplementary.Operative(class.SSStatus) {
			return &a.rec.Data.Privacy[i]
		}
	}
	return nil
}

// unrelated is the ruling that holds at any time: by the client's own entry, or else by its service type, or
// else by what holds for all others. It is nil if there is none of them.
func (a privacyCheck) unrelated() *ruling {
	class, why := a.class(gsmmap.SSCodeCallSessionUnrelated), gsmmap.UnauthorizedLCSClientDiagnosticUnauthorizedCallSessionUnrelatedExternalClient
	if entry := a.entryIn(class); entry != nil {
		return &ruling{a.restricted(entry.GMLCRestriction, entry.NotificationToMSUser), why}
	}
	if services := a.class(gsmmap.SSCodeServiceType); services != nil && a.arg.LCSServiceTypeID != nil {
		for _, entry := range services.ServiceTypeList {
			if entry.ServiceTypeIdentity == *a.arg.LCSServiceTypeID {
				return &ruling{a.restricted(entry.GMLCRestriction, entry.NotificationToMSUser), gsmmap.UnauthorizedLCSClientDiagnosticUnauthorizedPrivacyClass}
			}
		}
	}
	if class == nil || class.NotificationToMSUser == nil {
		return nil
	}
	return &ruling{actionOf(class.NotificationToMSUser, deny), why}
}

// related is the ruling on a client that the subscriber has called, or nil without that class.
func (a privacyCheck) related() *ruling {
	class, why := a.class(gsmmap.SSCodeCallSessionRelated), gsmmap.UnauthorizedLCSClientDiagnosticUnauthorizedCallSessionRelatedExternalClient
	switch entry := a.entryIn(class); {
	case class == nil:
		return nil
	case !a.calledClient():
		return &ruling{deny, gsmmap.UnauthorizedLCSClientDiagnosticCallToClientNotSetup}
	case entry != nil:
		return &ruling{a.restricted(entry.GMLCRestriction, entry.NotificationToMSUser), why}
	}
	return &ruling{actionOf(class.NotificationToMSUser, allow), why}
}

func (a privacyCheck) calledClient() bool {
	dialled := a.arg.LCSClientID.LCSClientDialedByMS
	return a.call != nil && a.call.Outgoing && a.call.State() < ran.Clearing && dialled.Digits != "" && a.call.Dialled == a.International(dialled)
}

// entryIn returns the client's entry in the list of a class, which may be nil.
func (a privacyCheck) entryIn(class *gsmmap.LCSPrivacyClass) *gsmmap.ExternalClient {
	if class == nil {
		return nil
	}
	number := a.International(a.arg.LCSClientID.LCSClientExternalID.ExternalAddress)
	for _, entry := range slices.Concat([]gsmmap.ExternalClient(class.ExternalClientList), class.ExtExternalClientList) {
		if a.International(entry.ClientIdentity.ExternalAddress) == number {
			return &entry
		}
	}
	return nil
}

// restricted returns the action of an entry, which may hold only for some GMLCs.
func (a privacyCheck) restricted(to *gsmmap.GMLCRestriction, notification *gsmmap.NotificationToMSUser) action {
	isAsking := func(gmlc gsmmap.Address) bool { return a.International(gmlc) == a.International(a.arg.MLCNumber) }
	switch {
	case to == nil:
	case *to == gsmmap.GMLCRestrictionGMLCList && !slices.ContainsFunc(a.rec.Data.GMLCs, isAsking),
		*to == gsmmap.GMLCRestrictionHomeCountry && !a.fromCountryOf(a.Plan.PLMNOfIMSI(a.rec.IMSI)):
		return deny
	}
	return actionOf(notification, allow)
}

// actionOf ignores a value that it does not know, as the type's exception handling asks.
func actionOf(n *gsmmap.NotificationToMSUser, otherwise action) action {
	if n == nil || *n < 0 || *n > gsmmap.NotificationToMSUserLocationNotAllowed {
		return otherwise
	}
	return notify + action(*n)
}

// fromCountryOf reports whether the GMLC lies in the country of a PLMN, which may be nil.
func (a privacyCheck) fromCountryOf(plmn *topology.PLMN) bool {
	number := a.International(a.arg.MLCNumber)
	if own := a.Plan.PLMNOfNumber(number); own != nil && plmn != nil {
		return own.CC == plmn.CC
	}
	return plmn != nil && strings.HasPrefix(string(number), plmn.CC)
}
