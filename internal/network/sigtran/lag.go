package sigtran

import (
	"slices"
	"time"
)

// lagMeter tells how far the loop is behind with a connection. A single pause of the process does not count.
type lagMeter struct {
	waits     [batchesInFlight + 1]time.Duration // of the last batches, from their reading to their turn
	fullSince time.Time                          // every read since then has left more in the socket
}

func (m *lagMeter) measure(b *batch) time.Duration {
	now := time.Now()
	copy(m.waits[1:], m.waits[:])
	m.waits[0] = now.Sub(b.readAt)
	lag := slices.Min(m.waits[:])
	switch {
	case !b.full:
		m.fullSince = time.Time{}
	case m.fullSince.IsZero():
		m.fullSince = now
	default:
		lag = max(lag, now.Sub(m.fullSince))
	}
	return lag
}

// Lag returns how far behind the loop is with the peer whose message is being delivered.
func (l *Link) Lag() time.Duration { return l.lag }
