// Package gsup codes Osmocom's Generic Subscriber Update Protocol, and the IPA multiplex that carries it on TCP.
package gsup

import (
	"strings"

	"coresim/internal/stack/framed"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
)

// Message is a GSUP message. Every one is about a subscriber.
type Message struct {
	Type Type
	IMSI string
	Elements
}

// Elements are information elements as they travel: each a tag, a length of one octet and a value.
type Elements []byte

// With appends an element. One that is too long for its length octet is left out.
func (e Elements) With(tag Tag, value ...byte) Elements {
	if len(value) > 255 {
		return e
	}
	return append(append(e, byte(tag), byte(len(value))), value...)
}

// WithAny is With, unless the value is empty.
func (e Elements) WithAny(tag Tag, value []byte) Elements {
	if len(value) == 0 {
		return e
	}
	return e.With(tag, value...)
}

// Get returns the value of the first element with a tag, or nil. That of a flag is empty, and not nil.
func (e Elements) Get(tag Tag) []byte {
	for len(e) >= 2 && len(e) >= 2+int(e[1]) {
		end := 2 + int(e[1])
		if Tag(e[0]) == tag {
			return e[2:end:end]
		}
		e = e[end:]
	}
	return nil
}

// Octet returns the value of an element of one octet, or 0.
func (e Elements) Octet(tag Tag) uint8 {
	if value := e.Get(tag); len(value) > 0 {
		return value[0]
	}
	return 0
}

// Encode returns the message's frame.
func (m *Message) Encode() []byte {
	b := append(make([]byte, headerLength, 16+len(m.Elements)), extensionGSUP, byte(m.Type), byte(TagIMSI), byte((len(m.IMSI)+1)/2))
	return framedIn(streamOsmocom, append(appendDigits(b, m.IMSI), m.Elements...))
}

// Decode reads a frame, with which the message shares memory. It returns nothing for a frame of another protocol.
// Beside a fault, the message has the elements before that.
func Decode(frame []byte) (*Message, *framed.Fault) { return decode(frame, nil) }

// Answer returns the start of an answer to the message, which ends its session if it has one.
func (m *Message) Answer(kind Kind) *Message {
	var e Elements
	if id := m.Get(TagSessionID); id != nil {
		e = e.With(TagSessionID, id...).With(TagSessionState, SessionEnd)
	}
	e = e.WithAny(TagReference, m.Get(TagReference)).WithAny(TagClass, m.Get(TagClass))
	return &Message{m.Type.Operation() | Type(kind), m.IMSI, e.WithAny(TagDestinationName, m.Get(TagSourceName))}
}

// Refusal returns the error that answers a request.
func (m *Message) Refusal(cause Cause) *Message {
	answer := m.Answer(Error)
	if m.Type == MOForwardSM || m.Type == ReadyForSM { // an MSC needs a cause that it can give the phone
		relay := bssap.RPNetworkOutOfOrder
		switch cause {
		case Congestion:
			relay = bssap.RPCongestion
		case InvalidMandatory:
			relay = bssap.RPCause(cause)
		}
		answer = m.RelayRefusal(relay)
	}
	answer.Elements = append(Elements{}.With(TagCause, byte(cause)), answer.Elements...)
	return answer
}

// RelayRefusal is Refusal with a cause of the short message service.
func (m *Message) RelayRefusal(cause bssap.RPCause) *Message {
	answer := m.Answer(Error)
	answer.Elements = answer.With(TagRelayCause, byte(cause))
	return answer
}

// Failure returns the name of the cause of an error, or nothing for any other message.
func (m *Message) Failure() string {
	switch {
	case m.Type.Kind() != Error:
		return ""
	case m.Get(TagRelayCause) != nil:
		return bssap.RPCause(m.Octet(TagRelayCause)).String()
	}
	return Cause(m.Octet(TagCause)).Error()
}

const (
	alphabet = "0123456789*#abc"
	filler   = 0xf
)

func appendDigits(b []byte, digits string) []byte {
	for i := range len(digits) {
		if nibble := byte(strings.IndexByte(alphabet, digits[i])) & filler; i%2 == 0 {
			b = append(b, filler<<4|nibble)
		} else {
			b[len(b)-1] &= nibble<<4 | filler
		}
	}
	return b
}

func digitsOf(b []byte) string {
	digits := make([]byte, 0, 32)
	for i := range 2 * len(b) {
		nibble := b[i/2] >> (i % 2 * 4) & filler
		if nibble == filler {
			break
		}
		digits = append(digits, alphabet[nibble])
	}
	return string(digits)
}

// Number returns the value of an MSISDN or an IMEI: a length and the digits, with no type of number.
func Number(digits string) []byte { return appendDigits([]byte{byte((len(digits) + 1) / 2)}, digits) }

// NumberIn is the reverse of Number.
func NumberIn(value []byte) string {
	if len(value) == 0 || int(value[0]) >= len(value) {
		return ""
	}
	return digitsOf(value[1 : 1+int(value[0])])
}

// AppendAddress appends MAP's AddressString.
func AppendAddress(b []byte, a gsmmap.Address) []byte {
	return appendDigits(append(b, 0x80|byte(a.Nature)<<4|byte(a.Plan)), a.Digits)
}

func addressIn(value []byte) gsmmap.Address {
	if len(value) < 2 {
		return gsmmap.Address{}
	}
	return gsmmap.Address{Nature: gsmmap.Nature(value[0] >> 4 & 7), Plan: gsmmap.Plan(value[0] & 0xf), Digits: digitsOf(value[1:])}
}

// Party returns a short message's originator or destination. An IMSI has no type of number.
func Party(kind uint8, a gsmmap.Address) []byte {
	if kind == PartyIMSI {
		return appendDigits([]byte{kind}, a.Digits)
	}
	return AppendAddress([]byte{kind}, a)
}

// PartyIn is the reverse of Party. It returns the zero Address for a party of another kind.
func PartyIn(kind uint8, value []byte) gsmmap.Address {
	switch {
	case len(value) == 0 || value[0] != kind:
		return gsmmap.Address{}
	case kind == PartyIMSI:
		return gsmmap.Address{Digits: digitsOf(value[1:])}
	}
	return addressIn(value[1:])
}
