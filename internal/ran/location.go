package ran

import (
	"cmp"
	"fmt"
	"time"

	"coresim/internal/ran/positioning"
	"coresim/topology"
)

// verificationLimit is how long the network waits for the user: T(LCSN) (TS 24.030, 4.1.1).
const verificationLimit = 20 * time.Second

// LocationSwitch is a switch's part in a phone's request for its own position.
type LocationSwitch interface {
	LocateSelf(ch *Channel, id Identity, request SelfLocation) (positioning.Estimate, error)
}

// SelfLocation is a phone's request for its own position (TS 24.030, 5.1).
type SelfLocation struct {
	positioning.Quality
	Shapes positioning.Shapes
	Client topology.E164 // who else is to be told; may be empty
	GMLC   topology.E164 // through which; empty for the switch's own
}

// LocateSelf has the phone ask where it is.
func (p *Phone) LocateSelf(d Domain, request SelfLocation) (e positioning.Estimate, err error) {
	err = p.request(d, "location", func(ch *Channel, id Identity) (err error) {
		e, err = ch.peer.LocateSelf(ch, id, request)
		return err
	})
	return e, err
}

// ServeSelfLocation carries a phone's request once it has been admitted, and then what serve makes of it.
func (c *Channel) ServeSelfLocation(serve func() (positioning.Estimate, error)) (positioning.Estimate, error) {
	if err := c.up("lcsMOLR", nil); err != nil {
		return positioning.Estimate{}, err
	}
	e, err := serve()
	lost := c.down("lcsMOLRResult", func() string {
		if err != nil {
			return err.Error()
		}
		return e.String()
	})
	return e, cmp.Or(err, lost)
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

// Consent is how a user deals with such questions.
type Consent struct {
	Verdict  Verdict
	Codeword string // if it is set, a request without it is denied
}

// SetConsent sets what the user will answer.
func (p *Phone) SetConsent(c Consent) { p.whereabouts().consent = c }

// Notice tells a user of a request for the phone's position (TS 24.030, 4.1).
type Notice struct {
	Client, Codeword string
	Verify           bool // the network waits for an answer
}

// Notify shows a notice on the phone, and returns the user's answer if it asks for one.
func (c *Channel) Notify(n Notice) (Verdict, error) {
	err := c.ask("lcsLocationNotification", func() string {
		if n.Verify {
			return fmt.Sprintf("may %q locate you?", n.Client)
		}
		return fmt.Sprintf("%q is locating you", n.Client)
	})
	if err != nil || !n.Verify {
		return Ignored, err
	}
	consent := c.phone.peekWhereabouts().consent
	switch {
	case consent.Verdict == Ignored:
		c.phone.air.scope.Sleep(verificationLimit)
		return Ignored, nil
	case consent.Codeword != "" && consent.Codeword != n.Codeword:
		consent.Verdict = Denied
	}
	return consent.Verdict, c.up("lcsLocationNotificationResult", consent.Verdict.String)
}
