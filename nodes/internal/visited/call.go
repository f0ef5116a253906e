package visited

import (
	"slices"

	"coresim/internal/ran"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// callOf returns the call of a subscriber's that this switch is the anchor of, or nil.
func (s *Switch) callOf(imsi topology.IMSI) *ran.Call {
	if who, ok := s.Directory.ByIMSI(imsi); ok {
		if call := s.Air.Peek(who).Call(); call != nil && call.Anchor() == s.Node {
			return call
		}
	}
	return nil
}

// Emergency is an emergency call, as location services hear of it.
type Emergency struct {
	Call   *ran.Call
	IMSI   topology.IMSI
	Record *Record // nil if the VLR does not know the phone, or would not serve it
	// Released is false when the call has been set up, and true when it has ended.
	Released bool
}

// OnEmergency has fn run as a procedure of the switch when an emergency call is set up, and when it
// is released other than by the switch's failure.
func (s *Switch) OnEmergency(fn func(Emergency)) { s.onEmergency = append(s.onEmergency, fn) }

// Announce tells of an emergency call.
func (s *Switch) Announce(e Emergency) {
	for _, fn := range s.onEmergency {
		s.Scope.Go(func() { fn(e) })
	}
}

// AdmitEmergency is Admit for a call that goes on whatever the VLR says. The record is nil if the VLR
// has not accepted the phone.
func (s *Switch) AdmitEmergency(ch *ran.Channel, id ran.Identity) *Record {
	_ = s.control(ch, topology.ClassCalls, true) // it waits its turn, and is never turned away
	rec, _ := s.requestAccess(ch, id, gsmmap.AccessTypeEmergencyCall)
	return rec
}

// CheckCaller returns an error unless a subscriber may call a number (TS 23.018, 7.1.2.1).
func (r *Register) CheckCaller(rec *Record, number topology.E164) error {
	switch {
	case !r.Holds(rec):
		return r.checkService(rec)
	case !slices.Contains(rec.Data.Teleservices, gsmmap.TeleserviceCodeTelephony):
		return gsmmap.ErrTeleserviceNotProvisioned
	}
	return rec.Data.checkOutgoing(gsmmap.TeleserviceCodeTelephony, number, r.countries(rec))
}
