package dissect

import (
	"encoding/binary"
	"fmt"
	"slices"

	"coresim/stack/m3ua"
	"coresim/stack/sccp"
)

// SUA (RFC 3868) has M3UA's header and management, and in place of DATA the messages of SCCP in other words.

// suaTransfers has the messages that carry SCCP, each with its counterpart there (RFC 3868, 3.1.3).
var suaTransfers = map[m3ua.Kind]struct {
	name string
	sccp sccp.Type
}{
	0x0701: {"CLDT", sccp.UDT}, 0x0702: {"CLDR", sccp.UDTS},
	0x0801: {"CORE", sccp.CR}, 0x0802: {"COAK", sccp.CC}, 0x0803: {"COREF", sccp.CREF}, 0x0804: {"RELRE", sccp.RLSD},
	0x0805: {"RELCO", sccp.RLC}, 0x0806: {"RESCO", sccp.RSC}, 0x0807: {"RESRE", sccp.RSR}, 0x0808: {"CODT", sccp.DT1},
	0x0809: {"CODA", sccp.AK}, 0x080a: {"COERR", sccp.ERR}, 0x080b: {"COIT", sccp.IT},
}

var suaKinds = slices.Concat(
	slices.DeleteFunc(slices.Clone(m3uaKinds), func(k m3ua.Kind) bool { return k == m3ua.DATA }),
	between[m3ua.Kind](0x0701, 0x0702), between[m3ua.Kind](0x0801, 0x080b),
)

func suaName(k m3ua.Kind) string {
	if transfer, ok := suaTransfers[k]; ok {
		return transfer.name
	}
	return k.String()
}

// The tags that have a part in reading what SUA carries (RFC 3868, 3.9 and 3.10).
const (
	suaDraftData, suaErrorCode, suaStatus, suaAffected                     = 0x0003, 0x000c, 0x000d, 0x0012
	suaSource, suaDestination, suaSourceReference, suaDestinationReference = 0x0102, 0x0103, 0x0104, 0x0105
	suaCause, suaData, suaClass, suaSegmentation                           = 0x0106, 0x010b, 0x0115, 0x0117
	suaTitle, suaPointCode, suaSSN                                         = 0x8001, 0x8002, 0x8003
)

// suaShape is the form of a parameter's value.
type suaShape uint8

const (
	suaOctets      suaShape = iota
	suaWord                 // 32 bits
	suaWords                // a list of those
	suaGroup                // other parameters
	suaAddress              // a word, and then other parameters
	suaGlobalTitle          // two words, and then digits
	suaText
)

const wordLen = 4

// suaHeaders has what stands before the part of a value that varies in length.
var suaHeaders = [suaText + 1]int{suaWord: wordLen, suaWords: wordLen, suaAddress: wordLen, suaGlobalTitle: 2 * wordLen}

type suaParameter struct {
	tag   uint16
	name  string
	shape suaShape
	bits  []bitField // of a word; one without a name is all that it holds
}

func low(width int) []bitField { return []bitField{{width: width}} }

func named[T interface {
	integer
	fmt.Stringer
}](name string, width int) bitField {
	return bitField{name, width, func(v uint32) string { return T(v).String() }}
}

var (
	suaLabel     = []bitField{{name: "value", width: 16}, {name: "end", width: 8}, {name: "start", width: 8}}
	suaRouteOn   = map[uint32]string{1: "title", 2: "subsystem and point code", 3: "host name", 4: "subsystem and IP address"}
	suaIndicator = []bitField{{name: "addressIndicator", width: 16}, {"routingIndicator", 16, func(v uint32) string { return suaRouteOn[v] }}}
)

var suaParameters = []suaParameter{
	{suaData, "data", suaOctets, nil},
	{suaDraftData, "draftData", suaOctets, nil},
	{0x0004, "info", suaText, nil},
	{0x0006, "routingContext", suaWords, low(32)},
	{0x0007, "diagnostic", suaOctets, nil},
	{0x0009, "heartbeatData", suaOctets, nil},
	{0x000b, "trafficMode", suaWord, []bitField{named[m3ua.TrafficMode]("", 32)}},
	{suaErrorCode, "errorCode", suaWord, []bitField{named[m3ua.ErrorCode]("", 32)}},
	{suaStatus, "status", suaWord, []bitField{{name: "information", width: 16}, {name: "type", width: 16}}},
	{0x0011, "aspID", suaWord, low(32)},
	{suaAffected, "affected", suaWords, []bitField{{name: "pc", width: 24}, {name: "mask", width: 8}}},
	{0x0013, "correlationID", suaWord, low(32)},
	{0x0014, "registrationResult", suaGroup, nil},
	{0x0015, "deregistrationResult", suaGroup, nil},
	{0x0016, "registrationStatus", suaWord, low(32)},
	{0x0017, "deregistrationStatus", suaWord, low(32)},
	{0x0018, "localKeyID", suaWord, low(32)},
	{0x0101, "hopCounter", suaWord, low(8)},
	{suaSource, "source", suaAddress, suaIndicator},
	{suaDestination, "destination", suaAddress, suaIndicator},
	{suaSourceReference, "sourceReference", suaWord, low(32)},
	{suaDestinationReference, "destinationReference", suaWord, low(32)},
	{suaCause, "cause", suaWord, []bitField{{name: "value", width: 8}, {name: "type", width: 8}}},
	{0x0107, "sequencing", suaWord, []bitField{{width: 1}, {name: "send", width: 7}, {name: "more", width: 1}, {name: "receive", width: 7}}},
	{0x0108, "receiveSequence", suaWord, []bitField{{width: 1}, {name: "receive", width: 7}}},
	{0x0109, "capabilities", suaWord, []bitField{{name: "interworking", width: 8}, {name: "classes", width: 4}}},
	{0x010a, "credit", suaWord, low(32)},
	{0x010c, "userCause", suaWord, []bitField{{name: "user", width: 16}, {name: "cause", width: 16}}},
	{0x010d, "networkAppearance", suaWord, low(32)},
	{0x010e, "routingKey", suaGroup, nil},
	{0x010f, "drnLabel", suaWord, suaLabel},
	{0x0110, "tidLabel", suaWord, suaLabel},
	{0x0111, "addressRange", suaGroup, nil},
	{0x0112, "multiplicity", suaWord, low(8)},
	{0x0113, "importance", suaWord, low(8)},
	{0x0114, "priority", suaWord, low(8)},
	{suaClass, "protocolClass", suaWord, []bitField{{name: "class", width: 7}, {name: "returnOnError", width: 1}}},
	{0x0116, "sequenceControl", suaWord, low(32)},
	{suaSegmentation, "segmentation", suaWord, []bitField{{name: "reference", width: 24}, {name: "remaining", width: 7}, {name: "first", width: 1}}},
	{0x0118, "congestionLevel", suaWord, low(32)},
	{suaTitle, "title", suaGlobalTitle, nil},
	{suaPointCode, "pc", suaWord, low(32)},
	{suaSSN, "ssn", suaWord, []bitField{{"", 8, func(v uint32) string { return sccp.SSN(v).Name() }}}},
	{0x8004, "ipv4Address", suaOctets, nil},
	{0x8005, "hostname", suaText, nil},
	{0x8006, "ipv6Address", suaOctets, nil},
	{0, "unknown", suaOctets, nil},
}

func suaParameterOf(tag uint16) suaParameter {
	if i := slices.IndexFunc(suaParameters, func(p suaParameter) bool { return p.tag == tag }); i >= 0 {
		return suaParameters[i]
	}
	return suaParameters[len(suaParameters)-1]
}

// suaMessage is a message whose parameters, at every depth, have the sizes that their shapes need.
type suaMessage struct {
	kind   m3ua.Kind
	params []parameterTLV
}

func parseSUA(b []byte) (*suaMessage, *Error) {
	kind, length, err := m3ua.Header(b)
	switch {
	case err != nil:
		return nil, located(LayerSUA, 0, err)
	case length > len(b):
		return nil, &Error{LayerSUA, "common header", 4, fmt.Sprintf("the length is %d, but the message has %d octets", length, len(b))}
	case !slices.Contains(suaKinds, kind):
		return nil, &Error{LayerSUA, "common header", 2, fmt.Sprintf("SUA has no message of class %d and type %d", kind.Class(), kind.Type())}
	}
	params, fault := checkSUA(b[m3ua.HeaderLength:length], m3ua.HeaderLength, 0)
	if fault != nil {
		fault.Layer = LayerSUA
		return nil, fault
	}
	return &suaMessage{kind, params}, nil
}

func checkSUA(b []byte, offset, depth int) ([]parameterTLV, *Error) {
	const deepest = 3 // a title in an address in a range in a routing key
	params, fault := readTLVs(b, offset)
	if len(params) > maxFields/2 {
		return nil, &Error{Field: "parameter", Offset: offset, Reason: fmt.Sprintf("there are more than %d", maxFields/2)}
	}
	for _, p := range params {
		kind, n := suaParameterOf(p.tag), len(p.value)
		header, nests := suaHeaders[kind.shape], kind.shape == suaGroup || kind.shape == suaAddress
		switch {
		case n < header, kind.shape == suaWord && n != wordLen, kind.shape == suaWords && n%wordLen != 0,
			kind.shape == suaGlobalTitle && int(p.value[wordLen]) > 2*(n-header):
			return nil, &Error{Field: kind.name, Offset: p.at - tlvHeaderLen, Reason: fmt.Sprintf("its value cannot have %d octets", n)}
		case nests && depth == deepest:
			return nil, &Error{Field: kind.name, Offset: p.at - tlvHeaderLen, Reason: "parameters do not nest this deep"}
		case nests:
			if _, inner := checkSUA(p.value[header:], p.at+header, depth+1); inner != nil {
				return nil, inner
			}
		}
	}
	return params, fault
}

// inner returns the parameters in a group or an address.
func (p parameterTLV) inner() []parameterTLV {
	header := min(suaHeaders[suaParameterOf(p.tag).shape], len(p.value))
	list, _ := readTLVs(p.value[header:], p.at+header) // they were checked
	return list
}

func (p parameterTLV) word() uint32 {
	if len(p.value) < wordLen {
		return 0
	}
	return binary.BigEndian.Uint32(p.value)
}

// title reads a global title (RFC 3868, 3.10.2.3).
func (p parameterTLV) title() sccp.Title {
	if len(p.value) == 0 {
		return sccp.Title{}
	}
	v := p.value
	return sccp.Title{
		Form: sccp.TitleForm(v[3]), TranslationType: v[5], Plan: sccp.NumberingPlan(v[6]), Nature: sccp.Nature(v[7]),
		Digits: semiOctets(v[2*wordLen:])[:v[4]],
	}
}
