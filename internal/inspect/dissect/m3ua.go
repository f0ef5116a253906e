package dissect

import (
	"encoding/binary"
	"fmt"
	"slices"
	"unicode/utf8"

	"coresim/internal/kernel/tree"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
)

// m3uaKinds holds every message of RFC 4666, 3.1.2.
var m3uaKinds = slices.Concat(
	[]m3ua.Kind{m3ua.ERR, m3ua.NTFY, m3ua.DATA}, between(m3ua.DUNA, m3ua.DRST), between(m3ua.ASPUp, m3ua.BEATAck),
	between(m3ua.ASPActive, m3ua.ASPInactiveAck), between(m3ua.RegRequest, m3ua.DeregResponse),
)

// m3uaLayer lists the fields of an M3UA message.
type m3uaLayer struct {
	bytes    []byte // when showing: the message, to place its parameters
	payload  payload
	draft    uint8 // 0 for the standard
	trailing []byte
}

func (l *m3uaLayer) fields(f *form, m *m3ua.Message) {
	remark := fmt.Sprintf("class %d (%v), type %d", m.Kind.Class(), m.Kind.Class(), m.Kind.Type())
	choice(f, "type", &m.Kind, m3uaKinds, m3ua.Kind.String).At(2, 2).Noted(remark)
	if f.has("draft", l.draft != 0) {
		if number(f, "draft", &l.draft).Noted("of M3UA, before it became a standard"); draftTags[l.draft] == nil {
			f.failf("draft", "those that are known are 5, 6 and 7")
		}
	}
	l.parameters(f, &m.Params, m3ua.HeaderLength)
	trailingField(f, &l.trailing, len(l.bytes))
}

// parameters lists parameters in their order on the wire, where the first is at the given offset.
func (l *m3uaLayer) parameters(f *form, params *m3ua.Params, at int) {
	kinds := m3uaParameters()
	if f.filling {
		for _, kind := range kinds {
			f.get(kind.name)
		}
		for _, name := range f.node.Names() {
			if i := slices.IndexFunc(kinds, func(k m3uaParameter) bool { return k.name == kindOf(name) }); i >= 0 {
				p, _ := kinds[i].field(&site{l, f, name, 0}, nil)
				*params = append(*params, p)
			}
		}
		return
	}
	names := repeats{}
	for _, p := range *params {
		kind := kinds[slices.IndexFunc(kinds, func(k m3uaParameter) bool { return k.is(p) })]
		length := int(binary.BigEndian.Uint16(l.bytes[at+2:]))
		_, n := kind.field(&site{l, f, names.name(kind.name), at + tlvHeaderLen}, p)
		n.At(at, length)
		at += padded(length)
	}
}

// site is where a parameter stands: in which map, under what name, and the offset of its value.
type site struct {
	layer *m3uaLayer
	form  *form
	name  string
	at    int
}

// m3uaParameter is one kind of parameter. field shows the one it is given, or returns one filled.
type m3uaParameter struct {
	name  string
	is    func(m3ua.Parameter) bool
	field func(*site, m3ua.Parameter) (m3ua.Parameter, *tree.Node)
}

func placed[P m3ua.Parameter](name string, field func(*site, *P) *tree.Node) m3uaParameter {
	return m3uaParameter{
		name: name,
		is:   func(p m3ua.Parameter) bool { _, ok := p.(P); return ok },
		field: func(s *site, given m3ua.Parameter) (m3ua.Parameter, *tree.Node) {
			p, _ := given.(P)
			n := field(s, &p)
			return p, n
		},
	}
}

func plain[P m3ua.Parameter](name string, field func(*form, string, *P) *tree.Node) m3uaParameter {
	return placed(name, func(s *site, p *P) *tree.Node { return field(s.form, s.name, p) })
}

func m3uaParameters() []m3uaParameter {
	early := placed("draftProtocolData", draftData)
	early.is = func(p m3ua.Parameter) bool { return isDraftData(uint16(p.Tag())) }
	return []m3uaParameter{
		early,
		placed("protocolData", protocolData),
		plain("routingContext", numbers[m3ua.RoutingContext, m3ua.RoutingContexts]),
		plain("networkAppearance", number[m3ua.NetworkAppearance]),
		plain("correlationID", number[m3ua.CorrelationID]),
		plain("info", infoString),
		plain("diagnostic", func(f *form, name string, p *m3ua.Diagnostic) *tree.Node { return f.octets(name, (*[]byte)(p)) }),
		plain("heartbeatData", func(f *form, name string, p *m3ua.HeartbeatData) *tree.Node { return f.octets(name, (*[]byte)(p)) }),
		plain("trafficMode", code[m3ua.TrafficMode]),
		plain("errorCode", code[m3ua.ErrorCode]),
		plain("status", status),
		plain("aspID", number[m3ua.ASPID]),
		plain("affected", pointCodeRanges[m3ua.Affected]),
		plain("userCause", userCause),
		plain("congestionLevel", number[m3ua.CongestionLevel]),
		plain("concerned", number[m3ua.Concerned]),
		placed("routingKey", parameterGroup[m3ua.RoutingKey]),
		placed("registrationResult", parameterGroup[m3ua.RegistrationResult]),
		placed("deregistrationResult", parameterGroup[m3ua.DeregistrationResult]),
		plain("localKeyID", number[m3ua.LocalKeyID]),
		plain("destination", func(f *form, name string, p *m3ua.Destination) *tree.Node {
			return pointCodeRange(f, name, (*m3ua.Range)(p))
		}),
		plain("services", numbers[mtp.Service, m3ua.Services]),
		plain("origins", pointCodeRanges[m3ua.Origins]),
		plain("registrationStatus", code[m3ua.RegistrationStatus]),
		plain("deregistrationStatus", code[m3ua.DeregistrationStatus]),
		plain("unknown", func(f *form, name string, p *m3ua.Unknown) *tree.Node {
			return f.group(name, func(f *form) {
				number(f, "tag", &p.ID)
				f.octets("value", &p.Value)
			})
		}),
	}
}

func parameterGroup[P ~[]m3ua.Parameter](s *site, p *P) *tree.Node {
	params := m3ua.Params(*p)
	n := s.form.group(s.name, func(f *form) { s.layer.parameters(f, &params, s.at) })
	*p = P(params)
	return n
}

func protocolData(s *site, p *m3ua.ProtocolData) *tree.Node {
	return s.form.group(s.name, func(f *form) {
		pointCode(f, "opc", &p.OPC).At(s.at, 4)
		pointCode(f, "dpc", &p.DPC).At(s.at+4, 4)
		serviceFields(f, (*mtp.Message)(p), s.at+8, 1)
		number(f, "sls", &p.SLS).At(s.at+11, 1)
		s.layer.payload.field(f, &p.Data, s.at+m3uaLabelLen)
	})
}

const m3uaLabelLen = 12

// m3uaDataOffset returns where the user's bytes start in a message that parsed and has them.
func m3uaDataOffset(b []byte) int {
	at := m3ua.HeaderLength
	for m3ua.Tag(binary.BigEndian.Uint16(b[at:])) != (m3ua.ProtocolData{}).Tag() {
		at += (int(binary.BigEndian.Uint16(b[at+2:])) + 3) &^ 3
	}
	return at + tlvHeaderLen + m3uaLabelLen
}

// infoString is text, or {hex: ...} where the peer sent what JSON cannot hold.
func infoString(f *form, name string, p *m3ua.Info) *tree.Node {
	if f.filling && f.get(name).Kind != tree.Map || !f.filling && utf8.ValidString(string(*p)) {
		return f.text(name, (*string)(p))
	}
	b := []byte(*p)
	n := f.group(name, func(f *form) { f.octets("hex", &b) })
	*p = m3ua.Info(b)
	return n
}

func status(f *form, name string, p *m3ua.Status) *tree.Node {
	kind, information := uint16(*p>>16), uint16(*p)
	n := f.group(name, func(f *form) {
		number(f, "type", &kind)
		number(f, "information", &information)
	})
	*p = m3ua.Status(kind)<<16 | m3ua.Status(information)
	return n.Noted(p.String())
}

func userCause(f *form, name string, p *m3ua.UserCause) *tree.Node {
	return f.group(name, func(f *form) {
		code(f, "cause", &p.Cause)
		number(f, "user", &p.User).Noted(string(userPart(mtp.Service(p.User))))
	})
}

func pointCodeRange(f *form, name string, r *m3ua.Range) *tree.Node {
	return f.group(name, func(f *form) {
		number(f, "mask", &r.Mask)
		pointCode(f, "pc", &r.PC)
	})
}

func pointCodeRanges[S ~[]m3ua.Range](f *form, name string, p *S) *tree.Node {
	return list(f, name, p, func(f *form, name string, r *m3ua.Range) { pointCodeRange(f, name, r) })
}

// m3uaBeforeFault returns a broken message with the parameters that are sound, or nil if not even
// its type is known.
func m3uaBeforeFault(b []byte) *m3ua.Message {
	var sound *m3ua.Message
	for at, end := m3ua.HeaderLength, m3ua.HeaderLength; end <= len(b); {
		alone := binary.BigEndian.AppendUint32(slices.Clone(b[:4]), uint32(m3ua.HeaderLength+end-at))
		m, err := m3ua.Parse(append(alone, b[at:end]...))
		if err != nil {
			break
		}
		if sound == nil {
			sound = &m
		} else {
			sound.Params = append(sound.Params, m.Params...)
		}
		if at = (end + 3) &^ 3; at+tlvHeaderLen > len(b) {
			break
		}
		end = at + max(int(binary.BigEndian.Uint16(b[at+2:])), tlvHeaderLen)
	}
	return sound
}
