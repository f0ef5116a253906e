package m3ua

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

// Config is the setting of an ASP or a Gateway. Callbacks run on the loop, may be nil, and may send.
type Config struct {
	Scope     *sim.Scope    // its name is this end's name in events and errors
	Events    *event.Stream // gets notes, and each management message as an event.Link
	NoCapture bool          // no event.Link: the other end is in this process, and reports them

	// Context is what an ASP asks to be active for, or the one that a gateway has configured.
	Context Optional[RoutingContext]
	// MoreContexts are further ones beside Context. In a double exchange they are the peer's, for the
	// traffic towards it.
	MoreContexts RoutingContexts
	// ContextOf says which of several contexts a point code belongs to. Of the others it is learned from DATA.
	ContextOf map[mtp.PointCode]RoutingContext
	// Register has an ASP register a routing key for each of PointCodes.
	Register bool
	// PointCodes are the signalling points at this end. A gateway lets no peer register them.
	PointCodes []mtp.PointCode
	// Mode is what an ASP asks for, or a gateway insists on. Zero leaves it to the peer.
	Mode       TrafficMode
	Appearance Optional[NetworkAppearance]
	ASPID      Optional[ASPID]
	Exchange   Exchange
	Timers     Timers

	// Reachable answers DAUD at a gateway, for point codes that no peer has registered. Without it
	// the answer follows PointCodes, or is yes if there are none.
	Reachable func(mtp.PointCode) bool

	Deliver     func(m mtp.Message, from *Association)
	Undelivered func(m mtp.Message, why error) // Send took m into a queue, and it got no further
	Indicate    func(Indication)
	Changed     func(up bool) // Up has a new value
	Rearranged  func()        // an ASP or an application server has changed its state, or an audit has ended
}

// Exchange says whether the two ends are equals, and how they then become active (4.3.1).
type Exchange uint8

// The exchanges.
const (
	NoExchange     Exchange = iota // an ASP and a gateway
	SingleExchange                 // IPSPs: an ASP asks and a Gateway answers, for both directions
	DoubleExchange                 // IPSPs: each asks for the traffic towards it; a Gateway does both
)

// Timers holds the times of the procedures. A zero takes the default.
type Timers struct {
	Ack       time.Duration // T(ack): until a request is sent again; 2 s
	Recovery  time.Duration // T(r): how long traffic waits for an ASP to come back; 2 s
	Heartbeat time.Duration // T(beat); by default no BEAT is sent
	Greeting  time.Duration // how long a gateway's peer may stay without ASP Up; 10 s
	Audit     time.Duration // between an ASP's DAUDs for unavailable destinations; 10 s
	Probe     time.Duration // for a peer to answer an audit, or to show that a newcomer has not replaced it; 1 s
}

func (t Timers) withDefaults() Timers {
	t.Ack = cmp.Or(t.Ack, 2*time.Second)
	t.Recovery = cmp.Or(t.Recovery, 2*time.Second)
	t.Greeting = cmp.Or(t.Greeting, 10*time.Second)
	t.Audit = cmp.Or(t.Audit, 10*time.Second)
	t.Probe = cmp.Or(t.Probe, time.Second)
	return t
}

// Indication is news of a destination: from the peer, or at a gateway of a registered point code.
type Indication struct {
	Kind        Kind // DUNA, DAVA, DRST, SCON or DUPU
	Destination Range
	Level       CongestionLevel // of SCON
	UserCause   UserCause       // of DUPU
}

// String returns the news in words.
func (in Indication) String() string {
	what := "is available"
	switch in.Kind {
	case DUNA:
		what = "is unavailable"
	case DRST:
		what = "is restricted"
	case SCON:
		what = fmt.Sprintf("has congestion level %d", in.Level)
	case DUPU:
		what = fmt.Sprintf("has no user part %d (%v)", in.UserCause.User, in.UserCause.Cause)
	}
	return fmt.Sprintf("point code %v %s", in.Destination, what)
}

// The reasons for which a message cannot be sent. They come wrapped, with the place and the address.
var (
	ErrInactive    = errors.New("no ASP is active")
	errUnavailable = errors.New("the destination is unavailable")
	ErrCongested   = errors.New("the queue to the peer is full")
	ErrTooLong     = errors.New("the message is too long")
)

// Drop is a reason to throw a message away.
type Drop uint8

// The reasons.
const (
	DropInactive    Drop = iota // to send, with no ASP active
	DropUnavailable             // to send, to a destination known to be unavailable
	DropCongested               // to send, with the queue full
	DropTooLong                 // to send, and over the size limit
	DropExpired                 // waited for an ASP that did not come back
	DropUnsent                  // was in the transport's queue when the connection ended
	DropMalformed               // received, and not readable
	DropUnexpected              // received, and wrong in this state
	DropRefused                 // received, with a context, appearance or mode that is not ours
	DropExcess                  // received, from a peer that has made too much work in this second
	dropReasons
)

// String returns the reason as one word.
func (d Drop) String() string {
	return [dropReasons]string{
		"inactive", "unavailable", "congested", "too_long", "expired", "unsent", "malformed", "unexpected", "refused", "excess",
	}[d]
}

// Counters counts messages over the life of an ASP or a Gateway.
type Counters struct {
	DataIn, DataOut             uint64
	ManagementIn, ManagementOut uint64
	Drops                       [dropReasons]uint64 // by Drop
}

// State is the state of an ASP (4.3.1) or of an application server (4.3.2).
type State uint8

// The states.
const (
	Down State = iota
	Inactive
	Active
	Pending // of an application server alone
)

// String returns the state as one word.
func (s State) String() string { return [...]string{"down", "inactive", "active", "pending"}[s] }
