package sms

import (
	"sort"
	"time"

	"coresim/stack/internal/enum"
)

// ValidityFormat is the form of a validity period, TP-VPF (9.2.3.3).
type ValidityFormat uint8

// The formats.
const (
	ValidityNone     ValidityFormat = 0
	ValidityEnhanced ValidityFormat = 1 // a period to the second up to a day, and single shot
	ValidityRelative ValidityFormat = 2 // a period from 5 minutes to 63 weeks
	ValidityAbsolute ValidityFormat = 3
)

// String returns a name such as "relative".
func (f ValidityFormat) String() string {
	return enum.OrHex(f, map[ValidityFormat]string{0: "none", 1: "enhanced", 2: "relative", 3: "absolute"})
}

// Validity is how long a service centre keeps a message, TP-VP (9.2.3.12). The zero value leaves
// that to the centre.
type Validity struct {
	Format ValidityFormat
	// Period is for the relative and enhanced formats, and is rounded up to what they can say.
	// In the enhanced format zero means none.
	Period time.Duration
	// Until is for the absolute format.
	Until time.Time
	// SingleShot asks, in the enhanced format, for one attempt at delivery.
	SingleShot bool
}

// Expiry returns when a message that the centre received at that time expires, if v says so.
func (v Validity) Expiry(received time.Time) (time.Time, bool) {
	switch {
	case v.Format == ValidityAbsolute:
		return v.Until, !v.Until.IsZero()
	case v.Format != ValidityNone && v.Period > 0:
		return received.Add(v.Period), true
	}
	return time.Time{}, false
}

const (
	day  = 24 * time.Hour
	week = 7 * day

	validityField = "TP-VP"
)

// The functionality indicator of the enhanced format (9.2.3.12.3).
const (
	enhancedNone     = 0
	enhancedRelative = 1
	enhancedSeconds  = 2
	enhancedClock    = 3
	enhancedMask     = 7

	enhancedSingleShot = 0x40
	extensionBit       = 0x80
)

// relativePeriod is the table of 9.2.3.12.1.
func relativePeriod(code byte) time.Duration {
	switch n := time.Duration(code); {
	case n <= 143:
		return (n + 1) * 5 * time.Minute
	case n <= 167:
		return 12*time.Hour + (n-143)*30*time.Minute
	case n <= 196:
		return (n - 166) * day
	default:
		return (n - 192) * week
	}
}

func (w *writer) relative(period time.Duration) byte {
	code := sort.Search(256, func(code int) bool { return relativePeriod(byte(code)) >= period })
	if code > 255 {
		w.fail(ErrTooLong, validityField, "%v is more than 63 weeks", period)
	}
	return byte(code)
}

func (w *writer) validity(v Validity) {
	if v.Period < 0 {
		w.fail(errInvalid, validityField, "%v is negative", v.Period)
	}
	switch v.Format {
	case ValidityNone:
	case ValidityRelative:
		w.put(w.relative(v.Period))
	case ValidityAbsolute:
		w.time(v.Until)
	case ValidityEnhanced:
		b := w.enhanced(v.Period)
		b[0] |= enum.Flag(v.SingleShot, enhancedSingleShot)
		w.put(b[:]...)
	default:
		w.fail(errInvalid, validityField, "format %v does not exist", v.Format)
	}
}

func (w *writer) enhanced(period time.Duration) [timeOctets]byte {
	if period > day-time.Second {
		return [timeOctets]byte{enhancedRelative, w.relative(period)}
	}
	switch s := int((period + time.Second - 1) / time.Second); {
	case s == 0:
		return [timeOctets]byte{enhancedNone}
	case s <= 255:
		return [timeOctets]byte{enhancedSeconds, byte(s)}
	default:
		return [timeOctets]byte{enhancedClock, swapped(s / 3600), swapped(s / 60 % 60), swapped(s % 60)}
	}
}

func (r *reader) validity(format ValidityFormat) Validity {
	v := Validity{Format: format}
	switch format {
	case ValidityRelative:
		v.Period = relativePeriod(r.octet(validityField))
	case ValidityAbsolute:
		v.Until = r.time(validityField)
	case ValidityEnhanced:
		v.Period, v.SingleShot = r.enhanced()
	}
	return v
}

func (r *reader) enhanced() (period time.Duration, singleShot bool) {
	start := r.offset
	b := r.take(validityField, timeOctets)
	indicator := b[0]
	for len(b) > 1 && b[0]&extensionBit != 0 {
		b = b[1:]
	}
	switch form, value := indicator&enhancedMask, b[1:]; {
	case form == enhancedNone:
	case form == enhancedRelative && len(value) >= 1:
		period = relativePeriod(value[0])
	case form == enhancedSeconds && len(value) >= 1:
		period = time.Duration(value[0]) * time.Second
	case form == enhancedClock && len(value) >= 3:
		period = time.Duration(unswapped(value[0])*3600+unswapped(value[1])*60+unswapped(value[2])) * time.Second
	default:
		r.fail(validityField, start, "enhanced form %d is reserved or has no room for its value", form)
	}
	return period, indicator&enhancedSingleShot != 0
}
