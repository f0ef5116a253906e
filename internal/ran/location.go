package ran

import (
	"errors"

	"coresim/internal/ran/positioning"
	"coresim/topology"
)

// LocationServices is the network's side of TS 24.030, and what the base stations measure.
type LocationServices interface {
	// Notify shows a notice on the phone, and returns the user's answer if it asks for one.
	Notify(Notice) (Verdict, error)
	// ServeSelfLocation carries a phone's request once it has been admitted, and then what serve makes of it.
	ServeSelfLocation(serve func() (positioning.Estimate, error)) (positioning.Estimate, error)
	// PerformLocation has the radio side ask its SMLC, as it does for an SGSN or as a BSC (TS 43.059, 7.2).
	PerformLocation(smlc *topology.Node, request positioning.Request) (positioning.Estimate, error)
	// Listen has the LMU on this connection time the bursts on another channel.
	Listen(order positioning.LMUMessage) (positioning.LMUMessage, error)
}

// ErrNoSMLC says that the radio side has no way of its own to an SMLC.
var ErrNoSMLC = errors.New("the SMLC is not attached to the radio side")

// SMLC is an SMLC as the radio side sees it.
type SMLC interface {
	// CheckUp and Run fail if the node is down.
	CheckUp() error
	Run(fn func() error) error
	// Position serves a request. It is for a procedure, through Run.
	Position(request positioning.Request, bss positioning.BSS) (positioning.Estimate, error)
}

// Measurer is the BSS behind a connection. It must be closed.
type Measurer interface {
	positioning.BSS
	Close()
}

// SelfLocation is a phone's request for its own position (TS 24.030, 5.1).
type SelfLocation struct {
	positioning.Quality
	Shapes positioning.Shapes
	Client topology.E164 // who else is to be told; may be empty
	GMLC   topology.E164 // through which; empty for the switch's own
}

// SelfLocating is a Transaction that may turn out to be a SelfLocation, since on the wire only its Register tells.
// That then returns no operation.
type SelfLocating interface {
	SelfLocation() (SelfLocation, error)
}

// Notice tells a user of a request for the phone's position (TS 24.030, 4.1).
type Notice struct {
	Client, Codeword string
	Verify           bool // the network waits for an answer
}

// Verdict is what a user answers when asked whether a client may have the phone's position.
type Verdict uint8

// The verdicts.
const (
	Ignored Verdict = iota
	Granted
	Denied
)

func (v Verdict) String() string { return [...]string{"ignore", "grant", "deny"}[v] }
