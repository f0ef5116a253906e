// Package m3ua is the MTP3 user adaptation layer (RFC 4666): its messages, and the state machines
// of the two ends of an association. The state machines do no I/O and have no clock of their own:
// they run on the simulator's loop, so other programs can use only the messages.
package m3ua

import (
	"encoding/binary"
	"fmt"
	"slices"
)

const (
	// HeaderLength is the size of the common header (3.1).
	HeaderLength = 8
	// PayloadID is the SCTP payload protocol identifier of M3UA (7.1).
	PayloadID = 3
	// Port is the registered port of M3UA (7.2).
	Port = 2905

	version = 1
)

// Message is any M3UA message, with its parameters in the order of the wire.
type Message struct {
	Kind   Kind
	Params Params
}

// Header reads the common header at the start of b: the kind, which may be an unknown one, and the
// length that the whole message claims.
func Header(b []byte) (Kind, int, error) {
	if len(b) < HeaderLength {
		return 0, 0, fault(ProtocolError, 0, "%d octets are too few for the header of %d", len(b), HeaderLength)
	}
	if b[0] != version {
		return 0, 0, fault(InvalidVersion, 0, "version %d is not %d", b[0], version)
	}
	length := binary.BigEndian.Uint32(b[4:])
	if length < HeaderLength || length > maxLength {
		return 0, 0, fault(ProtocolError, 4, "no message has a length of %d", length)
	}
	return Kind(binary.BigEndian.Uint16(b[2:])), int(length), nil
}

// maxLength keeps a length within an int on every machine.
const maxLength = 1 << 30

// frame returns the kind of the one message in b, and b cut to its length. The padding of the last
// parameter may be inside or outside that length (3.1.4), and any stray octets after it are passed over.
func frame(b []byte) (Kind, []byte, error) {
	kind, length, err := Header(b)
	switch {
	case err != nil:
		return 0, nil, err
	case length > len(b):
		return 0, nil, fault(ProtocolError, 4, "the length is %d, but the message has %d octets", length, len(b))
	}
	return kind, b[:length], nil
}

// Parse reads one whole message, whose parameters alias b. It keeps parameters that are unknown or
// out of place and does not ask for the mandatory ones: Check does. Its error is a *ParseError.
func Parse(b []byte) (Message, error) {
	kind, b, err := frame(b)
	if err != nil {
		return Message{}, err
	}
	if _, known := kinds[kind]; !known {
		if _, known := classNames[kind.Class()]; known {
			return Message{}, fault(UnsupportedType, 3, "class %v has no message of type %d", kind.Class(), kind.Type())
		}
		return Message{}, fault(UnsupportedClass, 2, "%v is not a class of M3UA", kind.Class())
	}
	params, err := parseParams(b, HeaderLength, false)
	if err != nil {
		return Message{}, err
	}
	return Message{Kind: kind, Params: params}, nil
}

// Check returns a *ParseError if a mandatory parameter is missing.
func (m Message) Check() error {
	for _, tag := range kinds[m.Kind].mandatory {
		if !slices.ContainsFunc(m.Params, func(p Parameter) bool { return p.Tag() == tag }) {
			return missing(m.Kind, tag)
		}
	}
	return nil
}

// Append appends the message to dst. It fails if a parameter outgrows its length field.
func (m Message) Append(dst []byte) ([]byte, error) {
	start := len(dst)
	out, err := m.Params.append(appendHeader(dst, m.Kind, 0))
	if err != nil {
		return dst, err
	}
	binary.BigEndian.PutUint32(out[start+4:], uint32(len(out)-start))
	return out, nil
}

func appendHeader(dst []byte, kind Kind, length int) []byte {
	return binary.BigEndian.AppendUint32(append(dst, version, 0, byte(kind.Class()), kind.Type()), uint32(length))
}

// ParseError says where and why a message cannot be read.
type ParseError struct {
	Code   ErrorCode // what an ERR in answer would say
	Offset int       // from the start of the message
	Reason string    // names the parameter, if the fault is in one
}

// Error implements error.
func (e *ParseError) Error() string { return fmt.Sprintf("m3ua: offset %d: %s", e.Offset, e.Reason) }

func fault(code ErrorCode, offset int, format string, args ...any) error {
	return &ParseError{Code: code, Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

func missing(kind Kind, tag Tag) error {
	return fault(MissingParameter, HeaderLength, "%v lacks its parameter %v", kind, tag)
}
