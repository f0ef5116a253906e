package sms

import (
	"strings"

	"coresim/stack/internal/enum"
)

// NumberType is the type of number of an address (9.1.2.5).
type NumberType uint8

// The types of number.
const (
	TypeUnknown         NumberType = 0
	TypeInternational   NumberType = 1
	TypeNational        NumberType = 2
	TypeNetworkSpecific NumberType = 3
	TypeSubscriber      NumberType = 4
	TypeAlphanumeric    NumberType = 5
	TypeAbbreviated     NumberType = 6
)

var numberTypeNames = map[NumberType]string{
	TypeUnknown: "unknown", TypeInternational: "international", TypeNational: "national",
	TypeNetworkSpecific: "networkSpecific", TypeSubscriber: "subscriber", TypeAlphanumeric: "alphanumeric",
	TypeAbbreviated: "abbreviated",
}

// String returns a name such as "international".
func (t NumberType) String() string { return enum.OrHex(t, numberTypeNames) }

// NumberingPlan is the numbering plan of an address (9.1.2.5).
type NumberingPlan uint8

// The numbering plans of telephone numbers.
const (
	PlanUnknown NumberingPlan = 0
	PlanISDN    NumberingPlan = 1
)

var planNames = map[NumberingPlan]string{
	PlanUnknown: "unknown", PlanISDN: "isdn", 3: "data", 4: "telex", 8: "national", 9: "private", 10: "ermes",
}

// String returns a name such as "isdn".
func (p NumberingPlan) String() string { return enum.OrHex(p, planNames) }

// Address is the sender or the recipient of a message. It is comparable.
type Address struct {
	Type NumberType
	Plan NumberingPlan
	// Digits is up to 20 of 0-9, *, #, a, b and c, or for TypeAlphanumeric a name of up to 11 septets.
	Digits string
}

const (
	maxAddressDigits  = 20
	maxAddressSeptets = 11
	digitCodes        = "0123456789*#abc"
	filler            = 0xf
)

// International returns the address of an E.164 number, given without a plus sign.
func International(digits string) Address { return Address{TypeInternational, PlanISDN, digits} }

// Alphanumeric returns the address of a sender who has a name in place of a number.
func Alphanumeric(name string) Address { return Address{TypeAlphanumeric, PlanUnknown, name} }

// String returns the digits or the name, after a plus sign if the number is international.
func (a Address) String() string {
	if a.Type == TypeInternational {
		return "+" + a.Digits
	}
	return a.Digits
}

func (w *writer) address(field string, a Address) {
	if a.Type > 7 || a.Plan > 15 {
		w.fail(errInvalid, field, "type %v or plan %v does not exist", a.Type, a.Plan)
	}
	kind := 0x80 | byte(a.Type)<<4 | byte(a.Plan)
	if a.Type == TypeAlphanumeric {
		w.alphanumeric(field, kind, a.Digits)
		return
	}
	if len(a.Digits) > maxAddressDigits {
		w.fail(ErrTooLong, field, "%d digits, where %d fit", len(a.Digits), maxAddressDigits)
		return
	}
	w.put(byte(len(a.Digits)), kind)
	for i := range len(a.Digits) {
		code := strings.IndexByte(digitCodes, a.Digits[i])
		switch {
		case code < 0:
			w.fail(errInvalid, field, "%q is not all digits", a.Digits)
			return
		case i%2 == 0:
			w.put(filler<<4 | byte(code))
		default:
			w.octets[len(w.octets)-1] &= byte(code)<<4 | 0x0f
		}
	}
}

func (w *writer) alphanumeric(field string, kind byte, name string) {
	septets, ok := toSeptets(name)
	if !ok {
		w.fail(errInvalid, field, "%q has a character outside the 7-bit alphabet", name)
	}
	if len(septets) > maxAddressSeptets {
		w.fail(ErrTooLong, field, "%d septets, where %d fit", len(septets), maxAddressSeptets)
	}
	// The length counts the semi-octets in use, even for a name.
	w.put(byte((len(septets)*7+3)/4), kind)
	w.octets = pack(w.octets, septets, 0)
}

func (r *reader) address(field string) Address {
	length := int(r.octet(field))
	if length > maxAddressDigits {
		r.fail(field, r.offset-1, "%d semi-octets, where %d fit", length, maxAddressDigits)
	}
	kind := r.octet(field)
	value := r.take(field, (length+1)/2)
	a := Address{Type: NumberType(kind >> 4 & 7), Plan: NumberingPlan(kind & 0x0f)}
	if a.Type == TypeAlphanumeric {
		a.Digits = fromSeptets(unpack(value, length*4/7))
		return a
	}
	digits := make([]byte, 0, maxAddressDigits)
	for i := range length {
		// A filler is skipped wherever it stands (9.1.2.3).
		if code := value[i/2] >> (i % 2 * 4) & 0x0f; code != filler {
			digits = append(digits, digitCodes[code])
		}
	}
	a.Digits = string(digits)
	return a
}
