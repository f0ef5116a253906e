package smsc

import (
	"crypto/subtle"
	"fmt"
	"maps"
	"slices"
	"time"

	"coresim/internal/element/tcpserver"
	"coresim/internal/kernel/event"
	"coresim/internal/stack/smpp"
	"coresim/topology"
)

// The timers (SMPP 3.4, 7.2) and bounds of a session.
const (
	responseTime   = 30 * time.Second
	maxBinds       = 32 // of one account
	maxFailedBinds = 3  // on one connection
	maxSequence    = 1<<31 - 1
)

// session is one connection of an ESME (SMPP 3.4, 2.2).
type session struct {
	*smsc
	conn *tcpserver.Conn

	account     *account     // nil until it is bound
	bind        smpp.Command // by which
	version     uint8
	failedBinds int

	sequence     uint32
	offered      map[uint32]*offer // by the sequence number of their deliver_sm
	transactions int               // data_sm that wait for the outcome of their delivery
}

// Server implements tcpserver.Owner.
func (c *smsc) Server() *tcpserver.Server { return c.server }

func (c *smsc) serveSMPP() {
	first := c.options().SMPP
	c.server = tcpserver.New(c.Base, tcpserver.Config{
		Protocol: smpp.Protocol,
		Listener: func() topology.Listener {
			if now := c.options().SMPP; now != nil {
				return now.Listener
			}
			return first.Listener
		},
		Open: func(conn *tcpserver.Conn) tcpserver.Session {
			return &session{smsc: c, conn: conn, offered: map[uint32]*offer{}}
		},
		NameIn: func(message []byte) string {
			p, _ := smpp.Decode(message)
			if a := c.options().SMPP.Account(p.SystemID); a != nil {
				return a.Name
			}
			return ""
		},
	})
}

// Receive implements tcpserver.Session.
func (s *session) Receive(message []byte) {
	p, fault := smpp.Decode(message)
	switch {
	case s.account != nil && s.settingsOf(s.account) == nil:
		s.conn.Close("its account has been removed")
	case fault != nil && fault.Header: // 4.3
		s.send(&smpp.PDU{Command: smpp.GenericNack, Status: fault.Status, Sequence: p.Sequence})
		if fault.Status == smpp.InvalidCommandLength {
			s.conn.Close(fault.Reason + "; is it speaking SMPP?")
		}
	case p.Command.IsResponse(): // its header says all that matters
		s.responded(p)
	case fault != nil:
		s.server.Notef(event.Reject, "%v has sent a malformed %v: %v", s.conn, p.Command, &fault.Fault)
		s.respond(p.Answer(fault.Status))
	default:
		s.perform(p)
	}
}

// perform serves a request, if the state of the session allows it (SMPP 3.4, 2.3).
func (s *session) perform(p *smpp.PDU) {
	switch command := p.Command; {
	case command == smpp.EnquireLink:
		s.respond(p.Answer(smpp.OK))
	case command.IsBind():
		s.bindAs(p)
	case command == smpp.DeliverSM || command.Response() == smpp.GenericNack: // only a centre sends these
		s.send(&smpp.PDU{Command: smpp.GenericNack, Status: smpp.InvalidCommand, Sequence: p.Sequence})
	case s.account == nil || s.bind == smpp.BindReceiver && command != smpp.Unbind:
		s.respond(p.Answer(smpp.InvalidBindStatus))
	case command == smpp.Unbind:
		s.respond(p.Answer(smpp.OK))
		s.conn.Close("it has unbound")
	case command == smpp.SubmitSM || command == smpp.DataSM:
		s.submitSM(p)
	case command == smpp.QuerySM:
		s.respond(s.querySM(p))
	case command == smpp.CancelSM:
		s.respond(p.Answer(s.cancelSM(p)))
	case command == smpp.ReplaceSM:
		s.respond(p.Answer(smpp.ReplaceFailed))
	default:
		s.respond(p.Answer(smpp.SubmitFailed))
	}
}

// bindAs serves the three binds (SMPP 3.4, 4.1).
func (s *session) bindAs(p *smpp.PDU) {
	answer, settings := p.Answer(smpp.OK), s.options().SMPP.Account(p.SystemID)
	switch {
	case s.account != nil:
		s.respond(p.Answer(smpp.AlreadyBound))
		return
	case settings == nil:
		answer.Status = smpp.InvalidSystemID
	case subtle.ConstantTimeCompare([]byte(settings.Password), []byte(p.Password)) != 1:
		answer.Status = smpp.InvalidPassword
	case len(s.accountAt(mailbox(settings)).sessions) == maxBinds:
		answer.Status = smpp.BindFailed
	}
	if answer.Status != smpp.OK {
		s.server.Notef(event.Reject, "the bind of %v is refused with %v", s.conn, answer.Status)
		s.respond(answer)
		if s.failedBinds++; s.failedBinds == maxFailedBinds {
			s.conn.Close(fmt.Sprintf("%d binds have failed", maxFailedBinds))
		}
		return
	}
	s.account, s.bind, s.version = s.accountAt(mailbox(settings)), p.Command, p.Version
	s.account.sessions = append(s.account.sessions, s)
	s.conn.Admit(settings.Name)
	s.Events.Logf(s.Node.Name, event.LinkState, "%v is bound, by %v", s.conn, p.Command)
	answer.SystemID, answer.Options = "coresim", []smpp.Option{smpp.IntOption(smpp.TagInterfaceVersion, smpp.Version)}
	s.respond(answer)
	s.conn.KeepAlive(smpp.EnquireLink.String(), func() { s.request(&smpp.PDU{Command: smpp.EnquireLink}) }) // 4.11
	s.offerSoon(s.account)
}

// request sends a PDU under the next sequence number, which it returns.
func (s *session) request(p *smpp.PDU) uint32 {
	s.sequence = s.sequence%maxSequence + 1
	p.Sequence = s.sequence
	s.send(p)
	return s.sequence
}

func (s *session) respond(p *smpp.PDU) {
	s.server.Count(p.Command.Request().String(), p.Status.String())
	s.send(p)
}

func (s *session) send(p *smpp.PDU) {
	if s.version < smpp.Version {
		p.Options = nil // it would not know them (SMPP 3.4, 3.4)
	}
	s.conn.Send(p.Encode())
}

// Leave implements tcpserver.Session.
func (s *session) Leave() {
	if s.account != nil {
		s.request(&smpp.PDU{Command: smpp.Unbind})
	}
}

// Closed implements tcpserver.Session. What the client has not answered goes to the account's next receiver.
func (s *session) Closed() {
	if s.account == nil {
		return
	}
	s.account.sessions = slices.DeleteFunc(s.account.sessions, func(other *session) bool { return other == s })
	for _, sequence := range slices.Sorted(maps.Keys(s.offered)) {
		s.withdraw(sequence)
	}
}
