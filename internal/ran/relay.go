package ran

import (
	"bytes"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/stack/bssap"
)

// parcel is a coded message on its way between the anchor and the MSC that has the phone.
type parcel struct {
	dtap    []byte
	arrived bool
}

// coded returns the channel for one message that has a form on the wire, should it have to cross to
// another MSC. Any other message crosses as a leg.
func (c *Channel) coded(m bssap.Message) *Channel {
	if c.call == nil && c.Call() == nil {
		return c
	}
	once := *c
	once.message = m
	return &once
}

// relayed is coded for a message of the short message relay protocol (TS 24.011, 7.2.1).
func (c *Channel) relayed(m bssap.Relay) *Channel {
	data := &bssap.CPData{Relay: m}
	switch m.(type) {
	case *bssap.RPAck, *bssap.RPError:
		data.Transaction.Reply = true
	}
	return c.coded(data)
}

// carry takes a message to or from a phone, by way of its call if it has one.
func (c *Channel) carry(up bool, name string, detail func() string) error {
	if call := c.Call(); call != nil && !c.assigned {
		c.call = call
	}
	call := c.call
	if call == nil {
		return c.transmit(c.node, up, name, detail)
	}
	// Messages wait while the phone changes channel (TS 23.009, 7.1).
	ready := call.await(clearingLimit, func() bool { return call.lost || !call.retuning && (up || !call.held) })
	switch {
	case call.state == Over && !c.assigned && c.phone.Call() == nil && c.phone.cell.MSC == c.node:
		return c.transmit(c.node, up, name, detail) // the connection outlasts the call
	case !ready || call.lost || call.state == Over:
		return ErrRadioLink
	}
	at := call.Cell().MSC
	if at == c.node {
		return c.transmit(at, up, name, detail)
	}
	if !up {
		if err := call.cross(c.message, up, name); err != nil {
			return err
		}
	}
	if err := c.transmit(at, up, name, detail); err != nil {
		return err
	}
	if up {
		if err := call.cross(c.message, up, name); err != nil {
			return err
		}
	}
	if data, ok := c.message.(*bssap.CPData); ok {
		call.post(encode(&bssap.CPAck{Transaction: data.Transaction.Answer()}), !up)
	}
	return nil
}

// cross takes a message between the anchor and the MSC that has the phone, and waits for its arrival.
func (c *Call) cross(m bssap.Message, up bool, name string) error {
	air, dtap := c.ch.phone.air, encode(m)
	if dtap == nil {
		if air.events.On() {
			e := &event.Event{Kind: event.Leg, From: c.Anchor().Name, To: c.Cell().MSC.Name, Name: name, Subscriber: c.ch.Subscriber()}
			if up {
				e.From, e.To = e.To, e.From
			}
			air.events.Emit(e)
		}
		return nil
	}
	p := &parcel{dtap: dtap}
	c.parcels = append(c.parcels, p)
	defer func() { c.parcels = slices.DeleteFunc(c.parcels, func(other *parcel) bool { return other == p }) }()
	c.post(dtap, up)
	if c.await(answerLimit, func() bool { return p.arrived }); !p.arrived {
		return ErrRadioLink
	}
	return nil
}

// encode returns nil for no message, and for one that is too long for a frame.
func encode(m bssap.Message) []byte {
	if m == nil {
		return nil
	}
	dtap, _ := bssap.Encode(m)
	return dtap
}

func (c *Call) post(dtap []byte, up bool) {
	switch {
	case c.state == Over:
	case up:
		c.traffic.station.Uplink(dtap)
	default:
		c.control.Downlink(dtap)
	}
}

// Crossed says that a coded message has come from the other MSC. It reports whether anybody waited for it.
func (c *Call) Crossed(dtap []byte) bool {
	i := slices.IndexFunc(c.parcels, func(p *parcel) bool { return !p.arrived && bytes.Equal(p.dtap, dtap) })
	if i >= 0 {
		c.parcels[i].arrived = true
		c.changed.Broadcast()
	}
	return i >= 0
}
