package hlr

import (
	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/topology"
)

// Reload implements element.HLR.
func (h *hlr) Reload(departed map[topology.IMSI]auth.SQN) (signalling []func()) {
	h.departed = departed
	h.subscriptions.Reload(func() {
		h.records.Rekey(func(r *record) (topology.Subscriber, bool) {
			was := h.subscriptions.Entry(r.who)
			who, listed := h.subscriptions.ByIMSI(r.who.IMSI())
			stays := listed && who.Range.HLR == h.Node
			switch {
			case !stays:
				departed[r.who.IMSI()] = r.sqn
				signalling = append(signalling, h.tellLater(r, was.Profile, withdrawn(was.Profile)))
			case h.subscriptions.Entry(who) == was:
				r.who = who
			default:
				h.changeData(r, func() { r.who = who })
				if now := h.profile(r); now.SQN != was.SQN {
					r.sqn = max(r.sqn, now.SQN) // an export from another HLR may lag behind
				}
				h.records.Save(r)
				signalling = append(signalling, h.tellLater(r, was.Profile, h.profile(r)))
			}
			return who, stays
		})
	})
	return signalling
}

func withdrawn(p *topology.Profile) *topology.Profile {
	gone, subscription := *p, *p.Subscription
	subscription.Provisioned, gone.Subscription = false, &subscription
	return &gone
}

// tellLater returns a procedure that passes a change on, as Change does.
func (h *hlr) tellLater(r *record, was, now *topology.Profile) func() {
	switches := r.switchesToStop(was, now)
	return func() {
		for _, domain := range ran.Domains {
			if err := h.propagate(r, domain, !now.Provisioned || needsCancellation(was, now, domain)); err != nil {
				h.Notef("a serving node has not taken the change to %s: %v", r.who.Name(), err)
			}
		}
		h.sendISTCommand(r, switches)
		if !now.Provisioned {
			r.forgetAllButAge()
			h.records.Save(r)
		}
	}
}
