package gsup

import (
	"encoding/binary"
	"fmt"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/framed"
	"coresim/stack/bssap"
)

// element says how long a value may be, and how it is shown.
type element struct {
	name              string
	shortest, longest int
	show              func([]byte) *tree.Node // nil for one that holds others, and comes in a list
}

var elements = [256]element{
	TagIMSI:            {"imsi", 0, 8, func(b []byte) *tree.Node { return tree.NewString("", digitsOf(b)) }},
	TagCause:           {"cause", 1, 1, func(b []byte) *tree.Node { return tree.NewString("", Cause(b[0]).Error()) }},
	TagAuthTuple:       {"auth_tuples", 0, 255, nil},
	TagPDPInfoComplete: {"pdp_info_complete", 0, 255, showFlag},
	TagPDPInfo:         {"pdp_infos", 0, 255, nil},
	TagCancelType:      choice("cancel_type", CancelUpdate, "update", "withdraw"),
	TagFreezePTMSI:     {"freeze_ptmsi", 0, 255, showFlag},
	TagMSISDN:          {"msisdn", 0, 255, showNumber},
	TagHLRNumber:       {"hlr_number", 0, 255, func(b []byte) *tree.Node { return tree.NewString("", addressIn(b).Digits) }},
	TagClass:           choice("message_class", ClassSubscriber, "subscriberManagement", "sms", "ussd", "interMSC"),
	TagPDPContextID:    {"pdp_context_id", 1, 1, showInt},
	TagPDPAddress:      {"pdp_address", 0, 255, showHex},
	TagAPN:             {"apn", 0, 255, showAPN},
	TagQoS:             {"qos", 0, 255, showHex},
	TagCharging:        {"charging", 0, 255, showHex},
	0x15:               {"pco", 0, 255, showHex},
	TagRAND:            {"rand", 16, 16, showHex},
	TagSRES:            {"sres", 4, 4, showHex},
	TagKc:              {"kc", 8, 8, showSecret},
	TagIK:              {"ik", 16, 16, showSecret},
	TagCK:              {"ck", 16, 16, showSecret},
	TagAUTN:            {"autn", 16, 16, showHex},
	TagAUTS:            {"auts", 14, 14, showHex},
	TagRES:             {"res", 0, 16, showHex},
	TagDomain:          choice("cn_domain", DomainPS, "ps", "cs"),
	0x29:               {"supported_rat_types", 0, 255, showHex},
	0x2a:               choice("current_rat_type", 1, "geran", "utran", "eutran"),
	TagSessionID:       {"session_id", 4, 4, func(b []byte) *tree.Node { return tree.NewInt("", binary.BigEndian.Uint32(b)) }},
	TagSessionState:    choice("session_state", 0, "none", "begin", "continue", "end"),
	TagSSInfo:          {"ss_info", 0, 255, showHex},
	TagReference:       {"sm_rp_mr", 1, 1, showInt},
	TagDestination:     {"sm_rp_da", 1, 255, showParty},
	TagOriginator:      {"sm_rp_oa", 1, 255, showParty},
	TagTPDU:            {"sm_rp_ui", 0, 255, showHex},
	TagRelayCause:      {"sm_rp_cause", 1, 1, func(b []byte) *tree.Node { return tree.NewStringer("", bssap.RPCause(b[0])) }},
	TagMoreMessages:    {"sm_rp_mms", 1, 1, showInt},
	TagAlertReason:     choice("alert_reason", AlertPresent, "msPresent", "memoryAvailable"),
	TagIMEI:            {"imei", 0, 255, showNumber},
	TagIMEIResult:      choice("imei_result", IMEIAccepted, "ack", "nack"),
	TagVectorCount:     {"vectors_requested", 1, 1, showInt},
	TagSourceName:      {"source_name", 0, 255, showText},
	TagDestinationName: {"destination_name", 0, 255, showText},
	0x62:               {"an_apdu", 0, 255, showSecret}, // a handover request has the session key
	0x63:               {"rr_cause", 1, 1, showInt},
	0x64:               {"bssap_cause", 1, 1, showInt},
	0x65:               {"sm_cause", 1, 1, showInt},
}

func showHex(b []byte) *tree.Node    { return tree.NewHex("", b) }
func showInt(b []byte) *tree.Node    { return tree.NewInt("", b[0]) }
func showText(b []byte) *tree.Node   { return tree.NewString("", text(b)) }
func showNumber(b []byte) *tree.Node { return tree.NewString("", NumberIn(b)) }
func showFlag([]byte) *tree.Node     { return tree.NewBool("", true) }
func showSecret([]byte) *tree.Node   { return tree.NewString("", framed.Hidden) }

func showParty(b []byte) *tree.Node {
	kinds := map[uint8]string{PartyIMSI: "imsi", PartyMSISDN: "msisdn", PartyCentre: "serviceCentre", 0xff: "none"}
	digits := tree.NewString("digits", PartyIn(b[0], b).Digits)
	digits.Principal = true
	return tree.NewMap("", tree.NewString("kind", nameOf(b[0], kinds)), digits)
}

func showAPN(b []byte) *tree.Node {
	var labels []string
	for len(b) > 0 {
		end := min(1+int(b[0]), len(b))
		labels, b = append(labels, text(b[1:end])), b[end:]
	}
	return tree.NewString("", strings.Join(labels, "."))
}

// choice is an element of one octet, whose values have names from first on.
func choice(name string, first int, values ...string) element {
	return element{name, 1, 1, func(b []byte) *tree.Node {
		if i := int(b[0]) - first; i >= 0 && i < len(values) {
			return tree.NewString("", values[i])
		}
		return showInt(b)
	}}
}

// decode adds the fields to shown, unless that is nil.
func decode(frame []byte, shown *tree.Node) (*Message, *framed.Fault) {
	const typeAt, imsiAt = headerLength + 1, headerLength + 2
	if len(frame) <= typeAt || frame[2] != streamOsmocom || frame[headerLength] != extensionGSUP {
		return nil, nil
	}
	m := &Message{Type: Type(frame[typeAt])}
	if shown != nil {
		shown.Add(tree.NewStringer("type", m.Type).At(typeAt, 1))
	}
	if len(frame) == imsiAt || Tag(frame[imsiAt]) != TagIMSI {
		return m, &framed.Fault{Field: "imsi", Offset: imsiAt, Reason: "it must be the first element"}
	}
	end, fault := walk(frame, imsiAt, shown, false)
	if imsi := Elements(frame[imsiAt:end]).Get(TagIMSI); imsi != nil {
		m.IMSI, m.Elements = digitsOf(imsi), frame[imsiAt+2+len(imsi):end:end]
	}
	return m, fault
}

// walk checks the elements from an offset to the end of b, and returns where the sound ones end.
func walk(b []byte, at int, shown *tree.Node, inner bool) (int, *framed.Fault) {
	for at < len(b) {
		tag, e := b[at], elements[b[at]]
		if e.name == "" || inner && e.show == nil { // which is to be ignored
			e = element{fmt.Sprintf("element_%02x", tag), 0, 255, showHex}
		}
		if at+2 > len(b) || at+2+int(b[at+1]) > len(b) {
			return at, &framed.Fault{Field: e.name, Offset: at, Reason: "it runs past the end of what holds it"}
		}
		size := int(b[at+1])
		if size < e.shortest || size > e.longest {
			return at, &framed.Fault{Field: e.name, Offset: at, Reason: "it cannot have " + tree.Count(size, "octet")}
		}
		end := at + 2 + size
		var group *tree.Node
		switch {
		case shown == nil:
		case e.show == nil:
			group = tree.NewMap("").At(at, end-at)
			addToList(shown, e.name, group)
		case Tag(tag) == TagPDPContextID && !inner:
			addToList(shown, deletedContexts, e.show(b[at+2:end]).At(at, end-at))
		default:
			shown.Add(e.show(b[at+2:end]).Named(e.name).At(at, end-at))
		}
		if e.show == nil {
			if _, fault := walk(b[:end], at+2, group, true); fault != nil {
				return at, fault
			}
		}
		at = end
	}
	return at, nil
}

const deletedContexts = "pdp_context_ids"

func addToList(shown *tree.Node, name string, item *tree.Node) {
	list := shown.Get(name)
	if list == nil {
		list = tree.NewList(name).At(item.Offset, 0)
		shown.Add(list)
	}
	list.Add(item).At(list.Offset, item.Offset+item.Length-list.Offset)
}
