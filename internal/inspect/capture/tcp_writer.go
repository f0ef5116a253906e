package capture

import (
	"encoding/binary"

	"coresim/internal/kernel/event"
)

// Sizes and numbers of TCP (RFC 9293).
const (
	protocolTCP  = 6
	tcpHeaderLen = 20
	flagsPushAck = 0x18
	maxSegment   = maxPacket - ipv4HeaderLen - tcpHeaderLen

	// A server's connections take these ports in turn, which bounds what a Writer remembers.
	firstClientPort, clientPorts = 61000, 1000
)

// serverPorts are those at which Wireshark looks for each protocol.
var serverPorts = map[event.Protocol]uint16{"smpp": 2775, "gsup": 4222}

type tcpKey struct {
	server host
	port   uint16 // the client's
}

// tcpConnection keeps its client's first address, though the client may get its name only later.
type tcpConnection struct {
	number uint32
	client host
	sent   [2]uint32 // by the client, and by the server
}

// sendTCP writes a message between a node and its client. The connection has no handshake, as in a capture that
// starts late.
func (w *Writer) sendTCP(e *event.Event) {
	client, server, sender := e.From, e.To, 0
	if !e.ToServer {
		client, server, sender = e.To, e.From, 1
	}
	key := tcpKey{w.hosts.host(server), firstClientPort + uint16(e.Connection%clientPorts)}
	c := w.connections[key]
	if c.number != e.Connection {
		c.number, c.client = e.Connection, w.hosts.host(client)
	}
	be, hosts, ports := binary.BigEndian, [2]host{c.client, key.server}, [2]uint16{key.port, serverPorts[e.Protocol]}
	for rest := e.Data; len(rest) > 0 && w.err == nil; {
		data := rest[:min(len(rest), maxSegment)]
		b := appendIP(w.packet[:0], hosts[sender], hosts[1-sender], protocolTCP, uint16(c.sent[sender]), tcpHeaderLen+len(data))
		b = be.AppendUint16(be.AppendUint16(b, ports[sender]), ports[1-sender])
		b = be.AppendUint32(be.AppendUint32(b, 1+c.sent[sender]), 1+c.sent[1-sender])
		b = append(b, tcpHeaderLen/4<<4, flagsPushAck, 0xff, 0xff, 0, 0, 0, 0) // window, checksum, urgent pointer
		b = append(b, data...)
		// The addresses, which end the IP header, belong to the checksum with the protocol and the length.
		be.PutUint16(b[ipv4HeaderLen+16:], ipChecksum(b[ipv4HeaderLen-8:], uint32(protocolTCP+tcpHeaderLen+len(data))))
		w.packet, rest = b, rest[len(data):]
		c.sent[sender] += uint32(len(data))
		w.writePacket(e)
	}
	w.connections[key] = c
}
