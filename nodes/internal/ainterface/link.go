package ainterface

import (
	"bytes"
	"fmt"
	"time"

	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/bssmap"
	"coresim/internal/stack/dtap"
	"coresim/stack/dialogue"
	"coresim/stack/sccp"
	"coresim/topology"
)

const (
	// maxUnsent bounds the messages that wait for a connection to be confirmed.
	maxUnsent = 8
	// lingerLimit is how long SCCP repeats a release that nobody completes.
	lingerLimit = 80 * time.Second
)

// Receiver is the user of a Link. Its methods must not block.
type Receiver interface {
	// Direct takes a frame of DTAP, and Manage a message of BSSMAP. Both may be kept.
	Direct(frame []byte)
	Manage(m *bssmap.Message)
	// Lost says that the link has ended other than by Close or Abandon.
	Lost(why error)
}

// Link is the SCCP connection for one phone's radio channel.
type Link struct {
	Peer *topology.Node

	end       *End
	serial    uint64
	conn      *sccp.Conn
	receiver  Receiver
	unsent    [][]byte
	confirmed bool
}

func (e *End) newLink(peer *topology.Node) *Link {
	e.serial++
	l := &Link{Peer: peer, end: e, serial: e.serial}
	e.links[l.serial] = l
	return l
}

// Connect opens a link with its first message.
func (e *End) Connect(to *topology.Node, first *bssmap.Message, receiver Receiver) (*Link, error) {
	frame, err := first.Frame()
	if err != nil {
		return nil, err
	}
	l := e.newLink(to)
	if l.conn, err = e.node.SCCP.Connect(addressOf(to), addressOf(e.node.Node), frame, l); err != nil {
		l.forget()
		return nil, fmt.Errorf("%w: %w", dialogue.ErrUnreachable, err)
	}
	l.receiver = receiver
	return l, nil
}

func (e *End) offered(conn *sccp.Conn, data []byte) {
	from := e.nodeAt(conn.Peer())
	if from == nil {
		_ = conn.Refuse(sccp.RefusalEndUser, nil) // only data can be wrong
		return
	}
	// A peer that opens connections counts the interface as up, and a reset would now end them.
	e.peer(from.PC).settle(true)
	l := e.newLink(from)
	l.conn, l.confirmed = conn, true
	_ = conn.Accept(l, nil) // likewise
	l.receiver = e.user.Offered(l)
	l.Data(conn, data)
}

// Open reports whether the link is still there.
func (l *Link) Open() bool { return l.end.links[l.serial] == l }

// Send sends a message of BSSMAP.
func (l *Link) Send(m *bssmap.Message) {
	if frame, err := m.Frame(); err != nil {
		l.end.node.Notef("cannot send a message to %s: %v", l.Peer.Name, err)
	} else {
		l.SendFrame(frame)
	}
}

// SendFrame sends a coded message. If it cannot leave, the link is lost after the present step.
func (l *Link) SendFrame(frame []byte) {
	switch {
	case !l.Open() || l.end.node.Down:
	case !l.confirmed:
		l.unsent = recent.Append(l.unsent, frame, maxUnsent)
	default:
		if err := l.conn.Send(frame); err != nil {
			l.end.node.Scope.After(0, func() { l.fail(fmt.Errorf("%w: %w", dialogue.ErrUnreachable, err)) })
		}
	}
}

// Dropf notes that a message on the link has been thrown away.
func (l *Link) Dropf(format string, args ...any) { l.end.node.Dropf(l.conn.Peer(), format, args...) }

// Confirmed implements sccp.ConnUser.
func (l *Link) Confirmed(conn *sccp.Conn, data []byte) {
	l.confirmed = true
	for _, frame := range l.unsent {
		l.SendFrame(frame)
	}
	l.unsent = nil
	l.Data(conn, data)
}

// Data implements sccp.ConnUser.
func (l *Link) Data(_ *sccp.Conn, data []byte) {
	if len(data) == 0 || !l.Open() {
		return
	}
	if data = bytes.Clone(data); dtap.Unframe(data) != nil {
		l.receiver.Direct(data)
	} else if m, err := bssmap.Decode(data); err != nil {
		l.Dropf("%v", err)
	} else {
		l.receiver.Manage(m)
	}
}

// Closed implements sccp.ConnUser.
func (l *Link) Closed(conn *sccp.Conn, data []byte, cause error) {
	if l.Data(conn, data); !l.forget() {
		return
	}
	kind := dialogue.ErrAborted
	if !l.confirmed {
		kind = dialogue.ErrUnreachable
	}
	l.receiver.Lost(fmt.Errorf("%w: the connection to %s has ended: %w", kind, l.Peer.Name, cause))
}

// forget reports whether the link was still there.
func (l *Link) forget() bool {
	defer delete(l.end.links, l.serial)
	return l.Open()
}

// Close releases the connection.
func (l *Link) Close() {
	if l.forget() {
		_ = l.conn.Release(sccp.ReleaseEndUser, nil) // only data can be wrong
	}
}

// Abandon is Close towards a peer that may never answer.
func (l *Link) Abandon() {
	if e := l.end; l.Open() {
		l.Close()
		e.lingering++
		e.node.Scope.StartLong(new(sim.Timer), lingerLimit, func() { e.lingering = max(0, e.lingering-1) })
	}
}

func (l *Link) fail(why error) {
	if l.Open() {
		l.Abandon()
		l.receiver.Lost(why)
	}
}
