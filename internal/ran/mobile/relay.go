package mobile

import (
	"bytes"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/ran"
	"coresim/internal/stack/dtap"
	"coresim/stack/bssap"
)

// relayedMessage is a coded message on its way between the anchor and the MSC that has the phone.
type relayedMessage struct {
	frame   []byte
	arrived bool
}

// coded returns the channel for one message that has a form on the wire, should it have to cross to
// another MSC. Any other message crosses as a leg.
func (c *connection) coded(m bssap.Message) *connection {
	if c.call == nil && c.anchored() == nil {
		return c
	}
	once := *c
	once.message = m
	return &once
}

// codedAs is coded for a message that is built only then.
func (c *connection) codedAs(build func() *dtap.Message) *connection {
	if c.call == nil && c.anchored() == nil || c.wired() {
		return c
	}
	octets, err := build().Encode()
	if err != nil {
		return c
	}
	return c.coded(&bssap.GenericDTAP{Octets: octets})
}

// relayed is coded for a message of the short message relay protocol (TS 24.011, 7.2.1).
func (c *connection) relayed(m bssap.Relay) *connection {
	data := &bssap.CPData{Relay: m}
	switch m.(type) {
	case *bssap.RPAck, *bssap.RPError:
		data.Transaction.Reply = true
	}
	return c.coded(data)
}

// carry takes a message to or from a phone, by way of its call if it has one.
func (c *connection) carry(up bool, name string, detail func() string) error {
	if c.wired() {
		return c.carryToBSC(up, name, detail)
	}
	if call := c.anchored(); call != nil && !c.assigned {
		c.call = call
	}
	call := c.call
	if call == nil {
		return c.transmit(c.cell, up, name, detail)
	}
	// Messages wait while the phone changes channel (TS 23.009, 7.1).
	ready := call.await(clearingLimit, func() bool { return call.lost || !call.retuning && (up || !call.held) })
	switch {
	case call.state == ran.Over && !c.assigned && c.phone.call() == nil && c.phone.cell.MSC == c.node:
		return c.transmit(c.phone.cell, up, name, detail) // the connection outlasts the call
	case !ready || call.lost || call.state == ran.Over:
		return ran.ErrRadioLink
	}
	at := call.Cell()
	if at.MSC == c.node {
		return c.transmit(at, up, name, detail)
	}
	if !up {
		if err := call.relay(c.message, up, name); err != nil {
			return err
		}
	}
	if err := c.transmit(at, up, name, detail); err != nil {
		return err
	}
	if up {
		if err := call.relay(c.message, up, name); err != nil {
			return err
		}
	}
	if data, ok := c.message.(*bssap.CPData); ok {
		call.post(encode(&bssap.CPAck{Transaction: data.Transaction.Answer()}), !up)
	}
	return nil
}

// carryToBSC is carry where the rest of the way is on the wire.
func (c *connection) carryToBSC(up bool, name string, detail func() string) error {
	call := c.phone.call()
	if call == nil || call.terminal == nil {
		return c.transmit(c.cell, up, name, detail)
	}
	if call.await(clearingLimit, func() bool { return call.lost || !call.retuning }); call.lost {
		return ran.ErrRadioLink
	}
	return c.transmit(call.Cell(), up, name, detail)
}

// relay takes a message between the anchor and the MSC that has the phone, and waits for its arrival.
func (c *call) relay(m bssap.Message, up bool, name string) error {
	air, frame := c.ch.phone.air, encode(m)
	if frame == nil {
		if air.events.On() {
			e := &event.Event{Kind: event.Leg, From: c.anchor().Name, To: c.Cell().MSC.Name, Name: name, Subscriber: c.ch.Subscriber()}
			if up {
				e.From, e.To = e.To, e.From
			}
			air.events.Emit(e)
		}
		return nil
	}
	p := &relayedMessage{frame: frame}
	c.relayedMessages = append(c.relayedMessages, p)
	defer func() {
		c.relayedMessages = slices.DeleteFunc(c.relayedMessages, func(other *relayedMessage) bool { return other == p })
	}()
	c.post(frame, up)
	if c.await(answerLimit, func() bool { return p.arrived }); !p.arrived {
		return ran.ErrRadioLink
	}
	return nil
}

// encode returns nil for no message, and for one that is too long for a frame.
func encode(m bssap.Message) []byte {
	if m == nil {
		return nil
	}
	frame, _ := bssap.Encode(m)
	return frame
}

func (c *call) post(frame []byte, up bool) {
	switch {
	case c.state == ran.Over:
	case up:
		c.traffic.station.Uplink(frame)
	default:
		c.control.Downlink(frame)
	}
}

func (c *call) Relayed(frame []byte) bool {
	i := slices.IndexFunc(c.relayedMessages, func(p *relayedMessage) bool { return !p.arrived && bytes.Equal(p.frame, frame) })
	if i >= 0 {
		c.relayedMessages[i].arrived = true
		c.changed.Broadcast()
	}
	return i >= 0
}
