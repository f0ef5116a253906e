package fabric

import (
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

// delivery is a message on its way to a point.
type delivery struct {
	to      *Point
	message mtp.Message
	deliver func()
}

// deliveries spares a closure for each message.
type deliveries struct{ spare sim.Spares[delivery] }

// wrap returns a function that hands m to a point. It may be called once.
func (s *deliveries) wrap(to *Point, m mtp.Message) func() {
	p := s.spare.Take()
	if p.deliver == nil {
		p.deliver = func() {
			to, m := p.to, p.message
			p.message.Data = nil
			s.spare.Give(p)
			to.receive(m)
		}
	}
	p.to, p.message = to, m
	return p.deliver
}
