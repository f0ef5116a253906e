// Package mtp holds what the message transfer part gives its users (ITU-T Q.704): point codes and
// the routing label. M3UA carries the same fields, so SCCP is the same in memory and over a socket.
package mtp

import "strconv"

// PointCode is the address of a signalling point.
type PointCode uint32

// MaxPointCode is the highest ITU point code, which has 14 bits.
const MaxPointCode PointCode = 1<<14 - 1

// ParsePointCode reads an ITU point code, in decimal or as zone-area-point of 3, 8 and 3 bits.
func ParsePointCode(s string) (PointCode, error) { return ITU.ParsePointCode(s) }

// String returns the point code in decimal, or as network-cluster-member if only a 24-bit network can have it.
func (pc PointCode) String() string {
	if pc > Japan.MaxPointCode() && pc <= ANSI.MaxPointCode() {
		return ANSI.Dashed(pc)
	}
	return strconv.FormatUint(uint64(pc), 10)
}

// Service is the service indicator: the user part that a message is for (Q.704, 14.2.1).
type Service uint8

// The service indicators that have a use here.
const (
	ServiceSCCP Service = 3
	ServiceISUP Service = 5
)

// Network is the network indicator (Q.704, 14.2.2).
type Network uint8

// The network indicators.
const (
	International Network = iota
	InternationalSpare
	National
	NationalSpare
)

// Message is one MTP-TRANSFER. Data is never changed or reused once the message is sent, so a
// receiver may keep parts of it.
type Message struct {
	OPC, DPC PointCode
	SI       Service
	NI       Network
	Priority uint8
	SLS      uint8
	Variant  Variant // of the network that it is in, which says how to read Data; it is not on the wire
	Data     []byte
}
