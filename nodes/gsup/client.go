package gsup

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"coresim/internal/element/tcpserver"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/gsup"
	"coresim/stack/dialogue"
	"coresim/topology"
)

const (
	// answerTime is less than MAP's medium timer, so that the peer hears of a silent client.
	answerTime = 10 * time.Second
	// reconnectTime is how long the network's request waits for a client that is away. Osmocom's try every second.
	reconnectTime = 3 * time.Second

	maxEarly     = 64   // messages that come before the client's name
	maxPerClient = 4096 // each of its requests, of ours, and of its sessions
	maxPerNode   = 16 * maxPerClient
)

var (
	errAway   = errors.New("its client is not connected")
	errSilent = errors.New("its client does not answer")
)

// clientName is an IPA name, as tree.FoldName has it.
type clientName string

// client is one connection of an MSC or an SGSN. What outlasts a connection goes by the name.
type client struct {
	*node
	conn  *tcpserver.Conn
	name  clientName // empty until it has said
	early [][]byte

	asked    map[subject][]*question // oldest first
	asking   int
	sessions map[sessionKey]*session
}

// subject is all that pairs an answer with its request.
type subject struct {
	imsi      string
	operation gsup.Type
}

// question is a request that awaits a client's answer.
type question struct {
	answer *gsup.Message
	waiter sim.Waiter
}

func (n *node) accept(conn *tcpserver.Conn) tcpserver.Session {
	conn.Send(gsup.IDGet.Encode())
	return &client{node: n, conn: conn, asked: map[subject][]*question{}, sessions: map[sessionKey]*session{}}
}

// label returns the name in events of the client with an IPA name.
func (n *node) label(name string) string {
	if declared := n.Settings.GSUP.Client(name); declared != nil {
		return declared.Label
	}
	return n.Node.GSUPLabel(name, n.Plan.Node)
}

func (n *node) labelIn(frame []byte) string {
	if name := gsup.NameIn(frame); gsup.CheckName(name) == nil {
		return n.label(name)
	}
	return ""
}

// number returns that under which the network knows the client.
func (c *client) number() topology.E164 {
	if declared := c.Settings.GSUP.Client(string(c.name)); declared != nil && declared.GT != "" {
		return declared.GT
	}
	return c.Node.GT
}

// Receive implements tcpserver.Session.
func (c *client) Receive(frame []byte) {
	control, isControl := gsup.ControlIn(frame)
	switch err := gsup.CheckFrame(frame); {
	case err != nil:
		c.conn.Close(err.Error() + "; is it speaking GSUP?")
	case isControl:
		c.control(control, frame)
	case c.name != "":
		c.receive(bytes.Clone(frame))
	case len(c.early) == maxEarly:
		c.conn.Close("it does not say who it is")
	default:
		c.early = append(c.early, bytes.Clone(frame))
	}
}

func (c *client) control(control gsup.Control, frame []byte) {
	switch {
	case control == gsup.Ping:
		c.conn.Send(gsup.Pong.Encode())
	case control == gsup.IDAck:
		c.conn.Send(gsup.IDAck.Encode())
	case control == gsup.IDResp && c.name == "":
		c.identify(gsup.NameIn(frame))
	}
}

// identify lets a client in. An older connection of the same name gives way, since it may be a dead one.
func (c *client) identify(name string) {
	if err := gsup.CheckName(name); err != nil {
		c.conn.Close(err.Error())
		return
	}
	c.name = clientName(tree.FoldName(name))
	c.conn.Admit(c.label(name))
	if old := c.clients[c.name]; old != nil {
		old.conn.Close(fmt.Sprintf("%v has the same IPA name; if that is another program, give each its own ipa-name", c.conn))
	}
	c.clients[c.name] = c
	c.Events.Logf(c.Node.Name, event.LinkState, "%v is connected, under the number %s", c.conn, c.number())
	c.conn.KeepAlive("Ping", func() { c.conn.Send(gsup.Ping.Encode()) })
	c.arrived.Broadcast()
	for _, frame := range c.early {
		c.receive(frame)
	}
	c.early = nil
}

func (c *client) receive(frame []byte) {
	switch m, fault := gsup.Decode(frame); {
	case m == nil:
		c.server.Notef(event.Drop, "dropped a frame from %v that is not GSUP", c.conn)
	case fault != nil:
		c.server.Notef(event.Reject, "%v has sent a malformed %v: %v", c.conn, m.Type, fault)
		c.refuse(m, gsup.InvalidMandatory)
	case !isIMSI(m.IMSI):
		c.refuse(m, gsup.InvalidMandatory)
	case m.Type >= gsup.EPrepareHandover && m.Type <= gsup.ERoutingError:
		c.route(m, frame)
	case m.Type.Operation() == gsup.SupplementaryService && (m.Type.Kind() != gsup.Request || m.Octet(gsup.TagSessionState) != gsup.SessionBegin):
		c.Scope.Go(func() { c.continueSession(m) }) // after the procedure that begins it
	case m.Type != m.Type.Operation():
		c.answered(m)
	default:
		c.serve(m)
	}
}

func isIMSI(digits string) bool {
	return len(digits) >= 5 && len(digits) <= 15 && len(bytes.Trim([]byte(digits), "0123456789")) == 0
}

// respond answers a request, and counts the outcome.
func (c *client) respond(answer *gsup.Message) {
	c.count(answer)
	c.conn.Send(answer.Encode())
}

func (c *client) count(answer *gsup.Message) {
	c.server.Count(answer.Type.Operation().String(), cmp.Or(answer.Failure(), "ok"))
}

// refuse answers a message with an error, if it is a request.
func (c *client) refuse(m *gsup.Message, cause gsup.Cause) {
	if m.Type.Kind() == gsup.Request {
		c.respond(m.Refusal(cause))
	}
}

// route passes a message of a handover to the MSC that it names.
func (c *client) route(m *gsup.Message, frame []byte) {
	nameAt := func(tag gsup.Tag) clientName {
		return clientName(tree.FoldName(string(bytes.TrimRight(m.Get(tag), "\x00"))))
	}
	if to := c.clients[nameAt(gsup.TagDestinationName)]; to != nil && nameAt(gsup.TagSourceName) == c.name {
		to.conn.Send(frame)
	} else if m.Type != gsup.ERoutingError {
		failure := gsup.Message{Type: gsup.ERoutingError, IMSI: m.IMSI}
		for _, tag := range []gsup.Tag{gsup.TagSessionID, gsup.TagSessionState, gsup.TagClass, gsup.TagSourceName, gsup.TagDestinationName} {
			failure.Elements = failure.WithAny(tag, m.Get(tag))
		}
		c.conn.Send(failure.Encode())
	}
}

// await returns the connection of a client, for which it waits a little; or nil.
func (n *node) await(name clientName) *client {
	n.Scope.Until(&n.arrived, reconnectTime, func() bool { return n.clients[name] != nil })
	return n.clients[name]
}

// ask sends a request and returns its answer, which may be an error message. c may be nil.
func (c *client) ask(m *gsup.Message, limit time.Duration) (*gsup.Message, error) {
	switch {
	case c == nil || c.clients[c.name] != c:
		return nil, errAway
	case c.asking == maxPerClient:
		return nil, fmt.Errorf("%v has left %d requests unanswered", c.conn, maxPerClient)
	}
	about, q := subject{m.IMSI, m.Type}, new(question)
	c.asked[about] = append(c.asked[about], q)
	c.asking++
	defer func() {
		c.asking--
		c.forget(about, q)
	}()
	c.conn.Send(m.Encode())
	switch woken := c.Scope.WaitFor(&q.waiter, limit); {
	case q.answer != nil:
		return q.answer, nil
	case woken:
		return nil, errAway
	}
	c.server.Count(m.Type.String(), "timeout")
	return nil, errSilent
}

func (c *client) forget(about subject, q *question) {
	if c.asked[about] = slices.DeleteFunc(c.asked[about], func(other *question) bool { return other == q }); len(c.asked[about]) == 0 {
		delete(c.asked, about)
	}
}

func (c *client) answered(m *gsup.Message) {
	about := subject{m.IMSI, m.Type.Operation()}
	if len(c.asked[about]) == 0 {
		c.server.Notef(event.Drop, "dropped a %v from %v, which answers nothing", m.Type, c.conn)
		return
	}
	q := c.asked[about][0]
	c.forget(about, q)
	c.count(m)
	q.answer = m
	q.waiter.Wake()
}

// abandon stops waiting for some answers.
func (c *client) abandon(about subject) {
	for _, q := range c.asked[about] {
		q.waiter.Wake()
	}
	delete(c.asked, about)
}

// Leave implements tcpserver.Session. IPA has no word for it.
func (*client) Leave() {}

// Closed implements tcpserver.Session. What the client has been asked fails, and its sessions end.
func (c *client) Closed() {
	if c.clients[c.name] == c {
		delete(c.clients, c.name)
	}
	for _, about := range slices.SortedFunc(maps.Keys(c.asked), func(a, b subject) int {
		return cmp.Or(cmp.Compare(a.imsi, b.imsi), cmp.Compare(a.operation, b.operation))
	}) {
		c.abandon(about)
	}
	for _, key := range slices.Sorted(maps.Keys(c.sessions)) {
		c.sessions[key].released(dialogue.AbortNetworkPathRelease)
	}
}
