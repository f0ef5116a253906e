package scenario

import (
	"cmp"
	"slices"

	"coresim/internal/inspect/trace"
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
		e.leg = cmp.Or(e.leg, e.signal.String())
	}
}

// namesSignal is names for a message of ISUP.
func (e *entry) namesSignal(t isup.Type) bool {
	hasEnds := e.from != anything && e.to != anything
	switch {
	case e.kind != trace.Invoke || e.version != 0:
		return false
	case e.signal == 0:
		return e.operations == nil && e.leg == "" && e.fields == nil && hasEnds && slices.Contains(callSignals, t)
	}
	// A phone has a connect and a releaseComplete too, and those are meant unless something says otherwise.
	return e.signal == t && (slices.Contains(callSignals, t) || e.leg == t.String() || hasEnds || e.fields != nil)
}
