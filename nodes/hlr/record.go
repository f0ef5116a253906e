package hlr

import (
	"bytes"
	"unique"

	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// record is what the HLR has learnt of a subscriber (TS 23.008). There may be millions.
type record struct {
	who  topology.Subscriber
	sqn  auth.SQN
	at   [len(ran.Domains)]location
	rare *rare
}

// rare holds what most records do without.
type rare struct {
	changes      uint32 // to the subscriber's data
	imeisv       topology.IMEISV
	lmsi         gsmmap.LMSI // by which the VLR finds its record, if it has given one
	pagingArea   gsmmap.PagingArea
	trace        *gsmmap.ActivateTraceModeArg
	authFailures int
	gateways     []topology.E164            // the last MSCs that were told to supervise its incoming calls
	unsupported  [len(ran.Domains)][]string // what each serving node has turned down
	backlog      [len(ran.Domains)]backlog
	ggsns        []ggsn // those that wait for the phone
	waiting      *waitingData
}

func (r *record) more() *rare {
	if r.rare == nil {
		r.rare = new(rare)
	}
	return r.rare
}

// age tells one state of the subscriber's data from the next, for the Super-Charger.
func (r *record) age() uint32 {
	if r.rare == nil {
		return 0
	}
	return r.rare.changes
}

func (r *record) imsi() gsmmap.IMSI { return gsmmap.IMSI(r.who.IMSI()) }

// lmsi returns what the node of a domain wants beside the IMSI, or nil (TS 29.002, 8.1.2.3).
func (r *record) lmsi(domain ran.Domain) gsmmap.LMSI {
	if r.rare == nil || domain != ran.Circuit {
		return nil
	}
	return r.rare.lmsi
}

// setLMSI takes the VLR's latest word. One of another length could not be sent back, and counts as none.
func (r *record) setLMSI(lmsi gsmmap.LMSI) {
	const octets = 4
	if len(lmsi) == octets {
		r.more().lmsi = bytes.Clone(lmsi)
	} else if r.rare != nil {
		r.rare.lmsi = nil
	}
}

// identityAt returns the subscriber as the node of a domain knows it.
func (r *record) identityAt(domain ran.Domain) gsmmap.Identity {
	if lmsi := r.lmsi(domain); lmsi != nil {
		return gsmmap.Identity{IMSIWithLMSI: &gsmmap.IMSIWithLMSI{IMSI: r.imsi(), LMSI: lmsi}}
	}
	return gsmmap.Identity{IMSI: r.imsi()}
}

// location is where a subscriber is registered in one domain.
type location struct {
	node        unique.Handle[servingNode]
	updates     uint8 // how many are under way
	purged      bool
	outOfZones  bool // none of the node's area lies in the subscriber's zones
	lacksNeeded bool // the node lacks a feature without which the subscriber may have no service
	unconfirmed bool // it is from before the HLR's restart
}

// known reports whether the subscriber has ever been registered, and not been cancelled since.
func (l *location) known() bool { return l.node != unique.Handle[servingNode]{} }

// serves reports whether the node is believed to hold the subscriber's data.
func (l *location) serves() bool { return l.known() && !l.purged }

// restricted reports whether the subscriber has no service anywhere in the node's area.
func (l *location) restricted() bool { return l.outOfZones || l.lacksNeeded }

// server returns the VLR or SGSN, or the zero value if none is known.
func (l *location) server() servingNode {
	if !l.known() {
		return servingNode{}
	}
	return l.node.Value()
}

// clear forgets the node.
func (l *location) clear() { *l = location{updates: l.updates} }

// absence returns why the subscriber cannot be reached here, or nil if it may be.
func (l *location) absence() *gsmmap.NotReachableReason {
	switch {
	case !l.known():
		return new(gsmmap.NotReachableReasonNotRegistered)
	case l.purged:
		return new(gsmmap.NotReachableReasonMSPurged)
	case l.restricted():
		return new(gsmmap.NotReachableReasonRestrictedArea)
	}
	return nil
}

// servingNode is a VLR or an SGSN, as it described itself. Its subscribers share one copy.
type servingNode struct {
	domain  ran.Domain
	number  topology.E164
	msc     topology.E164 // of a VLR
	address string        // of an SGSN, as the octets of a GSN-Address
	plmn    *topology.PLMN

	camel        gsmmap.SupportedCamelPhases
	lcs          gsmmap.SupportedLCSCapabilitySets
	access       topology.Access // zero if it has not said
	beforeLCS    bool            // it registered in a version of MAP that says nothing of location services
	solsa        bool
	ist          bool
	istCommand   bool
	superCharger bool
}

func (h *hlr) addressOf(n servingNode) sccp.Address {
	if n.domain == ran.Packet {
		return h.Peer(n.number, topology.SGSN)
	}
	return h.Peer(n.number, topology.VLR)
}

// isOurs reports whether a subscriber is provisioned in this HLR.
func (h *hlr) isOurs(who topology.Subscriber) bool {
	return who.Range.HLR == h.Node && h.Directory.Profile(who).Provisioned
}

// recordOf returns a subscriber's record, which it makes when it is first needed.
func (h *hlr) recordOf(who topology.Subscriber) *record {
	r := h.records.Get(who.Range, who.Offset)
	if r == nil {
		r = h.records.Add(who.Range, who.Offset, who.Range.Count, record{who: who, sqn: h.Directory.Profile(who).SQN})
	}
	return r
}

// byIMSI returns a subscriber's record, or unknownSubscriber.
func (h *hlr) byIMSI(imsi gsmmap.IMSI) (*record, error) {
	return h.found(h.Directory.ByIMSI(topology.IMSI(imsi)))
}

// byMSISDN returns a subscriber's record, or unknownSubscriber.
func (h *hlr) byMSISDN(msisdn gsmmap.Address) (*record, error) {
	return h.found(h.Directory.ByMSISDN(h.International(msisdn)))
}

// byIdentity is byIMSI or byMSISDN.
func (h *hlr) byIdentity(id gsmmap.SubscriberIdentity) (*record, error) {
	if id.IMSI != "" {
		return h.byIMSI(id.IMSI)
	}
	return h.byMSISDN(id.MSISDN)
}

func (h *hlr) found(who topology.Subscriber, exists bool) (*record, error) {
	if !exists || !h.isOurs(who) {
		return nil, gsmmap.ErrUnknownSubscriber
	}
	return h.recordOf(who), nil
}

func (h *hlr) profile(r *record) *topology.Profile { return h.Directory.Profile(r.who) }
