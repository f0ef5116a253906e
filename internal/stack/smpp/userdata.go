package smpp

import (
	"slices"

	"golang.org/x/text/encoding/charmap"

	"coresim/stack/sms"
)

// Coding is a data_coding (5.2.19). From 0x10 on, its values are those of TS 23.038.
type Coding uint8

// The codings below that.
const (
	CodingDefault Coding = 0 // the GSM alphabet, a septet an octet
	CodingLatin1  Coding = 3
	CodingBinary  Coding = 4
	CodingUCS2    Coding = 8

	codingASCII    Coding = 1
	codingOctets   Coding = 2
	firstGSMCoding Coding = 0x10
)

// characterSets are those that GSM lacks, so that their texts are recoded.
var characterSets = map[Coding]*charmap.Charmap{codingASCII: charmap.ISO8859_1, CodingLatin1: charmap.ISO8859_1, 6: charmap.ISO8859_5, 7: charmap.ISO8859_8}

func latin1(b []byte) string { return decodeText(charmap.ISO8859_1, b) }

func decodeText(set *charmap.Charmap, b []byte) string {
	text, _ := set.NewDecoder().Bytes(b) // it replaces what it does not know
	return string(text)
}

// plain returns a coding without its class or its indication: one of the three of package sms, unless it is compressed.
func plain(c sms.Coding) sms.Coding { return c.WithClass(0) &^ sms.Coding(firstGSMCoding) }

// fromText returns a text in the GSM alphabet if that has all its characters, or else in UCS-2.
func fromText(text string) (whole sms.UserData, err error) {
	parts, err := sms.Split(text, 0)
	for _, part := range parts {
		whole.Coding, whole.Payload = part.Coding, append(whole.Payload, part.Payload...)
	}
	return whole, err
}

// SetText gives p a text, in the GSM alphabet or in UCS-2.
func (p *PDU) SetText(text string) error {
	data, err := fromText(text)
	p.SetUserData(data)
	return err
}

// SetUserData gives p the data of a short message.
func (p *PDU) SetUserData(data sms.UserData) {
	if p.Coding = Coding(data.Coding); p.Coding < firstGSMCoding {
		p.Coding = Coding(plain(data.Coding)) // the others mean something else here
	}
	var octets []byte
	if len(data.Header) > 0 {
		p.Class, octets = p.Class|HasHeader, []byte{byte(headerSize(data.Header) - 1)}
		for _, e := range data.Header {
			octets = append(append(octets, byte(e.ID), byte(len(e.Value))), e.Value...)
		}
	}
	if octets = append(octets, data.Payload...); len(octets) > MaxShortMessage {
		p.Options = append(p.Options, Option{TagPayload, octets})
	} else {
		p.Message = octets
	}
}

// Parts returns the short messages that carry p's data, which share no memory with p; or why there are none.
// Data that is too long for one is divided, under the reference.
func (p *PDU) Parts(reference uint8) ([]sms.UserData, Status) {
	data, status := p.userData()
	if status != OK {
		return nil, status
	}
	if len(data.Payload) <= room(data.Coding, data.Header) {
		return []sms.UserData{data}, OK
	}
	header := append(slices.Clip(data.Header), concatenation(0, 0, 0))
	each := room(data.Coding, header)
	if _, isPart := data.Part(); isPart || each < 4 { // a part cannot be divided again
		return nil, InvalidMessageLength
	}
	var parts []sms.UserData
	for rest := data.Payload; len(rest) > 0; {
		if len(parts) == sms.MaxParts {
			return nil, InvalidMessageLength
		}
		n := len(rest)
		if n > each {
			n = each - dangling(data.Coding, rest[:each])
		}
		parts, rest = append(parts, sms.UserData{Coding: data.Coding, Payload: rest[:n:n]}), rest[n:]
	}
	for i := range parts {
		parts[i].Header = append(slices.Clip(data.Header), concatenation(reference, uint8(len(parts)), uint8(i+1)))
	}
	return parts, OK
}

func concatenation(reference, total, number uint8) sms.Element {
	return sms.Element{ID: sms.ElementConcatenation, Value: []byte{reference, total, number}}
}

func headerSize(header []sms.Element) (octets int) {
	for _, e := range header {
		octets += 2 + len(e.Value)
	}
	return octets + min(octets, 1)
}

// room returns how much payload one short message holds beside a header (TS 23.040, 9.2.3.24).
func room(coding sms.Coding, header []sms.Element) int {
	switch octets := 140 - headerSize(header); {
	case octets < 0:
		return -1
	case plain(coding) == sms.CodingGSM7:
		return octets * 8 / 7
	case plain(coding) == sms.CodingUCS2:
		return octets &^ 1
	default:
		return octets
	}
}

// dangling returns the size of an escape or a high surrogate at the end of a part, which belongs to the next.
func dangling(coding sms.Coding, part []byte) int {
	const escape = 0x1b
	if plain(coding) == sms.CodingGSM7 && part[len(part)-1] == escape {
		return 1
	} else if plain(coding) == sms.CodingUCS2 && part[len(part)-2]&0xfc == 0xd8 {
		return 2
	}
	return 0
}

// userData returns all of p's data in a coding of GSM, however long it is.
func (p *PDU) userData() (data sms.UserData, status Status) {
	octets, hasPayload := p.Option(TagPayload)
	if hasPayload && len(p.Message) > 0 {
		return data, OptionNotAllowed
	}
	header, octets, status := p.header(slices.Concat(p.Message, octets))
	data = sms.UserData{Coding: sms.Coding(p.Coding), Payload: octets}
	set := characterSets[p.Coding]
	if set == nil && (p.Coding == CodingDefault || p.Coding >= firstGSMCoding) && plain(data.Coding) == sms.CodingGSM7 &&
		slices.ContainsFunc(octets, func(b byte) bool { return b > 0x7f }) {
		set = charmap.ISO8859_1 // they are no septets, and this is the default of many other centres
	}
	switch {
	case status != OK:
		return data, status
	case p.Coding == codingASCII && isGSMText(octets):
		data.Coding = sms.CodingGSM7
	case set != nil:
		var err error
		if data, err = fromText(decodeText(set, octets)); err != nil {
			return data, InvalidMessageLength
		}
		if class, ok := sms.Coding(p.Coding).Class(); ok {
			data.Coding = data.Coding.WithClass(class)
		}
	case p.Coding == codingOctets:
		data.Coding = sms.CodingBinary
	case p.Coding < firstGSMCoding && p.Coding != CodingDefault && p.Coding != CodingBinary && p.Coding != CodingUCS2:
		return data, SubmitFailed
	case plain(data.Coding) == sms.CodingUCS2 && len(octets)%2 != 0:
		return data, InvalidMessageLength
	}
	if subunit, _ := p.Int(TagDestinationSubunit); subunit >= 1 && subunit <= 4 {
		data.Coding = data.Coding.WithClass(sms.Class(subunit - 1))
	}
	data.Header = header
	return data, OK
}

// isGSMText reports whether octets are septets with some that no text in ASCII has. Many clients, such as the smpp
// package of Node.js, call the GSM alphabet ASCII.
func isGSMText(octets []byte) bool {
	isControl := func(b byte) bool { return b < ' ' && b != '\t' && b != '\n' && b != '\r' }
	return slices.ContainsFunc(octets, isControl) && slices.Max(octets) <= 0x7f
}

// header returns the user data header that the octets start with or the optional parameters stand for, and the
// octets after it. A PDU cannot have both (5.2.12).
func (p *PDU) header(octets []byte) (header []sms.Element, rest []byte, status Status) {
	reference, hasReference := p.Int(TagSARReference)
	total, hasTotal := p.Int(TagSARTotal)
	number, hasNumber := p.Int(TagSARNumber)
	if hasReference && hasTotal && hasNumber { // else they are ignored (5.3.2.22)
		if number == 0 || number > total {
			return nil, nil, InvalidOptionValue
		}
		// A reference of 16 bits would leave no room for the parts of 153 characters that clients cut.
		header = append(header, concatenation(uint8(reference^reference>>8), uint8(total), uint8(number)))
	}
	if to, ok := p.Int(TagDestinationPort); ok {
		from, _ := p.Int(TagSourcePort)
		header = append(header, sms.Element{ID: sms.ElementPorts16, Value: []byte{byte(to >> 8), byte(to), byte(from >> 8), byte(from)}})
	}
	switch {
	case p.Class&HasHeader == 0:
		return header, octets, OK
	case header != nil:
		return nil, nil, OptionNotAllowed
	case len(octets) == 0 || int(octets[0]) >= len(octets):
		return nil, nil, InvalidClass
	}
	end := 1 + int(octets[0])
	for b := octets[1:end]; len(b) > 0; b = b[2+int(b[1]):] {
		if len(b) < 2 || len(b) < 2+int(b[1]) {
			return nil, nil, InvalidClass
		}
		header = append(header, sms.Element{ID: sms.ElementID(b[0]), Value: b[2 : 2+int(b[1])]})
	}
	return header, octets[end:], OK
}
