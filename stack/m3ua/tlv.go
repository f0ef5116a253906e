package m3ua

import (
	"encoding/binary"
	"fmt"
	"math"

	"coresim/stack/mtp"
)

// Tag identifies a parameter (3.2).
type Tag uint16

const (
	tagInfo                 Tag = 0x0004
	tagRoutingContext       Tag = 0x0006
	tagDiagnostic           Tag = 0x0007
	tagHeartbeat            Tag = 0x0009
	tagTrafficMode          Tag = 0x000b
	tagErrorCode            Tag = 0x000c
	tagStatus               Tag = 0x000d
	tagASPID                Tag = 0x0011
	tagAffected             Tag = 0x0012
	tagCorrelation          Tag = 0x0013
	tagAppearance           Tag = 0x0200
	tagUserCause            Tag = 0x0204
	tagCongestion           Tag = 0x0205
	tagConcerned            Tag = 0x0206
	tagRoutingKey           Tag = 0x0207
	tagRegistrationResult   Tag = 0x0208
	tagDeregistrationResult Tag = 0x0209
	tagLocalKeyID           Tag = 0x020a
	tagDestination          Tag = 0x020b
	tagServices             Tag = 0x020c
	tagOrigins              Tag = 0x020e
	tagProtocolData         Tag = 0x0210
	tagRegistrationStatus   Tag = 0x0212
	tagDeregistrationStatus Tag = 0x0213
)

// tlvHeader is the size of a parameter's tag and length.
const tlvHeader = 4

// shape is the rule for the size of a parameter's value.
type shape uint8

const (
	octets shape = iota // any size
	word                // 32 bits
	words               // one or more of 32 bits
	label               // a routing label, and then any size
	group               // other parameters
)

var parameters = map[Tag]struct {
	name  string
	shape shape
	parse func(v []byte) Parameter // of a value whose size fits the shape
}{
	tagInfo:                 {"INFO String", octets, func(v []byte) Parameter { return Info(v) }},
	tagRoutingContext:       {"Routing Context", words, parseRoutingContexts},
	tagDiagnostic:           {"Diagnostic Information", octets, func(v []byte) Parameter { return Diagnostic(v) }},
	tagHeartbeat:            {"Heartbeat Data", octets, func(v []byte) Parameter { return HeartbeatData(v) }},
	tagTrafficMode:          {"Traffic Mode Type", word, parseWord[TrafficMode]},
	tagErrorCode:            {"Error Code", word, parseWord[ErrorCode]},
	tagStatus:               {"Status", word, parseWord[Status]},
	tagASPID:                {"ASP Identifier", word, parseWord[ASPID]},
	tagAffected:             {"Affected Point Code", words, func(v []byte) Parameter { return Affected(parseRanges(v)) }},
	tagCorrelation:          {"Correlation ID", word, parseWord[CorrelationID]},
	tagAppearance:           {"Network Appearance", word, parseWord[NetworkAppearance]},
	tagUserCause:            {"User/Cause", word, parseUserCause},
	tagCongestion:           {"Congestion Indications", word, func(v []byte) Parameter { return CongestionLevel(v[3]) }},
	tagConcerned:            {"Concerned Destination", word, func(v []byte) Parameter { return Concerned(parseRange(v).PC) }},
	tagRoutingKey:           {"Routing Key", group, nil},
	tagRegistrationResult:   {"Registration Result", group, nil},
	tagDeregistrationResult: {"Deregistration Result", group, nil},
	tagLocalKeyID:           {"Local Routing Key Identifier", word, parseWord[LocalKeyID]},
	tagDestination:          {"Destination Point Code", word, func(v []byte) Parameter { return Destination(parseRange(v)) }},
	tagServices:             {"Service Indicators", octets, parseServices},
	tagOrigins:              {"Originating Point Code List", words, func(v []byte) Parameter { return Origins(parseRanges(v)) }},
	tagProtocolData:         {"Protocol Data", label, func(v []byte) Parameter { return ProtocolData(parseLabel(v)) }},
	tagRegistrationStatus:   {"Registration Status", word, parseWord[RegistrationStatus]},
	tagDeregistrationStatus: {"Deregistration Status", word, parseWord[DeregistrationStatus]},
}

// String returns the standard's name for the parameter.
func (t Tag) String() string {
	if p, ok := parameters[t]; ok {
		return p.name
	}
	return fmt.Sprintf("0x%04x", uint16(t))
}

// Params is a list of parameters.
type Params []Parameter

// Find returns the first parameter of type P.
func Find[P Parameter](params Params) (P, bool) {
	for _, p := range params {
		if found, ok := p.(P); ok {
			return found, true
		}
	}
	var none P
	return none, false
}

func padded(n int) int { return (n + 3) &^ 3 }

// next reads the parameter at b[at:], and returns the offset of the one after it.
func next(b []byte, at int) (tag Tag, value []byte, after int, err error) {
	left := len(b) - at
	if left < tlvHeader {
		return 0, nil, 0, fault(ParameterFieldError, at, "%d octets are too few for a parameter", left)
	}
	tag, length := Tag(binary.BigEndian.Uint16(b[at:])), int(binary.BigEndian.Uint16(b[at+2:]))
	if length < tlvHeader || length > left {
		return 0, nil, 0, fault(ParameterFieldError, at, "parameter %v has length %d, where %d to %d would fit", tag, length, tlvHeader, left)
	}
	end := at + length
	return tag, b[at+tlvHeader : end : end], at + padded(length), nil
}

// check holds the value of the parameter at an offset against the shape.
func (s shape) check(tag Tag, value []byte, at int) error {
	var want string
	switch n := len(value); {
	case s == word && n != 4:
		want = "4"
	case s == words && (n == 0 || n%4 != 0):
		want = "4 for each of one or more entries"
	case s == label && n < labelLength:
		want = "12 or more"
	default:
		return nil
	}
	return fault(ParameterFieldError, at, "parameter %v has a value of %d octets, and needs %s", tag, len(value), want)
}

// parseParams reads from b[at:] to the end of b. No group holds another, which bounds the depth.
func parseParams(b []byte, at int, inGroup bool) (Params, error) {
	var params Params
	for at < len(b) {
		tag, value, after, err := next(b, at)
		if err != nil {
			return nil, err
		}
		def, known := parameters[tag]
		if err := def.shape.check(tag, value, at); err != nil {
			return nil, err
		}
		switch {
		case !known:
			params = append(params, Unknown{ID: tag, Value: value})
		case def.shape != group:
			params = append(params, def.parse(value))
		case inGroup:
			return nil, fault(UnexpectedParameter, at, "parameter %v is inside another parameter", tag)
		default:
			members, err := parseParams(b[:at+tlvHeader+len(value)], at+tlvHeader, true)
			if err != nil {
				return nil, err
			}
			params = append(params, groupOf(tag, members))
		}
		at = after
	}
	return params, nil
}

func groupOf(tag Tag, members Params) Parameter {
	switch tag {
	case tagRoutingKey:
		return RoutingKey(members)
	case tagRegistrationResult:
		return RegistrationResult(members)
	}
	return DeregistrationResult(members)
}

func (params Params) append(dst []byte) ([]byte, error) {
	for _, p := range params {
		start := len(dst)
		var err error
		if dst, err = p.appendValue(appendPair(dst, uint16(p.Tag()), 0)); err != nil {
			return nil, err
		}
		length := len(dst) - start
		if length > math.MaxUint16 {
			return nil, tooLong(p.Tag(), length)
		}
		binary.BigEndian.PutUint16(dst[start+2:], uint16(length))
		dst = appendPadding(dst, length)
	}
	return dst, nil
}

func tooLong(tag Tag, length int) error {
	return fmt.Errorf("m3ua: parameter %v would have %d octets, and its length field ends at %d", tag, length, math.MaxUint16)
}

func appendPadding(dst []byte, length int) []byte {
	return append(dst, "\x00\x00\x00"[:padded(length)-length]...)
}

func appendPair(dst []byte, high, low uint16) []byte {
	return binary.BigEndian.AppendUint32(dst, uint32(high)<<16|uint32(low))
}

func appendWord[T ~uint32](dst []byte, v T) ([]byte, error) {
	return binary.BigEndian.AppendUint32(dst, uint32(v)), nil
}

func parseWord[P interface {
	~uint32
	Parameter
}](v []byte) Parameter {
	return P(binary.BigEndian.Uint32(v))
}

func parseRoutingContexts(v []byte) Parameter {
	list := make(RoutingContexts, len(v)/4)
	for i := range list {
		list[i] = RoutingContext(binary.BigEndian.Uint32(v[4*i:]))
	}
	return list
}

func parseUserCause(v []byte) Parameter {
	return UserCause{Cause: UnavailableCause(binary.BigEndian.Uint16(v)), User: User(binary.BigEndian.Uint16(v[2:]))}
}

func parseServices(v []byte) Parameter {
	list := make(Services, len(v))
	for i, si := range v {
		list[i] = mtp.Service(si)
	}
	return list
}

// maxPointCode is the highest point code that fits beside a mask.
const maxPointCode = 1<<24 - 1

func parseRange(v []byte) Range {
	return Range{Mask: v[0], PC: mtp.PointCode(binary.BigEndian.Uint32(v) & maxPointCode)}
}

func parseRanges(v []byte) []Range {
	list := make([]Range, len(v)/4)
	for i := range list {
		list[i] = parseRange(v[4*i:])
	}
	return list
}

func appendRanges(dst []byte, tag Tag, list ...Range) ([]byte, error) {
	for _, r := range list {
		if r.PC > maxPointCode {
			return nil, fmt.Errorf("m3ua: parameter %v: point code %d has more than 24 bits", tag, r.PC)
		}
		dst = binary.BigEndian.AppendUint32(dst, uint32(r.Mask)<<24|uint32(r.PC))
	}
	return dst, nil
}
