package gsup

import (
	"cmp"
	"errors"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/service/shortmessage"
	"coresim/internal/stack/gsup"
	"coresim/nodes/internal/subscriberdata"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

const (
	// deliveryTime lets a client page and deliver, and is less than the service centre waits.
	deliveryTime = 40 * time.Second
	maxTPDU      = 200
	maxDigits    = 38 // of a service centre's address
)

// moForwardSM passes a phone's message to its service centre (TS 29.002, 23.2).
func (r *request) moForwardSM() (gsup.Elements, error) {
	centre, from := gsup.PartyIn(gsup.PartyCentre, r.Get(gsup.TagDestination)), gsup.PartyIn(gsup.PartyMSISDN, r.Get(gsup.TagOriginator))
	if centre.Digits == "" || len(centre.Digits) > maxDigits || len(r.Get(gsup.TagTPDU)) > maxTPDU {
		return nil, gsup.InvalidMandatory
	}
	if rec := r.record(r.imsi, r.domain); rec != nil { // barring holds at a client that the phone has left, too
		r.alertIfMissed(rec)
		if err := r.proxies[r.domain].CheckSender(element.Identity{IMSI: r.imsi, MSISDN: rec.MSISDN}, rec.Data, r.International(centre)); err != nil {
			return nil, err
		}
		from = cmp.Or(from, gsmmap.International(rec.MSISDN))
	}
	if from.Digits == "" {
		return nil, gsup.InvalidMandatory
	}
	d := r.open(sccp.SSNMSC, r.Peer(r.International(centre), topology.SMSC), gsmmap.ShortMsgMORelayContext)
	defer d.Close()
	_, err := dialogue.Invoke(d, gsmmap.MOForwardSM, &gsmmap.MOForwardSMArg{
		SMRPDA: gsmmap.SMRPDA{ServiceCentreAddressDA: centre}, SMRPOA: gsmmap.SMRPOA{MSISDN: from}, SMRPUI: r.Get(gsup.TagTPDU), IMSI: gsmmap.IMSI(r.imsi),
	})
	return nil, err
}

// readyForSM tells the HLR that a phone is back, or has room again (TS 29.002, 23.4).
func (r *request) readyForSM() (gsup.Elements, error) {
	switch r.Octet(gsup.TagAlertReason) {
	case gsup.AlertPresent:
		return nil, r.alert(gsmmap.AlertReasonMSPresent)
	case gsup.AlertMemory:
		return nil, r.alert(gsmmap.AlertReasonMemoryAvailable)
	}
	return nil, gsup.InvalidMandatory
}

func (r *request) alert(reason gsmmap.AlertReason) error {
	_, err := askHLR(r, gsmmap.MWDMngtContext, gsmmap.ReadyForSM,
		&gsmmap.ReadyForSMArg{IMSI: gsmmap.IMSI(r.imsi), AlertReason: reason, AlertReasonIndicator: r.domain == ran.Packet})
	return err
}

// alertIfMissed tells the HLR of a phone that a message has missed, and that is back. osmo-msc never does.
func (r *request) alertIfMissed(rec *record) {
	if rec.Missed && rec.Client == r.name {
		rec.Missed = false
		r.save(rec)
		r.Scope.Go(func() { _ = r.alert(gsmmap.AlertReasonMSPresent) }) // the centre's retries remain
	}
}

// mtForwardSM takes the messages of one dialogue to a phone (TS 29.002, 23.3). Only the first has the addresses.
func (n *node) mtForwardSM(d *dialogue.Dialogue, first *gsmmap.MTForwardSMArg) (*gsmmap.MTForwardSMRes, error) {
	centre, imsi := first.SMRPOA.ServiceCentreAddressOA, topology.IMSI(first.SMRPDA.IMSI)
	if to := d.References().Destination; to != nil && first.SMRPDA.LMSI != nil {
		imsi = topology.IMSI(to.Digits)
	}
	var turn sim.Turn // a centre need not wait for one answer before it sends the next message
	forward := func(d *dialogue.Dialogue, arg *gsmmap.MTForwardSMArg) (*gsmmap.MTForwardSMRes, error) {
		turn.Take(n.Scope)
		defer turn.Release()
		res, err := n.deliver(n.record(imsi, domainOf(d)), centre, arg)
		if d.EndWithAnswer(); err == nil && arg.MoreMessagesToSend {
			d.KeepOpen()
		}
		return res, err
	}
	dialogue.HandleIn(d, gsmmap.MTForwardSM, forward)
	return forward(d, first)
}

func (n *node) deliver(rec *record, centre gsmmap.Address, arg *gsmmap.MTForwardSMArg) (*gsmmap.MTForwardSMRes, error) {
	switch {
	case centre.Digits == "" || len(centre.Digits) > maxDigits || len(arg.SMRPUI) > maxTPDU:
		return nil, gsmmap.ErrUnexpectedDataValue
	case rec == nil:
		return nil, gsmmap.ErrUnidentifiedSubscriber
	}
	// osmo-msc answers under a reference of its own, so only the IMSI pairs an answer with its message.
	c := n.await(rec.Client)
	if c != nil && len(c.asked[subject{string(rec.IMSI), gsup.MTForwardSM}]) > 0 {
		return nil, gsmmap.ErrSubscriberBusyForMTSMS
	}
	e := gsup.Elements{}.With(gsup.TagReference, 0).With(gsup.TagDestination, gsup.Party(gsup.PartyIMSI, gsmmap.International(rec.IMSI))...).
		With(gsup.TagOriginator, gsup.Party(gsup.PartyCentre, centre)...).With(gsup.TagTPDU, arg.SMRPUI...)
	if arg.MoreMessagesToSend {
		e = e.With(gsup.TagMoreMessages, 1)
	}
	answer, err := c.ask(&gsup.Message{Type: gsup.MTForwardSM, IMSI: string(rec.IMSI), Elements: e.With(gsup.TagClass, gsup.ClassSMS)}, deliveryTime)
	switch {
	case errors.Is(err, errSilent): // osmo-msc says nothing when its paging fails
		return nil, n.absent(rec)
	case err != nil:
		return nil, err
	case answer.Type.Kind() == gsup.Error:
		return nil, n.deliveryError(rec, answer)
	case reportIn(answer) != nil:
		return &gsmmap.MTForwardSMRes{SMRPUI: reportIn(answer)}, nil
	}
	return nil, nil
}

// reportIn returns the phone's report on a message, if there is one that MAP can carry.
func reportIn(answer *gsup.Message) []byte {
	if tpdu := answer.Get(gsup.TagTPDU); len(tpdu) > 0 && len(tpdu) <= maxTPDU {
		return tpdu
	}
	return nil
}

func (n *node) absent(rec *record) error {
	rec.Missed = true
	n.save(rec)
	return gsmmap.ErrAbsentSubscriberSM.With(&gsmmap.AbsentSubscriberSMParam{AbsentSubscriberDiagnosticSM: subscriberdata.NoPagingResponse.In(rec.Domain)})
}

// deliveryError maps a phone's cause (TS 23.040, 11.1), or else the client's own.
func (n *node) deliveryError(rec *record, answer *gsup.Message) error {
	const destinationOutOfOrder, unknownSubscriber, temporaryFailure = 27, 30, 41
	failure := gsmmap.SMEnumeratedDeliveryFailureCauseEquipmentProtocolError
	switch relay, cause := bssap.RPCause(answer.Octet(gsup.TagRelayCause)), gsup.Cause(answer.Octet(gsup.TagCause)); {
	case lacksSubscriber(answer), relay == bssap.RPUnidentifiedSubscriber, relay == unknownSubscriber:
		return gsmmap.ErrUnidentifiedSubscriber
	case cause == gsup.NotImplemented, cause == gsup.GPRSNotAllowed: // osmo-sgsn, and osmo-msc without sms-over-gsup
		return gsmmap.ErrFacilityNotSupported
	case relay == destinationOutOfOrder:
		return n.absent(rec)
	case relay == 0, relay == bssap.RPNetworkOutOfOrder, relay == temporaryFailure, relay == bssap.RPCongestion:
		return gsmmap.ErrSystemFailure
	case relay == bssap.RPMemoryFull:
		failure = gsmmap.SMEnumeratedDeliveryFailureCauseMemoryCapacityExceeded
	case relay == bssap.RPNotImplemented:
		failure = gsmmap.SMEnumeratedDeliveryFailureCauseEquipmentNotSMEquipped
	}
	err := shortmessage.DeliveryFailure(failure, nil)
	shortmessage.FailureIn(err).DiagnosticInfo = reportIn(answer)
	return err
}
