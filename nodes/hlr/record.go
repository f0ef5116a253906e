package hlr

import (
	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// record is what the HLR has learnt of a subscriber (TS 23.008). There may be millions.
type record struct {
	who      topology.Subscriber
	sqn      auth.SQN
	at       [len(ran.Domains)]location
	optional *optional
}

func (r *record) imsi() gsmmap.IMSI { return gsmmap.IMSI(r.who.IMSI()) }

// identityAt returns the subscriber as the node of a domain knows it.
func (r *record) identityAt(domain ran.Domain) gsmmap.Identity {
	if lmsi := r.lmsi(domain); lmsi != nil {
		return gsmmap.Identity{IMSIWithLMSI: &gsmmap.IMSIWithLMSI{IMSI: r.imsi(), LMSI: lmsi}}
	}
	return gsmmap.Identity{IMSI: r.imsi()}
}

// isOurs reports whether a subscriber is provisioned in this HLR.
func (h *hlr) isOurs(who topology.Subscriber) bool {
	return who.Range.HLR == h.Node && h.subscriptions.Profile(who).Provisioned
}

// recordOf returns a subscriber's record, which it makes when it is first needed.
func (h *hlr) recordOf(who topology.Subscriber) *record {
	r := h.records.Get(who)
	if r == nil {
		r = h.records.Add(who, h.newRecord(who))
	}
	return r
}

func (h *hlr) newRecord(who topology.Subscriber) record {
	if len(h.departed) > 0 {
		if last, known := h.departed[who.IMSI()]; known {
			return record{who: who, sqn: max(last, h.subscriptions.Profile(who).SQN)}
		}
	}
	if len(h.unlisted) > 0 || h.outages > 0 {
		return h.resumed(who, h.unlisted[who.IMSI()])
	}
	return record{who: who, sqn: h.subscriptions.Profile(who).SQN}
}

// byIMSI returns a subscriber's record, or unknownSubscriber.
func (h *hlr) byIMSI(imsi gsmmap.IMSI) (*record, error) {
	return h.found(h.subscriptions.ByIMSI(topology.IMSI(imsi)))
}

// byMSISDN returns a subscriber's record, or unknownSubscriber.
func (h *hlr) byMSISDN(msisdn gsmmap.Address) (*record, error) {
	return h.found(h.subscriptions.ByMSISDN(h.International(msisdn)))
}

// byIdentity is byIMSI or byMSISDN.
func (h *hlr) byIdentity(id gsmmap.SubscriberIdentity) (*record, error) {
	if id.IMSI != "" {
		return h.byIMSI(id.IMSI)
	}
	return h.byMSISDN(id.MSISDN)
}

// find returns the record of a subscriber that has been looked up, or nil if it is not this HLR's.
func (h *hlr) find(who topology.Subscriber, exists bool) *record {
	if !exists || !h.isOurs(who) {
		return nil
	}
	return h.recordOf(who)
}

func (h *hlr) found(who topology.Subscriber, exists bool) (*record, error) {
	if r := h.find(who, exists); r != nil {
		return r, nil
	}
	return nil, gsmmap.ErrUnknownSubscriber
}

func (h *hlr) profile(r *record) *topology.Profile { return h.subscriptions.Profile(r.who) }
