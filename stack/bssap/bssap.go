// Package bssap codes the messages between a switch and the radio side that handover and location
// need: BSSAP framing (3GPP TS 48.006), BSSMAP (TS 48.008), the DTAP messages that an anchor MSC
// relays (TS 24.008 and 24.011), BSSAP-LE (TS 49.031) and BSSLAP (TS 48.071).
//
// A message is a pointer to a struct. Its mandatory elements are plain fields, the optional ones that
// are modelled are pointers, and all others are kept in Other. A message that is not modelled is a
// *Generic or a *GenericDTAP. Decoded values may share memory with the octets.
package bssap

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"coresim/internal/kernel/tree"
)

var (
	// errInvalid is wrapped by errors about octets that cannot be read or values that cannot be coded.
	errInvalid = errors.New("invalid")
	// errMissing is wrapped by errors about a mandatory element that is absent.
	errMissing = errors.New("missing")
)

// Message is a BSSMAP, BSSMAP-LE, BSSLAP or DTAP message.
type Message interface {
	// name is the standard's, such as "Handover Request".
	name() string
}

// Name returns the standard's name for a message, such as "Handover Request".
func Name(m Message) string { return m.name() }

// The discriminator that starts a frame (TS 48.006, 9.3).
const (
	frameManagement = 0
	frameDTAP       = 1
)

// Encode returns a message in its BSSAP frame, as the A interface and MAP's access messages carry it.
func Encode(m Message) ([]byte, error) { return encodeFrame(bssmap, m) }

// Decode reads a BSSAP frame.
func Decode(b []byte) (Message, error) { return decodeFrame(bssmap, b) }

// EncodeLE returns a message in its BSSAP-LE frame, for the link to an SMLC.
func EncodeLE(m Message) ([]byte, error) { return encodeFrame(bssmapLE, m) }

// DecodeLE reads a BSSAP-LE frame.
func DecodeLE(b []byte) (Message, error) { return decodeFrame(bssmapLE, b) }

func encodeFrame(p *protocol, m Message) ([]byte, error) {
	if m == nil {
		return nil, fmt.Errorf("%s message is %w", p.name, errMissing)
	}
	b := make([]byte, 0, 64)
	var header int
	var err error
	if d, ok := m.(direct); ok {
		header = 3
		b, err = d.append(append(b, frameDTAP, d.link(), 0))
	} else {
		header = 2
		b, err = p.append(append(b, frameManagement, 0), m)
	}
	if err == nil && len(b)-header > math.MaxUint8 {
		err = invalid("%d octets, where a frame holds 255", len(b)-header)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.name(), err)
	}
	b[header-1] = byte(len(b) - header)
	return b, nil
}

func decodeFrame(p *protocol, b []byte) (Message, error) {
	if len(b) < 3 {
		return nil, fmt.Errorf("frame: %w", invalid("%d octets hold no message", len(b)))
	}
	if b[0] > frameDTAP {
		return nil, fmt.Errorf("discriminator at offset 0: %w", invalid("0x%02x is neither BSSMAP nor DTAP", b[0]))
	}
	header := 2 + int(b[0])
	length := int(b[header-1])
	if length > len(b)-header || length == 0 && len(b) > header {
		return nil, fmt.Errorf("length at offset %d: %w", header-1, invalid("it says %d octets, and %d follow", length, len(b)-header))
	}
	if b = b[:header+length]; b[0] == frameDTAP { // without any stray octets after it
		return decodeDTAP(b, header)
	}
	return p.decode(b, header)
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errInvalid, fmt.Sprintf(format, args...))
}

// Payloads show what BSSAP carries for other protocols. Where one is nil, or returns nil, the
// payload is shown as hex.
type Payloads struct {
	Shape func(b []byte) *tree.Node                // a location estimate of TS 23.032
	TPDU  func(b []byte, toMobile bool) *tree.Node // a short message of TS 23.040
}

// Tree returns a BSSAP frame in its parts, for display. The field "message" has its name. Ciphering
// keys are left out. MAP may carry two frames at once (TS 29.002, 7.6.9.1), and then the field "next" has the second.
func Tree(b []byte, p Payloads) (*tree.Node, error) {
	n, err := frameTree(bssmap, b, p)
	if err != nil {
		return nil, err
	}
	if rest := n.Get("trailing"); rest != nil {
		if next, err := frameTree(bssmap, b[rest.Offset:], p); err == nil {
			*rest = *next.Named("next").Moved(rest.Offset, rest.Length)
		}
	}
	return n, nil
}

// TreeLE is Tree for a BSSAP-LE frame.
func TreeLE(b []byte, p Payloads) (*tree.Node, error) { return frameTree(bssmapLE, b, p) }

func frameTree(p *protocol, b []byte, payloads Payloads) (*tree.Node, error) {
	m, err := decodeFrame(p, b)
	if err != nil {
		return nil, err
	}
	header := 2 + int(b[0])
	end := header + int(b[header-1])
	var n *tree.Node
	if d, ok := m.(direct); ok {
		n = messageNode(m.name())
		d.describe(n, payloads.within(b[:end]))
	} else {
		n = p.node(m, payloads)
		p.place(n, m, b[:end])
	}
	if end < len(b) {
		n.Add(tree.NewHex("trailing", b[end:]).At(end, len(b)-end).Noted("after the end of the message"))
	}
	return n, nil
}

// within returns payloads whose short messages count their octets from the start of the frame.
func (p Payloads) within(frame []byte) Payloads {
	if show := p.TPDU; show != nil {
		p.TPDU = func(b []byte, toMobile bool) *tree.Node {
			n, start := show(b, toMobile), bytes.LastIndex(frame, b)
			if n == nil {
				return nil
			}
			for _, part := range n.Children {
				part.Offset += start
			}
			return n.At(start, len(b))
		}
	}
	return p
}

func messageNode(name string) *tree.Node {
	message := tree.NewString("message", name)
	message.Principal = true
	return tree.NewMap("", message)
}

func orHex(parts *tree.Node, b []byte) *tree.Node {
	if parts == nil {
		return tree.NewHex("", b)
	}
	return parts
}

// extensionBit is the top bit of an octet, which in many elements says whether another follows.
const extensionBit = 0x80
