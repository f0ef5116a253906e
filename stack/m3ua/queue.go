package m3ua

import (
	"bytes"

	"coresim/stack/mtp"
)

// The bounds on traffic that waits for a peer, in octets.
const (
	maxQueue      = 1 << 20  // for one application server or peer
	maxAllQueues  = 16 << 20 // for a gateway
	queueOverhead = 48       // counted for each message, beside its data
)

// queue holds messages while a gateway waits for a peer.
type queue struct {
	messages []mtp.Message
	octets   int
}

func (q *queue) add(g *Gateway, m mtp.Message) error {
	size := len(m.Data) + queueOverhead
	if q.octets+size > maxQueue || g.queued+size > maxAllQueues {
		return g.fail(m, ErrCongested)
	}
	m.Data = bytes.Clone(m.Data) // or it could keep a whole receive buffer alive
	q.messages = append(q.messages, m)
	q.octets += size
	g.queued += size
	return nil
}

func (q *queue) take(g *Gateway) []mtp.Message {
	messages := q.messages
	g.queued -= q.octets
	*q = queue{}
	return messages
}

// resend empties q, and routes each message afresh.
func (g *Gateway) resend(q *queue) {
	for _, m := range q.take(g) {
		if err := g.Send(m); err != nil {
			g.undelivered(m, err)
		}
	}
}

func (g *Gateway) undelivered(m mtp.Message, why error) {
	if g.cfg.Undelivered != nil {
		g.cfg.Undelivered(m, why)
	}
}
