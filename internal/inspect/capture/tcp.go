package capture

import (
	"encoding/binary"
	"slices"

	"coresim/internal/kernel/recent"
)

// tcpStreams cuts M3UA messages out of TCP connections, on any port. Bytes are kept by position
// and not by connection, so after a gap reading goes on at the next segment that starts a message,
// and a segment that comes late still finds its neighbours.
type tcpStreams struct {
	carryM3UA *recent.Map[flow, struct{}]
	starts    *recent.Map[position, []byte] // the start of a message, by the position of its rest
	early     *recent.Map[position, []byte] // segments that start inside a message not yet seen
}

func newTCPStreams() tcpStreams {
	return tcpStreams{
		carryM3UA: recent.New[flow, struct{}](maxRemembered),
		starts:    recent.New[position, []byte](maxHeldBytes),
		early:     recent.New[position, []byte](maxHeldBytes),
	}
}

func (r *Reader) tcpSegment(b []byte) {
	const minHeaderLen = 20
	if len(b) < minHeaderLen {
		return
	}
	r.setPorts(b)
	at := position{flow{source: r.current.Source, destination: r.current.Destination}, binary.BigEndian.Uint32(b[4:])}
	for data := from(b, int(b[12]>>4)*4); len(data) > 0; data = take(r.tcp.early, at) {
		if start := take(r.tcp.starts, at); start != nil {
			at.number -= uint32(len(start))
			data = append(start, data...)
		}
		rest := r.tcpMessages(at, data)
		at.number += uint32(len(data) - len(rest))
		if len(rest) > 0 && !couldStartM3UA(rest) {
			if _, known := r.tcp.carryM3UA.Get(at.flow); known {
				r.tcp.early.Put(at, slices.Clone(rest), len(rest)+heldOverhead)
			}
			return
		}
		if at.number += uint32(len(rest)); len(rest) > 0 {
			r.tcp.starts.Put(at, slices.Clone(rest), len(rest)+heldOverhead)
		}
	}
}

// tcpMessages emits the whole messages at the start of b, and returns the rest.
func (r *Reader) tcpMessages(at position, b []byte) []byte {
	for len(b) >= commonHeaderLen && couldStartM3UA(b) {
		length := binary.BigEndian.Uint32(b[4:])
		if int(length) > len(b) {
			break
		}
		r.tcp.carryM3UA.Put(at.flow, struct{}{}, 1)
		if !r.repeated(at, b[:length]) {
			r.emit(M3UA, b[:length], nil)
		}
		b = b[length:]
		at.number += length
	}
	return b
}

func take(held *recent.Map[position, []byte], at position) []byte {
	b, _ := held.Get(at)
	held.Delete(at)
	return b
}
