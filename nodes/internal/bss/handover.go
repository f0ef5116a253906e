package bss

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/internal/stack/bssmap"
	"coresim/internal/stack/dtap"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/topology"
)

// commandLimit is how long an MSC waits to hear what has become of a phone that it has sent to another channel.
const commandLimit = 20 * time.Second

// Traffic is a ran.Traffic at a BSC, or one that stands for a channel of another MSC's.
type Traffic struct {
	channel *channel // nil at another MSC
	cell    *topology.Cell
	station ran.Station
	call    *Call // that is on it, or is to come; nil until a call from another MSC has come
	request *bssap.HandoverRequest
	command bssap.Layer3

	moving    bool // a Handover Required is being served
	commanded bool // the phone has been told to leave, and is not known to be back
	lost      bool
	freed     bool
}

func (b *BSS) newTraffic(ch *channel, cell *topology.Cell, station ran.Station, call *Call) *Traffic {
	b.traffic++
	ch.traffic = &Traffic{channel: ch, cell: cell, station: station, call: call}
	return ch.traffic
}

// Reserve asks a cell's BSC for a channel (TS 48.008, 3.1.5.2). call is nil if the phone comes from another MSC that
// stays its anchor. Without a channel, the cause says why.
func (b *BSS) Reserve(cell *topology.Cell, request bssap.HandoverRequest, station ran.Station, call *Call) (*Traffic, bssap.Cause) {
	ch, cause := &channel{bss: b}, bssap.CauseEquipmentFailure
	request.Target = positioning.CellID(cell)
	link, err := b.Connect(cell.BSC, bssmap.Of(&request), ch)
	if err != nil {
		return nil, cause
	}
	ch.link = link
	defer func() {
		if ch.traffic == nil {
			ch.clear(cause)
		}
	}()
	answer, err := ch.answers.Take(b.node.Scope, bscLimit, func(m *bssmap.Message) bool {
		_, failed := m.Known.(*bssap.HandoverFailure)
		_, granted := m.Known.(*bssap.HandoverRequestAcknowledge)
		return failed || granted
	})
	if err != nil {
		return nil, cause
	}
	switch known := answer.Known.(type) {
	case *bssap.HandoverFailure:
		cause = known.Cause
	case *bssap.HandoverRequestAcknowledge:
		t := b.newTraffic(ch, cell, station, call)
		t.request, t.command = &request, known.Command
		return t, 0
	}
	return nil, cause
}

// Describe puts in a Handover Request what the new BSC must know of the phone that is on the channel.
func (t *Traffic) Describe(request *bssap.HandoverRequest) {
	request.Classmark, request.Encryption = t.call.conn.classmark, t.call.conn.encryption
}

// Cell implements ran.Traffic, as the next three methods do.
func (t *Traffic) Cell() *topology.Cell {
	if t.Occupied() {
		return t.call.Cell() // a BSC may have moved the phone by itself
	}
	return t.cell
}

// Command is the one that the BSC has given.
func (t *Traffic) Command() bssap.Layer3 { return t.command }

// Occupied holds from Handover Complete on.
func (t *Traffic) Occupied() bool { return t.call != nil && t.call.traffic == t }

// Free has the BSC clear the channel. After a call that waits for whatever else the phone has going.
func (t *Traffic) Free() {
	if t.freed {
		return
	}
	t.freed = true
	ch, occupied := t.channel, t.Occupied()
	if ch != nil {
		ch.traffic = nil
		ch.bss.traffic--
		if t.commanded && (!occupied || t.call.visiting()) {
			ch.clear(bssmap.CauseHandoverSuccessful)
		} else if !occupied {
			ch.clear(bssmap.CauseCallControl)
		}
	}
	if t.call != nil {
		t.call.changed.Broadcast()
	}
	if occupied {
		if t.call.end(); ch == nil || t.call.visiting() {
			t.call.conn.end()
		}
	}
}

// lose follows the loss of the channel. A call that was only to come to it from within its MSC stays where it is.
func (t *Traffic) lose() {
	if !t.lost && (t.call == nil || t.Occupied() || !t.call.visiting()) && (t.Occupied() || !t.commanded) {
		t.lost = true
		t.station.LinkLost()
	}
}

// hear takes what a BSC says of the phone in a handover (TS 48.008, 3.1.5.3).
func (t *Traffic) hear(m bssap.Message) {
	_, failed := m.(*bssap.HandoverFailure)
	_, complete := m.(*bssap.HandoverComplete)
	switch {
	case failed && t.Occupied():
		t.commanded = false
		t.call.changed.Broadcast()
	case t.Occupied() || t.request == nil || t.commanded || t.lost:
	case failed:
		t.lose()
	case !complete:
		t.station.Detected()
	case t.call == nil:
		s := t.channel.bss.newSession(t.cell)
		if s.classmark, s.encryption = t.request.Classmark, t.request.Encryption; t.request.IMSI != nil {
			s.imsi = topology.IMSI(*t.request.IMSI)
		}
		t.call = &Call{conn: s.connect(), state: ran.Active}
		s.call = t.call
		fallthrough
	case t.call.state != ran.Over:
		t.call.take(t)
		t.station.Arrived(t.call)
	}
}

// take moves the call, and all else that the phone has going, to a channel.
func (c *Call) take(t *Traffic) {
	s := c.conn.session
	if s.channel != nil {
		s.channel.session = nil
	}
	if c.traffic, s.channel, s.cell = t, t.channel, t.cell; t.channel != nil {
		t.channel.session = s
	}
	c.changed.Broadcast()
}

// required serves a Handover Required, with the first of its cells that lies in a known area (TS 48.008, 3.1.5.1).
func (t *Traffic) required(m *bssmap.Message) {
	if t.moving || !t.Occupied() {
		return
	}
	t.moving = true
	ch, s := t.channel, t.call.conn.session
	s.scope().Go(func() {
		defer func() { t.moving = false }()
		var err error
		switch target := ch.bss.target(bssmap.ParseCells(m.Get(bssmap.Cells))); {
		case target == nil:
			err = fmt.Errorf("%w: the network file has no cell that the BSC asks for", mapv2.ErrUnknownBaseStation)
		case t.freed || t.call.state != ran.Active:
			err = ran.ErrCallEnded
		default:
			err = t.station.HandOver(target)
		}
		if err == nil || t.commanded || errors.Is(err, ran.ErrReverted) {
			return
		}
		if s.explain(err); m.Get(bssmap.ResponseRequest) != nil && !ch.clearing {
			ch.link.Send(bssmap.New(bssmap.HandoverRequiredReject).WithCause(rejectionCause(err)))
		}
	})
}

// target returns a cell to hand over to, or nil. Of the cells of another MSC's area, only that MSC knows which exist.
func (b *BSS) target(wanted []bssap.Cell) *topology.Cell {
	for _, id := range wanted {
		cgi := positioning.CGIOf(id, b.node.Node.PLMN)
		if cell := b.byID[cgi]; cell != nil && cell.MSC != nil {
			return cell
		}
		if neighbour := b.areas[cgi.LAI]; neighbour != nil {
			stray := *neighbour
			stray.CI, stray.Name = cgi.CI, cgi.String()
			return &stray
		}
	}
	return nil
}

func rejectionCause(err error) bssap.Cause {
	switch {
	case errors.Is(err, mapv2.ErrNoRadioResourceAvailable):
		return bssap.CauseNoRadioResource
	case errors.Is(err, mapv2.ErrUnknownBaseStation):
		return bssap.CauseInvalidCell
	}
	return bssap.CauseEquipmentFailure
}

// Hold implements ran.Handover, as the methods that follow do.
func (c *Call) Hold(held bool) {
	s := c.conn.session
	queue := s.queue
	s.held, s.queue = held, nil
	for _, frame := range queue {
		s.downlink(frame)
	}
	c.changed.Broadcast()
}

// Command sends the old BSC a Handover Command.
func (c *Call) Command(from ran.Traffic, _ *topology.Cell, command bssap.Layer3) error {
	old, _ := from.(*Traffic)
	switch {
	case old != c.traffic:
		return nil
	case c.state >= ran.Clearing || old.channel == nil:
		return ran.ErrCallEnded
	case c.visiting():
		c.Hold(true)
		defer c.Hold(false)
	}
	old.commanded = true
	old.channel.link.Send(bssmap.New(bssmap.HandoverCommand).With(bssmap.Layer3, command...))
	switch c.await(commandLimit, func() bool { return c.traffic != old || !old.commanded || !c.conn.held }); {
	case c.traffic != old || c.visiting() && old.freed:
		return nil
	case c.state == ran.Over || old.lost:
		return ran.ErrCallEnded
	}
	old.commanded = false
	return ran.ErrReverted
}

// Relayed takes the phone's messages at the anchor, and the anchor's at the MSC that has the phone.
func (c *Call) Relayed(frame []byte) bool {
	switch octets := dtap.Unframe(frame); {
	case octets == nil:
		return false
	case c.visiting():
		c.conn.downlink(frame)
	default:
		c.conn.receive(bytes.Clone(octets))
	}
	return true
}

// Reaches holds of any MSC, since the phone is not this MSC's to play.
func (*Call) Reaches(*topology.Node) bool { return true }

// AssumeIn takes another MSC's word for where the phone is.
func (c *Call) AssumeIn(cell *topology.Cell, station ran.Station) ran.Traffic {
	t := &Traffic{cell: cell, station: station, call: c}
	if c.state != ran.Over {
		c.take(t)
	}
	return t
}
