package element

import (
	"coresim/internal/element/store"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/internal/service/shortmessage"
	"coresim/internal/stack/auth"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/stack/sms"
	"coresim/topology"
)

// HLR is an HLR as its operator sees it. Its methods are for procedures, through Base.Run. They wait
// for the serving nodes, and return a sentence for each that did not take the change whole.
type HLR interface {
	Keeper
	// Started takes the start of the process for a restart of the HLR. That sends reset to the serving nodes of its
	// records or, with tellAll, to every one, each when whenReachable calls back. It does not wait.
	Started(tellAll bool, whenReachable func(topology.E164, func()))
	// Change replaces a subscriber's entry.
	Change(who topology.Subscriber, entry store.Entry) (remarks []string)
	// Reload follows a network file whose subscribers have been replaced. It does not wait, and returns the procedures
	// that tell the serving nodes. departed, which all HLRs share, has the last sequence numbers of those who have left one.
	Reload(departed map[topology.IMSI]auth.SQN) (signalling []func())
	// SendUSSD has a phone perform one of NetworkUSSD, and returns the reply, which may be empty.
	SendUSSD(who topology.Subscriber, op *gsmmap.Operation, arg *gsmmap.USSDArg) (reply string, err error)
	// Trace starts the tracing of a subscriber, or with no order ends it.
	Trace(who topology.Subscriber, order *TraceOrder) (remarks []string)
	// Subscriptions returns the HLR's store, for the operator to read, and to add a subscriber to. It does not wait.
	Subscriptions() store.Subscriptions
	// Registration returns where a subscriber is in a domain; the zero value if nowhere. It does not wait.
	Registration(who topology.Subscriber, domain ran.Domain) Registration
}

// OnA is a node with an end of the A interface: an MSC or a BSC.
type OnA interface {
	AInterface() AInterface
}

// AInterface is such an end, as the network around it sees it. No method blocks.
type AInterface interface {
	// Peers returns the nodes at the other end.
	Peers() []*topology.Node
	// Reset has the two ends start afresh, unless they are in step.
	Reset(peer *topology.Node)
	// PeerLost says that the way to a point code has failed.
	PeerLost(mtp.PointCode)
	// LongLivedConnections returns how many of its SCCP connections are rightly there at rest, as those of calls are.
	LongLivedConnections() int
}

// CellUser is a node that works something out from the cells of its plan.
type CellUser interface {
	// ReadCells does that again, since they may have changed.
	ReadCells()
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

// Register is a VLR or an SGSN as its operator sees it.
type Register interface {
	Node
	// Serves reports whether a cell lies in the register's area.
	Serves(cell *topology.Cell) bool
	// Visitor returns what the register holds of a subscriber, or nil.
	Visitor(imsi topology.IMSI) *Visitor
	// Purge deletes a record and tells the HLR. It is for a procedure, through Base.Run.
	Purge(imsi topology.IMSI) error
	// Forget deletes a record without a word to the HLR.
	Forget(imsi topology.IMSI)
}

// Visitor is the part of a register's record that can be compared with the phone and the HLR.
type Visitor struct {
	MSISDN              topology.E164
	Cell                *topology.Cell
	Attached, Confirmed bool
	Teleservices        []gsmmap.TeleserviceCode
	Barring             gsmmap.ODBGeneralData
}

// SMSC is a service centre as an application that sends through it sees it.
type SMSC interface {
	Keeper
	// Send stores a message, all of its parts or none. It is for a procedure, through Base.Run.
	Send(from sms.Address, draft *shortmessage.Draft) error
}

// SMLC is an SMLC as its operator and the radio side see it.
type SMLC interface {
	Node
	ran.SMLC
	// Online reports whether an LMU is in service.
	Online(lmu topology.IMSI) bool
}

// GMLC is a GMLC as its clients see it.
type GMLC interface {
	Node
	// Locate serves a client that has proved who it is. It is for a procedure, through Base.Run. A request
	// to start or cancel a deferred one has no estimate.
	Locate(client *topology.Client, query LocationQuery) (positioning.Estimate, error)
}

// LocationQuery is what a client asks of a GMLC.
type LocationQuery struct {
	positioning.Quality
	IMSI   topology.IMSI // or else
	MSISDN topology.E164

	Type        gsmmap.LocationEstimateType
	Shapes      positioning.Shapes
	Codeword    string
	ServiceType *gsmmap.LCSServiceTypeID
	PreferSGSN  bool
}
