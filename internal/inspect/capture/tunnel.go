package capture

import (
	"encoding/binary"

	"github.com/gopacket/gopacket/layers"
)

// This file has the wrappings in which routers and probes carry or mirror the traffic of a signalling link.

// maxNesting bounds the IP packets that lie one inside another.
const maxNesting = 8

const portVXLAN, vxlanHeaderLen = 4789, 8 // RFC 7348

// mpls reads the IP packet under a stack of labels (RFC 3032, 2.1).
func (r *Reader) mpls(b []byte) {
	const labelLen, bottomOfStack = 4, 1
	for ; len(b) >= labelLen; b = b[labelLen:] {
		if b[2]&bottomOfStack != 0 {
			r.ip(b[labelLen:])
			return
		}
	}
}

// gre reads an IP packet or an Ethernet frame in GRE (RFC 2784, RFC 2890), with or without ERSPAN.
func (r *Reader) gre(b []byte) {
	const hasChecksum, hasKey, hasSequence = 0x80, 0x20, 0x10
	const bridged, erspan, erspan3 = 0x6558, 0x88be, 0x22eb
	if len(b) < 4 {
		return
	}
	flags, payload, b := b[0], layers.EthernetType(binary.BigEndian.Uint16(b[2:])), b[4:]
	for _, field := range []byte{hasChecksum, hasKey, hasSequence} {
		if flags&field != 0 {
			b = from(b, 4)
		}
	}
	switch {
	case payload == bridged, payload == erspan && flags&hasSequence == 0: // type I has no header
		r.ethernet(b)
	case payload == erspan:
		r.ethernet(from(b, 8))
	case payload == erspan3 && len(b) >= 12:
		r.ethernet(from(b, 12+8*int(b[11]&1))) // its last bit announces a subheader
	default:
		r.network(payload, b)
	}
}
