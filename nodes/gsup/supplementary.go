package gsup

import (
	"encoding/binary"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/service/supplementary"
	"coresim/internal/stack/facility"
	"coresim/internal/stack/gsup"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
	"coresim/topology"
)

// phoneOperations are those with which a phone may begin a session.
var phoneOperations = []*gsmmap.Operation{
	gsmmap.ProcessUnstructuredSSRequest.Operation, gsmmap.RegisterSS.Operation, gsmmap.EraseSS.Operation, gsmmap.ActivateSS.Operation,
	gsmmap.DeactivateSS.Operation, gsmmap.InterrogateSS.Operation, gsmmap.RegisterPassword.Operation,
}

// sessionKey is the four octets of a session's id, and then the IMSI.
type sessionKey string

const idLength = 4

func keyOf(m *gsup.Message) sessionKey { return sessionKey(string(m.Get(gsup.TagSessionID)) + m.IMSI) }

// session ties a phone's transaction to a dialogue (TS 29.011, 4).
type session struct {
	*client
	key    sessionKey
	d      *dialogue.Dialogue
	parent *tcap.Component // the phone's invoke; nil if the network has begun

	lastInvoke tcap.InvokeID
	heard      bool // the client knows of the session
	waiting    bool // for the phone's reply
	reply      *tcap.Component
	refusal    *gsup.Message // the client's error
	ended      bool
	changed    sim.Condition
}

// beginSession passes a phone's request to the HLR, and meanwhile the HLR's questions to the phone (TS 29.002, 22.2 to 22.9).
// A failure goes back as a component too, since osmo-msc would leave the phone waiting after an error message.
func (r *request) beginSession() (gsup.Elements, error) {
	invoke := &tcap.Component{NoInvokeID: true}
	result, err := gsmmap.Value(nil), error(&dialogue.RejectError{Problem: tcap.BadlyStructuredComponent})
	if components, malformed := facility.Decode(r.Get(gsup.TagSSInfo)); malformed == nil {
		invoke = &components[0]
		result, err = r.performForPhone(invoke)
	}
	if err == dialogue.ErrSilence { //nolint:errorlint // performForPhone's own
		return nil, err
	}
	return gsup.Elements{}.With(gsup.TagSSInfo, facility.Answer(invoke, result, err)...), nil
}

func (r *request) performForPhone(invoke *tcap.Component) (gsmmap.Value, error) {
	op, arg, err := facility.Request(invoke, phoneOperations...)
	if err != nil {
		return nil, err
	}
	rec := r.own(r.imsi, ran.Circuit)
	if rec != nil {
		r.alertIfMissed(rec)
	}
	context, questions := gsmmap.NetworkFunctionalSSContext, []*gsmmap.Operation{gsmmap.GetPassword.Operation}
	switch arg := arg.(type) {
	case *gsmmap.SSForBSCode:
		if rec != nil && op == gsmmap.InterrogateSS.Operation && supplementary.KnownToVLR(arg.SSCode) {
			return r.proxies[ran.Circuit].Interrogate(rec.Data, arg)
		}
	case *gsmmap.USSDArg:
		context, questions = gsmmap.NetworkUnstructuredSSContext, element.NetworkUSSD[:]
		if arg.MSISDN = (gsmmap.Address{}); rec != nil { // it is not the phone's to say
			arg.MSISDN = gsmmap.International(rec.MSISDN)
		}
	}
	if r.clients[r.name] != r.client {
		return nil, dialogue.ErrSilence
	}
	d := r.open(sccp.SSNVLR, r.HomeOf(r.imsi), context)
	defer d.Close()
	d.SetReferences(dialogue.References{Destination: element.ReferenceTo(r.imsi), Origin: new(gsmmap.International(r.number()))})
	s := &session{client: r.client, key: keyOf(r.Message), d: d, parent: invoke, lastInvoke: invoke.InvokeID, heard: true}
	s.start(questions)
	defer s.forget()
	result, err := d.Invoke(op, arg)
	if s.ended {
		return nil, dialogue.ErrSilence
	}
	return result, err
}

// networkUSSD begins a session with a phone (TS 29.002, 22.10). It lasts until either side ends it.
func (n *node) networkUSSD(d *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
	to := d.References().Destination
	if to == nil {
		return nil, gsmmap.ErrDataMissing
	}
	rec := n.record(topology.IMSI(to.Digits), ran.Circuit)
	if rec == nil {
		return nil, gsmmap.ErrAbsentSubscriber
	}
	c := n.await(rec.Client)
	switch {
	case c == nil:
		return nil, errAway
	case len(c.sessions) >= maxPerClient:
		return nil, gsmmap.ErrUSSDBusy
	}
	const firstOfClients = 0x20000000 // osmo-msc counts its own from there
	n.lastSession = n.lastSession%(firstOfClients-1) + 1
	s := &session{client: c, key: sessionKey(binary.BigEndian.AppendUint32(nil, n.lastSession)) + sessionKey(rec.IMSI), d: d}
	s.start(element.NetworkUSSD[:])
	d.KeepOpen()
	d.OnEnd(func(error) { s.end() })
	return s.perform(d, op, arg)
}

func (s *session) start(questions []*gsmmap.Operation) {
	if old := s.sessions[s.key]; old != nil { // the client has forgotten it
		old.released(dialogue.AbortCallRelease)
	}
	s.sessions[s.key] = s
	for _, op := range questions {
		s.d.Handle(op, s.perform)
	}
}

func (s *session) send(t gsup.Type, state uint8, component []byte) {
	e := gsup.Elements{}.With(gsup.TagSessionID, []byte(s.key[:idLength])...).With(gsup.TagSessionState, state).WithAny(gsup.TagSSInfo, component)
	s.conn.Send((&gsup.Message{Type: t, IMSI: string(s.key[idLength:]), Elements: e.With(gsup.TagClass, gsup.ClassUSSD)}).Encode())
}

// perform puts one of the network's operations to the phone.
func (s *session) perform(d *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
	switch {
	case s.ended:
		return nil, dialogue.ErrSilence
	case s.waiting:
		return nil, gsmmap.ErrUSSDBusy
	}
	s.lastInvoke++
	invoke := facility.Invoke(s.lastInvoke, op)
	if ussd, ok := arg.(*gsmmap.USSDArg); ok {
		ussd.MSISDN = gsmmap.Address{} // it is MAP's alone
	} else if s.parent.Code.Local == int32(gsmmap.OpRegisterPassword) {
		invoke.HasLinkedID, invoke.LinkedID = true, s.parent.InvokeID
	}
	component, err := facility.Encode(invoke, arg)
	if err != nil {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	first, state := !s.heard, uint8(gsup.SessionContinue)
	if first {
		s.heard, state = true, gsup.SessionBegin
	}
	s.send(gsup.SupplementaryService, state, component)
	s.waiting, s.reply = true, nil
	s.Scope.Until(&s.changed, s.Settings.Timers.Get(topology.TimerUSSD, time.Minute), func() bool { return s.reply != nil || s.ended })
	s.waiting = false
	if s.parent == nil && (s.ended || s.reply == nil) {
		d.EndWithAnswer()
	}
	switch {
	case s.reply != nil:
		return facility.Outcome(s.reply, op)
	case first && (!s.ended || s.refusal != nil && lacksSubscriber(s.refusal)): // osmo-msc says nothing when its paging fails
		s.end()
		return nil, gsmmap.ErrAbsentSubscriber
	case first && s.refusal != nil:
		return nil, gsmmap.ErrSystemFailure
	}
	s.end()
	d.Abort(dialogue.AbortCallRelease)
	return nil, dialogue.ErrSilence
}

// continueSession takes any message of a session but its first.
func (c *client) continueSession(m *gsup.Message) {
	s, state := c.sessions[keyOf(m)], m.Octet(gsup.TagSessionState)
	switch {
	case m.Get(gsup.TagSessionID) == nil || state == 0:
		c.refuse(m, gsup.InvalidMandatory)
		return
	case s == nil:
		if state != gsup.SessionEnd {
			c.refuse(m, gsup.WrongState)
		}
		return
	}
	components, err := facility.Decode(m.Get(gsup.TagSSInfo))
	replies := err == nil && s.waiting && s.reply == nil && components[0].Type != tcap.Invoke
	if replies {
		s.reply = &components[0]
		s.changed.Broadcast()
	}
	switch {
	case m.Type.Kind() == gsup.Error:
		s.refusal = m
	case state == gsup.SessionEnd:
	case replies:
		return
	default: // nothing else may come, and it would get no answer
		s.end()
	}
	s.released(dialogue.AbortCallRelease)
}

// released ends a session that the client has left. An operation that waits decides how the dialogue ends.
func (s *session) released(reason dialogue.AbortReason) {
	if s.forget(); !s.waiting {
		s.d.Abort(reason)
	}
}

// end tells the client that the session is over.
func (s *session) end() {
	if !s.ended && s.heard {
		s.send(gsup.SupplementaryService|gsup.Type(gsup.Result), gsup.SessionEnd, nil)
	}
	s.forget()
}

func (s *session) forget() {
	if !s.ended {
		s.ended = true
		delete(s.sessions, s.key)
		s.changed.Broadcast()
	}
}
