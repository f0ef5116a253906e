package tcap

import (
	"strings"

	"coresim/stack/ber"
)

// usualPortion is the encoding of a dialogue portion that nearly every dialogue has, but for the seven
// octets that name its context. Comparing with it is far quicker than reading eight nested elements.
type usualPortion struct {
	DialoguePortion
	head, tail string // before and after those octets
}

const usualContextOctets = 7

// usualPortions has a request and an acceptance, with no user information.
var usualPortions = func() (all []usualPortion) {
	for _, pdu := range []PDU{DialogueRequest, DialogueResponse} {
		for _, version := range []string{Version1, ""} {
			p := DialoguePortion{PDU: pdu, Version: version, Context: "context"}
			head, tail, _ := strings.Cut(string(p.append(nil)), string(p.Context))
			all = append(all, usualPortion{p, head, tail})
		}
	}
	return all
}()

// decodeUsual is decode for a usual portion, and reports whether this is one.
func (p *DialoguePortion) decodeUsual(portion *element) bool {
	b := portion.Raw
	for i := range usualPortions {
		u := &usualPortions[i]
		start, end := len(u.head), len(u.head)+usualContextOctets
		if len(b) != end+len(u.tail) || string(b[:start]) != u.head || string(b[end:]) != u.tail {
			continue
		}
		const header = 2
		p.PDU, p.Version, p.Context = u.PDU, u.Version, ber.OID(b[start:end])
		p.Span, p.ContextSpan = portion.span(), Span{portion.Offset + start - header, header + usualContextOctets}
		return p.Context.Valid()
	}
	return false
}
