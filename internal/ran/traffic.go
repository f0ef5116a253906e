package ran

import (
	"fmt"

	"coresim/stack/bssap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/topology"
)

// Station is the switch's side of a traffic channel. Only HandOver may block.
type Station interface {
	// HandOver moves the call to a cell that the phone hears better. It is Handover Required.
	HandOver(target *topology.Cell) error
	// Detected and Arrived are Handover Detect and Handover Complete, on the new channel.
	Detected()
	Arrived(call *Call)
	// Uplink takes a coded message of the phone's, for an anchor that is another MSC.
	Uplink(dtap []byte)
	// LinkLost is Clear Request.
	LinkLost()
}

// Traffic is a traffic channel. A phone is in a call for as long as it is on one.
type Traffic struct {
	Cell *topology.Cell

	air     *Air
	station Station
	number  uint32 // zero for one in a cell that is not simulated
	call    *Call  // while a phone is on it
	freed   bool
}

// carrier is the traffic channels of one cell.
type carrier struct {
	capacity int
	busy     map[uint32]*Traffic
	last     uint32
}

// A channel's number is spread over the frequency, the timeslot and the reference of a Handover Command.
const (
	timeslotBits  = 3
	referenceBits = 8
	lastChannel   = 1<<(10+timeslotBits+referenceBits) - 1
)

func (a *Air) carrier(cell *topology.Cell) *carrier {
	c := a.carriers[cell]
	if c == nil {
		c = &carrier{capacity: cell.Capacity, busy: map[uint32]*Traffic{}}
		a.carriers[cell] = c
	}
	return c
}

// Channels returns how many of a cell's traffic channels are in use, and how many it has.
func (a *Air) Channels(cell *topology.Cell) (busy, capacity int) {
	if c := a.carriers[cell]; c != nil {
		return len(c.busy), c.capacity
	}
	return 0, cell.Capacity
}

// SetCapacity changes how many traffic channels a cell has. Those in use stay so.
func (a *Air) SetCapacity(cell *topology.Cell, capacity int) { a.carrier(cell).capacity = capacity }

// Seize reserves a traffic channel in a cell.
func (a *Air) Seize(cell *topology.Cell, station Station) (*Traffic, error) {
	c := a.carrier(cell)
	if len(c.busy) >= c.capacity {
		return nil, fmt.Errorf("%w: cell %s has no free channel", mapv2.ErrNoRadioResourceAvailable, cell.Name)
	}
	for c.last = c.last%lastChannel + 1; c.busy[c.last] != nil; {
		c.last = c.last%lastChannel + 1
	}
	t := &Traffic{Cell: cell, air: a, station: station, number: c.last}
	c.busy[t.number] = t
	return t, nil
}

// Command returns the radio message that sends a phone to the channel (TS 44.018, 9.1.15).
func (t *Traffic) Command() bssap.Layer3 {
	const beacons = 124 // the frequencies of GSM 900
	colour := uint8(t.Cell.CI % 8)
	command, _ := bssap.RadioCommand{ // every field is within its range
		BCCH: 1 + t.Cell.CI%beacons, BCC: colour, Training: colour, Reference: uint8(t.number),
		Timeslot: uint8(t.number>>referenceBits+1) % 8, Frequency: uint16(t.number>>(referenceBits+timeslotBits)+1) % 1024,
	}.Layer3()
	return command
}

// commanded returns the free channel that a Handover Command describes, or nil.
func (a *Air) commanded(cell *topology.Cell, command bssap.Layer3) *Traffic {
	c, err := command.RadioCommand()
	if err != nil {
		return nil
	}
	number := uint32((c.Frequency-1)%1024)<<(referenceBits+timeslotBits) | uint32((c.Timeslot-1)%8)<<referenceBits | uint32(c.Reference)
	if t := a.carrier(cell).busy[number]; t != nil && t.call == nil {
		return t
	}
	return nil
}

// Occupied reports whether a phone is on the channel, which may be nil.
func (t *Traffic) Occupied() bool { return t != nil && t.call != nil }

// Free gives the channel back, unless it is nil or free. That ends the call of a phone that is on it.
func (t *Traffic) Free() {
	if t == nil || t.freed {
		return
	}
	t.freed = true
	delete(t.air.carrier(t.Cell).busy, t.number)
	if t.call != nil {
		t.call.end()
	}
}
