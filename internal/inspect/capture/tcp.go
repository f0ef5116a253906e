package capture

import (
	"encoding/binary"
	"errors"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/recent"
	"coresim/internal/stack/framed"
)

// m3uaOnTCP is as much of a protocol as tcpStreams needs.
var m3uaOnTCP = &framed.Protocol{Name: event.M3UA, CouldStart: couldStartM3UA, Length: func(b []byte) (int, error) {
	if !couldStartM3UA(b) {
		return 0, errors.New("it is not M3UA")
	} else if len(b) < commonHeaderLen {
		return 0, nil
	}
	return int(binary.BigEndian.Uint32(b[4:])), nil
}}

// tcpStreams cuts messages out of TCP connections, on any port. Bytes are kept by position
// and not by connection, so after a gap reading goes on at the next segment that starts a message,
// and a segment that comes late still finds its neighbours.
type tcpStreams struct {
	protocols []*framed.Protocol
	flows     *recent.Map[flow, tcpFlow]    // those in which a message has been found
	starts    *recent.Map[position, []byte] // the start of a message, by the position of its rest
	early     *recent.Map[position, []byte] // segments that start inside a message not yet seen
}

type tcpFlow struct {
	protocol *framed.Protocol
	next     uint32 // where the last message ended
}

func newTCPStreams(others []*framed.Protocol) tcpStreams {
	return tcpStreams{
		protocols: append([]*framed.Protocol{m3uaOnTCP}, others...),
		flows:     recent.New[flow, tcpFlow](maxRemembered),
		starts:    recent.New[position, []byte](maxHeldBytes),
		early:     recent.New[position, []byte](maxHeldBytes),
	}
}

// protocolAt returns the protocol of the message that b could start, or nil. What directly follows a message is
// taken for one, however odd it looks, unless its length is impossible.
func (t *tcpStreams) protocolAt(at position, b []byte) *framed.Protocol {
	if f, known := t.flows.Get(at.flow); known {
		if _, err := f.protocol.Length(b); err == nil && (f.next == at.number || f.protocol.CouldStart(b)) {
			return f.protocol
		}
		return nil
	}
	if i := slices.IndexFunc(t.protocols, func(p *framed.Protocol) bool { return p.CouldStart(b) }); i >= 0 {
		return t.protocols[i]
	}
	return nil
}

func (r *Reader) tcpSegment(b []byte) {
	if len(b) < tcpHeaderLen {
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
		if len(rest) > 0 && r.tcp.protocolAt(at, rest) == nil {
			if _, known := r.tcp.flows.Get(at.flow); known {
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
	for len(b) > 0 {
		p := r.tcp.protocolAt(at, b)
		if p == nil {
			break
		}
		length, _ := p.Length(b)
		if length == 0 || length > len(b) {
			break
		}
		if !r.repeated(at, b[:length]) {
			r.emit(Carrier(p.Name), b[:length], nil)
		}
		b = b[length:]
		at.number += uint32(length)
		r.tcp.flows.Put(at.flow, tcpFlow{p, at.number}, 1)
	}
	return b
}

func take(held *recent.Map[position, []byte], at position) []byte {
	b, _ := held.Get(at)
	held.Delete(at)
	return b
}
