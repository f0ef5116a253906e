package element

import (
	"fmt"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/sccp"
)

// maxUnread bounds the messages that wait on one connection. A sound peer sends one and waits for the answer.
const maxUnread = 8

// Connection is BSSAP-LE on one SCCP connection, for a procedure to speak in turns. It must be closed.
type Connection struct {
	node    *Base
	conn    *sccp.Conn
	unread  []bssap.Message
	arrived sim.Waiter
	ended   error
}

// Connect opens a connection with its first message.
func (b *Base) Connect(to, from sccp.Address, first bssap.Message) (*Connection, error) {
	data, err := bssap.EncodeLE(first)
	if err != nil {
		return nil, err
	}
	c := &Connection{node: b}
	if c.conn, err = b.SCCP.Connect(to, from, data, c); err != nil {
		return nil, fmt.Errorf("%w: %w", dialogue.ErrUnreachable, err)
	}
	return c, nil
}

// Accept confirms a connection. The data of its request, if it has any, is the first message.
func (b *Base) Accept(conn *sccp.Conn, data []byte) (*Connection, error) {
	c := &Connection{node: b, conn: conn}
	c.Data(conn, data)
	return c, conn.Accept(c, nil)
}

// Confirmed implements sccp.ConnUser.
func (c *Connection) Confirmed(conn *sccp.Conn, data []byte) { c.Data(conn, data) }

// Data implements sccp.ConnUser.
func (c *Connection) Data(conn *sccp.Conn, data []byte) {
	if len(data) == 0 {
		return
	}
	switch m, err := bssap.DecodeLE(data); {
	case err != nil:
		c.node.Dropf(conn.Peer(), "%v", err)
	case len(c.unread) == maxUnread:
		c.node.Dropf(conn.Peer(), "%d before it have not been read", maxUnread)
	default:
		c.unread = append(c.unread, m)
		c.arrived.Wake()
	}
}

// Closed implements sccp.ConnUser.
func (c *Connection) Closed(conn *sccp.Conn, data []byte, cause error) {
	c.Data(conn, data)
	c.ended = fmt.Errorf("%w: %w", dialogue.ErrAborted, cause)
	c.arrived.Wake()
}

// Receive returns the next message, or an error if none comes before the loop's clock reaches the deadline.
func (c *Connection) Receive(deadline time.Duration) (bssap.Message, error) {
	for {
		switch left := deadline - c.node.Loop.Now(); {
		case left <= 0:
			return nil, dialogue.ErrTimeout
		case len(c.unread) > 0:
			m := c.unread[0]
			c.unread = c.unread[1:]
			return m, nil
		case c.ended != nil:
			return nil, c.ended
		default:
			c.node.Scope.WaitFor(&c.arrived, left)
		}
	}
}

// Send sends a message.
func (c *Connection) Send(m bssap.Message) error {
	data, err := bssap.EncodeLE(m)
	if err != nil {
		return err
	}
	return c.conn.Send(data)
}

// SendBSSLAP sends a BSSLAP message.
func (c *Connection) SendBSSLAP(m bssap.Message) error {
	apdu, err := bssap.NewAPDU(m)
	if err != nil {
		return err
	}
	return c.Send(&bssap.ConnectionOrientedInformation{APDU: apdu})
}

// Close releases the connection, if it is still there.
func (c *Connection) Close() { _ = c.conn.Release(sccp.ReleaseEndUser, nil) } // only data can be wrong

// SendConnectionless sends a connectionless message of BSSAP-LE. Nothing says whether it arrives.
func (b *Base) SendConnectionless(to, from sccp.Address, m bssap.Message) {
	data, err := bssap.EncodeLE(m)
	if err == nil {
		err = b.SCCP.Send(sccp.Unitdata{Called: to, Calling: from, Data: data, InSequence: true})
	}
	if err != nil {
		b.Events.Notef(b.Node.Name, event.Drop, "cannot send %s: %v", bssap.Name(m), err)
	} else if reset, ok := m.(*bssap.Reset); ok {
		b.Events.Logf(b.Node.Name, event.Reset, "sends a BSSAP-LE reset to %s: %v", b.nameAt(to), reset.Cause)
	}
}

// ListenConnectionless gives fn the connectionless messages of BSSAP-LE for a subsystem. If MAP has that subsystem too,
// it keeps what starts like TCAP. fn must not block, and answers from the address that was called, which may be the
// only one that the peer knows the node by.
func (b *Base) ListenConnectionless(ssn sccp.SSN, fn func(from, called sccp.Address, m bssap.Message)) {
	b.SCCP.Bind(ssn, &listener{b, ssn, b.SCCP.Bound(ssn), fn})
}

type listener struct {
	node *Base
	ssn  sccp.SSN
	tcap sccp.User // may be nil
	hear func(from, called sccp.Address, m bssap.Message)
}

func (l *listener) Unitdata(u sccp.Unitdata) {
	const lastDiscriminator = 1 // TS 48.006, 9.3
	if l.tcap != nil && (len(u.Data) == 0 || u.Data[0] > lastDiscriminator) {
		l.tcap.Unitdata(u)
	} else if m, err := bssap.DecodeLE(u.Data); err != nil {
		l.node.Dropf(u.Calling, "%v", err)
	} else {
		if reset, ok := m.(*bssap.Reset); ok {
			l.node.Events.Logf(l.node.Node.Name, event.Reset, "takes a BSSAP-LE reset from %s: %v", l.node.nameAt(u.Calling), reset.Cause)
		}
		u.Called.SSN = l.ssn // a title may have come without one
		l.hear(u.Calling, u.Called, m)
	}
}

func (l *listener) Notice(u sccp.Unitdata, cause sccp.ReturnCause) {
	if l.tcap != nil { // SendConnectionless asks for none
		l.tcap.Notice(u, cause)
	}
}
