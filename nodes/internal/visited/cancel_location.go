package visited

import (
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// cancelLocation deletes a record at the HLR's word (TS 29.002, 19.1.2). It succeeds for one that is not there.
func (r *Register) cancelLocation(_ *dialogue.Dialogue, arg *gsmmap.CancelLocationArg) (*gsmmap.CancelLocationRes, error) {
	imsi := arg.Identity.IMSI
	if arg.Identity.IMSIWithLMSI != nil {
		imsi = arg.Identity.IMSIWithLMSI.IMSI
	}
	rec := r.records.Get(topology.IMSI(imsi))
	moved := arg.CancellationType == nil || *arg.CancellationType != gsmmap.CancellationTypeSubscriptionWithdraw
	switch {
	case rec == nil:
	case moved && rec.updating != nil:
		rec.updating.cancelled = true // the phone is here, so this is about an earlier visit
	case moved && r.Options().SuperCharger && rec.Data != nil && rec.Data.age != "":
		r.NoteDeparture(rec)
	default:
		r.remove(rec)
	}
	return &gsmmap.CancelLocationRes{}, nil
}

// NoteDeparture notes that a phone has gone to another register. Its record stays until the HLR cancels it, or
// under the Super-Charger until it is purged (TS 23.116, 5.2).
func (r *Register) NoteDeparture(rec *Record) {
	rec.unconfirm()
	rec.vectors, rec.key = packedVectors{}, 0
	if r.Options().SuperCharger {
		r.detach(rec)
		returnDeferred(rec)
	}
}
