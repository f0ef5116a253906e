package mobile

import (
	"fmt"

	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/topology"
)

func (c *connection) Identify() (topology.IMSI, error) {
	return identify(c, "IMSI", c.phone.IMSI())
}

func (c *connection) IdentifyEquipment() (topology.IMEISV, error) {
	return identify(c, "IMEISV", c.phone.IMEISV())
}

func identify[Digits ~string](c *connection, kind string, id Digits) (Digits, error) {
	if err := c.ask("identityRequest", func() string { return kind }); err != nil {
		return "", err
	}
	return id, c.up("identityResponse", func() string { return kind + " " + string(id) })
}

func (c *connection) ReallocateTMSI(tmsi ran.TMSI) error {
	if err := c.ask("tmsiReallocationCommand", func() string { return "new TMSI " + tmsi.String() }); err != nil {
		return err
	}
	c.phone.registration(c.domain).tmsi = tmsi
	return c.up("tmsiReallocationComplete", nil)
}

func (c *connection) Authenticate(challenge ran.Challenge) (ran.Answer, error) {
	p, names := c.phone, &vocabulary[c.domain]
	rand := challenge.RAND
	if err := c.ask(names.challenge, func() string { return fmt.Sprintf("RAND %x...", rand[:4]) }); err != nil {
		return ran.Answer{}, err
	}
	answer := p.runAlgorithm(challenge)
	if answer.Outcome != auth.Accepted {
		return answer, c.up(names.challengeFailed, answer.Outcome.String)
	}
	p.registration(c.domain).key = challenge.Key
	return answer, c.up(names.response, nil)
}

func (c *connection) RejectAuthentication(why error) error {
	return c.reject(vocabulary[c.domain].authenticationReject, ran.IllegalMS, why)
}
