package m3ua

import (
	"encoding/binary"
	"math"

	"coresim/stack/mtp"
)

// labelLength is the size of the routing label in Protocol Data (3.3.1).
const labelLength = 12

// Optional is a value that may be absent.
type Optional[T any] struct {
	Value T
	Set   bool
}

// Some returns an Optional that is set.
func Some[T any](v T) Optional[T] { return Optional[T]{Value: v, Set: true} }

// Envelope is what a DATA message carries beside the MTP3 user's message. It may be empty.
type Envelope struct {
	Appearance  Optional[NetworkAppearance]
	Context     Optional[RoutingContext]
	Correlation Optional[CorrelationID]
}

// AppendData appends a DATA message to dst, with no allocation if there is room. It fails if m
// outgrows the length field of a parameter.
func AppendData(dst []byte, m mtp.Message, env Envelope) ([]byte, error) {
	length := tlvHeader + labelLength + len(m.Data)
	if length > math.MaxUint16 {
		return dst, tooLong(tagProtocolData, length)
	}
	start := len(dst)
	dst = appendHeader(dst, DATA, 0)
	dst = appendOptional(dst, tagAppearance, env.Appearance)
	dst = appendOptional(dst, tagRoutingContext, env.Context)
	dst = appendPair(dst, uint16(tagProtocolData), uint16(length))
	dst = appendPadding(appendLabelled(dst, &m), length)
	dst = appendOptional(dst, tagCorrelation, env.Correlation)
	binary.BigEndian.PutUint32(dst[start+4:], uint32(len(dst)-start))
	return dst, nil
}

// ParseData reads a DATA message without allocating: the result's Data aliases b. It skips what
// Envelope has no place for. Its error is a *ParseError.
func ParseData(b []byte) (mtp.Message, Envelope, error) {
	var (
		data []byte
		env  Envelope
	)
	kind, b, err := frame(b)
	if err == nil && kind != DATA {
		err = fault(UnexpectedMessage, 2, "%v is not DATA", kind)
	}
	for at := HeaderLength; err == nil && at < len(b); {
		tag, value, after, bad := next(b, at)
		switch {
		case bad != nil:
			err = bad
		case tag == tagProtocolData && data == nil:
			data, err = value, label.check(tag, value, at)
		case tag == tagRoutingContext:
			err = parseOptional(&env.Context, words, tag, value, at)
		case tag == tagAppearance:
			err = parseOptional(&env.Appearance, word, tag, value, at)
		case tag == tagCorrelation:
			err = parseOptional(&env.Correlation, word, tag, value, at)
		}
		at = after
	}
	if err == nil && data == nil {
		err = missing(DATA, tagProtocolData)
	}
	if err != nil {
		return mtp.Message{}, Envelope{}, err
	}
	return parseLabel(data), env, nil
}

func appendOptional[T ~uint32](dst []byte, tag Tag, o Optional[T]) []byte {
	if !o.Set {
		return dst
	}
	return binary.BigEndian.AppendUint32(appendPair(dst, uint16(tag), tlvHeader+4), uint32(o.Value))
}

// parseOptional sets o from the first 32 bits of value, unless an earlier parameter has set it.
func parseOptional[T ~uint32](o *Optional[T], s shape, tag Tag, value []byte, at int) error {
	err := s.check(tag, value, at)
	if err == nil && !o.Set {
		*o = Some(T(binary.BigEndian.Uint32(value)))
	}
	return err
}

func appendLabelled(dst []byte, m *mtp.Message) []byte {
	dst = binary.BigEndian.AppendUint32(dst, uint32(m.OPC))
	dst = binary.BigEndian.AppendUint32(dst, uint32(m.DPC))
	return append(append(dst, byte(m.SI), byte(m.NI), m.Priority, m.SLS), m.Data...)
}

func parseLabel(v []byte) mtp.Message {
	return mtp.Message{
		OPC: mtp.PointCode(binary.BigEndian.Uint32(v)),
		DPC: mtp.PointCode(binary.BigEndian.Uint32(v[4:])),
		SI:  mtp.Service(v[8]), NI: mtp.Network(v[9]), Priority: v[10], SLS: v[11],
		Data: v[labelLength:],
	}
}
