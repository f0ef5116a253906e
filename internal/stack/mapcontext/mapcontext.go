// Package mapcontext tells the nodes how each application context of MAP is used. Package gsmmap declares the
// contexts, and fills in Uses, so that none of this is exported.
package mapcontext

import (
	"math"

	"coresim/stack/sccp"
)

// Uses has an entry for each gsmmap.ContextID. That of an unknown context is zero.
var Uses [math.MaxUint8 + 1]Use

// Use is how a network uses a context.
type Use struct {
	Class     Class
	Responder Responder
	Traits    Traits
}

// Class is a class of traffic under overload, as the network file spells it.
type Class string

// Responder is the subsystem that answers. Reverse, if not zero, answers when that side opens the dialogue.
type Responder struct{ SSN, Reverse sccp.SSN }

// Traits are what sets a context apart from most.
type Traits uint8

// The traits.
const (
	Opening        Traits = 1 << iota // it begins a procedure of several dialogues
	ByMSISDN                          // its initiator knows a subscriber by MSISDN, not by IMSI
	References                        // its dialogues usually have references (TS 29.002, 7.3.1)
	NeedsReference                    // nothing else names the subscriber
)

// Has reports whether a context has a trait.
func Has[ID ~uint8](id ID, trait Traits) bool { return Uses[id].Traits&trait != 0 }

// The contexts of CAP have identities that no name of MAP's can give.
const (
	CAPCall = 240 + iota
	CAPSMS
	CAPAssist
	CAPNewCall
)

// IsCAP reports whether a context is CAP's.
func IsCAP[ID ~uint8](id ID) bool { return id >= CAPCall && id <= CAPNewCall }

// CAPCodes is added to the local codes of CAP's operations and errors, which would otherwise be taken for MAP's.
const CAPCodes = 10000

// Code returns the code of the operation or error that has a local code in MAP or in CAP, or -1 if none can.
func Code[C ~int | ~int32](local int32, inCAP bool) C {
	switch {
	case local < 0 || local >= CAPCodes:
		return -1
	case inCAP:
		return C(local + CAPCodes)
	}
	return C(local)
}

// Local returns a code as it is on the wire.
func Local[C ~int | ~int32](code C) int32 {
	if IsCAPCode(code) {
		code -= CAPCodes
	}
	return int32(code)
}

// IsCAPCode reports whether an operation or error is CAP's.
func IsCAPCode[C ~int | ~int32](code C) bool { return code >= CAPCodes && code < 2*CAPCodes }
