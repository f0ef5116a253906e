package visited

import (
	"errors"
	"fmt"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// AskRegister runs fn in the switch's register. For an MSC that is a request on the B interface, which shows as
// a leg each way. about names the subscriber, and is called only if somebody listens.
func (s *Switch) AskRegister(request string, about func() string, fn func(*Register) error) error {
	r := s.Register
	switch {
	case r == nil:
		return fmt.Errorf("%w: the VLR of %s is not simulated here, and the B interface is not on the wire", dialogue.ErrUnreachable, s.Node.Name)
	case r.Base == s.Base:
		return fn(r)
	}
	leg(s.Base, r.Base, request, about, nil)
	err := r.Run(func() error { return fn(r) })
	if !r.Down && r.Events.On() {
		leg(r.Base, s.Base, request+"Ack", about, err)
	}
	return err
}

// showVLRRequest shows a request of the VLR's to the MSC.
func (s *Switch) showVLRRequest(request string, about func() string) {
	if s.Register.Base != s.Base {
		leg(s.Register.Base, s.Base, request, about, nil)
	}
}

func leg(from, to *element.Base, name string, about func() string, err error) {
	if !from.Events.On() {
		return
	}
	e := &event.Event{Kind: event.Leg, From: from.Node.Name, To: to.Node.Name, Name: name, Subscriber: about()}
	if failure, ok := errors.AsType[*gsmmap.Error](err); ok {
		e.Text = failure.Code.String()
	} else if err != nil {
		e.Text = "systemFailure"
	}
	if to.Down {
		e.Lost = to.Node.Name + " is down"
	}
	from.Events.Emit(e)
}

// NameOf returns the about argument of AskRegister for an IMSI.
func (s *Switch) NameOf(imsi topology.IMSI) func() string {
	return func() string { return s.Plan.NameOf(imsi) }
}
