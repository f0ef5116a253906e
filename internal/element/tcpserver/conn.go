package tcpserver

import (
	"errors"
	"slices"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
)

// ErrClosed says that a connection has ended, or was refused.
var ErrClosed = errors.New("there is no connection")

// Transport carries a connection's messages to its client.
type Transport interface {
	// Write queues a message. It fails if the client has let too much pile up.
	Write(message []byte) error
	// Close ends the connection after what is queued.
	Close()
}

// Conn is one client's connection. It stays safe to use after it has ended.
type Conn struct {
	Remote string // the client's address; empty for one that a command plays

	server    *Server
	transport Transport
	session   Session
	number    uint32
	name      string
	admitted  bool
	closed    bool
	deadline  sim.Timer // for its admission, and then for KeepAlive
	heard     bool      // since that was last set
}

// Name returns the client's name in events.
func (c *Conn) Name() string { return c.name }

// String names the client, and where it is.
func (c *Conn) String() string {
	if c.Remote == "" {
		return c.name
	}
	return c.name + " at " + c.Remote
}

// Admit says who the client is. Until then its connection is the first to give way, and does not last long.
func (c *Conn) Admit(name string) {
	c.name, c.admitted = name, true
	c.deadline.Stop()
}

// KeepAlive calls probe when an admitted client has been silent for a while, and ends the connection if it stays
// so. name is that of what probe sends.
func (c *Conn) KeepAlive(name string, probe func()) {
	const silence, patience = time.Minute, 30 * time.Second
	if c.Remote == "" || c.closed { // a client that a command plays cannot vanish
		return
	}
	ifSilentFor := func(d time.Duration, act func()) {
		c.server.scope.StartLong(&c.deadline, d, func() {
			if c.heard {
				c.KeepAlive(name, probe)
			} else {
				act()
			}
		})
	}
	c.heard = false
	ifSilentFor(silence, func() {
		ifSilentFor(patience, func() { c.Close("it does not answer " + name) })
		probe()
	})
}

// Send sends a message, which must not change afterwards. On a socket it waits for all that has been saved before.
func (c *Conn) Send(message []byte) { c.carry(Message{c, false, message}) }

// Receive is for a Transport, to hand over what its client has sent.
func (c *Conn) Receive(message []byte) {
	if !c.admitted && c.server.NameIn != nil {
		if name := c.server.NameIn(message); name != "" {
			c.name = name
		}
	}
	c.carry(Message{c, true, message})
}

func (c *Conn) carry(m Message) {
	if !c.closed && (c.server.Intercept == nil || !c.server.Intercept(m)) {
		m.Pass()
	}
}

// Close ends the connection after what has been sent. The session hears of it before Close returns.
func (c *Conn) Close(why string) {
	if c.closed {
		return
	}
	s := c.server
	c.closed = true
	c.deadline.Stop()
	s.conns = slices.DeleteFunc(s.conns, func(other *Conn) bool { return other == c })
	s.Notef(event.LinkState, "the %s connection of %v has ended: %s", s.Protocol.Title(), c, why)
	c.transport.Close()
	if c.session != nil {
		c.session.Closed()
	}
}

// Message is a message on its way.
type Message struct {
	Conn     *Conn
	ToServer bool
	Bytes    []byte
}

// Ends names the sender and the receiver.
func (m Message) Ends() (from, to string) {
	if m.ToServer {
		return m.Conn.name, m.Conn.server.Node.Name
	}
	return m.Conn.server.Node.Name, m.Conn.name
}

// Pass takes the message to its receiver, if the connection is still there.
func (m Message) Pass() {
	c, s := m.Conn, m.Conn.server
	if c.closed {
		return
	}
	m.emit("")
	if m.ToServer {
		s.Stats.Received++
		c.heard = true
		c.session.Receive(m.Bytes)
		return
	}
	s.Stats.Sent++
	if err := c.transport.Write(m.Bytes); err != nil {
		s.scope.After(0, func() { c.Close(err.Error()) }) // not now: the session is in the middle of sending
	}
}

// Lose shows the message as sent, and why it never arrives.
func (m Message) Lose(why string) { m.emit(why) }

func (m Message) emit(lost string) {
	if s := m.Conn.server; s.base.Events.On() {
		from, to := m.Ends()
		s.base.Events.Emit(&event.Event{
			Kind: event.Wire, Protocol: s.Protocol.Name, From: from, To: to, Lost: lost,
			Data: slices.Clone(m.Bytes), Connection: m.Conn.number, ToServer: m.ToServer,
		})
	}
}
