package capture_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"coresim/internal/inspect/capture"
	"coresim/internal/testkit/fixture"
)

// Messages, in hex like everything in this file.
const (
	aspUp   = "01000301" + "00000008"
	aspDown = "01000302" + "00000008"
	beat    = "01000303" + "00000010" + "00090008" + "cafef00d"
	// SCCP, national; to point code 2 from 1, SLS 0; a release complete between references 1 and 2.
	msu = "83" + "02400000" + "05" + "010000" + "020000"
)

func size(s string) int { return len(fixture.Hex(s)) }

func padded(s string) string { return s + strings.Repeat("00", -size(s)&3) }

// data is an SCTP DATA chunk on stream 1. Flag 2 marks a message's first piece, and 1 its last.
func data(flags, tsn, payloadID uint32, payload string) string {
	return padded(fmt.Sprintf("00 %02x %04x %08x 0001 0000 %08x %s", flags, 16+size(payload), tsn, payloadID, payload))
}

// sctp is a packet between ports 4000 and 4001 with verification tag 7 and no checksum.
func sctp(chunks ...string) string { return "0fa0 0fa1 00000007 00000000" + strings.Join(chunks, "") }

func tcp(sequence int, payload string) string {
	return fmt.Sprintf("0fa0 0fa1 %08x 00000001 50 18 ffff 0000 0000 %s", uint32(sequence), payload)
}

// ipv4Fragment goes from 192.0.2.1 to 192.0.2.2. The field has the flags and the offset in units of 8.
func ipv4Fragment(protocol, field int, payload string) string {
	return fmt.Sprintf("45 00 %04x 0001 %04x 40 %02x 0000 c0000201 c0000202 %s", 20+size(payload), field, protocol, payload)
}

func ipv4(protocol int, payload string) string { return ipv4Fragment(protocol, 0, payload) }

// ipv6 goes from 2001:db8::1 to 2001:db8::2.
func ipv6(next int, payload string) string {
	const prefix = "20010db8 00000000 00000000 000000"
	return fmt.Sprintf("60000000 %04x %02x 40 %s01 %s02 %s", size(payload), next, prefix, prefix, payload)
}

func overIP(chunks ...string) string { return ipv4(132, sctp(chunks...)) }

func pcap(link int, frames ...string) []byte {
	// Big-endian, in microseconds; version 2.4; no zone or accuracy; snap length; link type.
	file := fmt.Sprintf("a1b2c3d4 0002 0004 00000000 00000000 0000ffff %08x", link)
	for i, f := range frames {
		file += fmt.Sprintf("%08x 00000000 %08x %08x %s", i, size(f), size(f), f)
	}
	return fixture.Hex(file)
}

// block is a big-endian pcapng block.
func block(kind uint32, body string) []byte {
	length := binary.BigEndian.AppendUint32(nil, uint32(12+size(padded(body))))
	return bytes.Join([][]byte{binary.BigEndian.AppendUint32(nil, kind), length, fixture.Hex(padded(body)), length}, nil)
}

func sectionBlock() []byte { return block(0x0a0d0d0a, "1a2b3c4d 0001 0000 ffffffffffffffff") }

func interfaceBlock(link int) []byte { return block(1, fmt.Sprintf("%04x 0000 0000ffff", link)) }

func packetBlock(iface int, frame string) []byte {
	return block(6, fmt.Sprintf("%08x 00000000 00000001 %08x %08x %s", iface, size(frame), size(frame), frame))
}

func readAll(file []byte) ([]capture.Packet, error) {
	r, err := capture.NewReader(bytes.NewReader(file))
	var packets []capture.Packet
	for err == nil {
		var p capture.Packet
		if p, err = r.Next(); err == nil {
			packets = append(packets, p)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return packets, err
}

// lines gives the frame, the carrier and the bytes of each message.
func lines(packets []capture.Packet) []string {
	var list []string
	for _, p := range packets {
		list = append(list, fmt.Sprintf("%d %s %x", p.Frame, p.Carrier, p.Bytes))
		if p.Err != nil {
			list[len(list)-1] += p.Err.Error()
		}
	}
	return list
}
