package dissect

import (
	"bytes"
	"strings"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/framed"
	"coresim/internal/stack/framed/known"
)

// protocol returns nil unless the layer is that of a node's clients, on TCP.
func (l Layer) protocol() *framed.Protocol { return known.Protocol(event.Protocol(l)) }

// readFramed reads a message of such a layer, and wipes its secrets from Bytes.
func (m *Message) readFramed(p *framed.Protocol) {
	r := p.Read(m.Bytes)
	m.Framed, m.Protocol, m.IMSI, m.MSISDN = &r, Protocol(p.Title()), r.IMSI, r.MSISDN
	if r.Fault != nil {
		m.fail(&Error{Layer: m.outer, Field: r.Fault.Field, Offset: r.Fault.Offset, Reason: r.Fault.Reason})
	}
	m.Bytes = bytes.Clone(m.Bytes)
	r.Fields.Walk(func(n *tree.Node) {
		if n.Text == framed.Hidden {
			clear(m.Bytes[n.Offset : n.Offset+n.Length])
		}
	})
}

func (m *Message) framedHeading() string {
	return strings.Join(strings.Fields(string(m.Protocol)+" "+m.Framed.Title+" "+m.Framed.Error), " ")
}

// guessFramed returns the layer on TCP of which b is some whole messages or, unless it must be whole, their start.
func guessFramed(b []byte, whole bool) Layer {
	const convincing = 8 // octets
	for _, p := range known.Protocols {
		if _, rest, _ := p.Cut(nil, b); p.CouldStart(b) && (len(rest) == 0 || !whole && len(b) >= convincing) {
			return Layer(p.Name)
		}
	}
	return ""
}

// splitFramed parts the messages that follow one another. The last may be cut short.
func splitFramed(p *framed.Protocol, b []byte) [][]byte {
	messages, rest, _ := p.Cut(nil, b)
	if len(rest) > 0 || len(messages) == 0 {
		messages = append(messages, rest)
	}
	return messages
}
