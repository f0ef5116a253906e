package event

import (
	"fmt"
	"slices"

	"coresim/internal/kernel/sim"
)

// Stream hands events to its listeners, on the loop. A nil Stream has none.
type Stream struct {
	loop      *sim.Loop
	listeners []*listener
	wanted    kinds // by any of them
}

type listener struct {
	hear  func(*Event)
	wants kinds
}

// kinds has a bit for each Kind.
type kinds uint8

// NewStream returns a stream that stamps events with the loop's time.
func NewStream(loop *sim.Loop) *Stream { return &Stream{loop: loop} }

// Subscribe calls hear with every event but explanations and the log's, until cancel is called. hear must not
// block or change the event, and may keep it.
func (s *Stream) Subscribe(hear func(*Event)) (cancel func()) {
	return s.add(&listener{hear, 1<<Wire | 1<<Link | 1<<Leg | 1<<Note})
}

// SubscribeTo is Subscribe for one kind that is no message. It leaves On false, so messages stay free of cost.
func (s *Stream) SubscribeTo(kind Kind, hear func(*Event)) (cancel func()) {
	return s.add(&listener{hear, 1 << kind})
}

func (s *Stream) add(l *listener) func() {
	s.setListeners(append(slices.Clone(s.listeners), l))
	return func() {
		s.setListeners(slices.DeleteFunc(slices.Clone(s.listeners), func(m *listener) bool { return m == l }))
	}
}

func (s *Stream) setListeners(listeners []*listener) {
	s.listeners, s.wanted = listeners, 0
	for _, l := range listeners {
		s.wanted |= l.wants
	}
}

// On reports whether anybody listens to messages. The hot path asks before it builds an event.
func (s *Stream) On() bool { return s != nil && s.wanted&(1<<Wire) != 0 }

// Emit stamps e with the time and hands it to each listener.
func (s *Stream) Emit(e *Event) {
	if s == nil {
		return
	}
	e.At = s.loop.Now()
	for _, l := range s.listeners {
		if l.wants&(1<<e.Kind) != 0 {
			l.hear(e)
		}
	}
}

// Wants reports whether anybody listens to a kind of event.
func (s *Stream) Wants(kind Kind) bool { return s != nil && s.wanted&(1<<kind) != 0 }

// Logf emits a line for the log at a node.
func (s *Stream) Logf(node string, topic Topic, format string, args ...any) {
	if s.Wants(Log) {
		s.Emit(&Event{Kind: Log, From: node, Topic: topic, Text: fmt.Sprintf(format, args...)})
	}
}

// Notef emits a Note at a node.
func (s *Stream) Notef(node string, topic Topic, format string, args ...any) {
	if s.Wants(Note) {
		s.Emit(&Event{Kind: Note, From: node, Topic: topic, Text: fmt.Sprintf(format, args...)})
	}
}
