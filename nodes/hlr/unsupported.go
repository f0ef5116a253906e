package hlr

import (
	"slices"

	"coresim/internal/ran"
	"coresim/stack/gsmmap"
)

// What a serving node may turn down, beside services, which go by their own names.
const (
	featureODB   = "odb"
	featureCAMEL = "camel"
	featureZones = "regional_subscription"
)

// takeResponse notes what a serving node says that it does not support, and whether it gives service.
func (r *record) takeResponse(from servingNode, sent *isd, res *gsmmap.InsertSubscriberDataRes) {
	at := &r.at[from.domain]
	if !at.known() || at.server().number != from.number {
		return
	}
	for _, code := range res.TeleserviceList {
		r.noteSupport(from.domain, code.String(), true)
	}
	for _, code := range res.BearerServiceList {
		r.noteSupport(from.domain, code.String(), true)
	}
	for _, code := range res.SSList {
		r.noteSupport(from.domain, code.String(), true)
	}
	if sent.SubscriberStatus != nil {
		r.noteSupport(from.domain, featureODB, valueOr(res.ODBGeneralData, 0) != 0)
	}
	if sent.VLRCamelSubscriptionInfo != nil { // which a VLR that has declared nothing gets too
		r.noteSupport(from.domain, featureCAMEL, valueOr(res.SupportedCamelPhases, 0) == 0)
	}
	if zones := res.RegionalSubscriptionResponse; sent.RegionalSubscriptionData != nil {
		at.outOfZones = zones != nil && *zones == gsmmap.RegionalSubscriptionResponseNetworkNodeAreaRestricted
		r.noteSupport(from.domain, featureZones, zones != nil && !at.outOfZones)
	}
	at.lacksNeeded = at.lacksNeeded || sent.RoamingRestrictionDueToUnsupportedFeature
}

// takeRemoval forgets what a serving node has said of data that it has now deleted.
func (r *record) takeRemoval(from servingNode, gone *gsmmap.DeleteSubscriberDataArg) {
	at := &r.at[from.domain]
	if at.server().number != from.number {
		return
	}
	if gone.RegionalSubscriptionIdentifier != nil {
		at.outOfZones = false
		r.noteSupport(from.domain, featureZones, false)
	}
	if gone.CamelSubscriptionInfoWithdraw {
		r.noteSupport(from.domain, featureCAMEL, false)
	}
	at.lacksNeeded = at.lacksNeeded && !gone.RoamingRestrictionDueToUnsupportedFeature
	for _, service := range gone.BasicServiceList {
		if service.ExtTeleservice != nil {
			r.noteSupport(from.domain, service.ExtTeleservice.String(), false)
		} else {
			r.noteSupport(from.domain, service.ExtBearerService.String(), false)
		}
	}
	for _, code := range gone.SSList {
		r.noteSupport(from.domain, code.String(), false)
	}
}

// forgetAnswers forgets all that a serving node has said of the subscriber's data.
func (r *record) forgetAnswers(domain ran.Domain) {
	r.at[domain].outOfZones, r.at[domain].lacksNeeded = false, false
	r.setUnsupported(domain, nil)
}

// noteSupport keeps the list of what a serving node has turned down.
func (r *record) noteSupport(domain ran.Domain, name string, lacking bool) {
	switch list := r.unsupported(domain); {
	case !lacking:
		r.setUnsupported(domain, slices.DeleteFunc(list, func(other string) bool { return other == name }))
	case !slices.Contains(list, name):
		r.setUnsupported(domain, append(list, name))
	}
}
