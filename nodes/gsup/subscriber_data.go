package gsup

import (
	"slices"

	"coresim/internal/ran"
	"coresim/internal/stack/gsup"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// contextsPerMessage keeps a message within the ten contexts and the 1,200 octets that Osmocom's programs read.
const contextsPerMessage = 8

// insertSubscriberData takes a change of the operator's (TS 29.002, 8.8.1). The HLR ends the dialogue.
func (n *node) insertSubscriberData(d *dialogue.Dialogue, arg *gsmmap.InsertSubscriberDataArg) (*gsmmap.InsertSubscriberDataRes, error) {
	if arg.IMSI == "" {
		return nil, gsmmap.ErrDataMissing
	}
	rec := n.record(topology.IMSI(arg.IMSI), domainOf(d))
	if rec == nil {
		return nil, gsmmap.ErrUnidentifiedSubscriber
	}
	insert := func(d *dialogue.Dialogue, arg *gsmmap.InsertSubscriberDataArg) (*gsmmap.InsertSubscriberDataRes, error) {
		defer n.save(rec)
		return n.insert(d, rec, arg, nil, n.await)
	}
	if d.Context().Version > 1 {
		d.KeepOpen()
		dialogue.HandleIn(d, gsmmap.InsertSubscriberData, insert)
	}
	return insert(d, arg)
}

// insert adds data to a record, and gives the client the part that GSUP can carry: the MSISDN and the PDP contexts.
// replaced are the contexts that the client has from before a location update.
func (n *node) insert(d *dialogue.Dialogue, rec *record, arg *gsmmap.InsertSubscriberDataArg, replaced []gsmmap.PDPContext, find func(clientName) *client) (*gsmmap.InsertSubscriberDataRes, error) {
	held := slices.Concat(replaced, rec.Data.Contexts)
	data, res, err := n.proxies[rec.Domain].Insert(d, rec.IMSI, rec.Data, arg)
	if err != nil {
		return nil, err
	}
	if rec.Data = data; arg.SubscriberStatus != nil && data.Barring != 0 {
		res.ODBGeneralData = &arg.ODBData.ODBGeneralData // it bars short messages here, but no call at the client
	}
	var e gsup.Elements
	if !arg.MSISDN.IsZero() {
		rec.MSISDN = n.International(arg.MSISDN)
		e = e.With(gsup.TagMSISDN, gsup.Number(string(rec.MSISDN))...)
	}
	var contexts []gsmmap.PDPContext
	if rec.Domain == ran.Packet {
		if gprs := arg.GPRSSubscriptionData; gprs != nil {
			contexts = gprs.GPRSDataList
		}
		e = e.WithAny(gsup.TagCharging, arg.ChargingCharacteristics)
	}
	afresh := slices.ContainsFunc(held, func(old gsmmap.PDPContext) bool {
		return !slices.ContainsFunc(data.Contexts, func(c gsmmap.PDPContext) bool { return c.PDPContextID == old.PDPContextID })
	})
	for ; err == nil && (afresh || len(e)+len(contexts) > 0); e, afresh = nil, false {
		for range min(len(contexts), contextsPerMessage) {
			e, contexts = e.With(gsup.TagPDPInfo, pdpInfo(&contexts[0])...), contexts[1:]
		}
		if afresh {
			e = e.With(gsup.TagPDPInfoComplete, 1) // a flag needs no octet, but Wireshark 4.0 calls it malformed without one
		}
		err = change(find(rec.Client), rec.message(gsup.InsertSubscriberData, e))
	}
	return res, err
}

func pdpInfo(c *gsmmap.PDPContext) gsup.Elements {
	// Beyond its first three octets, the quality of service has the allocation and retention priority in front.
	qos := []byte(c.QosSubscribed)
	if ext := c.ExtQoSSubscribed; len(ext) > 0 {
		qos = slices.Concat([]byte(ext[:1]), qos, []byte(ext[1:]), []byte(c.Ext2QoSSubscribed), []byte(c.Ext3QoSSubscribed))
	}
	return gsup.Elements{}.With(gsup.TagPDPContextID, byte(c.PDPContextID)).With(gsup.TagPDPAddress, slices.Concat([]byte(c.PDPType), []byte(c.PDPAddress))...).
		With(gsup.TagAPN, c.APN...).WithAny(gsup.TagQoS, qos).WithAny(gsup.TagCharging, c.PDPChargingCharacteristics)
}

// deleteSubscriberData takes away what the operator has withdrawn (TS 29.002, 8.8.2). The client hears only of
// PDP contexts, since it holds nothing else that can go.
func (n *node) deleteSubscriberData(d *dialogue.Dialogue, arg *gsmmap.DeleteSubscriberDataArg) (*gsmmap.DeleteSubscriberDataRes, error) {
	rec := n.record(topology.IMSI(arg.IMSI), domainOf(d))
	if rec == nil {
		return nil, gsmmap.ErrUnidentifiedSubscriber
	}
	var gone []gsmmap.PDPContextID
	if gprs := arg.GPRSSubscriptionDataWithdraw; gprs != nil {
		for _, c := range rec.Data.Contexts {
			if gprs.AllGPRSData || slices.Contains(gprs.ContextIDList, c.PDPContextID) {
				gone = append(gone, c.PDPContextID)
			}
		}
	}
	for ids := range slices.Chunk(gone, contextsPerMessage) {
		var e gsup.Elements
		for _, id := range ids {
			e = e.With(gsup.TagPDPContextID, byte(id))
		}
		if err := change(n.await(rec.Client), rec.message(gsup.DeleteSubscriberData, e)); err != nil {
			return nil, err
		}
	}
	data, res := n.proxies[rec.Domain].Delete(rec.Data, arg)
	rec.Data = data
	n.save(rec)
	return res, nil
}

// change has a client insert or delete data, and returns its refusal in MAP's words. c may be nil.
func change(c *client, m *gsup.Message) error {
	switch answer, err := c.ask(m, answerTime); {
	case err != nil || answer.Type.Kind() == gsup.Result:
		return err
	case lacksSubscriber(answer):
		return gsmmap.ErrUnidentifiedSubscriber
	case gsup.Cause(answer.Octet(gsup.TagCause)) == gsup.InvalidMandatory:
		return gsmmap.ErrDataMissing
	}
	return gsmmap.ErrUnexpectedDataValue
}
