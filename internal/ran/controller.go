package ran

import (
	"time"

	"coresim/internal/stack/auth"
	"coresim/stack/bssap"
	"coresim/topology"
)

// Controller is a simulated BSC as a phone sees it.
type Controller interface {
	// Open gives a phone a channel to the MSC, and sends its first message. It is for a procedure.
	Open(cell *topology.Cell, phone Terminal, first []byte) (Channel, error)
	// Period returns the time between periodic updates that the cells broadcast (TS 44.018, 10.5.2.11).
	Period() time.Duration
}

// Channel is a BSC's side of one phone's radio channel. Uplink takes frames of DTAP.
type Channel interface {
	Station
	// Take says which phone has come to a channel that was reserved for a handover.
	Take(Terminal)
}

// Terminal is a phone on a radio channel, as its BSC sees it. Only Downlink and Release do not block.
type Terminal interface {
	// Downlink takes a frame of DTAP.
	Downlink(frame []byte)
	// Release takes a channel away. why is nil if the MSC has cleared it.
	Release(from Channel, why error)
	// Cipher starts the ciphering (TS 44.018, 3.4.7).
	Cipher() error
	// Assign moves the phone to a traffic channel of its cell (TS 44.018, 3.4.3).
	Assign(Channel) (Traffic, error)
	// Command is Handover.Command.
	Command(from Traffic, target *topology.Cell, command bssap.Layer3) error
	Measurer() Measurer
}

// Cells are the base stations of a simulated BSC.
type Cells interface {
	Seize(cell *topology.Cell, station Station) (Traffic, error)
	// Broadcast calls for a phone in those of a BSC's cells that in takes. The identity has the IMSI, and perhaps a
	// TMSI too. It does not block, and a phone that answers opens a channel.
	Broadcast(bsc *topology.Node, id Identity, in func(*topology.Cell) bool)
}

// CipherKey is the key that an authentication has left a phone and its VLR with.
type CipherKey struct {
	Number KeyNumber
	Kc     auth.Kc
}

// Securable is a Connection that runs through a BSC.
type Securable interface {
	// Secure says who the phone has turned out to be, and starts the ciphering if the phone has the key
	// (TS 48.008, 3.1.14 and 3.1.29). The key is read when no other authentication is under way.
	Secure(imsi topology.IMSI, key *CipherKey) error
}

// Failure is a switch's explanation of why a phone's procedure has failed, where the message has only a cause.
type Failure struct{ Err error }

func (f Failure) String() string { return f.Err.Error() }

// Inferred is a failure as a phone has worked it out from the wire.
type Inferred struct {
	Err error
	As  [2]Identity // by which a Failure may name the phone
}

func (i *Inferred) Error() string { return i.Err.Error() }

func (i *Inferred) Unwrap() error { return i.Err }
