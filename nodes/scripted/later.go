package scripted

import (
	"cmp"
	"errors"
	"time"

	"coresim/internal/element/invoke"
	"coresim/internal/input/notation"
	"coresim/internal/input/rule"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// maxPending bounds the invokes that wait for their time.
const maxPending = 1 << 16

var errTooMany = errors.New("too many invokes are waiting already")

// followUp starts the timers of what the rules have left for later.
func (x *exchange) followUp() {
	if x.Down {
		return // the handler is being unwound
	}
	for _, step := range x.later {
		if err := x.schedule(step); err != nil {
			x.Notef("%s cannot follow %s: %v", step.Operation.Name(), x.op.Name(), err)
		}
	}
}

func (x *exchange) schedule(step *rule.Invoke) error {
	s := x.scripted
	if s.pending >= maxPending {
		return errTooMany
	}
	arg, err := x.value(step.Operation.Argument(), step.Argument)
	if err != nil {
		return err
	}
	route := invoke.Route{To: x.peerNumber(), Context: invoke.ContextFor(step.Operation, arg)}
	if !step.To.IsEmpty() {
		route.To = notation.Plain(step.To.Fill(x.find))
	}
	if mapcontext.Has(route.Context.ID, mapcontext.References) && step.To.IsEmpty() {
		who := x.subscriber()
		route.Subscriber = cmp.Or(who.IMSI, who.Number)
	}
	s.pending++
	start := func() { s.Scope.Go(func() { s.send(route, step.Operation, arg) }) }
	// Two scripted nodes could keep each other busy for ever, so between them time always passes.
	if peer := s.Plan.NodeByTitle(topology.E164(x.peerNumber())); step.After == 0 && (peer == nil || peer.Type != topology.Scripted) {
		start()
	} else {
		s.Scope.StartLong(new(sim.Timer), max(step.After, leastPause), start)
	}
	return nil
}

// leastPause is the shortest time between an answer and an invoke that a timer starts.
const leastPause = time.Millisecond

func (s *scripted) send(route invoke.Route, op *gsmmap.Operation, arg gsmmap.Value) {
	s.pending--
	s.log.sent++
	d, err := route.Open(s.Base, s.names)
	if err == nil {
		defer d.Close()
		_, err = invoke.Do(s.Base, d, op, arg, 0)
	}
	if err != nil {
		s.Notef("%s to %s failed: %v", op.Name(), route.To, err)
	}
}
