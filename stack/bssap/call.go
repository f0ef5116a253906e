package bssap

import (
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/stack/internal/enum"
)

// The messages of call control that clear a call (TS 24.008, 10.4).
const (
	ccDisconnect      = 0x25
	ccReleaseComplete = 0x2a
	ccRelease         = 0x2d

	ccCauseID = 0x08
	// gsmCoding is the coding standard of a cause, in its place in the first octet.
	gsmCoding = 0x60
)

// Sequence is the number, modulo 4, by which the network knows a phone's repeated message
// (TS 24.007, 11.2.3.2.3). The network's own messages have 0.
type Sequence uint8

// numberedTypeMask is the part of the type octet that the sequence number leaves.
const numberedTypeMask = 0x3f

func (s Sequence) mark(messageType byte) byte { return byte(s)<<6 | messageType }

// Origin is where the cause of a call's end arose.
type Origin uint8

// The origins that the nodes give.
const (
	OriginUser         Origin = 0
	OriginLocalNetwork Origin = 2
)

// String returns a name such as "user", or the number.
func (o Origin) String() string {
	return enum.OrHex(o, map[Origin]string{
		OriginUser: "user", 1: "localPrivateNetwork", OriginLocalNetwork: "localNetwork", 3: "transit",
		4: "remoteNetwork", 5: "remotePrivateNetwork", 7: "international", 10: "beyondInterworking",
	})
}

// Clearing is why and where a call ended (TS 24.008, 10.5.4.11).
type Clearing struct {
	Cause       CallCause
	Origin      Origin
	Diagnostics []byte
}

func (c *Clearing) append(b []byte) ([]byte, error) {
	if c.Cause > 127 || c.Origin > 15 {
		return nil, fmt.Errorf("cause: %w", invalid("%v is above 127, or its origin %v above 15", c.Cause, c.Origin))
	}
	return appendSized(b, "cause", append([]byte{extensionBit | gsmCoding | byte(c.Origin), extensionBit | byte(c.Cause)}, c.Diagnostics...))
}

func (r *reader) clearing() Clearing {
	start := r.offset
	b := r.sized("cause", 2)
	c := Clearing{Origin: Origin(b[0] & 0x0f)}
	if b[0]&extensionBit == 0 { // an octet that names a recommendation comes between
		if err := atLeast(b, 3); err != nil {
			r.fail("cause", start, err)
			return c
		}
		b = b[1:]
	}
	c.Cause, c.Diagnostics = CallCause(b[1]&^extensionBit), b[2:]
	return c
}

func (r *reader) optionalClearing() *Clearing {
	if !r.tagged(ccCauseID) {
		return nil
	}
	return new(r.clearing())
}

// appendClearing writes any of the three messages. Only in a Disconnect has the cause no identifier.
func appendClearing(b []byte, messageType byte, t Transaction, c *Clearing, rest []byte) ([]byte, error) {
	b, err := t.append(b, protocolCC, messageType)
	if err == nil && c != nil {
		if messageType&numberedTypeMask != ccDisconnect {
			b = append(b, ccCauseID)
		}
		b, err = c.append(b)
	}
	return append(b, rest...), err
}

func describeClearing(n *tree.Node, t Transaction, c *Clearing, rest []byte) {
	t.describe(n)
	if c != nil {
		n.Add(tree.NewStringer("cause", c.Cause), tree.NewStringer("origin", c.Origin), hexIfAny("diagnostics", c.Diagnostics))
	}
	n.Add(hexIfAny("rest", rest))
}

// Disconnect starts to clear a call (TS 24.008, 9.3.7).
type Disconnect struct {
	Transaction Transaction
	Clearing    Clearing
	Rest        []byte // further elements, as coded
	Sequence    Sequence
}

func (*Disconnect) name() string { return "Disconnect" }
func (*Disconnect) link() byte   { return linkSignalling }

func (m *Disconnect) append(b []byte) ([]byte, error) {
	return appendClearing(b, m.Sequence.mark(ccDisconnect), m.Transaction, &m.Clearing, m.Rest)
}

func (m *Disconnect) describe(n *tree.Node, _ Payloads) {
	describeClearing(n, m.Transaction, &m.Clearing, m.Rest)
}

// Release answers a Disconnect (TS 24.008, 9.3.18).
type Release struct {
	Transaction Transaction
	Clearing    *Clearing
	Rest        []byte // further elements, as coded
	Sequence    Sequence
}

func (*Release) name() string { return "Release" }
func (*Release) link() byte   { return linkSignalling }

func (m *Release) append(b []byte) ([]byte, error) {
	return appendClearing(b, m.Sequence.mark(ccRelease), m.Transaction, m.Clearing, m.Rest)
}

func (m *Release) describe(n *tree.Node, _ Payloads) {
	describeClearing(n, m.Transaction, m.Clearing, m.Rest)
}

// ReleaseComplete answers a Release, and frees the transaction (TS 24.008, 9.3.19).
type ReleaseComplete struct {
	Transaction Transaction
	Clearing    *Clearing
	Rest        []byte // further elements, as coded
	Sequence    Sequence
}

func (*ReleaseComplete) name() string { return "Release Complete" }
func (*ReleaseComplete) link() byte   { return linkSignalling }

func (m *ReleaseComplete) append(b []byte) ([]byte, error) {
	return appendClearing(b, m.Sequence.mark(ccReleaseComplete), m.Transaction, m.Clearing, m.Rest)
}

func (m *ReleaseComplete) describe(n *tree.Node, _ Payloads) {
	describeClearing(n, m.Transaction, m.Clearing, m.Rest)
}
