// Package isup codes the messages of the ISDN user part (ITU-T Q.763), and the numbers and causes that other
// protocols borrow from it. In an ANSI network, the initial address and release complete messages have the
// layout of T1.113. The procedures are in internal/element/trunk.
package isup

import (
	"encoding/binary"
	"fmt"
	"slices"

	"coresim/stack/mtp"
)

// headerLen is the length of the circuit identification code and the message type.
const headerLen = 3

// Message is one message about one circuit, or about a group that starts there.
type Message struct {
	CIC  CIC
	Type Type
	// Parameters has the mandatory ones first when it has been parsed. Append takes them in any order.
	Parameters []Parameter
	// Body is all that follows the type, if the layout of that is not known.
	Body []byte
}

// Parameter is a parameter with its octets.
type Parameter struct {
	Code  Code
	Value []byte

	offset int // of Value, in a message that has been parsed
}

// New returns a message without parameters.
func New(t Type, cic CIC) *Message { return &Message{Type: t, CIC: cic} }

// With adds a parameter, and returns m.
func (m *Message) With(code Code, value ...byte) *Message {
	m.Parameters = append(m.Parameters, Parameter{Code: code, Value: value})
	return m
}

// Get returns the value of the first parameter with a code, or nil.
func (m *Message) Get(code Code) []byte {
	if i := m.index(code); i >= 0 {
		return m.Parameters[i].Value
	}
	return nil
}

// Octet returns the first octet of a parameter, or 0 if there is none.
func (m *Message) Octet(code Code) byte {
	if value := m.Get(code); len(value) > 0 {
		return value[0]
	}
	return 0
}

func (m *Message) index(code Code) int {
	return slices.IndexFunc(m.Parameters, func(p Parameter) bool { return p.Code == code })
}

// ParseError says where and why a message cannot be read.
type ParseError struct {
	Field  string
	Offset int
	Reason string
}

// Error implements error.
func (e *ParseError) Error() string {
	return fmt.Sprintf("%s at offset %d: %s", e.Field, e.Offset, e.Reason)
}

// Parse reads a message, which keeps parts of b. With an error, which is a *ParseError, it returns what came
// before the fault, or nil if not even the type is there.
func Parse(b []byte, v mtp.Variant) (*Message, error) {
	if len(b) < headerLen {
		return nil, &ParseError{"header", len(b), "the circuit and the message type take 3 octets"}
	}
	m := &Message{CIC: CIC(binary.LittleEndian.Uint16(b)), Type: Type(b[2])}
	l, known := m.Type.layout(v)
	if !known {
		// A new message has only an optional part, so that older exchanges can find its instructions (Q.764, 2.9.5.1).
		if m.Body = b[headerLen:]; m.parseOptional(b, headerLen) != nil {
			m.Parameters = nil
		}
		return m, nil
	}
	at := headerLen
	for _, code := range l.fixed {
		if err := m.take(b, code, at, formats[code].least); err != nil {
			return m, err
		}
		at += formats[code].least
	}
	for _, code := range l.variable {
		start, err := follow(b, at, code.String())
		if err != nil {
			return m, err
		}
		if least := formats[code].least; start == at || int(b[start]) < least {
			return m, &ParseError{code.String(), start, fmt.Sprintf("it is mandatory, and takes %d octets at least", least)}
		}
		if err := m.take(b, code, start+1, int(b[start])); err != nil {
			return m, err
		}
		at++
	}
	if l.optional {
		return m, m.parseOptional(b, at)
	}
	return m, nil
}

// follow returns where the pointer at an offset leads.
func follow(b []byte, at int, field string) (int, error) {
	if at >= len(b) || at+int(b[at]) >= len(b) {
		return 0, &ParseError{field, min(at, len(b)), "its pointer is missing, or leads past the end of the message"}
	}
	return at + int(b[at]), nil
}

func (m *Message) take(b []byte, code Code, at, length int) error {
	if at+length > len(b) {
		return &ParseError{code.String(), at, fmt.Sprintf("it has %d octets, and only %d are left", length, len(b)-at)}
	}
	m.Parameters = append(m.Parameters, Parameter{code, b[at : at+length : at+length], at})
	return nil
}

// parseOptional does without the octet that ends the part, as some equipment does.
func (m *Message) parseOptional(b []byte, pointer int) error {
	at, err := follow(b, pointer, "optional part")
	for err == nil && at < len(b) && b[at] != 0 {
		if at+1 == len(b) {
			return &ParseError{Code(b[at]).String(), at, "its length is missing"}
		}
		err = m.take(b, Code(b[at]), at+2, int(b[at+1]))
		at += 2 + int(b[at+1])
	}
	return err
}

// Append appends the message to b.
func (m *Message) Append(b []byte, v mtp.Variant) ([]byte, error) {
	b = append(binary.LittleEndian.AppendUint16(b, uint16(m.CIC)), byte(m.Type))
	l, known := m.Type.layout(v)
	if !known {
		return append(b, m.Body...), nil
	}
	mandatory := slices.Concat(l.fixed, l.variable)
	for i, code := range mandatory {
		if n, least := len(m.Get(code)), formats[code].least; n < least || n > least && i < len(l.fixed) {
			return nil, fmt.Errorf("%v cannot have a %v of %d octets", m.Type, code, n)
		}
	}
	for _, code := range l.fixed {
		b = append(b, m.Get(code)...)
	}
	pointer, longest := len(b), 0
	if b = append(b, make([]byte, len(l.variable))...); l.optional {
		b = append(b, 0)
	}
	point := func() {
		b[pointer], longest = byte(len(b)-pointer), max(longest, len(b)-pointer)
		pointer++
	}
	put := func(value []byte) {
		b, longest = append(append(b, byte(len(value))), value...), max(longest, len(value))
	}
	for _, code := range l.variable {
		point()
		put(m.Get(code))
	}
	if len(m.Parameters) > len(mandatory) {
		if !l.optional {
			return nil, fmt.Errorf("%v has no optional parameters", m.Type)
		}
		point()
		for i, p := range m.Parameters {
			if !slices.Contains(mandatory, p.Code) || m.index(p.Code) != i {
				b = append(b, byte(p.Code))
				put(p.Value)
			}
		}
		b = append(b, 0)
	}
	if longest > 0xff {
		return nil, fmt.Errorf("%v is too long for its lengths and pointers", m.Type)
	}
	return b, nil
}
