package sms

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// MaxParts is the most parts that a concatenated message can have.
const MaxParts = 255

// concatenationOctets is the size of a header with an 8-bit reference and nothing else.
const concatenationOctets = 6

var errNotUTF8 = fmt.Errorf("text is %w: it is not UTF-8", errInvalid)

// Split returns the user data of the messages that carry text, in the 7-bit alphabet if that has all its
// characters, or else in UCS-2. A text that fits one message gets no header. Otherwise each part has the
// reference, which a sender must change from one text to the next. No character is divided between parts.
func Split(text string, reference uint8) ([]UserData, error) {
	if !utf8.ValidString(text) {
		return nil, errNotUTF8
	}
	if septets, ok := toSeptets(text); ok {
		return split(CodingGSM7, septets, reference)
	}
	return split(CodingUCS2, toUCS2(text), reference)
}

// Languages returns the names of the languages that have tables of their own (TS 23.038, annex A).
func Languages() (names []string) {
	for _, l := range languages[1:] {
		names = append(names, strings.ToLower(l.name))
	}
	return names
}

// SplitIn is Split for a sender that may use the tables of one of the Languages. It does so if the default
// alphabet lacks a character and they have all, and takes the locking table only if the single one is not enough.
func SplitIn(language, text string, reference uint8) ([]UserData, error) {
	id := uint8(slices.Index(Languages(), language) + 1)
	if id == 0 {
		return nil, fmt.Errorf("language is %w: %.40q has no tables", errInvalid, language)
	}
	if _, plain := toSeptets(text); plain {
		return Split(text, reference)
	}
	single, locking := Element{elementSingleShift, []byte{id}}, Element{elementLockingShift, []byte{id}}
	for _, header := range [][]Element{{single}, {locking}, {single, locking}} {
		tables, _ := UserData{Header: header}.shifts()
		if septets, ok := tables.repertoire().write(text); ok {
			return split(CodingGSM7, septets, reference, header...)
		}
	}
	return Split(text, reference)
}

// SplitData is Split for 8-bit data. The parts share memory with data.
func SplitData(data []byte, reference uint8) ([]UserData, error) {
	return split(CodingBinary, data, reference)
}

// split gives each part the elements that name its language.
func split(coding Coding, payload []byte, reference uint8, shifts ...Element) ([]UserData, error) {
	whole, each := maxUserData, maxUserData-concatenationOctets
	if coding.septets() {
		const shiftOctets = 3
		whole = maxUserData * 8 / 7
		each = whole - headerSeptets(concatenationOctets+shiftOctets*len(shifts))
		if len(shifts) > 0 {
			whole -= headerSeptets(1 + shiftOctets*len(shifts))
		}
	}
	if len(payload) <= whole {
		return []UserData{{Coding: coding, Header: shifts, Payload: payload}}, nil
	}
	var parts []UserData
	total := 0
	for ; len(payload) > 0; total++ {
		n := len(payload)
		if n > each {
			n = each - dangling(coding, payload[:each])
		}
		if total < MaxParts {
			parts = append(parts, UserData{Coding: coding, Payload: payload[:n:n]})
		}
		payload = payload[n:]
	}
	if total > MaxParts {
		return nil, fmt.Errorf("message is %w: in %v it needs %d parts, and at most %d can be joined", ErrTooLong, coding, total, MaxParts)
	}
	for i := range parts {
		parts[i].Header = append([]Element{{ElementConcatenation, []byte{reference, byte(total), byte(i + 1)}}}, shifts...)
	}
	return parts, nil
}

// dangling returns the size of an escape or a high surrogate at the end of a payload.
func dangling(coding Coding, payload []byte) int {
	switch {
	case coding == CodingGSM7 && payload[len(payload)-1] == escape:
		return 1
	case coding == CodingUCS2 && payload[len(payload)-2]&0xfc == 0xd8:
		return 2
	}
	return 0
}
