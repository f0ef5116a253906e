package hlr

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unique"

	"coresim/internal/element/store"
	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// recordRow is a record in the state file. It names no HLR, so the sequence number follows a subscriber to another.
type recordRow struct {
	IMSI topology.IMSI `column:"imsi,key"`
	SQN  auth.SQN      `column:"sqn"`
	// FirstSQN is the profile's, by which an edit of that is noticed.
	FirstSQN auth.SQN `column:"first_sqn"`
	Outages  int      `column:"outages"` // those that SQN allows for

	VLR         locationRow       `column:"vlr_"`
	MSC         topology.E164     `column:"msc_number"`
	LMSI        gsmmap.LMSI       `column:"lmsi"`
	PagingArea  gsmmap.PagingArea `column:"paging_area"`
	SGSN        locationRow       `column:"sgsn_"`
	SGSNAddress []byte            `column:"sgsn_address"`

	MNRF       bool                                 `column:"mnrf"`
	MNRFReason *gsmmap.AbsentSubscriberDiagnosticSM `column:"mnrf_reason"`
	MNRG       bool                                 `column:"mnrg"`
	MNRGReason *gsmmap.AbsentSubscriberDiagnosticSM `column:"mnrg_reason"`
	MCEF       bool                                 `column:"mcef"`
	Centres    []centreRow                          `column:"waiting_centres"`
	GGSNs      []ggsnRow                            `column:"waiting_ggsns"`

	IMEISV         topology.IMEISV       `column:"imeisv"`
	TraceReference gsmmap.TraceReference `column:"trace_reference"`
	TraceType      gsmmap.TraceType      `column:"trace_type"`
}

type locationRow struct {
	Number      topology.E164                     `column:"number"`
	Flags       string                            `column:"flags"`
	CAMEL       gsmmap.SupportedCamelPhases       `column:"camel"`
	LCS         gsmmap.SupportedLCSCapabilitySets `column:"lcs"`
	Access      topology.Access                   `column:"access"`
	GMLC        gsmmap.GSNAddress                 `column:"gmlc"`
	Unsupported []string                          `column:"unsupported"`
}

type centreRow struct {
	Centre topology.E164 `json:"centre"`
	MSISDN topology.E164 `json:"msisdn"`
}

type ggsnRow struct {
	Number  topology.E164     `json:"number"`
	Address gsmmap.GSNAddress `json:"address"`
}

// eachFlag visits the booleans of a location and its node, with their words in the file.
func eachFlag(at *location, n *servingNode, visit func(word string, set bool) bool) {
	at.purged = visit("purged", at.purged)
	at.outOfZones = visit("out_of_zones", at.outOfZones)
	at.lacksNeeded = visit("lacks_needed", at.lacksNeeded)
	n.beforeLCS = visit("before_lcs", n.beforeLCS)
	n.version1 = visit("version_1", n.version1)
	n.solsa = visit("solsa", n.solsa)
	n.ist = visit("ist", n.ist)
	n.istCommand = visit("ist_command", n.istCommand)
	n.superCharger = visit("super_charger", n.superCharger)
}

func (h *hlr) rowOf(r *record) (recordRow, bool) {
	row := recordRow{
		IMSI: r.who.IMSI(), SQN: r.sqn, FirstSQN: h.profile(r).SQN, Outages: h.outages,
		VLR: r.locationRow(ran.Circuit), MSC: r.at[ran.Circuit].server().msc, LMSI: r.lmsi(ran.Circuit), PagingArea: r.pagingArea(),
		SGSN: r.locationRow(ran.Packet), SGSNAddress: []byte(r.at[ran.Packet].server().address),
		IMEISV: r.imeisv(),
	}
	if order := r.trace(); order != nil {
		row.TraceReference, row.TraceType = order.TraceReference, order.TraceType
	}
	for _, g := range r.ggsns() {
		row.GGSNs = append(row.GGSNs, ggsnRow{g.number, bytes.Clone(g.address)})
	}
	if r.hasWaitingData() {
		w := r.waiting()
		row.MNRF, row.MNRFReason = w.flags[ran.Circuit].set, w.flags[ran.Circuit].reason
		row.MNRG, row.MNRGReason, row.MCEF = w.flags[ran.Packet].set, w.flags[ran.Packet].reason, w.memoryFull
		for _, c := range w.centres {
			row.Centres = append(row.Centres, centreRow{c.centre, c.msisdn})
		}
	}
	return row, true
}

func (r *record) locationRow(domain ran.Domain) locationRow {
	at, n := r.at[domain], r.at[domain].server()
	if !at.known() {
		return locationRow{}
	}
	flags := make([]byte, 0, 128)
	eachFlag(&at, &n, func(word string, set bool) bool {
		if set {
			flags = append(append(flags, ' '), word...)
		}
		return set
	})
	return locationRow{n.number, string(bytes.TrimSpace(flags)), n.camel, n.lcs, n.access, n.gmlcAddress(), slices.Clone(r.unsupported(domain))}
}

// Restore implements element.Keeper. The subscriptions have been restored before.
func (h *hlr) Restore() error {
	h.unlisted, h.outages = map[topology.IMSI]sequence{}, h.Disk.Outages
	var example topology.IMSI
	shelf, err := store.OpenShelf(h.Disk, "hlr_records", "", h.rowOf, func(row *recordRow) error {
		if row.SQN > auth.MaxSQN {
			return fmt.Errorf("sqn %d has more than 48 bits", row.SQN)
		}
		kept := sequence{row.SQN, row.FirstSQN, row.Outages}
		if who, listed := h.subscriptions.ByIMSI(row.IMSI); !listed {
			h.unlisted[row.IMSI], example = kept, row.IMSI
		} else if who.Range.HLR == h.Node {
			h.restoreRecord(h.records.Add(who, h.resumed(who, kept)), row)
		}
		return nil
	})
	if example != "" {
		h.Disk.Warnf("%s: records whose subscribers the network file lacks are kept and not served: %d, such as that of IMSI %s",
			h.Node.Name, len(h.unlisted), example)
	}
	h.records = store.Shelved(h.records, shelf)
	return err
}

// sequence is the last sequence number that an earlier process used for an IMSI, and the one that its profile gave then.
type sequence struct {
	last, first auth.SQN
	outages     int // that the file had had by then
}

// outageStep is 2^20 vectors: more than a subscriber can get in the second that an outage may lose, and a 256th of the
// lead that a USIM accepts (TS 33.102, C.3.2).
const outageStep auth.SQN = 1 << 25

// resumed returns a record that goes on with a sequence. An edit of the profile can only put that forward.
// So does each outage since, also for a subscriber without a row, whose first use it may have lost.
func (h *hlr) resumed(who topology.Subscriber, s sequence) record {
	if first := h.subscriptions.Profile(who).SQN; first != s.first {
		s.last = max(s.last, first)
	}
	return record{who: who, sqn: (s.last + outageStep*auth.SQN(max(0, h.outages-s.outages))) & auth.MaxSQN}
}

func (h *hlr) restoreRecord(r *record, row *recordRow) {
	h.restoreLocation(r, servingNode{domain: ran.Circuit, msc: row.MSC}, &row.VLR)
	h.restoreLocation(r, servingNode{domain: ran.Packet, address: string(row.SGSNAddress)}, &row.SGSN)
	r.setLMSI(row.LMSI)
	r.setPagingArea(row.PagingArea)
	if row.IMEISV != "" {
		r.setIMEISV(row.IMEISV)
	}
	if row.TraceReference != nil {
		r.setTrace(&gsmmap.ActivateTraceModeArg{TraceReference: row.TraceReference, TraceType: row.TraceType})
	}
	for _, g := range row.GGSNs {
		r.setGGSNs(append(r.ggsns(), ggsn{g.Number, g.Address}))
	}
	if row.MNRF || row.MNRG || row.MCEF || row.Centres != nil {
		w := r.waiting()
		w.flags[ran.Circuit], w.flags[ran.Packet] = notReachable{row.MNRF, row.MNRFReason}, notReachable{row.MNRG, row.MNRGReason}
		w.memoryFull = row.MCEF
		for _, c := range row.Centres {
			w.centres = append(w.centres, waitingCentre{c.Centre, c.MSISDN})
		}
	}
}

func (h *hlr) restoreLocation(r *record, n servingNode, row *locationRow) {
	if row.Number == "" {
		return
	}
	at, words := &r.at[n.domain], strings.Fields(row.Flags)
	n.number, n.plmn, n.camel, n.lcs, n.access = row.Number, h.Plan.PLMNOfNumber(row.Number), row.CAMEL, row.LCS, row.Access
	n.gmlc = keptAddress(row.GMLC)
	eachFlag(at, &n, func(word string, _ bool) bool { return slices.Contains(words, word) })
	at.node = unique.Make(n)
	r.setUnsupported(n.domain, row.Unsupported)
}
