package sms

import (
	"time"

	"coresim/stack/internal/enum"
)

// StatusReport is SMS-STATUS-REPORT, which tells a sender what became of a message (9.2.2.3).
type StatusReport struct {
	Reference      uint8 // of the Submit or the Command
	Recipient      Address
	Time           time.Time // when the centre received the message
	Discharged     time.Time // when it came to this status
	Status         Status
	Protocol       Protocol // optional
	UserData       UserData // optional
	More           bool     // further messages wait at the centre
	ForCommand     bool     // it answers a Command
	LoopPrevention bool
}

// Direction returns ToMobile.
func (*StatusReport) Direction() Direction { return ToMobile }

func (*StatusReport) name() string { return "SMS-STATUS-REPORT" }

func (s *StatusReport) encode(w *writer) {
	w.put(typeStatus|enum.Flag(!s.More, flagNoMore)|enum.Flag(s.LoopPrevention, flagLoopPrevention)|
		enum.Flag(s.ForCommand, flagStatusReport)|s.UserData.headerFlag(), s.Reference)
	w.address("TP-RA", s.Recipient)
	w.time(s.Time)
	w.time(s.Discharged)
	w.put(byte(s.Status))
	if indicator := indicatorOf(s.Protocol, s.UserData); indicator != 0 {
		w.put(indicator)
		w.optional(s.Protocol, s.UserData, maxStatusReportUserData)
	}
}

func (s *StatusReport) decode(r *reader) {
	s.More, s.LoopPrevention, s.ForCommand = !r.has(flagNoMore), r.has(flagLoopPrevention), r.has(flagStatusReport)
	s.Reference = r.octet("TP-MR")
	s.Recipient = r.address("TP-RA")
	s.Time = r.time("TP-SCTS")
	s.Discharged = r.time("TP-DT")
	s.Status = Status(r.octet("TP-ST"))
	// A SIM's record is padded with ones, which some centres send along.
	if r.more() && r.octets[r.offset] != 0xff {
		s.Protocol, s.UserData = r.optional(r.indicator(), maxStatusReportUserData)
	}
}

// SubmitReport is SMS-SUBMIT-REPORT, a centre's answer to a Submit or a Command (9.2.2.2a).
type SubmitReport struct {
	Failure  FailureCause // zero in an acknowledgement
	Time     time.Time    // when the centre received the message
	Protocol Protocol     // optional
	UserData UserData     // optional
}

// Direction returns ToMobile.
func (*SubmitReport) Direction() Direction { return ToMobile }

func (*SubmitReport) name() string { return "SMS-SUBMIT-REPORT" }

func (s *SubmitReport) encode(w *writer) {
	w.put(typeSubmit | s.UserData.headerFlag())
	w.failure(s.Failure)
	w.put(indicatorOf(s.Protocol, s.UserData))
	w.time(s.Time)
	w.optional(s.Protocol, s.UserData, maxSubmitReportUserData-s.Failure.octets())
}

func (s *SubmitReport) decode(r *reader) {
	if s.Failure = r.failure(); s.Failure != 0 && !r.more() {
		return // in phase 2 a report ends with its cause
	}
	indicator := r.indicator()
	s.Time = r.time("TP-SCTS")
	s.Protocol, s.UserData = r.optional(indicator, maxSubmitReportUserData-s.Failure.octets())
}

// DeliverReport is SMS-DELIVER-REPORT, a phone's answer to a Deliver or a StatusReport (9.2.2.1a).
type DeliverReport struct {
	Failure  FailureCause // zero in an acknowledgement
	Protocol Protocol     // optional
	UserData UserData     // optional
}

// Direction returns FromMobile.
func (*DeliverReport) Direction() Direction { return FromMobile }

func (*DeliverReport) name() string { return "SMS-DELIVER-REPORT" }

func (d *DeliverReport) encode(w *writer) {
	w.put(typeDeliver | d.UserData.headerFlag())
	w.failure(d.Failure)
	w.put(indicatorOf(d.Protocol, d.UserData))
	w.optional(d.Protocol, d.UserData, maxDeliverReportUserData-d.Failure.octets())
}

func (d *DeliverReport) decode(r *reader) {
	if d.Failure = r.failure(); d.Failure != 0 && !r.more() {
		return // in phase 2 a report ends with its cause
	}
	d.Protocol, d.UserData = r.optional(r.indicator(), maxDeliverReportUserData-d.Failure.octets())
}

func (c FailureCause) octets() int { return int(enum.Flag(c != 0, 1)) }

func (w *writer) failure(c FailureCause) {
	if c >= firstFailureCause {
		w.put(byte(c))
	} else if c != 0 {
		w.fail(errInvalid, "TP-FCS", "%v is reserved", c)
	}
}

// failure tells a cause from the parameter indicator that an acknowledgement has in its place by the
// top bit, which is set in every cause and in no indicator so far defined.
func (r *reader) failure() FailureCause {
	if r.more() && FailureCause(r.octets[r.offset]) >= firstFailureCause {
		return FailureCause(r.octet("TP-FCS"))
	}
	return 0
}

// The bits of the parameter indicator, TP-PI (9.2.3.27).
const (
	hasProtocol = 0x01
	hasCoding   = 0x02
	hasUserData = 0x04
)

func indicatorOf(p Protocol, u UserData) byte {
	return enum.Flag(p != 0, hasProtocol) | enum.Flag(u.Coding != 0 || !u.empty(), hasCoding) | enum.Flag(!u.empty(), hasUserData)
}

func (r *reader) indicator() byte {
	first := r.octet("TP-PI")
	for last := first; last&extensionBit != 0; {
		last = r.octet("TP-PI")
	}
	return first
}

func (w *writer) optional(p Protocol, u UserData, room int) {
	indicator := indicatorOf(p, u)
	if indicator&hasProtocol != 0 {
		w.put(byte(p))
	}
	if indicator&hasCoding != 0 {
		w.put(byte(u.Coding))
	}
	if indicator&hasUserData != 0 {
		w.userData(u, room)
	}
}

func (r *reader) optional(indicator byte, room int) (p Protocol, u UserData) {
	if indicator&hasProtocol != 0 {
		p = Protocol(r.octet("TP-PID"))
	}
	if indicator&hasCoding != 0 {
		u.Coding = Coding(r.octet("TP-DCS"))
	}
	if indicator&hasUserData != 0 {
		u = r.userData(u.Coding, room)
	}
	return p, u
}
