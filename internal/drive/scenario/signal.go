package scenario

import (
	"cmp"
	"slices"

	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/isup"
)

// signal is the kind of observation that a message of ISUP is. An entry takes it for a leg that has fields, so
// "* -> *" passes over it.
const signal trace.ComponentKind = "signal"

// callSignals are those that an entry means which names two ends and no message.
var callSignals = []isup.Type{isup.IAM, isup.ACM, isup.ANM, isup.REL}

// setSignal takes the name or the acronym of a message of ISUP, if it is one.
func (e *entry) setSignal(name string) {
	if e.signal = isup.TypeByName(name); e.signal != 0 {
		e.leg, e.ringing = cmp.Or(e.leg, e.signal.String()), tree.SameKeyword(name, isup.ACM.Name())
	}
}

// namesSignal is names for a message of ISUP.
func (e *entry) namesSignal(r *trace.Record) bool {
	t, hasEnds := r.Signal, e.from != anything && e.to != anything
	switch {
	case e.kind != trace.Invoke || e.version != 0:
		return false
	case e.ringing && e.fields == nil:
		return saysRinging(r)
	case e.signal == 0:
		return e.operations == nil && e.leg == "" && e.fields == nil && hasEnds && slices.Contains(callSignals, t)
	}
	// A phone has a connect and a releaseComplete too, and those are meant unless something says otherwise.
	return e.signal == t && (slices.Contains(callSignals, t) || e.leg == t.String() || hasEnds || e.fields != nil)
}

// saysRinging is false of an early ACM, and true of the CPG that then tells of the ringing.
func saysRinging(r *trace.Record) bool {
	const subscriberFree, alerting = 1, 1
	has := func(path string, want int64) bool {
		field, err := r.SignalFields.Find(path)
		if err != nil {
			return false
		}
		got, _ := field.AsInt()
		return got == want
	}
	return r.Signal == isup.ACM && has("backwardCallIndicators.calledStatus", subscriberFree) ||
		r.Signal == isup.CPG && has("eventInformation.event", alerting)
}
