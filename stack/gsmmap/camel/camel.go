// Package camel is the CAMEL Application Part of 3GPP TS 29.078, as far as calls and short messages need it.
//
// Its operations, errors and types are used as those of package gsmmap are, and follow the same rules. Beyond that:
//
//   - The version of a context is the CAMEL phase. Values have the form of phase 4, and the provider translates.
//   - The Code of an operation or error is 10000 above its local code, which keeps it apart from MAP's.
//   - A field with a DEFAULT is a pointer, and nil stands for the default.
//   - Where an OCTET STRING holds a BER value, as those for charging do, the field has that value's type.
package camel

import (
	"strings"

	"coresim/internal/stack/isup"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
)

// The contexts that a gsmSSF opens: for a call in phases 1 to 4, and for a short message in phases 3 and 4.
const (
	CallContext gsmmap.ContextID = mapcontext.CAPCall
	SMSContext  gsmmap.ContextID = mapcontext.CAPSMS
)

func address(nature, plan uint8, digits string) gsmmap.Address {
	return gsmmap.Address{Nature: gsmmap.Nature(nature), Plan: gsmmap.Plan(plan), Digits: digits}
}

// PartyNumber is a number in the format of ISUP (ITU-T Q.763, 3.9, 3.10 and 3.44).
type PartyNumber interface {
	CalledPartyNumber | CallingPartyNumber | OriginalCalledPartyID | RedirectingPartyID
}

// International returns an international E.164 number, or nil for no digits.
func International[N PartyNumber, D ~string](digits D) N {
	if digits == "" {
		return nil
	}
	number := isup.International(digits)
	if _, isCalling := any(N(nil)).(CallingPartyNumber); isCalling {
		number.Screening = isup.NetworkProvided
	}
	return number.Bytes()
}

var natures = map[isup.Nature]gsmmap.Nature{
	isup.NatureSubscriber: gsmmap.NatureSubscriber, isup.NatureNational: gsmmap.NatureNational, isup.NatureInternational: gsmmap.NatureInternational,
}

// AddressOf returns the nature and the digits of a number, or the zero Address if it has no digits.
func AddressOf[N PartyNumber](octets N) gsmmap.Address {
	number, _ := isup.ParseNumber(octets) // one that is cut short has none
	if digits := strings.TrimSuffix(number.Digits, isup.EndOfPulsing); digits != "" {
		return gsmmap.Address{Nature: natures[number.Nature], Plan: gsmmap.PlanISDN, Digits: digits}
	}
	return gsmmap.Address{}
}

// NewCause returns a cause of ITU-T Q.850, such as 16 for normal clearing.
func NewCause(value uint8) Cause { return isup.Cause{Value: isup.CauseValue(value)}.Bytes() }

// Value returns the cause's number in Q.850, or 31, normal and unspecified, if it has none.
func (v Cause) Value() uint8 {
	cause, err := isup.ParseCause(v)
	if err != nil {
		return uint8(isup.CauseNormalUnspecified)
	}
	return uint8(cause.Value)
}
