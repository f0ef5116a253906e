package command

import (
	"fmt"
	"time"

	"coresim/internal/element"
	"coresim/internal/element/tcpserver"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/service/supplementary"
	"coresim/internal/stack/auth"
	"coresim/internal/stack/facility"
	"coresim/internal/stack/gsup"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// gsupAnswerTime is longer than the node waits for any operation but those of a menu.
const gsupAnswerTime = 11 * time.Minute

// gsupSwitch is an MSC or an SGSN that commands play. Like Osmocom's, it keeps its subscribers when its connection ends.
type gsupSwitch struct {
	name    string
	link    *tcpserver.Client // nil while there is no connection
	named   bool              // it has given its name on this one
	phones  map[string]*gsupPhone
	changed sim.Condition
}

// gsupPhone is a subscriber's phone in the area of such a switch, with what the switch knows of it.
type gsupPhone struct {
	*gsupSwitch
	who  topology.Subscriber
	usim auth.USIM
	turn sim.Turn // it does one thing at a time

	known  [len(ran.Domains)]bool
	msisdn string

	full      bool
	reference uint8
	screen    string
	replies   []string
	passwords []gsmmap.Password

	awaited gsup.Type
	answer  *gsup.Message
}

func (s *gsupSwitch) phone(who topology.Subscriber) *gsupPhone {
	imsi := string(who.IMSI())
	if s.phones[imsi] == nil {
		s.phones[imsi] = &gsupPhone{gsupSwitch: s, usim: auth.NewUSIM(who.Range.Profile.CardSQN())}
	}
	s.phones[imsi].who = who
	return s.phones[imsi]
}

func (s *gsupSwitch) connect(c *Call, server *tcpserver.Server, label string) (err error) {
	if s.link == nil {
		var link *tcpserver.Client
		link, err = server.Dial(label, s.receive, func() {
			if s.link == link {
				s.disconnect()
			}
		})
		if err != nil {
			return fmt.Errorf("%w: %w", dialogue.ErrUnreachable, err)
		}
		s.link = link
	}
	if c.Scope.Until(&s.changed, time.Minute, func() bool { return s.named || s.link == nil }); !s.named {
		return fmt.Errorf("%w: the node has not asked who the client is", dialogue.ErrAborted)
	}
	return nil
}

func (s *gsupSwitch) disconnect() {
	if s.link != nil {
		s.link.Close()
		s.link, s.named = nil, false
		s.changed.Broadcast()
	}
}

func (s *gsupSwitch) send(m *gsup.Message) {
	if s.link != nil {
		s.link.Send(m.Encode())
	}
}

// request waits for the answer to a request, and returns it unless it is an error.
func (p *gsupPhone) request(c *Call, t gsup.Type, e gsup.Elements) (*gsup.Message, error) {
	p.awaited, p.answer = t, nil
	p.send(&gsup.Message{Type: t, IMSI: string(p.who.IMSI()), Elements: e})
	c.Scope.Until(&p.changed, gsupAnswerTime, func() bool { return p.answer != nil || p.link == nil })
	switch p.awaited = 0; {
	case p.answer == nil && p.link == nil:
		return nil, fmt.Errorf("%w: the connection has ended", dialogue.ErrAborted)
	case p.answer == nil:
		return nil, fmt.Errorf("%w: %v has no answer", dialogue.ErrTimeout, t)
	case p.answer.Type.Kind() == gsup.Error:
		return nil, fmt.Errorf("%w: %v, %s", dialogue.ErrRefused, p.answer.Type, p.answer.Failure())
	}
	return p.answer, nil
}

func (s *gsupSwitch) receive(frame []byte) {
	if control, ok := gsup.ControlIn(frame); ok && control == gsup.IDGet && s.link != nil {
		s.link.Send(gsup.Identity(s.name))
		s.named = true
		s.changed.Broadcast()
	}
	m, _ := gsup.Decode(frame)
	if m == nil {
		return
	}
	switch p := s.phones[m.IMSI]; {
	case m.Type.Kind() != gsup.Request:
		if p != nil {
			p.answered(m)
		}
	case p == nil || p.known == [len(ran.Domains)]bool{}:
		s.send(m.Refusal(gsup.IMSIUnknown))
	default:
		s.send(p.perform(m))
	}
}

func (p *gsupPhone) answered(m *gsup.Message) {
	if m.Type.Operation() == p.awaited {
		p.answer = m
		p.changed.Broadcast()
	}
}

// perform returns the answer to one of the node's requests.
func (p *gsupPhone) perform(m *gsup.Message) *gsup.Message {
	switch {
	case m.Type == gsup.SupplementaryService:
		return p.reply(m)
	case m.Type == gsup.MTForwardSM && p.full:
		return m.RelayRefusal(bssap.RPMemoryFull)
	case m.Type == gsup.LocationCancellation && m.Octet(gsup.TagDomain) == gsup.DomainCS:
		p.known[ran.Circuit] = false
	case m.Type == gsup.LocationCancellation:
		p.known[ran.Packet] = false
	case m.Get(gsup.TagMSISDN) != nil:
		p.msisdn = gsup.NumberIn(m.Get(gsup.TagMSISDN))
	}
	return m.Answer(gsup.Result)
}

// reply answers a question of the network's. With nothing to answer, the user leaves the session.
func (p *gsupPhone) reply(m *gsup.Message) *gsup.Message {
	components, err := facility.Decode(m.Get(gsup.TagSSInfo))
	if err != nil {
		return m.Refusal(gsup.InvalidMandatory)
	}
	op, arg, err := facility.Request(&components[0], append(element.NetworkUSSD[:], gsmmap.GetPassword.Operation)...)
	if ussd, ok := arg.(*gsmmap.USSDArg); ok {
		p.screen, err = supplementary.Text(ussd.USSDDataCodingScheme, ussd.USSDString)
	}
	var result gsmmap.Value
	switch guidance, _ := arg.(*gsmmap.GuidanceInfo); {
	case err != nil || op == gsmmap.UnstructuredSSNotify.Operation:
	case guidance != nil && uint(*guidance) < uint(len(p.passwords)):
		result = &p.passwords[*guidance]
	case guidance == nil && len(p.replies) > 0:
		result, err = supplementary.USSDResult(p.replies[0])
		p.replies = p.replies[1:]
	default:
		release := m.Answer(gsup.Request)
		p.answered(release)
		return release
	}
	return &gsup.Message{Type: m.Type, IMSI: m.IMSI, Elements: gsup.Elements{}.With(gsup.TagSessionID, m.Get(gsup.TagSessionID)...).
		With(gsup.TagSessionState, gsup.SessionContinue).With(gsup.TagSSInfo, facility.Answer(&components[0], result, err)...)}
}
