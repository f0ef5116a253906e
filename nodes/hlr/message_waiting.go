package hlr

import (
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/nodes/internal/subscriberdata"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// waitingData says why short messages have not reached a phone, and who holds them (TS 23.040, 3.2.6).
type waitingData struct {
	flags      [len(ran.Domains)]notReachable // MNRF and MNRG
	memoryFull bool                           // MCEF
	centres    []waitingCentre
	// sgsnFirst alternates while the MSC is said to have failed, so that a centre which is told of one only
	// comes to try each.
	sgsnFirst bool
}

type notReachable struct {
	set    bool
	reason *gsmmap.AbsentSubscriberDiagnosticSM // nil if none was given
}

// waitingCentre is a service centre, with the number by which it knows the subscriber.
type waitingCentre struct{ centre, msisdn topology.E164 }

func (h *hlr) waitingCentreOf(centre, msisdn gsmmap.Address) waitingCentre {
	return waitingCentre{h.International(centre), h.International(msisdn)}
}

// add lists a centre, and reports whether there was room.
func (w *waitingData) add(centre waitingCentre, limit int) bool {
	if slices.Contains(w.centres, centre) {
		return true
	}
	if len(w.centres) >= limit {
		return false
	}
	w.centres = append(w.centres, centre)
	return true
}

// outcome is what became of an attempt at delivery in one domain.
type outcome struct {
	domain ran.Domain
	result gsmmap.SMDeliveryOutcome
	reason *gsmmap.AbsentSubscriberDiagnosticSM
}

// reportSMDeliveryStatus takes a centre's word on an attempt at delivery (TS 29.002, 12.3 and 23.5).
func (h *hlr) reportSMDeliveryStatus(_ *dialogue.Dialogue, arg *gsmmap.ReportSMDeliveryStatusArg) (*gsmmap.ReportSMDeliveryStatusRes, error) {
	if arg.MSISDN.Digits == "" || arg.ServiceCentreAddress.Digits == "" {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	r, err := h.byMSISDN(arg.MSISDN)
	if err != nil {
		return nil, err
	}
	outcomes, err := r.outcomesIn(arg)
	if err != nil {
		return nil, err
	}
	defer h.records.Save(r)
	w, centre, delivered := r.waiting(), h.waitingCentreOf(arg.ServiceCentreAddress, arg.MSISDN), false
	for _, o := range outcomes {
		switch o.result {
		case gsmmap.SMDeliveryOutcomeAbsentSubscriber:
			w.flags[o.domain] = notReachable{true, o.reason}
		case gsmmap.SMDeliveryOutcomeMemoryCapacityExceeded:
			w.flags[o.domain], w.memoryFull = notReachable{}, true
		case gsmmap.SMDeliveryOutcomeSuccessfulTransfer:
			w.flags[o.domain], w.memoryFull, delivered = notReachable{}, false, true
		}
	}
	if delivered {
		w.centres = slices.DeleteFunc(w.centres, func(other waitingCentre) bool { return other == centre })
		h.alertCentres(w)
	} else if !arg.SingleAttemptDelivery && !w.add(centre, h.options().WaitingList) {
		return nil, gsmmap.ErrMessageWaitingListFull
	}
	return nil, nil
}

func (r *record) outcomesIn(arg *gsmmap.ReportSMDeliveryStatusArg) ([]outcome, error) {
	outcomes := []outcome{{ran.Circuit, arg.SMDeliveryOutcome, arg.AbsentSubscriberDiagnosticSM}}
	switch paths := r.messagePaths(); {
	case arg.DeliveryOutcomeIndicator && arg.AdditionalSMDeliveryOutcome != nil:
		return nil, gsmmap.ErrUnexpectedDataValue // both would be the SGSN's
	case arg.AdditionalSMDeliveryOutcome != nil:
		outcomes = append(outcomes, outcome{ran.Packet, *arg.AdditionalSMDeliveryOutcome, arg.AdditionalAbsentSubscriberDiagnosticSM})
	case arg.DeliveryOutcomeIndicator:
		outcomes[0].domain = ran.Packet
	case !arg.GPRSSupportIndicator && len(paths) > 0:
		outcomes[0].domain = paths[0] // the one node that such a centre is told of
	}
	for _, o := range outcomes {
		if o.result < gsmmap.SMDeliveryOutcomeMemoryCapacityExceeded || o.result > gsmmap.SMDeliveryOutcomeSuccessfulTransfer {
			return nil, gsmmap.ErrUnexpectedDataValue
		}
	}
	return outcomes, nil
}

// readyForSM takes a serving node's word that a phone is back, or has room again (TS 29.002, 12.4 and 23.4).
func (h *hlr) readyForSM(d *dialogue.Dialogue, arg *gsmmap.ReadyForSMArg) (*gsmmap.ReadyForSMRes, error) {
	r, err := h.byIMSI(arg.IMSI)
	if err != nil {
		return nil, err
	}
	hasRoom := arg.AlertReason == gsmmap.AlertReasonMemoryAvailable
	if !hasRoom && arg.AlertReason != gsmmap.AlertReasonMSPresent {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	if r.hasWaitingData() && (hasRoom || d.Context().Version == 1) { // which has one word for both
		r.waiting().memoryFull = false
	}
	domain := ran.Circuit
	if arg.AlertReasonIndicator {
		domain = ran.Packet
	}
	h.notePresence(r, domain)
	return nil, nil
}

// reachableForMessages clears a domain's flag, and alerts the centres unless the phone is still full.
func (h *hlr) reachableForMessages(r *record, domain ran.Domain) {
	if !r.hasWaitingData() {
		return
	}
	defer h.records.Save(r)
	w := r.waiting()
	if w.flags[domain] = (notReachable{}); !w.memoryFull {
		h.alertCentres(w)
	}
}

// alertCentres empties the list, and tells each centre on it to try again (TS 29.002, 12.5).
func (h *hlr) alertCentres(w *waitingData) {
	for _, to := range take(&w.centres) {
		arg := &gsmmap.AlertServiceCentreArg{MSISDN: gsmmap.International(to.msisdn), ServiceCentreAddress: gsmmap.International(to.centre)}
		h.retries.Go(func() {
			_ = h.retry(func() error { // a centre that never hears it has its own schedule
				_, err := dialogue.Call(h.MAP, h.Peer(to.centre, topology.SMSC), gsmmap.ShortMsgAlertContext, gsmmap.AlertServiceCentre, arg)
				return err
			})
		})
	}
}

func (h *hlr) waitingState(r *record) *tree.Node {
	w := new(waitingData)
	if r.hasWaitingData() {
		w = r.waiting()
	}
	centres := tree.NewList("centres")
	for _, waiting := range w.centres {
		centres.Add(h.NodeField("", waiting.centre))
	}
	circuit, packet := w.flags[ran.Circuit], w.flags[ran.Packet]
	return tree.NewMap("mwd", tree.NewBool("mnrf", circuit.set), tree.NewBool("mnrg", packet.set), tree.NewBool("mcef", w.memoryFull),
		tree.NewStringOrNull("reason", subscriberdata.AbsenceName(circuit.reason)), tree.NewStringOrNull("gprs_reason", subscriberdata.AbsenceName(packet.reason)), centres)
}
