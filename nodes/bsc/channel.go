package bsc

import (
	"cmp"
	"errors"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/ran/layer3"
	"coresim/internal/stack/bssmap"
	"coresim/nodes/internal/ainterface"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/topology"
)

// clearLimit is how long the BSC waits for each of the MSC's steps in a clearing.
const clearLimit = 5 * time.Second

// channel is one phone's radio channel, with its connection to the MSC. It is a ran.Channel.
type channel struct {
	bsc     *bsc
	link    *ainterface.Link
	cell    *topology.Cell
	phone   ran.Terminal // nil until it has come, and once it has left
	traffic ran.Traffic  // nil on a signalling channel
	answers layer3.Inbox[*bssmap.Message]
	guard   sim.Timer

	busy     map[bssmap.Type]bool // the orders that are being carried out
	clearing bool
}

// Uplink implements ran.Station.
func (c *channel) Uplink(frame []byte) {
	if !c.clearing {
		c.link.SendFrame(frame)
	}
}

// Direct implements ainterface.Receiver.
func (c *channel) Direct(frame []byte) {
	if c.phone != nil {
		c.phone.Downlink(frame)
	}
}

// Manage implements ainterface.Receiver.
func (c *channel) Manage(m *bssmap.Message) {
	switch known := m.Known.(type) {
	case *bssap.HandoverRequest:
		c.reserve(known)
		return
	case *bssap.PerformLocationRequest:
		c.carryOut(m, func(phone ran.Terminal) *bssmap.Message { return c.locate(phone, known) })
		return
	}
	switch m.Type {
	case bssmap.ClearCommand:
		c.release(nil)
		c.link.Send(bssmap.New(bssmap.ClearComplete))
		c.bsc.Scope.Start(&c.guard, clearLimit, c.link.Abandon) // it is for the MSC to release the connection
	case bssmap.CipherModeCommand:
		c.carryOut(m, func(phone ran.Terminal) *bssmap.Message {
			return cipher(phone, bssap.Algorithms(m.Get(bssmap.Encryption)[0]))
		})
	case bssmap.AssignmentRequest:
		c.carryOut(m, func(phone ran.Terminal) *bssmap.Message { return c.assign(phone, m) })
	case bssmap.ClassmarkRequest:
		c.link.Send(bssmap.New(bssmap.ClassmarkUpdate).With(bssmap.Classmark2, bssap.PlainClassmark()...))
	case bssmap.HandoverCommand, bssmap.HandoverRequiredReject:
		c.answers.Put(m)
	case bssmap.CommonID:
	default:
		c.link.Dropf("a BSC has no use for BSSMAP's message 0x%02x", uint8(m.Type))
	}
}

// carryOut runs an order of the MSC's as a procedure, and sends its answer, if it has one. It ignores a second order of
// a kind while the first runs.
func (c *channel) carryOut(order *bssmap.Message, run func(ran.Terminal) *bssmap.Message) {
	phone := c.phone
	if phone == nil || c.busy[order.Type] {
		return
	}
	if c.busy == nil {
		c.busy = map[bssmap.Type]bool{}
	}
	c.busy[order.Type] = true
	c.bsc.Scope.Go(func() {
		defer delete(c.busy, order.Type)
		if answer := run(phone); answer != nil && !c.clearing {
			c.link.Send(answer)
		}
	})
}

// cipher chooses the strongest of the algorithms that the phones have.
func cipher(phone ran.Terminal, permitted bssap.Algorithms) *bssmap.Message {
	for _, n := range []byte{3, 1, 0} {
		if permitted>>n&1 == 0 {
			continue
		}
		if phone.Cipher() != nil {
			return nil
		}
		return bssmap.New(bssmap.CipherModeComplete).With(bssmap.ChosenAlgorithm, n+1)
	}
	return bssmap.New(bssmap.CipherModeReject).WithCause(bssmap.CauseCipheringNotSupported)
}

// assign gives the phone a traffic channel. There is no speech, so the BSC has no address to give an MSC that wants
// to send it over IP.
func (c *channel) assign(phone ran.Terminal, request *bssmap.Message) *bssmap.Message {
	failure := bssmap.New(bssmap.AssignmentFailure)
	if request.Get(bssmap.TransportAddress) != nil {
		return failure.WithCause(bssmap.CauseNoTerrestrialResource)
	}
	switch traffic, err := phone.Assign(c); {
	case errors.Is(err, mapv2.ErrNoRadioResourceAvailable):
		return failure.WithCause(bssap.CauseNoRadioResource)
	case err != nil:
		return failure.WithCause(bssap.CauseRadioFailure)
	case !c.clearing:
		c.hold(traffic)
	}
	return bssmap.New(bssmap.AssignmentComplete)
}

func (c *channel) hold(traffic ran.Traffic) {
	if c.traffic == nil {
		c.bsc.traffic++
	}
	c.traffic = traffic
}

// LinkLost asks the MSC to clear the connection, and does so by itself if the MSC does not.
func (c *channel) LinkLost() {
	if !c.clearing {
		c.clearing = true
		c.link.Send(bssmap.Of(&bssap.ClearRequest{Cause: bssap.CauseRadioFailure}))
		c.bsc.Scope.Start(&c.guard, clearLimit, func() {
			c.link.Abandon()
			c.release(ran.ErrRadioLink)
		})
	}
}

// Lost implements ainterface.Receiver.
func (c *channel) Lost(why error) {
	c.guard.Stop()
	c.release(why)
}

// release frees the radio channel. A phone that is still on its traffic channel leaves that by itself.
func (c *channel) release(why error) {
	c.clearing = true
	c.answers.Close(cmp.Or(why, ran.ErrCallEnded))
	if c.phone != nil {
		c.phone.Release(c, why)
	}
	if c.traffic != nil {
		if c.bsc.traffic--; !c.traffic.Occupied() {
			c.traffic.Free()
		}
	}
	c.phone, c.traffic = nil, nil
}
