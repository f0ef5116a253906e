package m3ua

import (
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

// maxLearned bounds the point codes remembered for one plain peer. Past it the oldest is forgotten.
const maxLearned = 256

// presence is what a gateway has worked out about who a peer is, and whether it is still there.
//
// A peer that restarts is back on a new connection long before the old one is known to be dead,
// and nothing in its messages need say that it is the same peer. So a newcomer casts doubt on the
// peers beside it. Traffic for a doubted peer is held while a BEAT asks after it, and goes to the
// newcomer if no sign of life comes.
type presence struct {
	origins []mtp.PointCode // that it was the last to send from, oldest first
	trust   trust
	echoed  bool // since it was last heard, another peer has sent from one of its point codes
	probe   sim.Timer
	held    queue
}

type trust uint8

const (
	trusted trust = iota
	doubted       // not heard since another peer became active
	probed        // was sent a BEAT
	silent        // did not answer; gets traffic only if nobody else can
)

func (p *peer) heard() {
	if p.trust != trusted {
		p.release(trusted)
	}
}

func (p *peer) doubt() {
	if p.trust == trusted {
		p.trust = doubted
	}
}

// mustProve reports whether the traffic of s for p has to wait, and asks after p if need be.
func (p *peer) mustProve(s *server) bool {
	if p.trust == doubted && (p.echoed || s.newcomer(p) != nil) {
		cfg := &p.gateway.cfg
		p.trust = probed
		p.sendBeat()
		cfg.Scope.StartLong(&p.probe, cfg.Timers.Probe, func() {
			p.notef(event.LinkState, "%s does not answer, so its traffic goes to a newer peer", p.name)
			p.forget()
			p.release(silent)
		})
	}
	return p.trust == probed
}

// release ends a probe, and routes the held traffic afresh.
func (p *peer) release(verdict trust) {
	p.trust, p.echoed = verdict, false
	p.probe.Stop()
	p.gateway.resend(&p.held)
}

// newcomer returns the newest active peer that came after old and is not known to be another node.
func (s *server) newcomer(old *peer) *peer {
	for i := len(s.active) - 1; i >= 0 && s.active[i] != old; i-- {
		if p := s.active[i]; p.trust != silent && (len(p.origins) == 0 || s.requiredMode() != 0) {
			return p
		}
	}
	return nil
}

func (p *peer) learn(pc mtp.PointCode) {
	g := p.gateway
	if before := g.learned[pc]; before != nil {
		i := slices.Index(before.origins, pc)
		before.origins = slices.Delete(before.origins, i, i+1)
		before.echoed = before.trust != trusted
		if before.trust == probed {
			// The answer to the probe no longer matters for pc, and its traffic must stay in order.
			defer g.resend(&before.held)
		}
	}
	if len(p.origins) == maxLearned {
		delete(g.learned, p.origins[0])
		p.origins = slices.Delete(p.origins, 0, 1)
	}
	g.learned[pc], p.origins = p, append(p.origins, pc)
}

func (p *peer) forget() {
	for _, pc := range p.origins {
		delete(p.gateway.learned, pc)
	}
	p.origins = nil
}
