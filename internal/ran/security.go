package ran

import (
	"fmt"

	"coresim/internal/stack/auth"
	"coresim/topology"
)

// Identify asks the phone for its IMSI (TS 24.008, 4.3.3).
func (c *Channel) Identify() (topology.IMSI, error) {
	return identify(c, "IMSI", c.phone.IMSI())
}

// IdentifyEquipment asks the phone for its IMEISV.
func (c *Channel) IdentifyEquipment() (topology.IMEISV, error) {
	return identify(c, "IMEISV", c.phone.IMEISV())
}

func identify[Digits ~string](c *Channel, kind string, id Digits) (Digits, error) {
	if err := c.ask("identityRequest", func() string { return kind }); err != nil {
		return "", err
	}
	return id, c.up("identityResponse", func() string { return kind + " " + string(id) })
}

// ReallocateTMSI gives the phone a new TMSI outside an update (TS 24.008, 4.3.1).
func (c *Channel) ReallocateTMSI(tmsi TMSI) error {
	if err := c.ask("tmsiReallocationCommand", func() string { return "new TMSI " + tmsi.String() }); err != nil {
		return err
	}
	c.phone.registration(c.Domain).tmsi = tmsi
	return c.up("tmsiReallocationComplete", nil)
}

// Challenge is the content of an authentication request.
type Challenge struct {
	RAND auth.RAND
	AUTN auth.AUTN
	UMTS bool // it has an AUTN
	Key  KeyNumber
}

// Answer is what a phone makes of a challenge.
type Answer struct {
	Outcome auth.Outcome
	RES     auth.RES
	GSM     bool // only the first four octets of RES are there, and they are an SRES
	AUTS    auth.AUTS
}

// Authenticate has the phone's card answer a challenge (TS 24.008, 4.3.2). A GSM SIM ignores the AUTN.
func (c *Channel) Authenticate(challenge Challenge) (Answer, error) {
	p, names := c.phone, &vocabulary[c.Domain]
	rand := challenge.RAND
	if err := c.ask(names.challenge, func() string { return fmt.Sprintf("RAND %x...", rand[:4]) }); err != nil {
		return Answer{}, err
	}
	card := p.who.Range.Profile // as it was issued, whatever the operator has changed since
	keys := p.air.keys.Milenage(card.CardKeys())
	answer := Answer{Outcome: auth.Accepted, GSM: !challenge.UMTS || !card.USIM}
	if answer.GSM {
		sres, _ := p.usim.AuthenticateGSM(keys, rand)
		copy(answer.RES[:], sres[:])
	} else {
		response := p.usim.Authenticate(keys, rand, challenge.AUTN)
		answer.Outcome, answer.RES, answer.AUTS = response.Outcome, response.RES, response.AUTS
	}
	if answer.Outcome != auth.Accepted {
		return answer, c.up(names.challengeFailed, answer.Outcome.String)
	}
	p.registration(c.Domain).key = challenge.Key
	return answer, c.up(names.response, nil)
}

// RejectAuthentication tells the phone that its card is not accepted, and returns why as a Rejection.
func (c *Channel) RejectAuthentication(why error) error {
	return c.reject(vocabulary[c.Domain].mistrust, IllegalMS, why)
}
