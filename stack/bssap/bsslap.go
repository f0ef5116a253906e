package bssap

import (
	"encoding/binary"
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/stack/internal/enum"
)

// The messages and elements of BSSLAP (TS 48.071, 5.1).
const (
	typeTARequest  = 0x01
	typeTAResponse = 0x02
	typeLAPReject  = 0x0a
	typeLAPAbort   = 0x0c
	typeTALayer3   = 0x0d

	typeUTDOARequest  = 0x11
	typeUTDOAResponse = 0x12

	idTimingAdvance      ElementID = 0x01
	idCellIdentity       ElementID = 0x09
	idChannelDescription ElementID = 0x10
	idServingCell        ElementID = 0x24
	idLAPCause           ElementID = 0x18
)

var bsslap = (&protocol{
	name: "BSSLAP",
	messages: map[uint8]string{
		0x0b: "Reset", 0x0f: "MS Position Command", 0x10: "MS Position Response",
	},
	elements: map[ElementID]format{
		idTimingAdvance: fixed("timingAdvance", 1), idCellIdentity: fixed("cellIdentity", 2), idChannelDescription: fixed("channel", 3),
		0x14: {name: "measurementReport"}, idLAPCause: fixed("cause", 1), 0x19: fixed("rrlpFlag", 1),
		0x1b: {name: "rrlp", length: twoOctets}, 0x1c: {name: "measuredCells"}, 0x1d: {name: "enhancedMeasurementReport"},
		0x1e: fixed("lac", 2), 0x21: {name: "frequencies"}, 0x22: fixed("power", 1), 0x23: fixed("deltaTimer", 1),
		idServingCell: {name: "servingCell"}, 0x25: {name: "key", length: fixedSize, size: 8, secret: true},
		0x26: fixed("cipherMode", 1), 0x27: fixed("channelMode", 1), 0x28: {name: "multiRate"},
		0x29: fixed("pollingRepetition", 1), 0x2b: fixed("tlli", 4), 0x2f: {name: "longKey", length: fixedSize, size: 16, secret: true},
	},
}).with(model[TARequest], model[TAResponse], model[TALayer3], model[Reject], model[Abort], model[UTDOARequest], model[UTDOAResponse])

// APDUProtocol is the protocol of the message in an APDU.
type APDUProtocol uint8

// The protocols.
const (
	ProtocolBSSLAP APDUProtocol = 1
	ProtocolLLP    APDUProtocol = 2
)

// String returns a name such as "BSSLAP".
func (p APDUProtocol) String() string {
	return enum.OrHex(p, map[APDUProtocol]string{ProtocolBSSLAP: "BSSLAP", ProtocolLLP: "LLP", 3: "SMLCPP"})
}

// APDU is a message of another positioning protocol (TS 49.031, 10.3).
type APDU struct {
	Protocol APDUProtocol
	Data     []byte
}

// NewAPDU encodes a BSSLAP message, such as a *TARequest.
func NewAPDU(m Message) (APDU, error) {
	if m == nil {
		return APDU{}, fmt.Errorf("BSSLAP message is %w", errMissing)
	}
	b, err := bsslap.append(nil, m)
	if err != nil {
		return APDU{}, fmt.Errorf("%s: %w", m.name(), err)
	}
	return APDU{ProtocolBSSLAP, b}, nil
}

// Message decodes the BSSLAP message in a.
func (a APDU) Message() (Message, error) {
	if a.Protocol != ProtocolBSSLAP || len(a.Data) == 0 {
		return nil, fmt.Errorf("APDU: %w", invalid("%d octets of %v are no BSSLAP message", len(a.Data), a.Protocol))
	}
	return bsslap.decode(a.Data, 0)
}

func (a APDU) octets() ([]byte, error) { return append([]byte{byte(a.Protocol)}, a.Data...), nil }

func (a *APDU) parse(b []byte) error {
	if err := atLeast(b, 1); err != nil {
		return err
	}
	*a = APDU{APDUProtocol(b[0] & 0x7f), b[1:]}
	return nil
}

func (a APDU) node(p Payloads) *tree.Node {
	m, err := a.Message()
	if err == nil {
		return bsslap.node(m, p)
	}
	n := tree.NewMap("", tree.NewStringer("protocol", a.Protocol), tree.NewHex("data", a.Data))
	if a.Protocol == ProtocolBSSLAP {
		n.Noted(err.Error())
	}
	return n
}

// TARequest asks the BSS for a phone's timing advance (TS 48.071, 4.2.1).
type TARequest struct {
	Other []Element
}

func (*TARequest) name() string { return "TA Request" }

func (m *TARequest) layout(*protocol) layout {
	return layout{typeTARequest, &m.Other, nil}
}

// TAResponse answers a TARequest (TS 48.071, 4.2.2).
type TAResponse struct {
	Cell          CellIdentity // the serving one
	TimingAdvance TimingAdvance
	Other         []Element
}

func (*TAResponse) name() string { return "TA Response" }

func (m *TAResponse) layout(*protocol) layout {
	return layout{typeTAResponse, &m.Other, []field{
		mandatory(idCellIdentity, "cell", &m.Cell),
		mandatory(idTimingAdvance, "timingAdvance", &m.TimingAdvance),
	}}
}

// TALayer3 gives the timing advance unasked, inside a PerformLocationRequest (TS 48.071, 4.2).
type TALayer3 struct {
	TimingAdvance TimingAdvance
	Other         []Element
}

func (*TALayer3) name() string { return "TA Layer3" }

func (m *TALayer3) layout(*protocol) layout {
	return layout{typeTALayer3, &m.Other, []field{mandatory(idTimingAdvance, "timingAdvance", &m.TimingAdvance)}}
}

// Reject refuses a BSSLAP request (TS 48.071, 4.2).
type Reject struct {
	Cause LAPCause
	Other []Element
}

func (*Reject) name() string { return "Reject" }

func (m *Reject) layout(*protocol) layout {
	return layout{typeLAPReject, &m.Other, []field{mandatory(idLAPCause, "cause", &m.Cause)}}
}

// Abort ends a BSSLAP procedure from either side (TS 48.071, 4.2).
type Abort struct {
	Cause LAPCause
	Other []Element
}

func (*Abort) name() string { return "Abort" }

func (m *Abort) layout(*protocol) layout {
	return layout{typeLAPAbort, &m.Other, []field{mandatory(idLAPCause, "cause", &m.Cause)}}
}

// TimingAdvance is the round trip between mast and phone in bit periods, each about 553 m of distance.
type TimingAdvance uint8

func (t TimingAdvance) octets() ([]byte, error)  { return []byte{byte(t)}, nil }
func (t *TimingAdvance) parse(b []byte) error    { return parseOctet(t, b) }
func (t TimingAdvance) node(Payloads) *tree.Node { return tree.NewInt("", t) }

// CellIdentity names a cell within its location area.
type CellIdentity uint16

func (c CellIdentity) octets() ([]byte, error) {
	return binary.BigEndian.AppendUint16(nil, uint16(c)), nil
}
func (c CellIdentity) node(Payloads) *tree.Node { return tree.NewInt("", c) }

func (c *CellIdentity) parse(b []byte) error {
	*c = CellIdentity(binary.BigEndian.Uint16(b)) // the element's size is fixed
	return nil
}
