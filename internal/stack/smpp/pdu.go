// Package smpp is the codec of SMPP 3.4, issue 1.2, whose clauses the comments name.
package smpp

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// Numbers of the protocol.
const (
	Port    = 2775
	Version = 0x34

	MaxSystemID     = 15 // characters
	MaxPassword     = 8
	MaxShortMessage = 254 // octets; more go in message_payload

	headerLength = 16
	maxLength    = 68 << 10 // holds the longest message_payload, and the rest
)

// PDU is any PDU. Its command says which fields it has.
type PDU struct {
	Command  Command
	Status   Status
	Sequence uint32

	SystemID, Password, SystemType string
	Version                        uint8

	ServiceType         string
	Source, Destination Address // a bind's Source is its address_range
	Class               Class
	Protocol, Priority  uint8
	Schedule, Validity  Time
	Registered          Registered
	Replace             uint8
	Coding              Coding
	DefaultMessage      uint8
	Message             []byte

	MessageID string
	FinalDate Time
	State     State
	ErrorCode uint8

	Options []Option
}

// Address is a number with its type and its plan (5.2.5 to 5.2.9).
type Address struct {
	TON    uint8  `column:"ton"`
	NPI    uint8  `column:"npi"`
	Digits string `column:"addr"`
}

// Option is an optional parameter.
type Option struct {
	Tag   Tag
	Value []byte
}

// IntOption returns a parameter that is an integer.
func IntOption(tag Tag, value uint32) Option {
	return Option{tag, binary.BigEndian.AppendUint32(nil, value)[4-tags[tag].size:]}
}

// Option returns the value of a parameter, if p has it.
func (p *PDU) Option(tag Tag) ([]byte, bool) {
	if i := slices.IndexFunc(p.Options, func(o Option) bool { return o.Tag == tag }); i >= 0 {
		return p.Options[i].Value, true
	}
	return nil, false
}

// Int is Option for an integer.
func (p *PDU) Int(tag Tag) (uint32, bool) {
	value, ok := p.Option(tag)
	return bigEndian(value), ok
}

func bigEndian(b []byte) (n uint32) {
	for _, octet := range b {
		n = n<<8 | uint32(octet)
	}
	return n
}

// Answer returns the response to p, with no fields but those of the header.
func (p *PDU) Answer(status Status) *PDU {
	return &PDU{Command: p.Command.Response(), Status: status, Sequence: p.Sequence}
}

// fields visits the mandatory parameters of a PDU in their order. A longest length counts the closing zero.
type fields interface {
	octet(name string, value *uint8)
	text(name string, value *string, longest int, invalid Status)
	shortMessage(value *[]byte)
}

// body describes each PDU once, for reading and for writing (4).
func (p *PDU) body(f fields) {
	const longestNumber, longestAddress, longestID, longestTime = 21, 65, 65, 17
	address := func(prefix, name string, a *Address, longest int, invalid Status) {
		f.octet(prefix+"addr_ton", &a.TON)
		f.octet(prefix+"addr_npi", &a.NPI)
		f.text(name, &a.Digits, longest, invalid)
	}
	service := func() { f.text("service_type", &p.ServiceType, 6, InvalidServiceType) }
	source := func(longest int) { address("source_", "source_addr", &p.Source, longest, InvalidSource) }
	destination := func(longest int) { address("dest_", "destination_addr", &p.Destination, longest, InvalidDestination) }
	id := func() { f.text("message_id", &p.MessageID, longestID, InvalidMessageID) }
	system := func() { f.text("system_id", &p.SystemID, MaxSystemID+1, InvalidSystemID) }
	timing := func() {
		f.text("schedule_delivery_time", (*string)(&p.Schedule), longestTime, InvalidSchedule)
		f.text("validity_period", (*string)(&p.Validity), longestTime, InvalidExpiry)
		f.octet("registered_delivery", (*uint8)(&p.Registered))
	}
	list := func(count string, rest func()) { // of the two PDUs that are only ever read
		var n uint8
		for f.octet(count, &n); n > 0; n-- {
			rest()
		}
	}
	switch p.Command {
	case BindReceiver, BindTransmitter, BindTransceiver, Outbind:
		system()
		if f.text(passwordField, &p.Password, MaxPassword+1, InvalidPassword); p.Command != Outbind {
			f.text("system_type", &p.SystemType, 13, InvalidSystemType)
			f.octet("interface_version", &p.Version)
			address("", "address_range", &p.Source, 41, BindFailed)
		}
	case BindReceiver | responseBit, BindTransmitter | responseBit, BindTransceiver | responseBit:
		system()
	case SubmitSM, DeliverSM, SubmitMulti:
		service()
		if source(longestNumber); p.Command != SubmitMulti {
			destination(longestNumber)
		} else {
			list("number_of_dests", func() {
				const distributionList = 2
				var kind uint8
				if f.octet("dest_flag", &kind); kind == distributionList {
					f.text("dl_name", new(string), longestNumber, InvalidListName)
				} else {
					destination(longestNumber)
				}
			})
		}
		f.octet("esm_class", (*uint8)(&p.Class))
		f.octet("protocol_id", &p.Protocol)
		f.octet("priority_flag", &p.Priority)
		timing()
		f.octet("replace_if_present_flag", &p.Replace)
		f.octet("data_coding", (*uint8)(&p.Coding))
		f.octet("sm_default_msg_id", &p.DefaultMessage)
		f.shortMessage(&p.Message)
	case DataSM:
		service()
		source(longestAddress)
		destination(longestAddress)
		f.octet("esm_class", (*uint8)(&p.Class))
		f.octet("registered_delivery", (*uint8)(&p.Registered))
		f.octet("data_coding", (*uint8)(&p.Coding))
	case SubmitSM | responseBit, DeliverSM | responseBit, DataSM | responseBit:
		id()
	case SubmitMulti | responseBit:
		id()
		list("no_unsuccess", func() {
			destination(longestNumber)
			for range 4 {
				f.octet("error_status_code", new(uint8))
			}
		})
	case QuerySM:
		id()
		source(longestNumber)
	case QuerySM | responseBit:
		id()
		f.text("final_date", (*string)(&p.FinalDate), longestTime, QueryFailed)
		f.octet("message_state", (*uint8)(&p.State))
		f.octet("error_code", &p.ErrorCode)
	case CancelSM:
		service()
		id()
		source(longestNumber)
		destination(longestNumber)
	case ReplaceSM:
		id()
		source(longestNumber)
		timing()
		f.octet("sm_default_msg_id", &p.DefaultMessage)
		f.shortMessage(&p.Message)
	case AlertNotification:
		source(longestAddress)
		address("esme_", "esme_addr", &p.Destination, longestAddress, InvalidDestination)
	}
}

// Encode returns the PDU's octets. Its fields must be within their bounds.
func (p *PDU) Encode() []byte {
	be := binary.BigEndian
	w := writer(be.AppendUint32(be.AppendUint32(be.AppendUint32(make([]byte, 4, 64+len(p.Message)), uint32(p.Command)), uint32(p.Status)), p.Sequence))
	if request := p.Command.Request(); p.Status == OK || request != SubmitSM && !request.IsBind() { // 4.1.2 and 4.4.2
		p.body(&w)
		for _, o := range p.Options {
			w = append(be.AppendUint16(be.AppendUint16(w, uint16(o.Tag)), uint16(len(o.Value))), o.Value...)
		}
	}
	be.PutUint32(w, uint32(len(w)))
	return w
}

type writer []byte

func (w *writer) octet(_ string, value *uint8) { *w = append(*w, *value) }
func (w *writer) shortMessage(value *[]byte)   { *w = append(append(*w, byte(len(*value))), *value...) }

func (w *writer) text(_ string, value *string, _ int, _ Status) {
	*w = append(append(*w, *value...), 0)
}

// length implements framed.Protocol.Length.
func length(b []byte) (int, error) {
	if len(b) < 4 {
		return 0, nil
	}
	n := binary.BigEndian.Uint32(b)
	if n < headerLength || n > maxLength {
		return 0, fmt.Errorf("a command_length of %d is outside %d to %d", n, headerLength, maxLength)
	}
	return int(n), nil
}
