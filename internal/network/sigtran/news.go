package sigtran

import (
	"fmt"
	"math/bits"
	"net/netip"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/stack/m3ua"
)

// PathState is what SCTP's heartbeats and acknowledgements have shown of a path.
type PathState string

// The states of a path.
const (
	PathUp          PathState = "up"
	PathDown        PathState = "down"
	PathUnconfirmed PathState = "unconfirmed" // the peer has named the address, and never answered at it
)

// Path is the way to one of an SCTP peer's addresses.
type Path struct {
	Address netip.Addr
	State   PathState
}

// Misuses counts the messages that came in a way that RFC 4666 rules out. They are served all the same.
type Misuses struct{ Stream, PayloadID uint64 }

// news is what SCTP tells beside the messages.
type news struct {
	paths []Path // all of them, if any may have changed
	Misuses
	lastKind      m3ua.Kind // of the last message on a wrong stream
	lastStream    uint16
	lastPayloadID uint32 // the last wrong one
}

// check notes whether a message keeps to RFC 4666, 1.4.7 and 7.1.
func (n *news) check(message []byte, stream uint16, payloadID uint32) {
	if payloadID != m3ua.PayloadID && payloadID != 0 {
		n.PayloadID++
		n.lastPayloadID = payloadID
	}
	kind, _, err := m3ua.Header(message)
	onlyOnZero := kind == m3ua.ERR || kind.Class() == m3ua.ClassKeys || kind.Class() == m3ua.ClassState && kind != m3ua.BEAT && kind != m3ua.BEATAck
	if err == nil && (kind == m3ua.DATA && stream == 0 || onlyOnZero && stream != 0) {
		n.Stream++
		n.lastKind, n.lastStream = kind, stream
	}
}

// hear takes news on the loop. It warns once of each kind of misuse on an association.
func (c *conn) hear(n *news) {
	l, peer := c.link, c.association.Name()
	if n.Stream > 0 && c.misuses.Stream == 0 {
		l.noteOn(event.Breach, "%s sends %v on SCTP stream %d, which is served all the same; "+
			"have it keep stream 0 for management, and send DATA on the others", peer, n.lastKind, n.lastStream)
	}
	if n.PayloadID > 0 && c.misuses.PayloadID == 0 {
		advice := fmt.Sprintf("have it send %d, for M3UA", m3ua.PayloadID)
		if bits.ReverseBytes32(n.lastPayloadID) == m3ua.PayloadID {
			advice += ", in network byte order"
		}
		l.noteOn(event.Breach, "%s sends SCTP payload protocol identifier %d, which is served all the same; %s", peer, n.lastPayloadID, advice)
	}
	for _, sum := range [...]*Misuses{&c.misuses, &l.misuses} {
		sum.Stream, sum.PayloadID = sum.Stream+n.Stream, sum.PayloadID+n.PayloadID
	}
	if n.paths != nil && !c.ended {
		c.pathsChanged(n.paths)
	}
}

func (c *conn) pathsChanged(paths []Path) {
	l, peer := c.link, c.association.Name()
	for _, path := range paths {
		switch {
		case slices.Contains(c.paths, path):
		case path.State == PathDown:
			l.pathFailures++
			l.noteOn(event.NoRoute, "the SCTP path to %v of %s is down; check the route and any firewall to that address", path.Address, peer)
		case path.State == PathUp && c.paths != nil:
			l.notef("the SCTP path to %v of %s is up", path.Address, peer)
		}
	}
	if c.paths = paths; l.cfg.Rearranged != nil {
		l.cfg.Rearranged()
	}
}

// Answering reports whether some peer has a path that is not down. SCTP knows that well before it gives up an association.
func (l *Link) Answering() bool {
	return slices.ContainsFunc(l.conns, func(c *conn) bool {
		return !c.ended && (c.paths == nil || slices.ContainsFunc(c.paths, func(p Path) bool { return p.State == PathUp }))
	})
}
