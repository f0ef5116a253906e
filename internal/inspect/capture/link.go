package capture

import (
	"bytes"
	"encoding/binary"

	"github.com/gopacket/gopacket/layers"
)

// Link types that gopacket has no name for.
const (
	linkRawBSD     = 12 // raw IP, in files that carry their platform's own number
	linkRawOpenBSD = 14
	linkSCTP       = 248
	linkExported   = 252 // what Wireshark's "Export PDUs to File" writes
)

// link reads a frame, and reports whether its link type is known.
func (r *Reader) link(link layers.LinkType, b []byte) bool {
	switch link {
	case layers.LinkTypeEthernet:
		r.ethernet(b)
	case layers.LinkTypeLinuxSLL:
		r.etherType(b, 14, 16)
	case layers.LinkTypeLinuxSLL2:
		r.etherType(b, 0, 20)
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		// The address family's number and byte order vary by system; the IP version does not.
		r.ip(from(b, 4))
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, linkRawBSD, linkRawOpenBSD:
		r.ip(b)
	case linkSCTP:
		r.sctp(b)
	case linkExported:
		r.exported(b)
	case layers.LinkTypeMTP2Phdr:
		const annexAUsed = 1
		r.mtp2(from(b, 4), len(b) > 1 && b[1] == annexAUsed)
	case layers.LinkTypeMTP2:
		r.mtp2(b, false)
	case layers.LinkTypeMTP3:
		r.emit(MTP3, b, nil)
	case layers.LinkTypeSCCP:
		r.emit(SCCP, b, nil)
	default:
		return false
	}
	return true
}

func (r *Reader) ethernet(b []byte) { r.etherType(b, 12, 14) }

// etherType follows a header that names its payload at typeAt, through any VLAN tags.
func (r *Reader) etherType(b []byte, typeAt, headerLen int) {
	const oldQinQ = 0x9100
	for len(b) >= headerLen {
		switch payload := layers.EthernetType(binary.BigEndian.Uint16(b[typeAt:])); payload {
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, oldQinQ:
			b, typeAt, headerLen = b[headerLen:], 2, 4
		default:
			r.network(payload, b[headerLen:])
			return
		}
	}
}

func (r *Reader) network(payload layers.EthernetType, b []byte) {
	switch payload {
	case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
		r.ip(b)
	case layers.EthernetTypeMPLSUnicast:
		r.mpls(b)
	}
}

// exported reads a message after the tags that say which protocol it is of, and between whom.
func (r *Reader) exported(b []byte) {
	const tagEnd, tagProtocol = 0, 12
	const tagSource4, tagDestination4, tagSource6, tagDestination6, tagSourcePort, tagDestinationPort = 20, 21, 22, 23, 25, 26
	var protocol string
	var source, destination []byte
	ports := make([]byte, 4)
	for tag := -1; tag != tagEnd; {
		if len(b) < 4 {
			return
		}
		value := upTo(b[4:], int(binary.BigEndian.Uint16(b[2:])))
		tag, b = int(binary.BigEndian.Uint16(b)), b[4+len(value):]
		switch tag {
		case tagProtocol:
			protocol = string(bytes.TrimRight(value, "\x00"))
		case tagSource4, tagSource6:
			source = value
		case tagDestination4, tagDestination6:
			destination = value
		case tagSourcePort: // in four octets
			copy(ports[:2], from(value, 2))
		case tagDestinationPort:
			copy(ports[2:], from(value, 2))
		}
	}
	r.setAddresses(source, destination)
	r.setPorts(ports)
	switch carrier := Carrier(protocol); carrier {
	case M3UA, MTP3, SCCP:
		r.emit(carrier, b, nil)
	case M2UA:
		r.m2ua(b)
	case M2PA:
		r.m2pa(b)
	}
}

// mtp2 reads a signal unit (Q.703, 2.2), with the longer sequence numbers of annex A if extended.
func (r *Reader) mtp2(b []byte, extended bool) {
	const minMessage, longMessage = 3, 63
	var length int
	var message []byte
	switch {
	case extended && len(b) >= 6:
		length, message = int(binary.LittleEndian.Uint16(b[4:])&0x1ff), b[6:]
	case !extended && len(b) >= 3:
		length, message = int(b[2]&0x3f), b[3:]
	}
	if length < minMessage {
		return // fill-in or link status
	}
	if length == longMessage && !extended {
		// The indicator says no more than "long", and only some probes keep the check bits.
		if length = len(message); endsInCheckBits(b) {
			length = max(length-2, 0)
		}
	}
	r.emit(MTP2, upTo(message, length), nil)
}

// endsInCheckBits reports whether the last two octets are the CRC of the others (Q.703, 4.2).
func endsInCheckBits(b []byte) bool {
	const polynomial, goodRemainder = 0x8408, 0xf0b8
	crc := uint16(0xffff)
	for _, octet := range b {
		crc ^= uint16(octet)
		for range 8 {
			crc = crc>>1 ^ crc&1*polynomial
		}
	}
	return crc == goodRemainder
}

// from and upTo cut b at n or at its end, whichever comes first. Probes cut frames short and trace
// converters overstate lengths, so a length that points past the frame is not yet an error.
func from(b []byte, n int) []byte { return b[min(n, len(b)):] }
func upTo(b []byte, n int) []byte { return b[:min(n, len(b))] }
