package bssap

import (
	"fmt"
	"strings"

	"coresim/internal/kernel/tree"
)

// UTDOARequest asks the BSS which channel a phone sends on, so that LMUs can listen (TS 48.071, 4.2).
type UTDOARequest struct {
	Other []Element
}

func (*UTDOARequest) name() string { return "U-TDOA Request" }

func (m *UTDOARequest) layout(*protocol) layout { return layout{typeUTDOARequest, &m.Other, nil} }

// UTDOAResponse answers a UTDOARequest (TS 48.071, 4.2).
type UTDOAResponse struct {
	Channel ChannelDescription
	Cell    Cell // the serving one
	Other   []Element
}

func (*UTDOAResponse) name() string { return "U-TDOA Response" }

func (m *UTDOAResponse) layout(*protocol) layout {
	return layout{typeUTDOAResponse, &m.Other, []field{
		mandatory(idChannelDescription, "channel", &m.Channel),
		mandatory(idServingCell, "cell", &m.Cell),
	}}
}

// ChannelDescription is a radio channel's type, timeslot, training sequence and frequency (TS 44.018, 10.5.2.5).
type ChannelDescription [3]byte

func (c ChannelDescription) octets() ([]byte, error)  { return c[:], nil }
func (c ChannelDescription) node(Payloads) *tree.Node { return tree.NewHex("", c[:]) }

func (c *ChannelDescription) parse(b []byte) error {
	copy(c[:], b) // the element's size is fixed
	return nil
}

// ConnectionlessInformation carries a message that is about no one phone, such as one between an SMLC
// and an LMU (TS 49.031, 9.9).
type ConnectionlessInformation struct {
	Source, Destination NetworkElement
	APDU                *APDU
	Other               []Element
}

func (*ConnectionlessInformation) name() string { return "Connectionless Information" }

func (m *ConnectionlessInformation) layout(*protocol) layout {
	return layout{typeConnectionlessInformation, &m.Other, []field{
		mandatory(idNetworkElement, "source", &m.Source),
		mandatory(idNetworkElement, "destination", &m.Destination),
		optional(idAPDU, "apdu", &m.APDU),
	}}
}

// NetworkElement names an LMU, or an SMLC by a cell or an area that it serves (TS 49.031, 10.19).
type NetworkElement struct {
	LMU  []byte // nil unless it is one
	Area Cell
}

const elementLMU = 6

func (e NetworkElement) octets() ([]byte, error) {
	if e.LMU != nil {
		return append([]byte{elementLMU}, e.LMU...), nil
	}
	return e.Area.octets()
}

func (e *NetworkElement) parse(b []byte) error {
	if len(b) > 0 && b[0]&0x0f == elementLMU {
		e.LMU = b[1:]
		return nil
	}
	return e.Area.parse(b)
}

func (e NetworkElement) node(p Payloads) *tree.Node {
	if e.LMU != nil {
		return tree.NewMap("", tree.NewHex("lmu", e.LMU))
	}
	return e.Area.node(p)
}

// LMUElement returns the element that names an LMU by its IMSI.
func LMUElement(imsi IMSI) NetworkElement {
	return NetworkElement{LMU: appendNibbles([]byte{}, string(imsi))}
}

// IMSI is the reverse of LMUElement.
func (e NetworkElement) IMSI() (IMSI, error) {
	imsi := IMSI(strings.TrimSuffix(nibbles(e.LMU), "f"))
	if err := imsi.check(); err != nil {
		return "", fmt.Errorf("LMU identity: %w", err)
	}
	return imsi, nil
}
