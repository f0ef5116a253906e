package hlr

import (
	"coresim/internal/ran"
	"coresim/internal/service/supplementary"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// servicesAt returns a subscriber's supplementary services as they stand while a node serves it. With the
// zero node, the subscriber counts as at home.
func (r *record) servicesAt(s *topology.Subscription, n servingNode) supplementary.Subscriber {
	home := r.who.Range.PLMN.CC
	services := supplementary.Subscriber{
		Settings: s.Supplementary, Countries: supplementary.Countries{Home: home, Visited: home},
		Groups: supplementary.Subscribed(s.Teleservices, s.BearerServices), Operator: gsmmap.ODBGeneralData(s.Barring),
	}
	switch {
	case n.plmn != nil:
		services.Visited = n.plmn.CC
	case n.number != "" && r.isAbroad(n):
		services.Visited = supplementary.CountryOf(n.number)
	}
	return services
}

func (h *hlr) services(r *record) supplementary.Subscriber {
	return r.services(h.profile(r).Subscription)
}

// services is servicesAt where the subscriber is: at its VLR, or without one, at its SGSN.
func (r *record) services(s *topology.Subscription) supplementary.Subscriber {
	at := &r.at[ran.Circuit]
	if !at.known() {
		at = &r.at[ran.Packet]
	}
	return r.servicesAt(s, at.server())
}

// checkIncoming returns callBarred if the operator or the subscriber has barred incoming calls, or short
// messages (TS 23.015, 2.2; TS 23.088, 7.2).
func (h *hlr) checkIncoming(r *record, service gsmmap.TeleserviceCode) error {
	services := h.services(r)
	return services.CheckIncoming(supplementary.OfTeleservice(service))
}
