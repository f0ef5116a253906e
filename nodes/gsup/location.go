package gsup

import (
	"errors"
	"net/netip"

	"coresim/internal/ran"
	"coresim/internal/stack/gsup"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// update identifies a location update that is under way.
type update struct {
	recordKey
	client clientName
}

// updateLocation registers a subscriber with its HLR, and passes on the data that comes meanwhile (TS 29.002, 19.1.1).
func (r *request) updateLocation() (gsup.Elements, error) {
	if r.own(r.imsi, r.domain) == nil && r.throttle.MayRegister(r.imsi) != nil {
		return nil, gsup.Congestion
	}
	d := r.open(sccp.SSNVLR, r.HomeOf(r.imsi), [...]gsmmap.ContextID{ran.Circuit: gsmmap.NetworkLocUpContext, ran.Packet: gsmmap.GPRSLocationUpdateContext}[r.domain])
	defer d.Close()
	key := update{recordKey{r.imsi, r.domain}, r.name}
	if earlier := r.updates[key]; earlier != nil { // the client has started again, and could not tell two answers apart
		earlier.Abort(dialogue.AbortAssociatedProcedureFailure)
		r.abandon(subject{r.IMSI, gsup.InsertSubscriberData})
	}
	r.updates[key] = d
	defer func() {
		if r.updates[key] == d {
			delete(r.updates, key)
		}
	}()

	rec, lost := &record{recordRow: recordRow{IMSI: r.imsi, Domain: r.domain, Client: r.name, Number: r.number(), Data: noData}}, false
	var replaced []gsmmap.PDPContext
	if old := r.own(r.imsi, r.domain); old != nil {
		replaced = old.Data.Contexts
	}
	dialogue.HandleIn(d, gsmmap.InsertSubscriberData, func(d *dialogue.Dialogue, arg *gsmmap.InsertSubscriberDataArg) (*gsmmap.InsertSubscriberDataRes, error) {
		res, err := r.insert(d, rec, arg, replaced, func(name clientName) *client { return r.clients[name] })
		replaced, lost = nil, lost || errors.Is(err, errAway)
		return res, err
	})
	hlr, err := r.updateHLR(d)
	if err == nil {
		err = r.proxies[r.domain].CheckService(rec.Data)
	}
	switch old := r.record(r.imsi, r.domain); {
	case r.updates[key] != d || lost: // an error would be taken for the answer to the client's next attempt
		return nil, dialogue.ErrSilence
	case err != nil:
		if old != nil && old.Client == r.name && (errors.Is(err, gsmmap.ErrUnknownSubscriber) || errors.Is(err, gsmmap.ErrRoamingNotAllowed)) {
			r.remove(old)
		}
		return nil, err
	case old != nil && old.Client != r.name && !old.cancelling:
		// The HLR sees no move between clients that share a number. If the old one is away, its own timers must do.
		r.Scope.Go(func() { _ = r.cancel(old, gsup.CancelUpdate) })
	}
	r.records[r.domain].Put(r.imsi, rec)
	r.save(rec)
	return gsup.Elements{}.With(gsup.TagHLRNumber, gsup.AppendAddress(nil, hlr)...), nil
}

// updateHLR returns the HLR's number. The capabilities say that there is neither CAMEL nor positioning.
func (r *request) updateHLR(d *dialogue.Dialogue) (gsmmap.Address, error) {
	imsi, number := gsmmap.IMSI(r.imsi), gsmmap.International(r.number())
	if r.domain == ran.Packet {
		res, err := dialogue.Invoke(d, gsmmap.UpdateGPRSLocation, &gsmmap.UpdateGPRSLocationArg{
			IMSI: imsi, SGSNNumber: number, SGSNAddress: r.gsnAddress(),
			SGSNCapability: &gsmmap.SGSNCapability{SMSCallBarringSupportIndicator: true, MSISDNLessOperationSupported: true},
		})
		if err != nil {
			return gsmmap.Address{}, err
		}
		return res.HLRNumber, nil
	}
	res, err := dialogue.Invoke(d, gsmmap.UpdateLocation, &gsmmap.UpdateLocationArg{
		IMSI: imsi, MSCNumber: number, VLRNumber: number, VLRCapability: &gsmmap.VLRCapability{
			SupportedCamelPhases: new(gsmmap.SupportedCamelPhases), SupportedLCSCapabilitySets: new(gsmmap.SupportedLCSCapabilitySets), MSISDNLessOperationSupported: true,
		},
	})
	if err != nil {
		return gsmmap.Address{}, err
	}
	return res.HLRNumber, nil
}

// gsnAddress returns the address that the client has connected from, after its type and length (TS 23.003, 5).
func (c *client) gsnAddress() gsmmap.GSNAddress {
	const ipv4, ipv6 = 4, 1<<6 | 16
	remote, err := netip.ParseAddrPort(c.conn.Remote)
	switch host := remote.Addr().Unmap(); {
	case err != nil: // a command plays it
		return gsmmap.GSNAddress{ipv4, 127, 0, 0, 1}
	case host.Is4():
		return append(gsmmap.GSNAddress{ipv4}, host.AsSlice()...)
	default:
		return append(gsmmap.GSNAddress{ipv6}, host.AsSlice()...)
	}
}

// cancelLocation has a client delete its record (TS 29.002, 19.1.2). If the client cannot be told, the dialogue is
// aborted and the record stays, so that the HLR may try again.
func (n *node) cancelLocation(d *dialogue.Dialogue, arg *gsmmap.CancelLocationArg) (*gsmmap.CancelLocationRes, error) {
	imsi := arg.Identity.IMSI
	if arg.Identity.IMSIWithLMSI != nil {
		imsi = arg.Identity.IMSIWithLMSI.IMSI
	}
	var err error
	switch rec := n.record(topology.IMSI(imsi), domainOf(d)); {
	case rec == nil:
	case arg.CancellationType != nil && *arg.CancellationType == gsmmap.CancellationTypeSubscriptionWithdraw:
		err = n.cancel(rec, gsup.CancelWithdraw)
	case string(rec.Number) != d.Address().Title.Digits, n.updates[update{recordKey{rec.IMSI, rec.Domain}, rec.Client}] != nil:
		// It is about an earlier visit, to another client or to this one.
	default:
		err = n.cancel(rec, gsup.CancelUpdate)
	}
	return new(gsmmap.CancelLocationRes), err
}

// cancel takes an error from the client for success too, since it says that there is no such record.
func (n *node) cancel(rec *record, why uint8) error {
	rec.cancelling = true
	defer func() { rec.cancelling = false }()
	c := n.await(rec.Client)
	if now := n.record(rec.IMSI, rec.Domain); now != rec && now != nil && now.Client == rec.Client {
		return nil // the phone has come back meanwhile
	}
	_, err := c.ask(rec.message(gsup.LocationCancellation, gsup.Elements{}.With(gsup.TagCancelType, why)), answerTime)
	if err == nil {
		n.remove(rec)
	}
	return err
}

// message returns a request about the subscriber's location or data.
func (rec *record) message(t gsup.Type, more gsup.Elements) *gsup.Message {
	e := gsup.Elements{}.With(gsup.TagDomain, [...]byte{ran.Circuit: gsup.DomainCS, ran.Packet: gsup.DomainPS}[rec.Domain])
	return &gsup.Message{Type: t, IMSI: string(rec.IMSI), Elements: append(e.With(gsup.TagClass, gsup.ClassSubscriber), more...)}
}

// purgeMS tells the HLR that a client has deleted a record (TS 29.002, 19.1.4).
func (r *request) purgeMS() (gsup.Elements, error) {
	switch rec := r.record(r.imsi, r.domain); {
	case rec == nil:
	case rec.Client != r.name:
		return nil, nil // the HLR might take it for the word of the client that has the phone now
	default:
		r.remove(rec)
	}
	arg := &gsmmap.PurgeMSArg{IMSI: gsmmap.IMSI(r.imsi)}
	arg.VLRNumber, arg.SGSNNumber = r.numbers()
	_, err := askHLR(r, gsmmap.MSPurgingContext, gsmmap.PurgeMS, arg) // no client freezes a TMSI
	return nil, err
}
