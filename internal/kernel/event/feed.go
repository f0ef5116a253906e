package event

import "sync/atomic"

// Feed hands events to another goroutine, which may be slow: the loop never waits for it.
type Feed struct {
	C <-chan *Event

	events chan *Event
	missed atomic.Uint64
}

// NewFeed returns a feed that holds so many events. Subscribe its Put.
func NewFeed(size int) *Feed {
	events := make(chan *Event, size)
	return &Feed{C: events, events: events}
}

// Put passes e on, or counts it as missed if the feed is full.
func (f *Feed) Put(e *Event) {
	select {
	case f.events <- e:
	default:
		f.missed.Add(1)
	}
}

// Missed returns how many events found the feed full. Any goroutine may call it.
func (f *Feed) Missed() uint64 { return f.missed.Load() }

// Close closes C, once nothing calls Put any more.
func (f *Feed) Close() { close(f.events) }
