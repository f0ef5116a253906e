package topology

import (
	"strconv"
	"strings"

	"coresim/internal/input"
)

// IMSI is a subscriber's identity of up to 15 digits (TS 23.003, 2.2).
type IMSI string

// E164 is an international number, in digits alone: an MSISDN or a node's global title.
type E164 string

// IMEISV is a phone's 14-digit IMEI followed by its two-digit software version (TS 23.003, 6.2.2).
type IMEISV string

const (
	maxDigits     = 15 // of an IMSI, an E.164 number and an E.214 title
	minIMSIDigits = 6
	minE164Digits = 3
	imeiDigits    = 14 // without the check digit
	imeisvDigits  = 16
)

func readE164(v input.Value) E164 { return E164(v.Digits(minE164Digits, maxDigits)) }

// number is a string of up to 16 digits in one word: its length above its value. Numbers of one
// length sort together, and adding 1 gives the next. Zero is no number.
type number uint64

const lengthShift = 56

// pack returns 0 for anything but 1 to 16 digits.
func pack[S ~string](digits S) number {
	if len(digits) > imeisvDigits {
		return 0
	}
	var n number
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit > 9 {
			return 0
		}
		n = n*10 + number(digit)
	}
	return number(len(digits))<<lengthShift | n
}

func (n number) length() int   { return int(n >> lengthShift) }
func (n number) value() uint64 { return uint64(n) & (1<<lengthShift - 1) }

// plus returns the number that is offset further on. No number stays none.
func (n number) plus(offset int) number {
	if n == 0 {
		return 0
	}
	return n + number(offset)
}

// overflows reports whether the value has outgrown the length.
func (n number) overflows() bool {
	var buf [20]byte
	return n != 0 && len(strconv.AppendUint(buf[:0], n.value(), 10)) > n.length()
}

func (n number) String() string {
	var buf [imeisvDigits]byte
	digits, value := buf[:n.length()], n.value()
	for i := len(digits) - 1; i >= 0; i-- {
		digits[i] = '0' + byte(value%10)
		value /= 10
	}
	return string(digits)
}

// PaddedTwin returns the other number that has the same octets in an ANSI title, whose filler is a 0; or nothing.
func (n E164) PaddedTwin() E164 {
	if len(n)%2 == 1 {
		return n + "0"
	}
	if odd, filled := strings.CutSuffix(string(n), "0"); filled {
		return E164(odd)
	}
	return ""
}
