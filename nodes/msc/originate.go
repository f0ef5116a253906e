package msc

import (
	"errors"
	"fmt"

	"coresim/internal/ran"
	"coresim/nodes/internal/visited"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Originate sets up a phone's call (TS 23.018, 5.1 and 7.1.1). The MSC is the gateway too.
func (m *msc) Originate(ch ran.Connection, id ran.Identity, number topology.E164) error {
	rec, err := m.Admit(ch, id, gsmmap.AccessTypeCall)
	if err != nil {
		return err
	}
	if err := ch.Setup(number); err != nil {
		return err
	}
	if err := m.AskRegister("sendInfoForOutgoingCall", ch.Subscriber, func(r *visited.Register) error { return r.CheckCaller(rec, number) }); err != nil {
		return ch.RefuseCall(err)
	}
	c, err := m.callFrom(ch, rec.IMSI, rec, ran.Parties{Outgoing: true, Dialled: number})
	if err != nil {
		return err
	}
	return c.setUp(func() error {
		phone := c.party.phone
		c.supervise(rec.IMSI, rec.Data.ISTMinutes)
		if !phone.Begin() {
			return errUnanswered
		}
		connected, err := c.route(routing{number: number, calling: rec.MSISDN}, phone.Alert)
		if err == nil && !phone.Connect(connected) {
			err = errUnanswered
		}
		return err
	})
}

// OriginateEmergency sets up an emergency call, whoever makes it (TS 22.101, 10). The emergency centre
// lies outside the simulation, and answers at once.
func (m *msc) OriginateEmergency(ch ran.Connection, id ran.Identity) (err error) {
	rec, imsi := m.AdmitEmergency(ch, id), id.IMSI
	if rec != nil {
		imsi = rec.IMSI
	} else if imsi == "" {
		imsi, err = ch.Identify()
	}
	if err == nil {
		err = ch.Setup("")
	}
	if err != nil {
		return err
	}
	c, err := m.callFrom(ch, imsi, rec, ran.Parties{Outgoing: true, Emergency: true})
	if err != nil {
		return err
	}
	return c.setUp(func() error {
		p := c.party
		if !p.phone.Begin() {
			return errUnanswered
		}
		m.ReportEmergency(p.phone, imsi, rec)
		if !p.phone.Connect("") {
			return errUnanswered
		}
		return nil
	})
}

// callFrom gives a calling phone a channel, or tells it why not.
func (m *msc) callFrom(ch ran.Connection, imsi topology.IMSI, rec *visited.Record, parties ran.Parties) (*call, error) {
	p, err := m.newParty(ch, imsi, rec, parties)
	if errors.Is(err, gsmmap.ErrBusySubscriber) {
		return nil, fmt.Errorf("%w: another call has reached %s first", dialogue.ErrRefused, ch.Subscriber())
	}
	if err != nil {
		return nil, ch.RefuseCall(err)
	}
	c := m.newCall()
	c.party, p.call, p.bound = p, c, true
	return c, nil
}
