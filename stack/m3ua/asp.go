package m3ua

import (
	"fmt"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

// ASP is the end that asks: an application server process, or the IPSP that opens a single
// exchange. It has one association at a time, and brings each to the active state unaided.
type ASP struct {
	layer
	session  *session // nil between connections
	stopping bool
}

// NewASP returns an ASP that has no connection yet.
func NewASP(cfg Config) *ASP { return &ASP{layer: newLayer(cfg)} }

// Attach starts on a new connection with ASP Up, in place of the one before. But while that one is
// active it stays, and the new one is closed: only a peer that is gone loses its place.
func (p *ASP) Attach(conn Conn, peer string) *Association {
	a := &Association{layer: &p.layer, conn: conn, name: peer}
	if p.Up() {
		a.closed, a.conn = true, nil
		conn.Close("the ASP is active at " + p.session.name)
		p.session.challenge()
		return a
	}
	if p.session != nil {
		p.session.Close("a new connection takes its place")
	}
	s := &session{Association: a, asp: p}
	a.side, p.session = s, s
	s.own = newRequester(a, func() { p.setUp(p.Up()) })
	if p.stopping {
		s.own.stop()
	} else {
		s.own.advance()
	}
	return a
}

// Up reports whether the ASP is active.
func (p *ASP) Up() bool { return p.session != nil && p.session.State() == Active }

// Available reports whether the ASP is active and the peer has not said that pc is unavailable.
func (p *ASP) Available(pc mtp.PointCode) bool { return p.Up() && p.session.destinations.available(pc) }

// Send sends m, or says at once why it cannot.
func (p *ASP) Send(m mtp.Message) error {
	switch s := p.session; {
	case !p.Up():
		return p.fail(m, ErrInactive)
	case !s.destinations.available(m.DPC):
		return p.fail(m, errUnavailable)
	default:
		return s.sendData(m, Envelope{Context: s.own.contextOf(m.OPC)})
	}
}

// Announce tells the peer of congestion at this end. Any other news is a gateway's to give.
func (p *ASP) Announce(in Indication) {
	if in.Kind == SCON && p.Up() {
		p.session.announce(in.Kind, p.session.own.contexts(isActive), Affected{in.Destination}, in.Level)
	}
}

// Audit asks a gateway whether it can reach some point codes (4.5.3). They count as available until it says no.
func (p *ASP) Audit(codes []mtp.PointCode) {
	if !p.Up() || p.cfg.Exchange != NoExchange || len(codes) == 0 {
		return
	}
	s := p.session
	s.unanswered = make(Affected, len(codes))
	for i, pc := range codes {
		s.unanswered[i].PC = pc
	}
	p.cfg.Scope.StartLong(&s.answers, p.cfg.Timers.Probe, s.endAudit)
	s.ask(s.unanswered)
}

// Auditing reports whether answers to Audit are still expected. A gateway need not give any.
func (p *ASP) Auditing() bool { return p.session != nil && p.session.answers.Running() }

// Stop goes through ASP Inactive, deregistration and ASP Down, and then closes the association.
func (p *ASP) Stop() {
	p.stopping = true
	if p.session != nil {
		p.session.own.stop()
	}
}

// session is an ASP's state on one association.
type session struct {
	*Association
	asp          *ASP
	own          *requester
	destinations destinations
	audit, probe sim.Timer
	unanswered   Affected // of the last Audit
	answers      sim.Timer
}

func (s *session) state() State              { return s.own.state() }
func (s *session) tell(in Indication)        { s.asp.Announce(in) }
func (s *session) heard()                    { s.probe.Stop() }
func (s *session) reply(m mtp.Message) error { return s.asp.Send(m) }

// challenge closes the association unless the peer shows a sign of life.
func (s *session) challenge() {
	if cfg := &s.asp.cfg; !s.probe.Running() {
		s.sendBeat()
		cfg.Scope.StartLong(&s.probe, cfg.Timers.Probe, func() { s.Close("it does not answer, and another peer is calling") })
	}
}

func (s *session) lost() {
	s.own.timer.Stop()
	s.audit.Stop()
	s.answers.Stop()
	s.probe.Stop()
	s.asp.session = nil
	s.asp.setUp(false)
}

func (s *session) data(m mtp.Message, env Envelope) {
	switch {
	case !s.own.receiving():
		s.unexpected(listOf(env.Context))
	case !s.own.knows(env.Context):
		s.refuse(InvalidRoutingContext, fmt.Sprintf("%d is not this ASP's", env.Context.Value), listOf(env.Context))
	default:
		if env.Context.Set && len(s.asp.cfg.MoreContexts) > 0 {
			s.asp.learnContext(m.DPC, env.Context.Value)
		}
		s.asp.deliver(m, s.Association)
	}
}

func (s *session) manage(m Message) {
	contexts, _ := Find[RoutingContexts](m.Params)
	switch {
	case s.own.manage(m):
	case s.asp.cfg.Exchange != NoExchange && s.own.answer(m):
	case m.Kind.Class() == ClassNetwork && m.Kind != DAUD && s.own.up:
		s.networkNews(m)
	default:
		s.unexpected(contexts)
	}
}

// networkNews takes in DUNA, DAVA, DRST, SCON and DUPU (4.5.2).
func (s *session) networkNews(m Message) {
	for _, in := range s.indications(m) {
		// Audits bring the same answer again and again.
		if was := s.destinations.available(in.Destination.PC); in.Kind != DAVA && in.Kind != DUNA || was != (in.Kind == DAVA) {
			s.notef(event.LinkState, "%s says that %v", s.name, in)
		}
		if in.Kind == DUNA || in.Kind == DAVA || in.Kind == DRST {
			s.destinations.set(in.Destination, in.Kind != DUNA)
			s.unanswered = slices.DeleteFunc(s.unanswered, in.Destination.covers)
		}
		s.asp.indicate(in)
	}
	if s.answers.Running() && len(s.unanswered) == 0 {
		s.endAudit()
	}
	s.startAudit()
}

func (s *session) endAudit() {
	s.answers.Stop()
	s.asp.rearranged()
}

// codesPerAudit keeps a DAUD within what gateways take at once.
const codesPerAudit = 64

func (s *session) ask(about Affected) {
	for part := range slices.Chunk(about, codesPerAudit) {
		s.announce(DAUD, s.own.contexts(isActive), part)
	}
}

// startAudit asks now and then about unavailable destinations, in case a DAVA never comes (4.5.3).
func (s *session) startAudit() {
	if s.closed || s.audit.Running() || len(s.destinations) == 0 {
		return
	}
	s.asp.cfg.Scope.StartLong(&s.audit, s.asp.cfg.Timers.Audit, func() {
		if s.own.up {
			s.ask(s.destinations.unavailable())
		}
		s.startAudit()
	})
}

// announce sends an SSNM message.
func (a *Association) announce(kind Kind, contexts RoutingContexts, params ...Parameter) {
	a.send(kind, append(withContexts(present(nil, a.layer.cfg.Appearance), contexts), params...)...)
}
