package m3ua

import (
	"cmp"
	"fmt"

	"coresim/internal/kernel/event"
)

// manage handles the peer's answers and notifications, and reports whether m was one in its place.
func (r *requester) manage(m Message) bool {
	defer r.report(r.state())
	switch m.Kind {
	case NTFY:
		r.notified(m)
		return true
	case ASPUpAck, ASPDownAck, ASPActiveAck, ASPInactiveAck, RegResponse, DeregResponse:
	default:
		return false
	}
	owed := r.owed[m.Kind] > 0
	if owed {
		r.owed[m.Kind]--
	}
	if m.Kind == r.awaited {
		r.answered(m)
		return true
	}
	return owed || r.unasked(m)
}

func (r *requester) answered(m Message) {
	switch m.Kind {
	case ASPUpAck:
		r.up = true
		r.startHeartbeat()
	case ASPDownAck:
		r.up = false
		r.reset()
	case RegResponse:
		if !r.registered(m) {
			return
		}
	case DeregResponse:
		r.reset()
	case ASPActiveAck:
		// Each routing context may be acknowledged in a message of its own (4.3.4.3).
		r.each(m, func(c *claim) { c.active, c.standby = true, false })
		if r.any(isWanted) {
			return
		}
	case ASPInactiveAck:
		r.each(m, func(c *claim) { c.active = false })
		if r.any(isActive) {
			return
		}
	}
	r.problem, r.advice = "", ""
	r.advance()
}

// registered takes in a REG RSP, and reports whether it completes a request (4.4.1).
func (r *requester) registered(m Message) bool {
	news := false
	for _, p := range m.Params {
		result, _ := p.(RegistrationResult)
		id, _ := Find[LocalKeyID](Params(result))
		if id == 0 || uint64(id) > uint64(len(r.claims)) || !r.claims[id-1].unregistered {
			continue
		}
		c := &r.claims[id-1]
		status, _ := Find[RegistrationStatus](Params(result))
		contexts, _ := Find[RoutingContexts](Params(result))
		if status != Registered && status != RegAlreadyRegistered {
			r.giveUp(fmt.Sprintf("it refuses to register point code %v: %v", c.pc, status),
				cmp.Or(registrationAdvice[status], "let the peer take this routing key, or give the link a routing_context in place of register"))
			return false
		}
		if len(contexts) > 0 {
			c.context, c.unregistered, news = Some(contexts[0]), false, true
		}
	}
	// Results may come one by one; the request is complete when a whole batch has them.
	done := 0
	for _, c := range r.claims {
		if !c.unregistered {
			done++
		}
	}
	return news && (done == len(r.claims) || done%keysPerRequest == 0)
}

// unasked handles an acknowledgement by which the peer changes our state of its own accord. The
// ASP then works its way back, after T(ack) so that two ends cannot spin (4.3.4.1 to 4.3.4.4).
func (r *requester) unasked(m Message) bool {
	switch state := r.state(); {
	case m.Kind == ASPDownAck:
		if state == Down {
			return true
		}
		r.up = false
		r.reset()
	case m.Kind == ASPUpAck:
		if state == Inactive {
			return true
		}
		r.unexpected(nil)
		r.up = true
		r.reset()
	case m.Kind == ASPInactiveAck && state != Down:
		if state == Inactive {
			return true
		}
		r.each(m, func(c *claim) { c.active = false })
	default:
		return m.Kind == ASPActiveAck && state == Active
	}
	if r.stopping {
		r.advance()
		return true
	}
	r.awaited = ERR
	r.layer.cfg.Scope.StartLong(&r.timer, r.layer.cfg.Timers.Ack, r.advance)
	return true
}

// notified handles NTFY (4.3.4.5). An ASP that was overridden stands by until it is needed.
func (r *requester) notified(m Message) {
	switch status, _ := Find[Status](m.Params); status {
	case StatusAlternateASP:
		r.each(m, func(c *claim) {
			if c.active && !r.stopping {
				c.active, c.standby = false, true
				r.notef(event.LinkState, "%s has given our traffic%s to another ASP", r.name, forContexts(listOf(c.context)))
			}
		})
	case StatusASPending, StatusASInactive, StatusTooFewASPs:
		r.each(m, func(c *claim) { c.standby = false })
		if !r.timer.Running() {
			r.advance()
		}
	}
}

// answer handles the requests of a peer IPSP, and reports whether m was one in its place. In a
// single exchange either end may ask, and the answer holds for both (4.3.4.1.2, 4.3.4.3.1).
func (r *requester) answer(m Message) bool {
	defer r.report(r.state())
	contexts, _ := Find[RoutingContexts](m.Params)
	switch {
	case m.Kind == ASPUp:
		r.send(ASPUpAck)
		if !r.up {
			r.answered(Message{Kind: ASPUpAck})
		} else {
			r.unasked(Message{Kind: ASPUpAck}) // an active peer has restarted (4.3.4.1)
		}
	case m.Kind == ASPDown:
		r.send(ASPDownAck)
		r.unasked(Message{Kind: ASPDownAck})
	case m.Kind == ASPActive && r.up:
		for _, context := range contexts {
			if !r.knows(Some(context)) {
				r.refuse(InvalidRoutingContext, fmt.Sprintf("%d is not this link's", context), RoutingContexts{context})
				return true
			}
		}
		r.send(ASPActiveAck, acknowledging(m)...)
		r.answered(Message{Kind: ASPActiveAck, Params: m.Params})
	case m.Kind == ASPInactive && r.up:
		r.send(ASPInactiveAck, acknowledging(m)...)
		r.each(m, func(c *claim) { c.active, c.standby = false, true })
	default:
		return false
	}
	return true
}

// acknowledging returns the parameters of ASP Active or ASP Inactive that its answer repeats.
func acknowledging(m Message) Params {
	mode, given := Find[TrafficMode](m.Params)
	contexts, _ := Find[RoutingContexts](m.Params)
	return withContexts(present(nil, Optional[TrafficMode]{mode, given && m.Kind == ASPActive}), contexts)
}
