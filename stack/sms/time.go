package sms

import (
	"time"

	"coresim/stack/internal/enum"
)

const (
	timeOctets     = 7
	quarterSeconds = 15 * 60
	maxQuarters    = 79
	westOfUTC      = 0x08
	// firstYear starts the hundred years that two digits stand for.
	firstYear = 1970
)

// swapped codes two decimal digits, the first in the low half (9.1.2.3).
func swapped(n int) byte { return byte(n%10<<4 | n/10%10) }

// unswapped takes what is not a digit for 0 (9.2.3.11).
func unswapped(b byte) int {
	digit := func(d byte) int {
		if d > 9 {
			return 0
		}
		return int(d)
	}
	return digit(b&0x0f)*10 + digit(b>>4)
}

// time writes t in its own zone, or in UTC if that is not a number of quarter hours that fits.
func (w *writer) time(t time.Time) {
	if t.IsZero() {
		w.put(make([]byte, timeOctets)...)
		return
	}
	_, offset := t.Zone()
	if offset%quarterSeconds != 0 || max(offset, -offset) > maxQuarters*quarterSeconds {
		t, offset = t.UTC(), 0
	}
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	w.put(swapped(year), swapped(int(month)), swapped(day), swapped(hour), swapped(minute), swapped(second),
		swapped(max(offset, -offset)/quarterSeconds)|enum.Flag(offset < 0, westOfUTC))
}

// time gives the zero time for a date that does not exist: a wrong clock must not lose a message.
func (r *reader) time(field string) time.Time {
	b := r.take(field, timeOctets)
	zone := time.UTC
	if offset := unswapped(b[6]&^westOfUTC) * quarterSeconds; offset != 0 {
		if b[6]&westOfUTC != 0 {
			offset = -offset
		}
		zone = time.FixedZone("", offset)
	}
	year := firstYear + (unswapped(b[0])+100-firstYear%100)%100
	month, day := time.Month(unswapped(b[1])), unswapped(b[2])
	minute, second := unswapped(b[4]), unswapped(b[5])
	t := time.Date(year, month, day, unswapped(b[3]), minute, second, 0, zone)
	if t.Month() != month || t.Day() != day || minute > 59 || second > 59 {
		return time.Time{}
	}
	return t
}
