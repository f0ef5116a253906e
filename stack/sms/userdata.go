package sms

import (
	"encoding/binary"
	"slices"

	"coresim/stack/internal/enum"
)

// The room for user data with its header, in octets (9.2.2). A report with a failure cause has one less.
const (
	maxUserData              = 140
	maxStatusReportUserData  = 143
	maxSubmitReportUserData  = 152
	maxDeliverReportUserData = 159
)

// UserData is what one message carries: TP-DCS and TP-UD.
type UserData struct {
	Coding Coding
	Header []Element
	// Payload is what follows the header. In the 7-bit alphabet it is unpacked, a septet an octet.
	Payload []byte
}

// ElementID is the type of an element of a user data header (9.2.3.24).
type ElementID uint8

// The elements that this package reads. Others are kept as octets.
const (
	ElementConcatenation   ElementID = 0x00
	ElementPorts           ElementID = 0x04
	ElementPorts16         ElementID = 0x05
	ElementConcatenation16 ElementID = 0x08
)

var elementNames = map[ElementID]string{
	ElementConcatenation: "concatenation", 0x01: "specialIndication", ElementPorts: "ports", ElementPorts16: "ports16",
	0x06: "centreControl", 0x07: "source", ElementConcatenation16: "concatenation16", 0x0a: "textFormatting",
	0x20: "emailHeader", 0x21: "hyperlink", 0x22: "replyAddress", 0x23: "voiceMail", elementSingleShift: "singleShift",
	elementLockingShift: "lockingShift", 0x70: "commandPacket", 0x71: "responsePacket",
}

// String returns a name such as "concatenation", or the number.
func (id ElementID) String() string { return enum.OrHex(id, elementNames) }

// Element is an information element of a user data header.
type Element struct {
	ID    ElementID
	Value []byte
}

// Part places a message in a concatenated one (9.2.3.24.1 and 9.2.3.24.8).
type Part struct {
	Reference uint16
	Total     uint8
	Number    uint8 // from 1
}

// Text returns the payload as text, or false if it is 8-bit data or compressed. Septets are read by the
// national language tables that the header names.
func (u UserData) Text() (string, bool) {
	switch {
	case u.Coding.septets():
		tables, _ := u.shifts()
		return tables.read(u.Payload), true
	case u.Coding.alphabet() == alphabetUCS2 && !u.Coding.compressed():
		return fromUCS2(u.Payload), true
	}
	return "", false
}

// Part returns the message's place among others, if it has one. As the standard has it, the last
// element counts, and one with an impossible number does not.
func (u UserData) Part() (Part, bool) {
	for _, e := range slices.Backward(u.Header) {
		var p Part
		switch v := e.Value; {
		case e.ID == ElementConcatenation && len(v) == 3:
			p = Part{uint16(v[0]), v[1], v[2]}
		case e.ID == ElementConcatenation16 && len(v) == 4:
			p = Part{binary.BigEndian.Uint16(v), v[2], v[3]}
		}
		if p.Number >= 1 && p.Number <= p.Total {
			return p, true
		}
	}
	return Part{}, false
}

// ports returns the application ports, if the header has them (9.2.3.24.3 and 9.2.3.24.4).
func (u UserData) ports() (destination, source uint16, ok bool) {
	for _, e := range slices.Backward(u.Header) {
		switch v := e.Value; {
		case e.ID == ElementPorts && len(v) == 2:
			return uint16(v[0]), uint16(v[1]), true
		case e.ID == ElementPorts16 && len(v) == 4:
			return binary.BigEndian.Uint16(v), binary.BigEndian.Uint16(v[2:]), true
		}
	}
	return 0, 0, false
}

func (u UserData) headerFlag() byte { return enum.Flag(len(u.Header) > 0, flagHeader) }

func (u UserData) empty() bool { return len(u.Header) == 0 && len(u.Payload) == 0 }

// headerSeptets returns the septets that a header fills: text starts on the next boundary (9.2.3.24).
func headerSeptets(octets int) int { return (octets*8 + 6) / 7 }

// userData writes TP-UDL and TP-UD.
func (w *writer) userData(u UserData, room int) {
	const field = "TP-UD"
	w.put(0)
	start := len(w.octets)
	if len(u.Header) > 0 {
		w.put(0)
		for _, e := range u.Header {
			w.put(byte(e.ID), byte(len(e.Value)))
			w.put(e.Value...)
		}
		w.octets[start] = byte(len(w.octets) - start - 1)
	}
	header := len(w.octets) - start
	if u.Coding.septets() {
		if slices.ContainsFunc(u.Payload, func(s byte) bool { return s > 0x7f }) {
			w.fail(errInvalid, field, "the coding is 7-bit, and the payload is not")
		}
		w.octets[start-1] = byte(headerSeptets(header) + len(u.Payload))
		w.octets = pack(w.octets, u.Payload, headerSeptets(header)*7-header*8)
	} else {
		w.octets[start-1] = byte(header + len(u.Payload))
		w.put(u.Payload...)
	}
	if size := len(w.octets) - start; size > room {
		w.fail(ErrTooLong, field, "%d octets, where %d fit", size, room)
	}
}

// userData reads TP-UDL and TP-UD.
func (r *reader) userData(coding Coding, room int) UserData {
	length := int(r.octet("TP-UDL"))
	size := length
	if coding.septets() {
		size = packedOctets(length)
	}
	start := r.offset
	if size > room {
		r.fail("TP-UDL", start-1, "%d octets, where %d fit", size, room)
	}
	b := r.take("TP-UD", size)
	u := UserData{Coding: coding, Payload: b}
	header := 0
	if r.has(flagHeader) && size > 0 {
		header = 1 + int(b[0])
	}
	skip := header
	if coding.septets() {
		u.Payload, skip = unpack(b, length), headerSeptets(header)
	}
	if skip > length {
		r.fail("TP-UDHL", start, "a header of %d octets does not fit the user data", header)
		return u
	}
	if header > 0 {
		u.Header = elements(b[1:header])
	}
	u.Payload = u.Payload[skip:]
	return u
}

// elements ignores the whole header if its last element does not end with it (9.2.3.24).
func elements(b []byte) []Element {
	var list []Element
	for len(b) > 0 {
		if len(b) < 2 || len(b) < 2+int(b[1]) {
			return nil
		}
		end := 2 + int(b[1])
		list = append(list, Element{ElementID(b[0]), b[2:end:end]})
		b = b[end:]
	}
	return list
}
