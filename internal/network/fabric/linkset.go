package fabric

import (
	"slices"

	"coresim/internal/kernel/event"
	"coresim/stack/m3ua"
)

// standing is how good a way a link is to a point behind it.
type standing uint8

const (
	unusable   standing = iota
	doubtful            // it waits for its peer or a path to come back, or for the answer to its audit
	restricted          // its peer would rather not carry this traffic (DRST)
	sound
)

func (l *link) standing(p *Point) standing {
	switch pc := p.Node.PC; {
	case p.peer != nil && l == p.links[0] && !l.Asks() && p.peer.State() == m3ua.Active:
		return sound
	case !l.Available(pc):
		return unusable
	case !l.Up() || !l.Answering() || l.Auditing():
		return doubtful
	case l.restricted[pc]:
		return restricted
	}
	return sound
}

// way returns the link for a message to the point, or nil if none leads there now. The links of the best standing
// share the load by SLS, and an SLS keeps to its link while that lasts, so its messages stay in order. Answers to
// a point that the file does not name go back as the question came, if they can.
func (p *Point) way(sls uint8) (best *link) {
	n, first, top := len(p.links), 0, unusable
	if p.peer == nil {
		first = int(sls) + int(sls)/n // not sls alone, by which a shared route has chosen this point
	}
	for i := 0; i < n && top < sound; i++ {
		l := p.links[(first+i)%n]
		if s := l.standing(p); s > top {
			best, top = l, s
		}
	}
	return best
}

// reach is whether a point behind links can be reached.
type reach uint8

const (
	notKnown reach = iota
	reachable
	unreachable
)

// review tells the log, and the peers of the other links, if a point behind links has come or gone.
func (p *Point) review() {
	f, was := p.fabric, p.reach
	switch {
	case f.Links.closing:
	case slices.ContainsFunc(p.links, func(l *link) bool { return l.standing(p) > doubtful }):
		p.reach = reachable
	case slices.ContainsFunc(p.links, func(l *link) bool { return l.Auditing() }):
	case was == reachable || slices.ContainsFunc(p.links, func(l *link) bool { return l.Up() }):
		p.reach = unreachable
	}
	switch {
	case p.reach == was:
		return
	case p.guessed:
	case p.reach == unreachable:
		f.Events.Notef(p.links[0].Name(), event.NoRoute, "%s", p.explainAbsence())
	case was == unreachable:
		f.Events.Notef(p.links[0].Name(), event.LinkState, "%s is available", p.describe())
	}
	f.Links.announceReach(p, p.reach == reachable)
	for _, local := range f.simulated {
		if local.onLoss != nil && was == reachable {
			local.onLoss(p.Node.PC)
		}
	}
}
