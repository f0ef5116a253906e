package m3ua

import (
	"cmp"
	"fmt"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

const (
	// maxAttempts is how often a request is sent before the connection is given up.
	maxAttempts = 5
	// keysPerRequest keeps a REG REQ within what gateways take at once.
	keysPerRequest = 16
)

// requester takes our own ASP from down to active and back, one request at a time (4.3.4).
type requester struct {
	*Association
	changed func()

	up       bool
	claims   []claim
	stopping bool

	awaited  Kind // the answer to the open request; ERR, the zero, when there is none
	attempts int
	timer    sim.Timer
	// owed counts the answers still to come, by kind. A request that was sent twice is answered
	// twice, and the second answer must not be taken for the peer's own decision.
	owed map[Kind]int
}

// claim is traffic that the ASP asks for: that of one routing context, or all if it has none.
type claim struct {
	pc           mtp.PointCode
	context      Optional[RoutingContext]
	unregistered bool
	active       bool
	standby      bool // another ASP has taken the traffic
}

func isActive(c claim) bool       { return c.active }
func isUnregistered(c claim) bool { return c.unregistered }
func isRegistered(c claim) bool   { return !c.unregistered }
func isWanted(c claim) bool       { return !c.active && !c.standby }

func newRequester(a *Association, changed func()) *requester {
	r := &requester{Association: a, changed: changed, owed: map[Kind]int{}}
	r.reset()
	return r
}

// reset forgets what the peer forgets when an ASP goes down.
func (r *requester) reset() {
	cfg := &r.layer.cfg
	if !cfg.Register {
		r.claims = []claim{{context: cfg.Context}}
		if cfg.Exchange != DoubleExchange {
			for _, context := range cfg.MoreContexts {
				r.claims = append(r.claims, claim{context: Some(context)})
			}
		}
		return
	}
	r.claims = make([]claim, len(cfg.PointCodes))
	for i, pc := range cfg.PointCodes {
		r.claims[i] = claim{pc: pc, unregistered: true}
	}
}

func (r *requester) any(is func(claim) bool) bool { return slices.ContainsFunc(r.claims, is) }

func (r *requester) state() State {
	switch {
	case !r.up:
		return Down
	case r.any(isActive):
		return Active
	}
	return Inactive
}

// receiving reports whether DATA is in order. On its own stream it can overtake ASP Active Ack,
// or be overtaken by ASP Inactive Ack.
func (r *requester) receiving() bool {
	return r.any(isActive) || r.awaited == ASPActiveAck || r.stopping
}

func (r *requester) knows(context Optional[RoutingContext]) bool {
	for i := range r.claims {
		if own := r.claims[i].context; !context.Set || !own.Set || own == context {
			return true
		}
	}
	return false
}

// contextOf returns the routing context for DATA from opc.
func (r *requester) contextOf(opc mtp.PointCode) (context Optional[RoutingContext]) {
	own := r.layer.contextOf(opc)
	for i := range r.claims {
		if c := &r.claims[i]; c.active && (c.pc == opc || own.Set && c.context == own) {
			return c.context
		} else if c.active && !context.Set {
			context = c.context
		}
	}
	return context
}

func (r *requester) contexts(is func(claim) bool) (list RoutingContexts) {
	for _, c := range r.claims {
		if is(c) && c.context.Set && !slices.Contains(list, c.context.Value) {
			list = append(list, c.context.Value)
		}
	}
	return list
}

// each calls fn for the claims that m is about: all, unless it names routing contexts.
func (r *requester) each(m Message, fn func(*claim)) {
	list, _ := Find[RoutingContexts](m.Params)
	for i := range r.claims {
		c := &r.claims[i]
		if !c.unregistered && (list == nil || !c.context.Set || slices.Contains(list, c.context.Value)) {
			fn(c)
		}
	}
}

func (r *requester) stop() {
	if !r.stopping {
		r.stopping = true
		r.advance()
	}
}

// advance sends the next request on the way to active or, when stopping, to down.
func (r *requester) advance() {
	r.attempts = 0
	r.request()
}

func (r *requester) request() {
	r.timer.Stop()
	r.awaited = ERR
	cfg := &r.layer.cfg
	switch {
	case r.closed:
	case r.stopping && r.any(isActive):
		r.ask(ASPInactive, ASPInactiveAck, withContexts(nil, r.contexts(isActive)))
	case r.stopping && r.up && cfg.Register && r.any(isRegistered):
		r.ask(DeregRequest, DeregResponse, withContexts(nil, r.contexts(isRegistered)))
	case r.stopping && r.up:
		r.ask(ASPDown, ASPDownAck, nil)
	case r.stopping:
		r.Close("this end has stopped")
	case !r.up:
		r.ask(ASPUp, ASPUpAck, present(nil, cfg.ASPID))
	case r.any(isUnregistered):
		r.ask(RegRequest, RegResponse, r.routingKeys())
	case r.any(isWanted):
		r.ask(ASPActive, ASPActiveAck, withContexts(r.mode(nil), r.contexts(isWanted)))
	}
}

func (r *requester) ask(kind, answer Kind, params Params) {
	if r.attempts == maxAttempts {
		why := fmt.Sprintf("no %v after %d tries", answer, maxAttempts)
		if r.problem != "" {
			why += "; the peer's last error: " + r.problem
		}
		r.giveUp(why, cmp.Or(r.advice, adviseRoles))
		return
	}
	r.attempts++
	r.awaited = answer
	r.owed[answer]++
	if cfg := &r.layer.cfg; r.stopping && kind != ASPDown {
		cfg.Scope.StartLong(&r.timer, cfg.Timers.Ack/4, r.skipToDown)
	} else {
		cfg.Scope.StartLong(&r.timer, cfg.Timers.Ack, r.request)
	}
	r.send(kind, params...)
}

// skipToDown goes on without an answer to ASP Inactive or DEREG REQ. ASP Down implies both (4.3.4.2),
// and must get out before the process ends.
func (r *requester) skipToDown() {
	defer r.report(r.state())
	r.reset()
	r.advance()
}

func (r *requester) mode(params Params) Params {
	mode := r.layer.cfg.Mode
	return present(params, Optional[TrafficMode]{mode, mode != 0})
}

// routingKeys returns the next keys to register (3.6.1). A key's identifier is its place, from 1.
func (r *requester) routingKeys() (keys Params) {
	for i, c := range r.claims {
		if c.unregistered && len(keys) < keysPerRequest {
			key := append(r.mode(Params{LocalKeyID(i + 1)}), Destination{PC: c.pc})
			keys = append(keys, RoutingKey(present(key, r.layer.cfg.Appearance)))
		}
	}
	return keys
}

// report says what a message has changed.
func (r *requester) report(before State) {
	if now := r.state(); now != before && !r.closed {
		r.notef(event.LinkState, "our ASP at %s is %v%s", r.name, now, forContexts(r.contexts(isActive)))
		r.changed()
	}
}

func forContexts(list RoutingContexts) string {
	switch len(list) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf(" for routing context %d", list[0])
	}
	return fmt.Sprintf(" for routing contexts %d", []RoutingContext(list))
}
