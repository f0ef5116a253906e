package visited

import (
	"errors"
	"fmt"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Switch is the side of an MSC or an SGSN that faces the phones.
type Switch struct {
	*element.Base
	// Register is the SGSN's own, or that of the MSC's VLR. It is nil if that VLR is not simulated here.
	Register *Register

	pager     ran.Pager
	anchor    Anchor                      // nil in an SGSN
	access    topology.Access             // the kinds that its cells have
	transfers map[topology.IMSI]*transfer // of short messages to phones

}

// NewSwitch returns the switch of a node.
func NewSwitch(base *element.Base, register *Register, pager ran.Pager, anchor Anchor) *Switch {
	s := &Switch{Base: base, Register: register, pager: pager, anchor: anchor}
	if register != nil {
		register.switches = append(register.switches, s)
	}
	for _, cell := range base.Plan.Cells() {
		if cell.MSC == base.Node || cell.SGSN == base.Node {
			s.access |= cell.Access
		}
	}
	s.serveMessages()
	s.MAP.Accept(gsmmap.LocationSvcEnquiryContext)
	dialogue.Handle(s.MAP, gsmmap.ProvideSubscriberLocation, s.provideSubscriberLocation)
	return s
}

// Ask runs fn in the switch's register. For an MSC that is a request on the B interface, which shows as
// a leg each way. about names the subscriber, and is called only if somebody listens.
func (s *Switch) Ask(request string, about func() string, fn func(*Register) error) error {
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

// tell shows a request of the VLR's to the MSC.
func (s *Switch) tell(request string, about func() string) {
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

// About returns the about argument of Ask for an IMSI.
func (s *Switch) About(imsi topology.IMSI) func() string {
	return func() string { return s.Plan.NameOf(imsi) }
}

// Admit checks a phone that asks for a service, and returns its record (TS 23.018, 7.1.2.2). The phone
// has heard of any refusal.
func (s *Switch) Admit(ch ran.Connection, id ran.Identity, purpose gsmmap.AccessType) (*Record, error) {
	return s.admitAs(classOf(purpose), ch, id, purpose)
}

func (s *Switch) admitAs(class topology.Class, ch ran.Connection, id ran.Identity, purpose gsmmap.AccessType) (rec *Record, err error) {
	if err = s.control(ch, class, false); err == nil {
		rec, err = s.requestAccess(ch, id, purpose)
	}
	if err != nil {
		return nil, refuse(ran.DomainOf(s.Node), err, ch.RejectService)
	}
	return rec, nil
}

// requestAccess returns the record of a phone that the register accepts.
func (s *Switch) requestAccess(ch ran.Connection, id ran.Identity, purpose gsmmap.AccessType) (rec *Record, err error) {
	if err := s.Ask("processAccessRequest", ch.Subscriber, func(r *Register) error {
		if rec = r.lookUp(id); rec == nil || rec.Data == nil {
			return gsmmap.ErrUnidentifiedSubscriber
		}
		return r.admit(contact{s, ch, rec, id.Key, purpose})
	}); err != nil {
		return nil, err
	}
	return rec, nil
}

func (r *Register) lookUp(id ran.Identity) *Record {
	if id.TMSI != 0 {
		return r.RecordByTMSI(id.TMSI)
	}
	return r.records.Get(id.IMSI)
}

// admit is the register's part in a contact that is not an update.
func (r *Register) admit(c contact) error {
	if err := r.authenticate(c, false); err != nil {
		return err
	}
	rec := c.rec
	tellHLR := !r.Confirmed(rec) || rec.Switch != c.through
	// A phone in a call stays registered where it was, wherever it has been handed.
	if rec.Switch = c.through; rec.Cell == nil || !c.ch.InCall() {
		rec.Cell = c.ch.Cell()
	}
	if tellHLR {
		if err := r.confirm(rec); err != nil {
			return err
		}
	}
	if err := r.checkService(rec); err != nil {
		return err
	}
	r.heardFrom(rec, tellHLR)
	return nil
}

// confirm registers a subscriber with its HLR again. It counts as an update, so that a change of data that
// overtakes its end waits, and is not overwritten.
func (r *Register) confirm(rec *Record) error {
	if rec.updating == nil {
		u := &update{r: r, contact: contact{rec: rec}}
		u.turn.Take(r.Scope)
		defer u.end()
		rec.updating = u
	}
	return r.updateHLR(rec, Registration{})
}

// Absent returns the error for a subscriber that cannot be reached.
func Absent(reason gsmmap.AbsentSubscriberReason) error {
	return gsmmap.ErrAbsentSubscriber.With(&gsmmap.AbsentSubscriberParam{AbsentSubscriberReason: &reason})
}

// Reachable returns the record of a subscriber that is worth paging. If an update is under way it waits
// for that. The error is unidentifiedSubscriber, with no record, or one from Absent.
func (r *Register) Reachable(imsi topology.IMSI) (*Record, error) {
	r.awaitUpdate(imsi)
	rec := r.records.Get(imsi)
	switch {
	case rec == nil || rec.Data == nil:
		return nil, gsmmap.ErrUnidentifiedSubscriber
	case rec.Cell == nil:
		return rec, nil // restored from the HLR; only a search will tell
	case rec.Data.checkArea(rec.Cell) != nil:
		return rec, Absent(gsmmap.AbsentSubscriberReasonRestrictedArea)
	case !rec.Attached:
		return rec, Absent(gsmmap.AbsentSubscriberReasonIMSIDetach)
	}
	return rec, nil
}

// Page calls a subscriber's phone in its area, or if that is not known in its paging area or all cells,
// and checks the phone that answers. In a call the channel leads to it wherever it has been handed.
// If none does, the error is from Absent. Call it in the register, through Ask.
func (s *Switch) Page(rec *Record, purpose gsmmap.AccessType) (ran.Connection, error) {
	r := s.Register
	areas := []*topology.Cell{rec.Cell}
	switch {
	case rec.Calls > 0: // it has a channel
	case rec.Cell == nil:
		areas = rec.PagingArea()
		s.tell("searchForMS", s.About(rec.IMSI))
	default:
		s.tell("page", s.About(rec.IMSI))
	}
	limit := s.Settings.Timers.Get(topology.TimerPaging, r.Settings.Timers.Get(topology.TimerPaging, 5*time.Second))
	ch, id := s.pager.Page(ran.Paging{From: s.Node, IMSI: rec.IMSI, Areas: areas, Limit: limit})
	if ch == nil {
		return nil, Absent(gsmmap.AbsentSubscriberReasonNoPageResponse)
	}
	if err := r.admit(contact{s, ch, rec, id.Key, purpose}); err != nil {
		return nil, err
	}
	// A restored record has no TMSI, and the phone's old one would lead nowhere (TS 23.007, 4.2.1).
	if r.Domain == ran.Circuit && rec.tmsi == 0 && rec.updating == nil {
		r.allocateTMSI(rec)
		if err := ch.ReallocateTMSI(rec.tmsi); err != nil {
			return nil, err
		}
	}
	return ch, nil
}
