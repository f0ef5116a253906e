package smpp

import (
	"fmt"
	"regexp"
	"strconv"
	"time"
)

// Time is a time as 7.1.1 writes it, absolute or relative. It is empty for none.
type Time string

const (
	timeLayout = "060102150405"
	quarter    = 15 * time.Minute
)

var timeForm = regexp.MustCompile(`^\d{15}[-+R]$`)

// Absolute returns a moment in the time of its own zone.
func Absolute(t time.Time) Time {
	_, seconds := t.Zone()
	offset, sign := time.Duration(seconds)*time.Second, '+'
	if offset < 0 {
		sign = '-'
	}
	if offset.Abs() > 48*quarter { // the format ends there, and zones do not
		return Absolute(t.UTC())
	}
	return Time(fmt.Sprintf("%s%d%02d%c", t.Format(timeLayout), t.Nanosecond()/1e8, offset.Abs()/quarter, sign))
}

// Relative returns a period of less than a hundred days, to the second.
func Relative(d time.Duration) Time {
	s := int(d / time.Second)
	return Time(fmt.Sprintf("0000%02d%02d%02d%02d000R", s/86400, s/3600%24, s/60%60, s%60))
}

// At returns the moment that t stands for, or false if it is malformed.
func (t Time) At(now time.Time) (time.Time, bool) {
	if !timeForm.MatchString(string(t)) {
		return time.Time{}, false
	}
	pair := func(at int) int {
		n, _ := strconv.Atoi(string(t[at : at+2])) // they are digits
		return n
	}
	if t[15] == 'R' {
		return now.AddDate(pair(0), pair(2), pair(4)).Add(time.Duration(pair(6)*3600+pair(8)*60+pair(10)) * time.Second), true
	}
	local, err := time.Parse("20060102150405", "20"+string(t[:12]))
	offset := time.Duration(pair(13)) * quarter
	if t[15] == '-' {
		offset = -offset
	}
	return local.Add(time.Duration(t[12]-'0')*100*time.Millisecond - offset), err == nil && pair(13) <= 48
}
