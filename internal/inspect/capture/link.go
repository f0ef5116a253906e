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

	// Those that a user may give any meaning, as text2pcap is often told to.
	linkFirstUser, linkLastUser = 147, 162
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
		if link < linkFirstUser || link > linkLastUser {
			return false
		}
		r.emit(Unknown, b, nil)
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
	case M3UA, SUA, MTP3, SCCP, TCAP:
		r.emit(carrier, b, nil)
	case "gsm_sms":
		r.emit(SMS, b, nil)
	case MTP2, "mtp2_with_crc":
		r.mtp2(b, false)
	case M2UA:
		r.m2ua(b)
	case M2PA:
		r.m2pa(b)
	}
}

// from and upTo cut b at n or at its end, whichever comes first. Probes cut frames short and trace
// converters overstate lengths, so a length that points past the frame is not yet an error.
func from(b []byte, n int) []byte { return b[min(n, len(b)):] }
func upTo(b []byte, n int) []byte { return b[:min(n, len(b))] }
