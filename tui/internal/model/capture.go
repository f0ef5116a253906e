package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"coresim/internal/inspect/dissect"
	"coresim/internal/kernel/event"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
	"coresim/topology"
)

// maxViewed is how many messages of a capture are held at once.
const maxViewed = 50_000

// Capture is the messages of a file, or a stretch of them.
type Capture struct {
	*History
	Remark string // why this is not the whole file; may be empty

	top   *topology.Network // empty if none lends its names
	lanes map[party]string
	kinds map[string]topology.NodeType // of each lane; empty if nothing tells
}

// ReadCapture reads messages from a frame on. top, which may be nil, lends its names to nodes and
// subscribers. A damaged file gives what came before the damage.
func ReadCapture(ctx context.Context, source *dissect.Source, firstFrame int, top *topology.Network) (*Capture, error) {
	top = cmp.Or(top, new(topology.Network))
	c := &Capture{top: top, lanes: map[party]string{}, kinds: map[string]topology.NodeType{}}
	c.History = newHistory(maxViewed, c.subscriber)
	messages, err := c.take(ctx, source, firstFrame)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(messages) == 0 && err == nil && firstFrame > 1:
		return nil, fmt.Errorf("there is no signalling from frame %d on", firstFrame)
	case len(messages) == 0:
		return nil, cmp.Or(err, errors.New("there is no signalling in it"))
	case err != nil:
		c.Remark = err.Error()
	}
	c.Remark = cmp.Or(c.Remark, source.Advice())
	answerers, connected := findAnswerers(messages), connections{}
	for i, m := range messages {
		from, to := connected.endsOf(m)
		if answerer, ok := answerers[m.Dialogue]; ok && carriesTCAP(m) && m.TCAP.Type == tcap.Begin {
			to = answerer
		}
		e := &event.Event{At: since(messages[0], m), Kind: event.Wire, Protocol: protocolOf(m), From: c.lane(from), To: c.lane(to)}
		r := c.newRow(e, m)
		r.Position = i + 1
		c.add(r)
	}
	return c, nil
}

func (c *Capture) take(ctx context.Context, source *dissect.Source, firstFrame int) (messages []*dissect.Message, err error) {
	for ctx.Err() == nil {
		m, err := source.Next()
		switch {
		case errors.Is(err, io.EOF):
			return messages, nil
		case err != nil:
			return messages, err
		case m.Packet != nil && m.Packet.Frame > 0 && m.Packet.Frame < firstFrame:
		case len(messages) < maxViewed:
			messages = append(messages, m)
		case m.Packet != nil:
			return messages, fmt.Errorf("only %d messages are shown; --from %d shows the next", maxViewed, m.Packet.Frame)
		default:
			return messages, fmt.Errorf("only the first %d messages are shown", maxViewed)
		}
	}
	return nil, ctx.Err()
}

func since(first, m *dissect.Message) time.Duration {
	if first.Packet == nil || m.Packet == nil {
		return 0
	}
	return max(m.Packet.Time.Sub(first.Packet.Time), 0)
}

// protocolOf returns what a network's event would say of a message. It is empty for bytes that start
// above SCCP, as a network's never do.
func protocolOf(m *dissect.Message) event.Protocol {
	switch {
	case m.Framed != nil:
		return event.Protocol(strings.ToLower(string(m.Protocol)))
	case m.Label != nil:
		return event.UserPart(m.Label.SI)
	case m.SCCP != nil || m.Protocol == dissect.SCCP:
		return event.SCCP
	case m.Protocol == dissect.MTP3:
		return event.MTP3
	case m.Protocol == dissect.M3UA:
		return event.M3UA
	}
	return ""
}

// party is one end of a message.
type party struct {
	address string
	ssn     sccp.SSN
}

func endsOf(m *dissect.Message) (from, to party) {
	from.address, to.address = m.Ends()
	if m.SCCP != nil && m.Management == nil {
		from.ssn, to.ssn = m.SCCP.Calling.SSN, m.SCCP.Called.SSN
	}
	from.address, to.address = cmp.Or(from.address, "sender"), cmp.Or(to.address, "receiver")
	return from, to
}

// connections has the parties of the last SCCP connection between each two point codes. Only its
// request has addresses, and without this the messages after that would have lanes of their own.
type connections map[[2]mtp.PointCode][2]party

func (c connections) endsOf(m *dissect.Message) (from, to party) {
	from, to = endsOf(m)
	if !inConnection(m) {
		return from, to
	}
	forth, back := [2]mtp.PointCode{m.Label.OPC, m.Label.DPC}, [2]mtp.PointCode{m.Label.DPC, m.Label.OPC}
	if m.SCCP.Type == sccp.CR {
		c[forth], c[back] = [2]party{from, to}, [2]party{to, from}
	}
	if ends, ok := c[forth]; ok {
		return ends[0], ends[1]
	}
	return from, to
}

func carriesTCAP(m *dissect.Message) bool {
	return m.TCAP != nil && m.SCCP != nil && !m.Returned()
}

// findAnswerers returns who answered each dialogue. A Begin is often addressed to a subscriber's
// number, and without this each subscriber would be a lane.
func findAnswerers(messages []*dissect.Message) map[int]party {
	openers, answerers := map[int]party{}, map[int]party{}
	for _, m := range messages {
		if !carriesTCAP(m) {
			continue
		}
		from, _ := endsOf(m)
		opener, opened := openers[m.Dialogue]
		if _, answered := answerers[m.Dialogue]; m.TCAP.Type == tcap.Begin {
			openers[m.Dialogue] = from
		} else if opened && !answered && from != opener {
			answerers[m.Dialogue] = from
		}
	}
	return answerers
}

// lane returns the name of a party: that of its node, or else one of our making.
func (c *Capture) lane(p party) string {
	if c.lanes[p] == "" {
		name, kind := c.newName(p), topology.NodeType(strings.ToLower(p.ssn.Name()))
		if n := c.nodeAt(p.address); n != nil {
			name, kind = n.Name, n.Type
		}
		c.lanes[p], c.kinds[name] = name, kind
	}
	return c.lanes[p]
}

// newName is a party's role and the end of its number, as in VLR-0011.
func (c *Capture) newName(p party) string {
	const shortest = 4
	role := p.ssn.Name()
	if role == "" {
		return p.address
	}
	for n := shortest; n < len(p.address) && !strings.ContainsAny(p.address, ".:-"); n++ {
		short := role + "-" + p.address[len(p.address)-n:]
		if _, taken := c.kinds[short]; !taken {
			return short
		}
	}
	return role + "-" + p.address
}

// nodeAt returns the node that has a title, or that alone has a point code; or nil.
func (c *Capture) nodeAt(address string) *topology.Node {
	nodes := slices.DeleteFunc(slices.Clone(c.top.Nodes), func(n *topology.Node) bool { return n.PC.String() != address })
	if len(nodes) == 1 {
		return nodes[0]
	}
	return c.top.NodeByTitle(topology.E164(address))
}

// Kind returns the type of node that a lane stands for, or "".
func (c *Capture) Kind(lane string) topology.NodeType { return c.kinds[lane] }

// Resolve returns the name of the node or the subscriber that a word stands for, or "".
func (c *Capture) Resolve(word string) string {
	return resolve(c.top, c.top.FindSubscriber, word)
}

func (c *Capture) subscriber(imsi, msisdn string) string {
	if who, err := c.top.FindSubscriber(cmp.Or(imsi, msisdn)); err == nil {
		return who.Name()
	}
	return ""
}
