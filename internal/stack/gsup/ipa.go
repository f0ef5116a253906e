package gsup

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"strings"
)

// Port is where an HLR listens for GSUP.
const Port = 4222

// A frame of the IPA multiplex is a length of two octets, a stream, and that many octets.
const (
	headerLength = 3
	// MaxFrame is several times what Osmocom's programs can read.
	MaxFrame = 4096

	streamRSL, streamSCCP, streamOML = 0x00, 0xfd, 0xff
	streamControl                    = 0xfe
	streamOsmocom                    = 0xee
	extensionGSUP                    = 0x05 // the first octet on Osmocom's stream
)

func length(b []byte) (int, error) {
	if len(b) < headerLength {
		return 0, nil
	}
	switch n := headerLength + int(binary.BigEndian.Uint16(b)); {
	case n > MaxFrame:
		return 0, fmt.Errorf("a frame of %d octets is beyond the limit of %d", n, MaxFrame)
	case b[2] == streamRSL || b[2] == streamOML || b[2] == streamSCCP:
		return 0, fmt.Errorf("stream %#02x is that of a base station or its controller", b[2])
	default:
		return n, nil
	}
}

// CheckFrame returns an error unless b is one whole frame.
func CheckFrame(b []byte) error {
	n, err := length(b)
	if err == nil && (n == 0 || n != len(b)) {
		return fmt.Errorf("the frame has %d octets, and must have %d", len(b), max(n, headerLength))
	}
	return err
}

// framedIn fills in the header that b has room for.
func framedIn(stream byte, b []byte) []byte {
	binary.BigEndian.PutUint16(b, uint16(len(b)-headerLength))
	b[2] = stream
	return b
}

// Control is a message that manages the connection.
type Control uint8

// The control messages. A server asks who the client is with IDGet.
const (
	Ping   Control = 0
	Pong   Control = 1
	IDGet  Control = 4
	IDResp Control = 5
	IDAck  Control = 6
)

var controlNames = map[Control]string{Ping: "Ping", Pong: "Pong", IDGet: "IDGet", IDResp: "IDResp", IDAck: "IDAck"}

func (c Control) String() string { return nameOf(c, controlNames) }

// The parts of an identity.
const (
	idSerialNumber = 0
	idUnitName     = 1
	idUnit         = 8
)

var identityNames = map[uint8]string{
	idSerialNumber: "serial", idUnitName: "unit_name", 2: "location_1", 3: "location_2", 4: "equipment_version",
	5: "software_version", 6: "ip_address", 7: "mac_address", idUnit: "unit_id",
}

// Encode returns the frame of any control message but IDResp.
func (c Control) Encode() []byte {
	b := []byte{headerLength: byte(c)}
	if c == IDGet {
		b = append(b, 1, idUnit, 1, idUnitName, 1, idSerialNumber)
	}
	return framedIn(streamControl, b)
}

// Identity returns the IDResp of a client with some name.
func Identity(name string) []byte {
	b := binary.BigEndian.AppendUint16([]byte{headerLength: byte(IDResp)}, uint16(len(name)+2))
	return framedIn(streamControl, append(append(append(b, idSerialNumber), name...), 0))
}

// ControlIn returns the control message in a frame, and whether there is one.
func ControlIn(frame []byte) (Control, bool) {
	if len(frame) <= headerLength || frame[2] != streamControl {
		return 0, false
	}
	return Control(frame[headerLength]), true
}

// eachIdentity visits the parts of an IDResp, each with its place, as far as they are whole.
func eachIdentity(frame []byte, visit func(tag uint8, text string, offset, length int)) {
	if c, ok := ControlIn(frame); !ok || c != IDResp {
		return
	}
	for at := headerLength + 1; at+3 <= len(frame); {
		end := at + 2 + int(binary.BigEndian.Uint16(frame[at:]))
		if end < at+3 || end > len(frame) {
			return
		}
		visit(frame[at+2], text(frame[at+3:end]), at, end-at)
		at = end
	}
}

func text(b []byte) string { return strings.ToValidUTF8(string(bytes.TrimRight(b, "\x00")), "?") }

// NameIn returns the IPA name in an IDResp, or nothing. Osmocom's programs send it as the serial number.
func NameIn(frame []byte) string {
	var parts [256]string
	eachIdentity(frame, func(tag uint8, text string, _, _ int) { parts[tag] = text })
	return cmp.Or(parts[idSerialNumber], parts[idUnitName], parts[idUnit])
}

// CheckName returns an error unless a name is fit to tell a client by.
func CheckName(name string) error {
	const longest = 128
	if name == "" || len(name) > longest || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }) {
		return fmt.Errorf("an IPA name has 1 to %d ASCII characters", longest)
	}
	return nil
}
