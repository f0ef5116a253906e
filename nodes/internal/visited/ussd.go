package visited

import (
	"errors"

	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// ServeUSSD has a VLR take the USSD that the network begins (TS 29.002, 22.10). at is the VLR itself, or one
// of its MSCs, since gateways that find a phone as a service centre would send to that.
func (r *Register) ServeUSSD(at *element.Base) {
	at.MAP.Accept(gsmmap.NetworkUnstructuredSSContext)
	for _, op := range element.NetworkUSSD {
		at.MAP.Handle(op, func(d *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
			return (&networkUSSD{r: r, at: at}).perform(d, op, arg)
		})
	}
}

// networkUSSD is one dialogue of USSD that the network has begun.
type networkUSSD struct {
	r      *Register
	at     *element.Base
	phone  ssTransaction // zero until it has answered the paging
	paging bool
}

func (p *networkUSSD) perform(d *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (result gsmmap.Value, err error) {
	if p.phone.Transaction == nil {
		if err := p.open(d, arg.(*gsmmap.USSDArg)); err != nil { //nolint:forcetypeassert // that of both operations
			return nil, err
		}
	}
	if p.at == p.r.Base {
		result, err = p.phone.relay(op, arg)
	} else {
		result, err = p.phone.perform(op, arg)
	}
	if p.phone.Ended() && !errors.Is(err, dialogue.ErrSilence) {
		d.EndWithAnswer()
	}
	return result, err
}

// open pages the phone, and ties a transaction with it to the dialogue, which its opener is to end.
func (p *networkUSSD) open(d *dialogue.Dialogue, arg *gsmmap.USSDArg) error {
	if p.paging {
		return gsmmap.ErrUSSDBusy
	}
	p.paging = true
	for _, op := range element.NetworkUSSD {
		d.Handle(op, p.perform)
	}
	rec, err := element.Referenced(p.r.Base, d, arg.MSISDN, p.r.record, p.r.recordByMSISDN)
	if errors.Is(err, gsmmap.ErrUnknownSubscriber) {
		return gsmmap.ErrAbsentSubscriber
	} else if err != nil {
		return err
	}
	if err := p.r.Run(func() (err error) { p.phone, err = p.r.pageForUSSD(rec.IMSI); return err }); err != nil {
		return err
	}
	d.KeepOpen()
	p.phone.OnRelease(func() { d.Abort(dialogue.AbortCallRelease) })
	d.OnEnd(p.phone.Release)
	if d.Ended() {
		return dialogue.ErrSilence
	}
	return nil
}

func (r *Register) pageForUSSD(imsi topology.IMSI) (ssTransaction, error) {
	rec, err := r.Reachable(imsi)
	if rec == nil {
		return ssTransaction{}, gsmmap.ErrAbsentSubscriber
	} else if err != nil {
		return ssTransaction{}, err
	}
	switches := r.switches // all are searched for a phone that has not been heard since a restart
	if rec.Switch != nil {
		switches = []*Switch{rec.Switch}
	}
	err = gsmmap.ErrAbsentSubscriber
	for _, s := range switches {
		var conn ran.Connection
		if err = s.Run(func() (err error) { conn, err = s.Page(rec, gsmmap.AccessTypeSupplementaryService); return err }); err == nil {
			defer conn.Release()
			return ssTransaction{s, conn.OpenTransaction(s.ussdTimeout()), imsi}, nil
		} else if errors.Is(err, gsmmap.ErrIllegalSubscriber) {
			break // the phone has been found
		}
	}
	return ssTransaction{}, err
}
