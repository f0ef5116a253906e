// Package event is the one stream of what happens in a network. The ladder, the capture,
// expectations and metrics all read it, and it costs nothing while nobody does.
package event

import (
	"fmt"
	"slices"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

// Kind says which fields of an Event are set.
type Kind uint8

// The kinds of event.
const (
	Wire Kind = iota + 1 // a message between two nodes
	Link                 // an M3UA management message on a real association
	Leg                  // a step that is not on the wire: phone to switch, or MSC to its VLR
	Note                 // something that happened at one node
)

// Topic says what a Note is about.
type Topic string

// The topics of notes.
const (
	Info      Topic = "info"
	Timeout   Topic = "timeout"  // a timer ran out
	Late      Topic = "late"     // an answer came for something that had ended
	Abort     Topic = "abort"    // a dialogue was aborted or refused
	Reject    Topic = "reject"   // a component was rejected
	Fallback  Topic = "fallback" // a lower version is tried
	Breach    Topic = "breach"   // a received value breaks its constraint and is served all the same
	NoRoute   Topic = "no-route"
	Drop      Topic = "drop"     // a message was thrown away
	Shed      Topic = "shed"     // a new dialogue was ignored under overload
	Overload  Topic = "overload" // a node's overload level has changed, or sources hold back for it
	Fault     Topic = "fault"    // a fault that the user has set struck a message
	LinkState Topic = "link"
	NodeState Topic = "node" // a node failed, recovered or restarted
	Panic     Topic = "panic"
)

// Event is one thing that happened.
type Event struct {
	At   time.Duration // on the loop's clock
	Kind Kind
	From string // a node or a phone; for a Note, where it happened
	To   string

	// Message is a Wire event's content. Each message appears once, as its receiver gets it.
	Message mtp.Message
	Via     []string // the STPs that a Wire message passed
	Lost    string   // why a Wire message or a Leg never arrives; empty if it does

	M3UA []byte // a Link event's whole message

	Name       string // a Leg's message, one word in lower camel case
	Subscriber string // whom a Leg is about, by name
	Topic      Topic  // of a Note
	Text       string // a Note's sentence, or a Leg's parameters
}

// Stream hands events to its listeners, on the loop. A nil Stream has none.
type Stream struct {
	loop      *sim.Loop
	listeners []*listener
	everyone  int // listeners that want more than notes
}

type listener struct {
	hear      func(*Event)
	notesOnly bool
}

// NewStream returns a stream that stamps events with the loop's time.
func NewStream(loop *sim.Loop) *Stream { return &Stream{loop: loop} }

// Subscribe calls hear with every event until cancel is called. hear must not block or change the
// event, and may keep it.
func (s *Stream) Subscribe(hear func(*Event)) (cancel func()) { return s.add(&listener{hear: hear}) }

// SubscribeNotes is Subscribe for notes alone. It leaves On false, so messages stay free of cost.
func (s *Stream) SubscribeNotes(hear func(*Event)) (cancel func()) {
	return s.add(&listener{hear: hear, notesOnly: true})
}

func (s *Stream) add(l *listener) func() {
	s.setListeners(append(slices.Clone(s.listeners), l))
	return func() {
		s.setListeners(slices.DeleteFunc(slices.Clone(s.listeners), func(m *listener) bool { return m == l }))
	}
}

func (s *Stream) setListeners(listeners []*listener) {
	s.listeners, s.everyone = listeners, 0
	for _, l := range listeners {
		if !l.notesOnly {
			s.everyone++
		}
	}
}

// On reports whether anybody listens to messages. The hot path asks before it builds an event.
func (s *Stream) On() bool { return s != nil && s.everyone > 0 }

// Emit stamps e with the time and hands it to each listener.
func (s *Stream) Emit(e *Event) {
	if s == nil {
		return
	}
	e.At = s.loop.Now()
	for _, l := range s.listeners {
		if e.Kind == Note || !l.notesOnly {
			l.hear(e)
		}
	}
}

// Notef emits a Note at a node.
func (s *Stream) Notef(node string, topic Topic, format string, args ...any) {
	if s != nil && len(s.listeners) > 0 {
		s.Emit(&Event{Kind: Note, From: node, Topic: topic, Text: fmt.Sprintf(format, args...)})
	}
}
