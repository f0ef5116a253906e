// Package capture writes a network's messages as a pcap file, and reads the signalling out of
// anyone's pcap or pcapng file.
package capture

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"coresim/internal/kernel/event"
	"coresim/stack/m3ua"
)

// Sizes and numbers of IPv4 (RFC 791) and SCTP (RFC 9260).
const (
	ipv4HeaderLen = 20
	protocolSCTP  = 132
	sctpHeaderLen = 12
	chunkData     = 0
	dataHeaderLen = 16
	flagEnding    = 1
	flagBeginning = 2
)

const (
	maxPacket = 1<<16 - 1
	// maxFragment is the most of one message that fits in an IP packet, padding included.
	maxFragment = (maxPacket - ipv4HeaderLen - sctpHeaderLen - dataHeaderLen) &^ 3
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Writer turns events into a pcap file. Each pair of nodes looks like one SCTP association that
// carries M3UA, whatever the messages really travelled on; a node and its client have a TCP connection.
// The same events give the same bytes.
type Writer struct {
	out   *bufio.Writer
	pcap  *pcapgo.Writer
	start time.Time
	hosts hosts
	err   error

	connections map[tcpKey]tcpConnection

	message, packet []byte // scratch space
}

// NewWriter returns a Writer whose packets are stamped with start plus the event's time. It
// buffers: call Flush at the end.
func NewWriter(w io.Writer, start time.Time) *Writer {
	out := bufio.NewWriterSize(w, 64<<10)
	pcap := pcapgo.NewWriter(out)
	return &Writer{out: out, pcap: pcap, start: start, connections: map[tcpKey]tcpConnection{}, err: pcap.WriteFileHeader(maxPacket, layers.LinkTypeRaw)}
}

// Write adds a Wire or Link event and passes over the others. A message that is lost on its way is
// written too, as a probe at its sender would see it. After an error, every call returns that error.
func (w *Writer) Write(e *event.Event) error {
	switch {
	case e.Connection != 0:
		w.sendTCP(e)
	case e.Kind == event.Wire:
		var err error
		w.message, err = m3ua.AppendData(w.message[:0], e.Message, m3ua.Envelope{})
		w.fail(err)
		// Stream 0 is for management, and one SLS keeps to one stream (RFC 4666, 1.4.7).
		w.send(e, 1+uint16(e.Message.SLS)%dataStreams, w.message)
	case e.Kind == event.Link:
		w.send(e, 0, e.Data)
	}
	return w.err
}

// Flush writes out what is buffered, after which the file is complete so far.
func (w *Writer) Flush() error {
	if w.err == nil {
		w.fail(w.out.Flush())
	}
	return w.err
}

func (w *Writer) fail(err error) {
	if err != nil && w.err == nil {
		w.err = fmt.Errorf("writing the capture: %w", err)
	}
}

// send writes one user message, in as many packets as it takes.
func (w *Writer) send(e *event.Event, stream uint16, message []byte) {
	p := w.hosts.path(e.From, e.To)
	for flags := byte(flagBeginning); len(message) > 0 && w.err == nil; flags = 0 {
		n := min(len(message), maxFragment)
		if n == len(message) {
			flags |= flagEnding
		}
		w.packet = p.appendPacket(w.packet[:0], stream, flags, message[:n])
		message = message[n:]
		w.writePacket(e)
	}
}

func (w *Writer) writePacket(e *event.Event) {
	info := gopacket.CaptureInfo{Timestamp: w.start.Add(e.At), CaptureLength: len(w.packet), Length: len(w.packet)}
	w.fail(w.pcap.WritePacket(info, w.packet))
}

// appendIP adds the header of an IPv4 packet with so many octets of payload to the empty b.
func appendIP(b []byte, from, to host, protocol byte, id uint16, payload int) []byte {
	be := binary.BigEndian
	b = be.AppendUint16(be.AppendUint16(append(b, 0x45, 0), uint16(ipv4HeaderLen+payload)), id)
	b = append(b, 0x40, 0, 64, protocol, 0, 0) // don't fragment, time to live, checksum
	b = to.appendAddress(from.appendAddress(b))
	be.PutUint16(b[10:], ipChecksum(b, 0))
	return b
}

// appendPacket adds the path's next IPv4 packet, which holds one DATA chunk, to the empty b.
func (p *path) appendPacket(b []byte, stream uint16, flags byte, data []byte) []byte {
	be := binary.BigEndian
	padding := -len(data) & 3
	p.tsn++

	b = appendIP(b, p.from, p.to, protocolSCTP, uint16(p.tsn), sctpHeaderLen+dataHeaderLen+len(data)+padding)
	b = be.AppendUint16(b, m3ua.Port)
	b = be.AppendUint16(b, m3ua.Port)
	b = be.AppendUint32(b, p.tag())
	b = append(b, 0, 0, 0, 0, chunkData, flags)
	b = be.AppendUint16(b, uint16(dataHeaderLen+len(data)))
	b = be.AppendUint32(b, p.tsn)
	b = be.AppendUint16(b, stream)
	b = be.AppendUint16(b, p.sequence[stream])
	b = be.AppendUint32(b, m3ua.PayloadID)
	b = append(append(b, data...), make([]byte, padding)...)
	// The CRC goes least significant octet first (RFC 9260, appendix A).
	binary.LittleEndian.PutUint32(b[ipv4HeaderLen+8:], crc32.Checksum(b[ipv4HeaderLen:], castagnoli))

	if flags&flagEnding != 0 {
		p.sequence[stream]++
	}
	return b
}

// ipChecksum returns the checksum of RFC 1071 over b, beginning with some sum.
func ipChecksum(b []byte, sum uint32) uint16 {
	for i, octet := range b {
		sum += uint32(octet) << (8 * (1 - i%2))
	}
	sum = sum>>16 + sum&0xffff
	return ^uint16(sum + sum>>16)
}
