package dissect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/sms"
)

// pdu is a short message as a modem gives or takes it (TS 27.005, 3.1): the address of the service centre, which
// some leave out, and then a TPDU.
type pdu struct {
	centre  []byte // with its length; nil if there is none
	tpdu    []byte
	decoded *tree.Node
	err     error
}

const (
	maxCentreOctets   = 11
	typeOfAddressMark = 0x80
)

// readPDU returns the reading of b that accounts for all of it, or else the likeliest.
func readPDU(b []byte) *pdu {
	readings := []*pdu{readTPDU(nil, b)}
	if len(b) > 1 && b[0] <= maxCentreOctets && int(b[0]) < len(b) && (b[0] <= 1 || b[1]&typeOfAddressMark != 0) {
		readings = slices.Insert(readings, 0, readTPDU(b[:1+b[0]], b[1+b[0]:]))
	}
	for _, good := range []func(*pdu) bool{(*pdu).exact, func(p *pdu) bool { return p.err == nil }, (*pdu).hasAddress} {
		if i := slices.IndexFunc(readings, good); i >= 0 {
			return readings[i]
		}
	}
	return readings[0]
}

// The message types in a TPDU's first octet. A modem shows no reports but the status report, so they tell the
// direction, except that a status report and a command share one.
const typeMask, typeSubmit, typeStatus = 3, 1, 2

func readTPDU(centre, b []byte) *pdu {
	p := &pdu{centre: centre, tpdu: b}
	direction := sms.ToMobile
	if len(b) > 0 && b[0]&typeMask == typeSubmit {
		direction = sms.FromMobile
	}
	p.decoded, p.err = sms.Tree(b, direction)
	if p.err != nil && len(b) > 0 && b[0]&typeMask == typeStatus {
		if command, err := sms.Tree(b, sms.FromMobile); err == nil && command.Get(FieldTrailing) == nil {
			p.decoded, p.err = command, nil
		}
	}
	return p
}

func (p *pdu) exact() bool { return p.err == nil && p.decoded.Get(FieldTrailing) == nil }

// hasAddress reports whether a length and a usual type of address stand where the TPDU has them.
func (p *pdu) hasAddress() bool {
	const mostDigits = 20
	at := 1
	if len(p.tpdu) > 0 && (p.tpdu[0]&typeMask == typeSubmit || p.tpdu[0]&typeMask == typeStatus) {
		at++ // after the reference
	}
	if len(p.tpdu) < at+2 || p.tpdu[at] > mostDigits {
		return false
	}
	kind := p.tpdu[at+1]
	return kind&typeOfAddressMark != 0 && slices.Contains([]byte{0, 1, 5, 8, 9}, kind&0xf)
}

// convincing reports whether the bytes are a short message even if nothing says so.
func (p *pdu) convincing() bool {
	return p.exact() && (p.hasAddress() || startsWithCentre(p.centre)) || p.err == nil && p.hasAddress() && startsWithCentre(p.centre)
}

// startsWithCentre reports whether b starts with the international or national number of a service centre.
func startsWithCentre(b []byte) bool {
	const fewest = 4
	if len(b) < fewest || b[0] < fewest || b[0] > maxCentreOctets || int(b[0]) >= len(b) || b[1] != 0x91 && b[1] != 0xa1 && b[1] != 0x81 {
		return false
	}
	// A UDT of class 1 starts with 09 81, and then has its first pointer.
	return !strings.ContainsAny(strings.TrimSuffix(semiOctets(b[2:1+b[0]]), "f"), "abcdef") && (b[0] != 9 || b[1] != 0x81)
}

func (m *Message) readShortMessage() {
	m.Protocol, m.pdu = smsProtocol, readPDU(m.Bytes)
	if m.pdu.err != nil {
		m.fail(&Error{Layer: LayerSMS, Field: "TPDU", Offset: len(m.pdu.centre), Reason: m.pdu.err.Error()})
	} else if stray := m.pdu.decoded.Get(FieldTrailing); stray != nil {
		m.stray.user = m.pdu.tpdu[stray.Offset:]
	}
}

// heading says who a short message is from or for, and what it says.
func (p *pdu) heading() string {
	if p.err != nil {
		return string(smsProtocol)
	}
	text := p.decoded.Get("type").Text
	for _, party := range []struct{ field, word string }{{"from", "from"}, {"to", "to"}, {"recipient", "about"}} {
		if a := p.decoded.Get(party.field); a != nil {
			text += fmt.Sprintf(" %s %s", party.word, a.Get("digits").Text)
		}
	}
	if part := p.decoded.Get("part"); part != nil {
		text += fmt.Sprintf(", part %s of %s", part.Get("number").Text, part.Get("total").Text)
	}
	if said := cmp.Or(p.decoded.Get("text"), p.decoded.Get("status")); said != nil {
		text += ": " + tree.Printable(said.Text)
	}
	return text
}

func (p *pdu) fields(f *form) {
	if f.has("serviceCentre", p.centre != nil) {
		f.group("serviceCentre", p.centreFields).At(0, len(p.centre))
	}
	at := place{len(p.centre), len(p.tpdu)}
	f.octets("tpdu", &p.tpdu).At(at.offset, at.length)
	f.aside(fieldDecoded, moved(p.decoded, at))
	if said := f.node.Get(fieldDecoded); f.filling && said != nil && tree.Match(said, readTPDU(nil, p.tpdu).decoded) != nil {
		f.warnf("tpdu is encoded as it stands, and %q does not agree with it", fieldDecoded)
	}
}

func (p *pdu) centreFields(f *form) {
	var kind uint8
	var digits string
	if len(p.centre) > 1 {
		kind, digits = p.centre[1], strings.TrimSuffix(semiOctets(p.centre[2:]), "f")
	}
	n := f.text("digits", &digits)
	if n.Principal = true; !f.has("typeOfAddress", len(p.centre) > 1) && digits == "" {
		n.Noted("the one that the modem is set to")
		p.centre = []byte{0}
		return
	}
	number(f, "typeOfAddress", &kind).Noted(sms.NumberType(kind >> 4 & 7).String())
	packed, err := fromSemiOctets(digits, "f")
	if f.fail("digits", err); len(packed) >= maxCentreOctets {
		f.failf("digits", "a service centre's number has at most %d", 2*(maxCentreOctets-1))
	}
	p.centre = append([]byte{byte(1 + len(packed)), kind}, packed...)
}
