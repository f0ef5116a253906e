// Package dtap codes the messages between a phone and its MSC: those of TS 24.008 for mobility and calls, and in the
// same standard format (TS 24.007, 11) those that carry short messages (TS 24.011) and supplementary services
// (TS 24.080, 2). One table of layouts serves encoding, decoding and display.
package dtap

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"coresim/stack/bssap"
)

// Message is one message. Decoded values share memory with the octets.
type Message struct {
	Type        Type
	Transaction bssap.Transaction // of a call, a short message or a service
	Sequence    bssap.Sequence    // N(SD), in a phone's messages of the protocols that are Numbered
	Elements    []Element
	Relay       bssap.Relay // of CPData, in place of elements
}

// Element is the value part of an information element.
type Element struct {
	Field Field
	Value []byte

	offset, length int // of the whole element, if it has been decoded
}

// New returns a message without elements.
func New(t Type) *Message { return &Message{Type: t} }

// With adds an element, unless it has no value, and returns m.
func (m *Message) With(f Field, value ...byte) *Message {
	if len(value) > 0 {
		m.Elements = append(m.Elements, Element{Field: f, Value: value})
	}
	return m
}

// In puts the message in a transaction, and returns m.
func (m *Message) In(t bssap.Transaction) *Message {
	m.Transaction = t
	return m
}

// Get returns the value of an element, which is no shorter than the message's layout demands; or nil.
func (m *Message) Get(f Field) []byte {
	for _, e := range m.Elements {
		if e.Field == f {
			return e.Value
		}
	}
	return nil
}

// Is reports whether the message has one of some types.
func (m *Message) Is(types ...Type) bool { return slices.Contains(types, m.Type) }

// Name returns the message's name in lower camel case. CP-DATA goes by what it carries.
func (m *Message) Name() string {
	switch m.Relay.(type) {
	case *bssap.RPData:
		return "rpData"
	case *bssap.RPAck:
		return "rpAck"
	case *bssap.RPError:
		return "rpError"
	case *bssap.RPMemoryAvailable:
		return "rpSMMA"
	}
	return m.Type.String()
}

// The ways in which a message can be faulty (TS 24.008, 8).
var (
	ErrIgnored     = errors.New("the message is to be ignored")
	ErrUnknownType = errors.New("the message type is not implemented")
	ErrMandatory   = errors.New("invalid mandatory information")
)

// The parts of a message's header.
const (
	replyFlag     = 0x80
	extendedID    = 7 // in the first octet, says that the transaction is named in the next
	extensionBit  = 0x80
	numberedTypes = 0x3f
	frameHeader   = 3 // of BSSAP
)

// Encode returns the message's octets.
func (m *Message) Encode() ([]byte, error) {
	if m.Type == CPData {
		frame, err := bssap.Encode(&bssap.CPData{Transaction: m.Transaction, Relay: m.Relay})
		if err != nil {
			return nil, err
		}
		return frame[frameHeader:], nil
	}
	b := append(make([]byte, 0, 48), byte(m.Type.Protocol())|min(m.Transaction.ID, extendedID)<<4)
	if m.Transaction.Reply {
		b[0] |= replyFlag
	}
	if m.Transaction.ID >= extendedID {
		b = append(b, extensionBit|m.Transaction.ID)
	}
	b = append(b, byte(m.Sequence)<<6|byte(m.Type))
	for _, r := range layouts[m.Type].rows {
		switch value := m.Get(r.field); {
		case value == nil && r.id != 0:
		case len(value) < r.size || len(value) > math.MaxUint8 || r.fixed && len(value) != r.size:
			return nil, fmt.Errorf("%v: %s cannot have %d octets", m.Type, r.field, len(value))
		default:
			b = r.append(b, value)
		}
	}
	return b, nil
}

func (r row) append(b, value []byte) []byte {
	if r.id != 0 {
		b = append(b, r.id)
	}
	if !r.fixed {
		b = append(b, byte(len(value)))
	}
	return append(b, value...)
}

// Frame returns the message in its BSSAP frame (TS 48.006, 9.3).
func (m *Message) Frame() ([]byte, error) {
	const shortMessageLink = 3
	octets, err := m.Encode()
	if err != nil {
		return nil, err
	}
	direct := &bssap.GenericDTAP{Octets: octets}
	if m.Type.Protocol() == SMS {
		direct.Link = shortMessageLink
	}
	return bssap.Encode(direct)
}

// Unframe returns the message in a BSSAP frame, or nil if the frame is not a whole one of DTAP.
func Unframe(frame []byte) []byte {
	if len(frame) < frameHeader || frame[0] != 1 || len(frame) < frameHeader+int(frame[2]) {
		return nil
	}
	return frame[frameHeader : frameHeader+int(frame[2])]
}

// Decode reads a message. Beside any error but ErrIgnored it returns the header and the elements before the fault,
// so that the sender can be told.
func Decode(b []byte) (*Message, error) {
	m, offset := decodeHeader(b)
	if m == nil {
		return nil, fmt.Errorf("%w: it is too short, or has a skip indicator", ErrIgnored)
	}
	l, known := layouts[m.Type]
	switch {
	case !known:
		return m, fmt.Errorf("%v: %w", m.Type, ErrUnknownType)
	case m.Type == CPData:
		return m, m.decodeRelay(b)
	}
	for _, r := range l.rows {
		if r.id != 0 {
			break
		}
		value, end := r.cut(b, offset)
		if !r.allows(value) {
			return m, fmt.Errorf("%v: %w: %s at offset %d", m.Type, ErrMandatory, r.field, offset)
		}
		m.Elements, offset = append(m.Elements, Element{r.field, value, offset, end - offset}), end
	}
	return m, m.decodeOptional(l.rows, b, offset)
}

func decodeHeader(b []byte) (m *Message, end int) {
	if len(b) < 2 {
		return nil, 0
	}
	protocol := Protocol(b[0] & 0x0f)
	m, end = &Message{Transaction: bssap.Transaction{ID: b[0] >> 4 & 7, Reply: b[0]&replyFlag != 0}}, 1
	switch {
	case (protocol == MM || protocol == RR) && b[0]>>4 != 0: // TS 24.007, 11.2.3.1.2
		return nil, 0
	case m.Transaction.ID != extendedID:
	case len(b) < 3 || b[1]&extensionBit == 0: // TS 24.008, 8.3.1
		return nil, 0
	default:
		m.Transaction.ID, end = b[1]&^extensionBit, 2
	}
	code := b[end]
	if protocol.Numbered() {
		m.Sequence, code = bssap.Sequence(code>>6), code&numberedTypes
	}
	m.Type = Type(protocol)<<8 | Type(code)
	return m, end + 1
}

func (m *Message) decodeRelay(b []byte) error {
	b = b[:min(len(b), math.MaxUint8)]
	read, err := bssap.Decode(append([]byte{1, 0, byte(len(b))}, b...))
	data, ok := read.(*bssap.CPData)
	if !ok {
		return fmt.Errorf("%w: %w", ErrMandatory, err)
	}
	m.Relay = data.Relay
	return nil
}

// decodeOptional follows TS 24.008, 8.5 to 8.7. An unknown element is passed over unless it must be understood, one
// that is repeated counts the first time, and a faulty one is taken as absent.
func (m *Message) decodeOptional(rows []row, b []byte, offset int) error {
	const singleOctet, mustUnderstand = 0x80, 0x10
	var seen [256]bool
	for offset < len(b) {
		id, r := b[offset], row{}
		switch i := slices.IndexFunc(rows, func(r row) bool { return r.id == id && id != 0 }); {
		case i >= 0:
			r = rows[i]
		case id >= singleOctet:
			r.fixed = true
		case id < mustUnderstand:
			return fmt.Errorf("%v: %w: element 0x%02x at offset %d is unknown, and must be understood", m.Type, ErrMandatory, id, offset)
		}
		value, end := r.cut(b, offset+1)
		if r.field != "" && !seen[id] && r.allows(value) {
			m.Elements = append(m.Elements, Element{r.field, value, offset, end - offset})
		}
		seen[id], offset = true, end
	}
	if m.Type == Register && m.Get(Components) == nil { // the one mandatory element that has an identifier
		return fmt.Errorf("%v: %w: %s is missing", m.Type, ErrMandatory, Components)
	}
	return nil
}

// cut returns the value that starts at offset, with its length if it has one, and where it ends. It is nil if it
// runs past the end of the message.
func (r row) cut(b []byte, offset int) (value []byte, end int) {
	size := r.size
	if !r.fixed {
		if offset >= len(b) {
			return nil, len(b)
		}
		size, offset = int(b[offset]), offset+1
	}
	if end = offset + size; end > len(b) {
		return nil, len(b)
	}
	return b[offset:end:end], end
}

func (r row) allows(value []byte) bool {
	if r.field == MobileIdentity {
		_, ok := ParseIdentity(value)
		return ok
	}
	return len(value) >= r.size
}
