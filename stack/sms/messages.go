package sms

import (
	"time"

	"coresim/stack/internal/enum"
)

// Protocol is the protocol identifier, TP-PID (9.2.3.9). Zero is a plain message.
type Protocol uint8

// ProtocolType0 marks a message that a phone acknowledges, but neither shows nor stores.
const ProtocolType0 Protocol = 0x40

// Submit is SMS-SUBMIT, a message from a phone to its service centre (9.2.2.2).
type Submit struct {
	Reference        uint8 // TP-MR, which a status report quotes
	To               Address
	Protocol         Protocol
	Validity         Validity
	UserData         UserData
	StatusReport     bool // asks for one
	RejectDuplicates bool
	ReplyPath        bool
}

// Direction returns FromMobile.
func (*Submit) Direction() Direction { return FromMobile }

func (*Submit) name() string { return "SMS-SUBMIT" }

func (s *Submit) encode(w *writer) {
	w.put(typeSubmit|enum.Flag(s.RejectDuplicates, flagRejectDuplicates)|byte(s.Validity.Format)<<3|
		enum.Flag(s.StatusReport, flagStatusReport)|s.UserData.headerFlag()|enum.Flag(s.ReplyPath, flagReplyPath), s.Reference)
	w.address("TP-DA", s.To)
	w.put(byte(s.Protocol), byte(s.UserData.Coding))
	w.validity(s.Validity)
	w.userData(s.UserData, maxUserData)
}

func (s *Submit) decode(r *reader) {
	s.RejectDuplicates, s.StatusReport, s.ReplyPath = r.has(flagRejectDuplicates), r.has(flagStatusReport), r.has(flagReplyPath)
	s.Reference = r.octet("TP-MR")
	s.To = r.address("TP-DA")
	s.Protocol = Protocol(r.octet("TP-PID"))
	coding := Coding(r.octet("TP-DCS"))
	s.Validity = r.validity(ValidityFormat(r.octets[0] >> 3 & 3))
	s.UserData = r.userData(coding, maxUserData)
}

// Deliver is SMS-DELIVER, a message from a service centre to a phone (9.2.2.1).
type Deliver struct {
	From     Address
	Protocol Protocol
	// Time is when the centre received the message, to the second and in the centre's zone. Like
	// every time here it decodes into 1970 to 2069, or to zero if no such date exists.
	Time           time.Time
	UserData       UserData
	More           bool // further messages wait at the centre
	StatusReport   bool // the sender will get one
	LoopPrevention bool
	ReplyPath      bool
}

// Direction returns ToMobile.
func (*Deliver) Direction() Direction { return ToMobile }

func (*Deliver) name() string { return "SMS-DELIVER" }

func (d *Deliver) encode(w *writer) {
	w.put(typeDeliver | enum.Flag(!d.More, flagNoMore) | enum.Flag(d.LoopPrevention, flagLoopPrevention) |
		enum.Flag(d.StatusReport, flagStatusReport) | d.UserData.headerFlag() | enum.Flag(d.ReplyPath, flagReplyPath))
	w.address("TP-OA", d.From)
	w.put(byte(d.Protocol), byte(d.UserData.Coding))
	w.time(d.Time)
	w.userData(d.UserData, maxUserData)
}

func (d *Deliver) decode(r *reader) {
	d.More, d.LoopPrevention = !r.has(flagNoMore), r.has(flagLoopPrevention)
	d.StatusReport, d.ReplyPath = r.has(flagStatusReport), r.has(flagReplyPath)
	d.From = r.address("TP-OA")
	d.Protocol = Protocol(r.octet("TP-PID"))
	coding := Coding(r.octet("TP-DCS"))
	d.Time = r.time("TP-SCTS")
	d.UserData = r.userData(coding, maxUserData)
}

// CommandType is what a Command asks for, TP-CT (9.2.3.19).
type CommandType uint8

// The commands.
const (
	CommandEnquiry            CommandType = 0
	CommandCancelStatusReport CommandType = 1
	CommandDelete             CommandType = 2
	CommandEnableStatusReport CommandType = 3
)

// String returns a name such as "delete".
func (c CommandType) String() string {
	return enum.OrHex(c, map[CommandType]string{0: "enquiry", 1: "cancelStatusReport", 2: "delete", 3: "enableStatusReport"})
}

const maxCommandData = 156

// Command is SMS-COMMAND, an order about a message that was submitted before (9.2.2.4).
type Command struct {
	Reference    uint8 // the command's own
	Protocol     Protocol
	Type         CommandType
	Number       uint8   // the reference of the message that it is about
	To           Address // the recipient of that message
	Data         []byte
	HasHeader    bool // Data starts with a user data header
	StatusReport bool // asks for one
}

// Direction returns FromMobile.
func (*Command) Direction() Direction { return FromMobile }

func (*Command) name() string { return "SMS-COMMAND" }

func (c *Command) encode(w *writer) {
	w.put(typeStatus|enum.Flag(c.StatusReport, flagStatusReport)|enum.Flag(c.HasHeader, flagHeader),
		c.Reference, byte(c.Protocol), byte(c.Type), c.Number)
	w.address("TP-DA", c.To)
	if len(c.Data) > maxCommandData {
		w.fail(ErrTooLong, "TP-CD", "%d octets, where %d fit", len(c.Data), maxCommandData)
	}
	w.put(byte(len(c.Data)))
	w.put(c.Data...)
}

func (c *Command) decode(r *reader) {
	c.StatusReport, c.HasHeader = r.has(flagStatusReport), r.has(flagHeader)
	c.Reference = r.octet("TP-MR")
	c.Protocol = Protocol(r.octet("TP-PID"))
	c.Type = CommandType(r.octet("TP-CT"))
	c.Number = r.octet("TP-MN")
	c.To = r.address("TP-DA")
	length := int(r.octet("TP-CDL"))
	if length > maxCommandData {
		r.fail("TP-CDL", r.offset-1, "%d octets, where %d fit", length, maxCommandData)
	}
	c.Data = r.take("TP-CD", length)
}
