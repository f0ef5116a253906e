package capture

import (
	"bytes"
	"encoding/binary"
	"net/netip"

	"github.com/gopacket/gopacket/layers"
)

const portSCTPOverUDP = 9899 // RFC 6951

type ipFragmentKey struct {
	source, destination netip.Addr
	protocol            layers.IPProtocol
	id                  uint32
	offset              int
}

type ipFragment struct {
	data []byte
	more bool
}

func (r *Reader) ip(b []byte) {
	switch r.hand.nesting++; {
	case r.hand.nesting > maxNesting:
	case len(b) >= ipv4HeaderLen && b[0]>>4 == 4:
		r.ipv4(b)
	case len(b) >= 40 && b[0]>>4 == 6:
		r.ipv6(b)
	}
}

func (r *Reader) ipv4(b []byte) {
	be := binary.BigEndian
	r.setAddresses(b[12:16], b[16:20])
	protocol, id, fragment := layers.IPProtocol(b[9]), be.Uint16(b[4:]), be.Uint16(b[6:])
	headerLen := int(b[0]&0xf) * 4
	// A length of 0 is left by a network card that segments for the kernel.
	if length := int(be.Uint16(b[2:])); length > 0 {
		r.hand.whole = headerLen >= ipv4HeaderLen && length > headerLen && length <= len(b)
		b = upTo(b, length)
	}
	r.transport(protocol, r.defragment(protocol, uint32(id), int(fragment&0x1fff)*8, fragment&0x2000 != 0, from(b, headerLen)))
}

func (r *Reader) ipv6(b []byte) {
	be := binary.BigEndian
	r.setAddresses(b[8:24], b[24:40])
	next, length := layers.IPProtocol(b[6]), int(be.Uint16(b[4:]))
	if b = b[40:]; length > 0 {
		r.hand.whole = length <= len(b)
		b = upTo(b, length)
	}
	for len(b) >= 8 {
		following := layers.IPProtocol(b[0])
		switch next {
		case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
			b = from(b, 8+8*int(b[1]))
		case layers.IPProtocolIPv6Fragment:
			r.transport(following, r.defragment(following, be.Uint32(b[4:]), int(be.Uint16(b[2:])&^7), b[3]&1 != 0, b[8:]))
			return
		default:
			r.transport(next, b)
			return
		}
		next = following
	}
}

func (r *Reader) setAddresses(source, destination []byte) {
	src, _ := netip.AddrFromSlice(source)
	dst, _ := netip.AddrFromSlice(destination)
	r.current.Source, r.current.Destination = netip.AddrPortFrom(src, 0), netip.AddrPortFrom(dst, 0)
}

// setPorts reads the first four octets of a transport header.
func (r *Reader) setPorts(b []byte) {
	r.current.Source = netip.AddrPortFrom(r.current.Source.Addr(), binary.BigEndian.Uint16(b))
	r.current.Destination = netip.AddrPortFrom(r.current.Destination.Addr(), binary.BigEndian.Uint16(b[2:]))
}

func (r *Reader) usesPort(port uint16) bool {
	return r.current.Source.Port() == port || r.current.Destination.Port() == port
}

// defragment returns the payload of the IP packet that this fragment completes, or nil.
func (r *Reader) defragment(protocol layers.IPProtocol, id uint32, offset int, more bool, data []byte) []byte {
	if offset == 0 && !more {
		return data
	}
	key := ipFragmentKey{r.current.Source.Addr(), r.current.Destination.Addr(), protocol, id, offset}
	r.ipFragments.Put(key, ipFragment{bytes.Clone(data), more}, len(data)+heldOverhead)

	var pieces [][]byte
	for key.offset, more = 0, true; more; {
		f, ok := r.ipFragments.Get(key)
		if !ok || len(pieces) == maxPieces || len(f.data) == 0 {
			return nil
		}
		pieces, more = append(pieces, f.data), f.more
		key.offset += len(f.data)
	}
	key.offset = 0
	for _, piece := range pieces {
		r.ipFragments.Delete(key)
		key.offset += len(piece)
	}
	return bytes.Join(pieces, nil)
}

func (r *Reader) transport(protocol layers.IPProtocol, b []byte) {
	const udpHeaderLen = 8
	switch {
	case protocol == layers.IPProtocolSCTP:
		r.hand.transport = true
		r.sctp(b)
	case protocol == layers.IPProtocolTCP:
		r.hand.transport = true
		r.tcpSegment(b)
	case protocol == layers.IPProtocolGRE:
		r.gre(b)
	case protocol == layers.IPProtocolIPv4 || protocol == layers.IPProtocolIPv6:
		r.ip(b)
	case protocol == layers.IPProtocolUDP && len(b) >= udpHeaderLen:
		r.hand.transport = true
		if r.setPorts(b); r.usesPort(portSCTPOverUDP) {
			r.sctp(b[udpHeaderLen:])
		} else if r.usesPort(portVXLAN) {
			r.ethernet(from(b, udpHeaderLen+vxlanHeaderLen))
		}
	}
}
