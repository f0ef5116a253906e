package hlr

import (
	"coresim/internal/element"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/topology"
)

// State counts the subscribers that are registered.
func (h *hlr) State() []*tree.Node {
	var counts [len(ran.Domains)]int
	for r := range h.records.All() {
		for domain := range r.at {
			if r.at[domain].serves() {
				counts[domain]++
			}
		}
	}
	return []*tree.Node{tree.NewInt("registered", counts[ran.Circuit]), tree.NewInt("gprs_registered", counts[ran.Packet])}
}

// StateOf returns a subscriber's location and data, without the keys.
func (h *hlr) StateOf(who topology.Subscriber) (*tree.Node, bool) {
	held, entry := h.isOurs(who), h.Directory.Entry(who)
	r := record{who: who, sqn: entry.SQN}
	if existing := h.records.Get(who.Range, who.Offset); existing != nil {
		r = *existing
	}
	imsi := who.IMSI()
	if !held {
		r, imsi, entry = record{who: who}, "", element.Entry{Profile: &topology.Profile{Subscription: new(topology.Subscription)}}
	}
	circuit, packet, more := &r.at[ran.Circuit], &r.at[ran.Packet], r.more()
	state := tree.NewMap("", tree.NewStringOrNull("imsi", imsi), tree.NewStringOrNull("msisdn", entry.MSISDN),
		h.NodeField("vlr", circuit.server().number), h.NodeField("msc", circuit.server().msc), h.NodeField("sgsn", packet.server().number))
	state.Add(circuit.state(more.unsupported[ran.Circuit])...)
	state.Add(tree.NewMap("gprs", packet.state(more.unsupported[ran.Packet])...).Add(h.waitingGGSNs(more)))
	state.Add(h.waitingState(more.waiting))
	state.Add(r.supplementaryState(entry.Subscription)...)
	state.Add(tree.NewInt("sqn", r.sqn), tree.NewInt("authentication_failures", more.authFailures),
		tree.NewStringOrNull("imeisv", more.imeisv), tree.NewInt("paging_areas", len(more.pagingArea)), tree.NewBool("traced", more.trace != nil))
	return state.Add(subscriptionState(entry.Subscription)...), held
}

func (l *location) state(unsupported []string) []*tree.Node {
	return []*tree.Node{
		tree.NewBool("confirmed", l.known() && !l.unconfirmed), tree.NewBool("purged", l.purged),
		tree.NewBool("restricted", l.restricted()), tree.NewStrings("unsupported", unsupported),
	}
}

func subscriptionState(s *topology.Subscription) []*tree.Node {
	roaming := tree.NewBool("roaming", !s.Roaming.Limited)
	if len(s.Roaming.PLMNs) > 0 {
		roaming = tree.NewList("roaming")
		for _, plmn := range s.Roaming.PLMNs {
			roaming.Add(tree.NewName("", plmn.Name))
		}
	}
	apns := tree.NewList("apns")
	for _, apn := range s.APNs {
		apns.Add(tree.NewString("", apn.Name))
	}
	return []*tree.Node{
		roaming, element.Names("teleservices", s.Teleservices), element.Names("bearer_services", s.BearerServices),
		element.Words("barring", s.Barring.String()), element.Numbers("zones", s.Zones), element.Words("access_restriction", s.Restricted.String()),
		tree.NewStringOrNull("network_access", s.NetworkAccess), apns, element.PrivacyField(s.Location.Privacy),
	}
}
