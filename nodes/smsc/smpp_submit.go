package smsc

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"coresim/internal/element/overload"
	"coresim/internal/service/shortmessage"
	"coresim/internal/stack/smpp"
	"coresim/stack/sms"
	"coresim/topology"
)

// The highest values of SMPP 3.4, 5.2.5, 5.2.6 and 5.2.14.
const maxTON, maxNPI, maxPriority = 6, 18, 3

// submitSM serves submit_sm and data_sm (SMPP 3.4, 4.4 and 4.7).
func (s *session) submitSM(p *smpp.PDU) {
	t, status := s.acceptSM(p)
	answer := p.Answer(status)
	if status == smpp.OK {
		answer.MessageID = t.messageID()
	}
	if status != smpp.OK || p.Class&smpp.ModeMask != smpp.ModeTransaction {
		s.respond(answer)
		return
	}
	s.transactions++
	t.onFinal = func() { // 2.10.3
		if s.transactions--; t.State != smpp.Delivered {
			answer.Status, answer.Options = smpp.DeliveryFailure, []smpp.Option{smpp.NetworkError(t.Error)}
		}
		s.respond(answer)
	}
}

// acceptSM stores a message, or returns why not.
func (s *session) acceptSM(p *smpp.PDU) (*ticket, smpp.Status) {
	mode, registered := p.Class&smpp.ModeMask, p.Registered
	once := mode == smpp.ModeDatagram || mode == smpp.ModeTransaction
	if once {
		registered, p.Schedule = 0, "" // 2.10.2
	}
	s.own.concatenation++
	from, badSource := s.originator(p.Source)
	to, badDestination := s.destination(p.Destination)
	wait, validity, badTime := s.timing(p)
	data, badData := p.Parts(s.own.concatenation)
	if status := cmp.Or(checkFlags(p), badSource, badDestination, badTime, badData); status != smpp.OK {
		return nil, status
	}
	recipient := s.recipient(to)
	switch {
	case s.Disk.Err() != nil:
		return nil, smpp.SystemError
	case !s.hasRoom(recipient, len(data)), registered.Wants(smpp.Expired) && s.isFull(s.account):
		return nil, smpp.QueueFull
	case s.throttles(mode):
		s.account.throttled++
		return nil, smpp.Throttled
	}
	if p.Replace == 1 { // 4.4.1.2
		for _, old := range s.pendingFor(p, recipient) {
			if old.ServiceType == p.ServiceType && !old.underWay() {
				old.Registered = 0
				s.delete(old)
			}
		}
	}
	s.account.submitted++
	t := s.newTicket(s.account, p, recipient)
	text, _ := data[0].Text()
	t.Registered, t.Text = registered, smpp.Excerpt(text)
	for _, part := range data {
		t.parts = append(t.parts, &message{from: from, ticket: t, submit: &sms.Submit{
			To: to, Protocol: sms.Protocol(p.Protocol), UserData: part, ReplyPath: p.Class&smpp.ReplyPath != 0, Validity: sms.Validity{SingleShot: once},
		}})
	}
	s.hold(recipient, wait, validity, p.Priority > 0, t.parts...)
	return t, smpp.OK
}

func checkFlags(p *smpp.PDU) smpp.Status {
	const deliveryAcknowledgement, userAcknowledgement = 0x08, 0x10
	switch {
	case !slices.Contains([]smpp.Class{0, deliveryAcknowledgement, userAcknowledgement}, p.Class&smpp.TypeMask),
		p.Class&smpp.ModeMask == smpp.ModeTransaction && p.Command != smpp.DataSM:
		return smpp.InvalidClass
	case p.Priority > maxPriority:
		return smpp.InvalidPriority
	case p.Replace > 1:
		return smpp.InvalidReplaceFlag
	case p.DefaultMessage != 0: // this centre has no canned messages
		return smpp.InvalidDefaultMessage
	}
	return smpp.OK
}

// throttles applies the account's window and rate, and the node's load control, to one more message.
func (s *session) throttles(mode smpp.Class) bool {
	settings, now := s.settingsOf(s.account), s.Loop.Now()
	due := max(s.account.due, now)
	if settings.Rate > 0 {
		due += time.Second / time.Duration(settings.Rate)
	}
	if due > now+time.Second || mode == smpp.ModeTransaction && s.transactions >= settings.Window {
		return true
	}
	s.account.due = due
	_, err := s.Overload.Admit(topology.ClassSMS, overload.Opening)
	return err != nil
}

// fromSMPP returns an address as a TPDU has it, where a plan has four bits.
func fromSMPP(a smpp.Address) sms.Address {
	if digits, ok := strings.CutPrefix(a.Digits, "+"); ok && isNumber(digits) {
		return sms.International(digits)
	}
	if a.TON == uint8(sms.TypeAlphanumeric) || strings.Trim(a.Digits, "0123456789*#") != "" {
		return sms.Alphanumeric(a.Digits)
	}
	if a.NPI > 15 {
		a.NPI = 0
	}
	return sms.Address{Type: sms.NumberType(a.TON), Plan: sms.NumberingPlan(a.NPI), Digits: a.Digits}
}

// originator returns the sender that the phone shows. An ESME that gives none has its first number, or else the
// centre's (SMPP 3.4, 4.4.1.1).
func (s *session) originator(source smpp.Address) (sms.Address, smpp.Status) {
	from := fromSMPP(source)
	switch _, err := sms.Encode(&sms.Deliver{From: from}); {
	case source.TON > maxTON:
		return from, smpp.InvalidSourceTON
	case source.NPI > maxNPI:
		return from, smpp.InvalidSourceNPI
	case err != nil:
		return from, smpp.InvalidSource
	case source.Digits != "":
		return from, smpp.OK
	}
	if numbers := s.settingsOf(s.account).Numbers; len(numbers) > 0 && isNumber(numbers[0]) {
		return sms.Address{Plan: sms.PlanISDN, Digits: numbers[0]}, smpp.OK
	}
	return sms.International(string(s.Node.GT)), smpp.OK
}

func (s *session) destination(a smpp.Address) (sms.Address, smpp.Status) {
	to := fromSMPP(a)
	// Kannel, unless it is told otherwise, calls every number national that has no plus sign.
	isSubscriber := func(digits string) bool { return s.Plan.HLROfNumber(topology.E164(digits)) != nil }
	if cc := s.Node.PLMN.CC; to.Type == sms.TypeNational && !isSubscriber(cc+to.Digits) && (isSubscriber(to.Digits) || strings.HasPrefix(to.Digits, cc)) {
		to.Type = sms.TypeInternational
	}
	switch {
	case a.TON > maxTON:
		return to, smpp.InvalidDestinationTON
	case a.NPI > maxNPI:
		return to, smpp.InvalidDestinationNPI
	case s.recipient(to) == "":
		return to, smpp.InvalidDestination
	}
	return to, smpp.OK
}

// timing returns how long from now a message waits for its first attempt, and how long it is valid.
func (s *session) timing(p *smpp.PDU) (wait, validity time.Duration, status smpp.Status) {
	now := s.Loop.Date()
	if p.Schedule != "" {
		start, ok := p.Schedule.At(now)
		if wait = max(start.Sub(now), 0); !ok || wait >= shortmessage.MaxValidity {
			return 0, 0, smpp.InvalidSchedule
		}
	}
	validity = wait + s.options().Validity
	if seconds, _ := p.Int(smpp.TagTimeToLive); seconds > 0 {
		validity = wait + time.Duration(seconds)*time.Second
	}
	if p.Validity != "" && p.Validity != smpp.Relative(0) {
		end, ok := p.Validity.At(now)
		if validity = end.Sub(now); !ok || validity <= wait {
			return 0, 0, smpp.InvalidExpiry
		}
	}
	return wait, validity, smpp.OK
}
