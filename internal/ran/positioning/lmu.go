package positioning

import (
	"encoding/binary"
	"fmt"

	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// LMUKind is what a message to or from an LMU says.
type LMUKind uint8

// The kinds. On the draft's Ls, operations of MAP stand for the first four.
const (
	LMUOnline LMUKind = iota + 1
	LMUOffline
	LMUAccepted
	LMURefused
	LMUMeasure
	LMUHeard
	LMUNotHeard
)

// LMUMessage passes between an SMLC and an LMU, in the place of those of TS 44.071. Its octets are our own:
// the kind, and then the fields that it has, with the most significant octet first.
type LMUMessage struct {
	Kind    LMUKind
	Job     uint16                   // from LMUMeasure on: pairs an answer with its order
	Channel bssap.ChannelDescription // of LMUMeasure
	Timing  Timing                   // of LMUHeard
}

// Octets encodes the message.
func (m LMUMessage) Octets() []byte {
	b := []byte{byte(m.Kind)}
	if m.Kind >= LMUMeasure {
		b = binary.BigEndian.AppendUint16(b, m.Job)
	}
	switch m.Kind {
	case LMUMeasure:
		b = append(b, m.Channel[:]...)
	case LMUHeard:
		b = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint32(b, m.Timing.Nanoseconds), m.Timing.Deviation)
	}
	return b
}

// ParseLMUMessage is the reverse of Octets.
func ParseLMUMessage(b []byte) (m LMUMessage, err error) {
	if len(b) > 0 {
		m.Kind = LMUKind(b[0])
	}
	if m.Kind < LMUOnline || m.Kind > LMUNotHeard || len(b) != len(m.Octets()) {
		return LMUMessage{}, fmt.Errorf("%d octets of kind %d are no message of an LMU", len(b), m.Kind)
	}
	if m.Kind >= LMUMeasure {
		m.Job = binary.BigEndian.Uint16(b[1:])
	}
	switch m.Kind {
	case LMUMeasure:
		copy(m.Channel[:], b[3:])
	case LMUHeard:
		m.Timing = Timing{binary.BigEndian.Uint32(b[3:]), binary.BigEndian.Uint16(b[7:])}
	}
	return m, nil
}

// Draft returns the message as the draft's operations carry it.
func (m LMUMessage) Draft() *gsmmap.LMUAPDU {
	return &gsmmap.LMUAPDU{ProtocolID: gsmmap.LMUProtocolIDGSM0471, SignalInfo: m.Octets()}
}

// BSSAP returns the message as BSSAP-LE carries it. The SMLC goes by a location area that it serves.
func (m LMUMessage) BSSAP(lmu topology.IMSI, lac uint16, fromLMU bool) *bssap.ConnectionlessInformation {
	out := &bssap.ConnectionlessInformation{
		Source: bssap.NetworkElement{Area: bssap.Cell{Form: bssap.CellArea, LAC: lac}}, Destination: bssap.LMUElement(bssap.IMSI(lmu)),
		APDU: &bssap.APDU{Protocol: bssap.ProtocolLLP, Data: m.Octets()},
	}
	if fromLMU {
		out.Source, out.Destination = out.Destination, out.Source
	}
	return out
}

// LMUMessageOf is the reverse of LMUMessage.BSSAP. lmu is the end of in that names the LMU.
func LMUMessageOf(in *bssap.ConnectionlessInformation, lmu bssap.NetworkElement) (topology.IMSI, LMUMessage, error) {
	imsi, err := lmu.IMSI()
	if err != nil {
		return "", LMUMessage{}, err
	}
	if in.APDU == nil || in.APDU.Protocol != bssap.ProtocolLLP {
		return "", LMUMessage{}, fmt.Errorf("it carries no %v", bssap.ProtocolLLP)
	}
	m, err := ParseLMUMessage(in.APDU.Data)
	return topology.IMSI(imsi), m, err
}
