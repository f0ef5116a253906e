package hlr

import (
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// cancelLocation has a serving node delete its record (TS 29.002, 19.1.2), unless the subscriber has come back to it.
func (h *hlr) cancelLocation(r *record, at servingNode, id gsmmap.Identity, why gsmmap.CancellationType) error {
	return h.retry(func() error {
		if now := &r.at[at.domain]; now.serves() && now.server().number == at.number {
			return nil
		}
		// An SGSN detaches the phone at a withdrawal. One that has lost only its record is to come back.
		reattach := at.domain == ran.Packet && why == gsmmap.CancellationTypeSubscriptionWithdraw && checkArrival(r, h.profile(r).Subscription, at) == nil
		_, err := dialogue.Call(h.MAP, h.addressOf(at), gsmmap.LocationCancellationContext, gsmmap.CancelLocation,
			&gsmmap.CancelLocationArg{Identity: id, CancellationType: &why, ReattachRequired: reattach})
		return err
	})
}

// startCancelLocation is cancelLocation as a procedure of its own.
func (h *hlr) startCancelLocation(r *record, at servingNode, why gsmmap.CancellationType) {
	id := r.identityAt(at.domain) // before the next node gives another
	h.Scope.Go(func() { _ = h.cancelLocation(r, at, id, why) })
}
