package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"coresim/internal/dissect"
	"coresim/internal/event"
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

	top   *topology.Network
	lanes map[string]string // a name for each address
	taken map[string]bool
}

// ReadCapture reads messages from a frame on. top, which may be nil, lends its names to nodes and
// subscribers. A damaged file gives what came before the damage.
func ReadCapture(ctx context.Context, source *dissect.Source, firstFrame int, top *topology.Network) (*Capture, error) {
	c := &Capture{top: top, lanes: map[string]string{}, taken: map[string]bool{}}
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
	answerers := findAnswerers(messages)
	for i, m := range messages {
		from, to := endsOf(m)
		if answerer, ok := answerers[m.Dialogue]; ok && m.TCAP != nil && m.TCAP.Type == tcap.Begin && !m.SCCP.Type.IsService() {
			to = answerer
		}
		r := c.newRow(&event.Event{At: since(messages[0], m), Kind: event.Wire, From: c.lane(from), To: c.lane(to)}, m)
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

// findAnswerers returns who answered each dialogue. A Begin is often addressed to a subscriber's
// number, and without this each subscriber would be a lane.
func findAnswerers(messages []*dissect.Message) map[int]party {
	openers, answerers := map[int]party{}, map[int]party{}
	for _, m := range messages {
		if m.TCAP == nil || m.SCCP == nil || m.SCCP.Type.IsService() {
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

// lane names a party by its role and the end of its number, as in VLR-0011.
func (c *Capture) lane(p party) string {
	const shortest = 4
	if c.top != nil {
		if n := c.top.NodeByTitle(topology.E164(p.address)); n != nil {
			return n.Name
		}
	}
	key := fmt.Sprint(p)
	if c.lanes[key] == "" {
		name := p.address
		if role := p.ssn.Name(); role != "" {
			name = role + "-" + p.address
			for n := shortest; n < len(p.address) && !strings.ContainsAny(p.address, ".:-"); n++ {
				if short := role + "-" + p.address[len(p.address)-n:]; !c.taken[short] {
					name = short
					break
				}
			}
		}
		c.lanes[key], c.taken[name] = name, true
	}
	return c.lanes[key]
}

func (c *Capture) subscriber(imsi, msisdn string) string {
	if c.top == nil {
		return ""
	}
	if who, err := c.top.FindSubscriber(cmp.Or(imsi, msisdn)); err == nil {
		return who.Name()
	}
	return ""
}
