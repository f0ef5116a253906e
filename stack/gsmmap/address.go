package gsmmap

import (
	"coresim/internal/asn"
	"coresim/stack/gsmmap/internal/schema"
)

// Address is an AddressString of any length. The zero Address is absent. As a [Value] of its own
// it is an ISDN-AddressString.
type Address struct {
	Nature Nature
	Plan   Plan
	Digits string // 0 to 9, *, #, a, b and c
}

// Nature is the nature of an address.
type Nature uint8

// The natures of address (TS 29.002, 17.7.8).
const (
	NatureUnknown         Nature = 0
	NatureInternational   Nature = 1
	NatureNational        Nature = 2
	NatureNetworkSpecific Nature = 3
	NatureSubscriber      Nature = 4
	NatureAbbreviated     Nature = 6
)

// String returns a name such as international, or else the number.
func (n Nature) String() string { return asn.Natures.Text(int64(n)) }

// Plan is the numbering plan of an address.
type Plan uint8

// The numbering plans (TS 29.002, 17.7.8).
const (
	PlanUnknown    Plan = 0
	PlanISDN       Plan = 1 // E.164
	PlanData       Plan = 3 // X.121
	PlanTelex      Plan = 4 // F.69
	PlanLandMobile Plan = 6 // E.212
	PlanNational   Plan = 8
	PlanPrivate    Plan = 9
)

// String returns a name such as isdn, or else the number.
func (p Plan) String() string { return asn.Plans.Text(int64(p)) }

// International returns an international E.164 number, or the zero Address for no digits.
func International[D ~string](digits D) Address {
	if digits == "" {
		return Address{}
	}
	return Address{NatureInternational, PlanISDN, string(digits)}
}

func address(nature, plan uint8, digits string) Address {
	return Address{Nature(nature), Plan(plan), digits}
}

// IsZero reports whether the address is absent.
func (a Address) IsZero() bool { return a == Address{} }

// String returns the digits.
func (a Address) String() string { return a.Digits }

// Schema implements [Value].
func (*Address) Schema() asn.Ref { return asn.RefTo(&schema.ISDNAddressString) }

// AppendBER implements [Value].
func (a *Address) AppendBER(dst []byte) ([]byte, error) {
	var e asn.Encoder
	e.Start(&schema.ISDNAddressString, dst)
	e.Address(uint8(a.Nature), uint8(a.Plan), a.Digits)
	return e.Finish()
}

// DecodeBER implements [Value].
func (a *Address) DecodeBER(b []byte) ([]Breach, error) {
	var d asn.Decoder
	if d.Start(&schema.ISDNAddressString, b) {
		*a = address(d.Address())
	}
	return d.Finish()
}
