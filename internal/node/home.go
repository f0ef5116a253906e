package node

import (
	"coresim/internal/radio"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// HLR is an HLR as its operator sees it. Its methods are for procedures, through Base.Run. They wait
// for the serving nodes, and return a sentence for each that did not take the change whole.
type HLR interface {
	Node
	// Change replaces a subscriber's entry in the directory.
	Change(who topology.Subscriber, entry Entry) (remarks []string)
	// SendUSSD has a phone perform one of NetworkUSSD, and returns the reply, which may be empty.
	SendUSSD(who topology.Subscriber, op *gsmmap.Operation, arg *gsmmap.USSDArg) (reply string, err error)
	// Trace starts the tracing of a subscriber, or with no order ends it.
	Trace(who topology.Subscriber, order *TraceOrder) (remarks []string)
	// Registration returns where a subscriber is in a domain; the zero value if nowhere. It does not wait.
	Registration(who topology.Subscriber, domain radio.Domain) Registration
}

// Registration is what an HLR believes of the node that serves a subscriber.
type Registration struct {
	Register, MSC topology.E164
	Data          *gsmmap.InsertSubscriberDataArg // what the node should hold
	Partial       bool                            // the node has turned down some of that
}

// TraceOrder says how a subscriber is traced (TS 29.002, 9.1.1).
type TraceOrder struct {
	Reference uint16
	Type      gsmmap.TraceType
}
