package visited

import (
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// Registration says what an update of the HLR is for.
type Registration struct {
	SkipData       bool // the location stands, and no subscriber data is needed
	InformPrevious bool // under the Super-Charger, the previous register does not know that the phone has left
}

func (r *Register) updateHLR(rec *Record, how Registration) error {
	if !how.SkipData {
		rec.unconfirm()
	}
	count := r.resets.count // a reset that comes meanwhile must not be overlooked
	home, err := r.role.UpdateHLR(rec, how)
	if err != nil {
		return r.refusedByHLR(rec, err)
	}
	if rec.Data == nil {
		rec.Data = new(Subscription) // accepted, with no services
	}
	rec.SetHLR(home)
	rec.confirmed = count + 1
	rec.noteHLRHasIMEISV()
	return nil
}

// hlrOf returns the address of a subscriber's HLR: its number while that is known to hold, or else what
// the IMSI gives (TS 29.002, 6.1.3.3).
func (r *Register) hlrOf(rec *Record) sccp.Address {
	if number := rec.HLR().Number; number != "" && r.Confirmed(rec) {
		return r.Peer(number, topology.HLR)
	}
	return r.HomeOf(rec.IMSI)
}

// Download invokes an operation in answer to which the HLR sends a subscriber's data. If that fails part
// of the way, the record keeps the data that it had.
func Download[A, R any](r *Register, rec *Record, context gsmmap.ContextID, op gsmmap.Op[A, R], arg *A) (*R, error) {
	d := r.MAP.Open(r.hlrOf(rec), context)
	defer d.Close()
	in := r.spareInsertions.Take()
	*in = insertion{r: r, rec: rec, complete: true}
	dialogue.HandleIn(d, gsmmap.InsertSubscriberData, in.insert)
	dialogue.HandleIn(d, gsmmap.ActivateTraceMode, in.activateTraceMode)
	if r.Domain == ran.Circuit {
		dialogue.HandleIn(d, gsmmap.ForwardCheckSSIndication, in.forwardCheckSS)
	}
	res, err := dialogue.Invoke(d, op, arg)
	if err == nil {
		in.store()
	}
	if d.Ended() { // and the handlers of its last message have run
		r.spareInsertions.Give(in)
	}
	return res, err
}

// Capabilities is what a register tells an HLR of itself, in the words of either domain.
type Capabilities struct {
	SoLSA        bool
	SuperCharger *gsmmap.SuperChargerInfo
	Access       *gsmmap.SupportedRATTypes
}

// Capabilities returns them for an update of one subscriber's location.
func (r *Register) Capabilities(rec *Record) Capabilities {
	c := Capabilities{SoLSA: !r.Options().Unsupported.SoLSA}
	if r.Options().SuperCharger {
		c.SuperCharger = &gsmmap.SuperChargerInfo{SendSubscriberData: true}
		if rec.Data != nil && rec.Data.age != "" {
			c.SuperCharger = &gsmmap.SuperChargerInfo{SubscriberDataStored: gsmmap.AgeIndicator(rec.Data.age)}
		}
	}
	if rec.Switch != nil {
		c.Access = new(gsmmap.SupportedRATTypes(rec.Switch.access))
	}
	return c
}

// recordForHLR returns the record that an HLR's request is about. It waits for an update that is under way, whose
// result the request may have overtaken.
func (r *Register) recordForHLR(imsi gsmmap.IMSI) (*Record, error) {
	r.awaitUpdate(topology.IMSI(imsi))
	switch rec := r.records.Get(topology.IMSI(imsi)); {
	case imsi == "":
		return nil, gsmmap.ErrDataMissing
	case rec == nil || rec.Data == nil:
		return nil, gsmmap.ErrUnidentifiedSubscriber
	default:
		return rec, nil
	}
}
