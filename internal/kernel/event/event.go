// Package event is the one stream of what happens in a network. The ladder, the capture,
// expectations and metrics all read it, and it costs nothing while nobody does.
package event

import (
	"cmp"
	"fmt"
	"time"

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

	// Explanation is something that a node knows, no message carries, and a learner should be told. It
	// is for whoever drives the network. No node listens, so it never decides what one does.
	Explanation

	// Log is a note for a server's log alone. A ladder would only repeat what its messages show.
	Log
)

// Protocol says what the bytes of a message are in.
type Protocol string

// The protocols. MTP3 stands for a user part that has no name here.
const (
	M3UA Protocol = "m3ua"
	MTP3 Protocol = "mtp3"
	SCCP Protocol = "sccp"
	ISUP Protocol = "isup"
)

// UserPart returns the protocol that a service indicator stands for.
func UserPart(si mtp.Service) Protocol {
	return cmp.Or(userParts[si], MTP3)
}

var userParts = map[mtp.Service]Protocol{mtp.ServiceSCCP: SCCP, mtp.ServiceISUP: ISUP}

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

	Positioning Topic = "positioning" // of a Log event
	Reset       Topic = "reset"       // of a Log event
)

// Event is one thing that happened.
type Event struct {
	At   time.Duration // on the loop's clock
	Kind Kind
	From string // a node or a phone; for a Note, where it happened
	To   string

	Protocol Protocol // of a Wire or a Link event

	// Message is a Wire event's content. Each message appears once, as its receiver gets it.
	Message mtp.Message
	Via     []string // the STPs that a Wire message passed
	Lost    string   // why a Wire message or a Leg never arrives; empty if it does

	Data []byte // a Link event's whole message, or that of a Wire event with a Connection

	// Connection numbers a node's TCP connections with its clients, from 1. It is 0 for any other event.
	Connection uint32
	ToServer   bool // the message on it is the client's

	Name       string // a Leg's message, one word in lower camel case
	Behind     string // the MSC of the BSC that a phone's Leg ends at, if it does
	Subscriber string // whom a Leg is about, by name; or an Explanation, by the number that the node has
	Topic      Topic  // of a Note
	Text       string // a Note's sentence, or a Leg's parameters

	Advice  string       // what to check about a Note's failure, where Text does not say
	Finding fmt.Stringer // an Explanation's
}
