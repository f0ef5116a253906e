package bssap

import (
	"cmp"
	"fmt"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/internal/enum"
)

// Relay is a message of the short message relay protocol: an *RPData, *RPAck, *RPError or
// *RPMemoryAvailable (TS 24.011, 7.3).
type Relay interface {
	octets() ([]byte, error)
	relayNode(p Payloads) *tree.Node
}

// The types of relay message from a phone. Those to a phone are one higher (TS 24.011, 8.2.2).
const (
	rpData            = 0
	rpAck             = 2
	rpError           = 4
	rpMemoryAvailable = 6
	rpToMobile        = 1

	rpUserDataID = 0x41
	// internationalISDN is the type of number and the plan of an E.164 address.
	internationalISDN = 0x91
	maxCentreDigits   = 20
)

// RPData carries a short message, a command or a status report.
type RPData struct {
	ToMobile  bool
	Reference uint8  // which the answer repeats
	Centre    string // the service centre's digits
	// CentreType is the octet with the type of number and the plan. Zero stands for an international
	// E.164 number, both ways.
	CentreType uint8
	TPDU       []byte
}

func (m *RPData) octets() ([]byte, error) {
	if err := checkDigits("service centre", m.Centre, 1, maxCentreDigits); err != nil {
		return nil, fmt.Errorf("RP-DATA: %w", err)
	}
	kind := cmp.Or(m.CentreType, internationalISDN)
	centre := appendNibbles([]byte{byte(1 + (len(m.Centre)+1)/2), kind}, m.Centre)
	// Of originator and destination, the one that is the phone stays empty.
	if m.ToMobile {
		return appendSized(append(append([]byte{rpData | rpToMobile, m.Reference}, centre...), 0), "TPDU", m.TPDU)
	}
	return appendSized(append([]byte{rpData, m.Reference, 0}, centre...), "TPDU", m.TPDU)
}

func (m *RPData) relayNode(p Payloads) *tree.Node {
	return relayHead("RP-DATA", m.ToMobile, m.Reference).Add(tree.NewString("centre", m.Centre), tpduNode(p, m.TPDU, m.ToMobile))
}

// RPAck says that an RPData or an RPMemoryAvailable was taken.
type RPAck struct {
	ToMobile  bool
	Reference uint8
	TPDU      []byte // an optional report
}

func (m *RPAck) octets() ([]byte, error) {
	return appendReport([]byte{rpAck | enum.Flag(m.ToMobile, rpToMobile), m.Reference}, m.TPDU)
}

func (m *RPAck) relayNode(p Payloads) *tree.Node {
	return relayHead("RP-ACK", m.ToMobile, m.Reference).Add(tpduNode(p, m.TPDU, m.ToMobile))
}

// RPError says that an RPData or an RPMemoryAvailable was refused.
type RPError struct {
	ToMobile  bool
	Reference uint8
	Cause     RPCause
	TPDU      []byte // an optional report
}

func (m *RPError) octets() ([]byte, error) {
	if m.Cause > 127 {
		return nil, fmt.Errorf("RP-ERROR: %w", invalid("cause %v is above 127", m.Cause))
	}
	return appendReport([]byte{rpError | enum.Flag(m.ToMobile, rpToMobile), m.Reference, 1, byte(m.Cause)}, m.TPDU)
}

func (m *RPError) relayNode(p Payloads) *tree.Node {
	return relayHead("RP-ERROR", m.ToMobile, m.Reference).Add(tree.NewStringer("cause", m.Cause), tpduNode(p, m.TPDU, m.ToMobile))
}

// RPMemoryAvailable is RP-SMMA, by which a phone says that it has room for messages again.
type RPMemoryAvailable struct {
	Reference uint8
}

func (m *RPMemoryAvailable) octets() ([]byte, error) {
	return []byte{rpMemoryAvailable, m.Reference}, nil
}

func (m *RPMemoryAvailable) relayNode(Payloads) *tree.Node {
	return relayHead("RP-SMMA", false, m.Reference)
}

func appendReport(b, tpdu []byte) ([]byte, error) {
	if len(tpdu) == 0 {
		return b, nil
	}
	return appendSized(append(b, rpUserDataID), "TPDU", tpdu)
}

func relayHead(name string, toMobile bool, reference uint8) *tree.Node {
	return messageNode(name).Named("relay").Add(tree.NewBool("toMobile", toMobile), tree.NewInt("reference", reference))
}

func tpduNode(p Payloads, tpdu []byte, toMobile bool) *tree.Node {
	if len(tpdu) == 0 {
		return nil
	}
	var parts *tree.Node
	if p.TPDU != nil {
		parts = p.TPDU(tpdu, toMobile)
	}
	return orHex(parts, tpdu).Named("tpdu")
}

// relay reads the user data of a CP-DATA.
func (r *reader) relay() Relay {
	size := len(r.sized("relay", 2))
	if r.err != nil {
		return nil
	}
	r.octets, r.offset = r.octets[:r.offset], r.offset-size
	kind, reference := r.octet("relay type")&7, r.octet("reference")
	toMobile := kind&rpToMobile != 0
	switch {
	case kind&^rpToMobile == rpData:
		return r.relayData(toMobile, reference)
	case kind&^rpToMobile == rpAck:
		return &RPAck{toMobile, reference, r.report()}
	case kind&^rpToMobile == rpError:
		return &RPError{toMobile, reference, RPCause(r.sized("cause", 1)[0] &^ extensionBit), r.report()}
	case kind == rpMemoryAvailable:
		return &RPMemoryAvailable{reference}
	}
	r.fail("relay type", r.offset-2, invalid("7 is reserved"))
	return nil
}

func (r *reader) relayData(toMobile bool, reference uint8) *RPData {
	m := &RPData{ToMobile: toMobile, Reference: reference}
	if !toMobile {
		r.sized("originator", 0)
	}
	start := r.offset
	centre := r.sized("service centre", 2)
	if m.Centre = strings.TrimRight(nibbles(centre[1:]), "f"); centre[0] != internationalISDN {
		m.CentreType = centre[0]
	}
	r.fail("service centre", start, checkDigits("the number", m.Centre, 1, maxCentreDigits))
	if toMobile {
		r.sized("destination", 0)
	}
	m.TPDU = r.sized("TPDU", 0)
	return m
}

func (r *reader) report() []byte {
	if !r.tagged(rpUserDataID) {
		return nil
	}
	return r.sized("TPDU", 0)
}
