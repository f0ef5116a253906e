package mobile

import (
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/ran"
	"coresim/stack/bssap"
	"coresim/topology"
)

// answerLimit is how long the network waits for a phone's answer: T3260 and T3270 (TS 24.008, 11.2).
const answerLimit = 12 * time.Second

// connection is a ran.Connection to a simulated phone.
type connection struct {
	cell   *topology.Cell
	domain ran.Domain
	phone  *Phone
	node   *topology.Node
	peer   ran.Switch

	call     *call         // the last that it has run through
	assigned bool          // it is that call's own, and ends with it
	message  bssap.Message // see coded
}

// words are the names that differ between mobility management and its GPRS twin.
type words struct {
	node                                  string
	challenge, response                   string
	challengeFailed, authenticationReject string
	detach                                string
	serviceReject                         string
}

var vocabulary = [...]words{
	ran.Circuit: {
		node: "MSC", challenge: "authenticationRequest", response: "authenticationResponse",
		challengeFailed: "authenticationFailure", authenticationReject: "authenticationReject",
		detach: "imsiDetachIndication", serviceReject: "cmServiceReject",
	},
	ran.Packet: {
		node: "SGSN", challenge: "authenticationAndCipheringRequest", response: "authenticationAndCipheringResponse",
		challengeFailed: "authenticationAndCipheringFailure", authenticationReject: "authenticationAndCipheringReject",
		detach: "detachRequest", serviceReject: "serviceReject",
	},
}

func (c *connection) Cell() *topology.Cell { return c.cell }

func (c *connection) Subscriber() string { return c.phone.Name() }

// up carries a message from the phone. detail may be nil, and is called only if somebody listens.
func (c *connection) up(name string, detail func() string) error {
	return c.carry(true, name, detail)
}

// down carries a message to the phone.
func (c *connection) down(name string, detail func() string) error {
	return c.carry(false, name, detail)
}

// ask is down for a message that the network then waits to have answered.
func (c *connection) ask(name string, detail func() string) error {
	err := c.down(name, detail)
	if err != nil {
		c.phone.air.scope.Sleep(answerLimit)
	}
	return err
}

// transmit takes a message over the air, between the phone and the switch of a cell.
func (c *connection) transmit(at *topology.Node, up bool, name string, detail func() string) error {
	air := c.phone.air
	if air.events.On() {
		e := &event.Event{Kind: event.Leg, From: at.Name, To: c.Subscriber(), Name: name, Subscriber: c.Subscriber()}
		if up {
			e.From, e.To = e.To, e.From
		}
		if detail != nil {
			e.Text = detail()
		}
		if c.phone.noCoverage {
			e.Lost = "no coverage"
		}
		air.events.Emit(e)
	}
	if c.phone.noCoverage {
		return ran.ErrRadioLink
	}
	air.scope.Sleep(air.delay)
	return nil
}

func (c *connection) reject(message string, cause ran.Cause, why error) error {
	if err := c.down(message, cause.String); err != nil {
		return err
	}
	return &ran.Rejection{Cause: cause, Err: why}
}
