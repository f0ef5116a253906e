package mobile

import (
	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/topology"
)

// card returns what the phone's card was issued with, whatever the operator has changed since. Nothing else
// of a profile is read in this package.
func (p *Phone) card() *topology.Profile { return p.who.Range.Profile }

func (a *Air) newPhone(who topology.Subscriber) Phone {
	p := Phone{air: a, who: who}
	p.usim = auth.NewUSIM(p.card().CardSQN())
	return p
}

// site returns where the phone is mounted if it is an LMU, or else nil.
func (p *Phone) site() *topology.Site { return p.card().Location.LMU }

// runAlgorithm has the card answer a challenge (TS 33.102, 6.3.3). A GSM SIM ignores the AUTN.
func (p *Phone) runAlgorithm(challenge ran.Challenge) ran.Answer {
	card := p.card()
	keys := p.air.keys.Functions(card.CardSecrets())
	answer := ran.Answer{Outcome: auth.Accepted, GSM: !challenge.UMTS || !card.USIM}
	if answer.GSM {
		triplet := keys.Triplet(challenge.RAND)
		answer.RES = auth.NewRES(triplet.SRES[:])
	} else {
		response := p.usim.Authenticate(keys, challenge.RAND, challenge.AUTN)
		answer.Outcome, answer.RES, answer.AUTS = response.Outcome, response.RES, response.AUTS
	}
	return answer
}
