package tcpserver

import "time"

// playedDelay is how long a message takes between a server and a client that is played.
const playedDelay = 5 * time.Millisecond

// Client is the far end of a connection in memory, on either clock.
type Client struct {
	conn    *Conn
	receive func(message []byte)
	closed  func()
}

// Dial connects a client of some name. It gets each message from receive, and the end of the connection from
// closed. Neither is called before Dial returns, and neither may block.
func (s *Server) Dial(name string, receive func(message []byte), closed func()) (*Client, error) {
	c := &Client{&Conn{name: name}, receive, closed}
	c.conn.transport = toClient{c}
	_, err := s.accept(c.conn)
	return c, err
}

// Send sends a message, which must not change afterwards.
func (c *Client) Send(message []byte) { c.later(func() { c.conn.Receive(message) }) }

// Close ends the connection after what has been sent.
func (c *Client) Close() { c.later(func() { c.conn.Close("the client closed it") }) }

func (c *Client) later(fn func()) { c.conn.server.scope.After(playedDelay, fn) }

// toClient is the Transport to a Client.
type toClient struct{ client *Client }

func (t toClient) Write(message []byte) error {
	t.client.later(func() { t.client.receive(message) })
	return nil
}

func (t toClient) Close() { t.client.later(t.client.closed) }
