package capture

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"coresim/stack/m3ua"
)

// Numbers of the adaptation layers, which share one header: version, spare, class, type, length.
const (
	commonHeaderLen = m3ua.HeaderLength

	payloadM2UA, portM2UA, classM2UA           = 2, 2904, 6  // RFC 3331
	payloadM2PA, portM2PA, classM2PA           = 5, 3565, 11 // RFC 4165
	payloadSUA, portSUA                        = 4, 14001    // RFC 3868
	classSUAConnectionless, classSUAConnection = 7, 8
	typeData                                   = 1 // in M2UA and M2PA
)

// m3uaTypes has the highest message type of each M3UA class (RFC 4666, 3.1.3).
var m3uaTypes = map[byte]byte{0: 1, 1: 1, 2: 6, 3: 6, 4: 4, 9: 4}

// couldStartM3UA reports whether b, as far as it goes, is the header of an M3UA message.
func couldStartM3UA(b []byte) bool {
	const maxLength = 1 << 17
	header := [commonHeaderLen]byte{1, 0, 0, 0, 0, 0, 0, commonHeaderLen}
	copy(header[:], b)
	highest, known := m3uaTypes[header[2]]
	length := binary.BigEndian.Uint32(header[4:])
	return header[0] == 1 && header[1] == 0 && known && header[3] <= highest && length >= commonHeaderLen && length <= maxLength
}

// userMessage reads an SCTP user message, if it belongs to an adaptation layer of ours.
func (r *Reader) userMessage(payloadID uint32, b []byte) {
	if len(b) == 0 {
		return
	}
	// The socket API leaves the identifier's byte order to the program, and some get it wrong.
	switch min(payloadID, bits.ReverseBytes32(payloadID)) {
	case m3ua.PayloadID:
		r.emit(M3UA, b, nil)
	case payloadM2UA:
		r.m2ua(b)
	case payloadM2PA:
		r.m2pa(b)
	case payloadSUA:
		r.emit(SUA, b, nil)
	default:
		if payloadID == 0 || r.usesPort(m3ua.Port) || r.usesPort(portM2UA) || r.usesPort(portM2PA) || r.usesPort(portSUA) {
			r.unlabelled(b)
		}
	}
}

// unlabelled reads a message whose payload identifier says nothing, by its class.
func (r *Reader) unlabelled(b []byte) {
	switch {
	case len(b) < commonHeaderLen || b[0] != 1:
	case b[2] == classM2UA:
		r.m2ua(b)
	case b[2] == classM2PA:
		r.m2pa(b)
	case b[2] == classSUAConnectionless || b[2] == classSUAConnection || r.usesPort(portSUA):
		r.emit(SUA, b, nil)
	case couldStartM3UA(b) && !r.usesPort(portM2UA):
		r.emit(M3UA, b, nil)
	}
}

// dataBody returns what follows the header of a data message of the class, and whether b is one.
func dataBody(b []byte, class byte) ([]byte, bool) {
	if len(b) < commonHeaderLen || b[2] != class || b[3] != typeData {
		return nil, false
	}
	length := min(binary.BigEndian.Uint32(b[4:]), uint32(len(b)))
	return from(b[:length], commonHeaderLen), true
}

// m2ua reads a Data message (RFC 3331, 3.3.1.1).
func (r *Reader) m2ua(b []byte) {
	const tagProtocolData, tagProtocolDataTTC = 0x0300, 0x0301
	parameters, ok := dataBody(b, classM2UA)
	if !ok {
		return
	}
	for len(parameters) >= 4 {
		tag, length := binary.BigEndian.Uint16(parameters), int(binary.BigEndian.Uint16(parameters[2:]))
		switch {
		case length < 4:
			r.emit(M2UA, nil, fmt.Errorf("parameter %#04x has length %d, less than its own header", tag, length))
			return
		case tag == tagProtocolData:
			r.emit(M2UA, upTo(parameters, length)[4:], nil)
			return
		case tag == tagProtocolDataTTC: // starts with an octet of priority
			r.emit(M2UA, from(upTo(parameters, length), 5), nil)
			return
		}
		parameters = from(parameters, (length+3)&^3)
	}
	r.emit(M2UA, nil, errors.New("a Data message has no Protocol Data"))
}

// m2pa reads a User Data message (RFC 4165, 2.3.1). One without data is an acknowledgement.
func (r *Reader) m2pa(b []byte) {
	const sequenceNumbersLen, priorityLen = 8, 1
	if body, ok := dataBody(b, classM2PA); ok && len(body) > sequenceNumbersLen+priorityLen {
		r.emit(M2PA, body[sequenceNumbersLen+priorityLen:], nil)
	}
}
