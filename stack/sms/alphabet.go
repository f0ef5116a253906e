package sms

import (
	"cmp"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	escape         = 0x1b
	carriageReturn = 0x0d
)

// basic is the default alphabet (TS 23.038, 6.2.1). An escape that leads nowhere shows as a space.
var basic = [128]rune([]rune("" +
	"@£$¥èéùìòÇ\nØø\rÅå" +
	"Δ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ" +
	" !\"#¤%&'()*+,-./" +
	"0123456789:;<=>?" +
	"¡ABCDEFGHIJKLMNO" +
	"PQRSTUVWXYZÄÖÑÜ§" +
	"¿abcdefghijklmno" +
	"pqrstuvwxyzäöñüà"))

// extension holds the characters that follow an escape (TS 23.038, 6.2.1.1).
var extension = [128]rune{
	0x0a: '\f', 0x14: '^', 0x28: '{', 0x29: '}', 0x2f: '\\', 0x3c: '[', 0x3d: '~', 0x3e: ']', 0x40: '|', 0x65: '€',
}

// repertoire has the one or two septets of each character.
type repertoire map[rune][]byte

var defaultRepertoire = shifts{}.repertoire()

func (s shifts) repertoire() repertoire {
	m := repertoire{}
	for code, r := range languages[s.single].single {
		m[r] = []byte{escape, byte(code)}
	}
	for code, r := range languages[s.locking].locking {
		if code != escape {
			m[r] = []byte{byte(code)}
		}
	}
	delete(m, 0) // which stands for no character
	return m
}

// toSeptets returns text in the default alphabet, a septet an octet, or false if that cannot be.
func toSeptets(text string) ([]byte, bool) { return defaultRepertoire.write(text) }

func (m repertoire) write(text string) ([]byte, bool) {
	septets := make([]byte, 0, len(text))
	for _, r := range text {
		code, ok := m[r]
		if !ok {
			return nil, false
		}
		septets = append(septets, code...)
	}
	return septets, true
}

// fromSeptets reads a text in the default alphabet.
func fromSeptets(septets []byte) string { return shifts{}.read(septets) }

// read takes a code that the single shift table lacks from the locking one, and shows a space for a code
// that this lacks, as a phone must.
func (s shifts) read(septets []byte) string {
	locking, single := languages[s.locking].locking, languages[s.single].single
	var text strings.Builder
	text.Grow(len(septets))
	for i := 0; i < len(septets); i++ {
		var shifted rune
		if septets[i] == escape && i+1 < len(septets) {
			i++
			shifted = single[septets[i]&0x7f]
		}
		text.WriteRune(cmp.Or(shifted, locking[septets[i]&0x7f], ' '))
	}
	return text.String()
}

// packedOctets returns the room that so many septets take.
func packedOctets(septets int) int { return (septets*7 + 7) / 8 }

// pack appends septets, lowest bit first, after fill zero bits (TS 23.038, 6.1.2.1.1).
func pack(dst, septets []byte, fill int) []byte {
	var pending uint
	bits := fill
	for _, s := range septets {
		pending |= uint(s) << bits
		if bits += 7; bits >= 8 {
			dst = append(dst, byte(pending))
			pending, bits = pending>>8, bits-8
		}
	}
	if bits > 0 {
		dst = append(dst, byte(pending))
	}
	return dst
}

// unpack returns the first n septets of b, which must hold that many.
func unpack(b []byte, n int) []byte {
	septets := make([]byte, n)
	for i := range septets {
		at, shift := i*7/8, i*7%8
		s := b[at] >> shift
		if shift > 1 {
			s |= b[at+1] << (8 - shift)
		}
		septets[i] = s & 0x7f
	}
	return septets
}

// toUCS2 uses surrogate pairs beyond the basic plane, as phones do.
func toUCS2(text string) []byte {
	b := make([]byte, 0, 2*len(text))
	for _, unit := range utf16.Encode([]rune(text)) {
		b = binary.BigEndian.AppendUint16(b, unit)
	}
	return b
}

// fromUCS2 puts U+FFFD for half a pair or half a character.
func fromUCS2(b []byte) string {
	units := make([]uint16, 0, len(b)/2+1)
	for ; len(b) >= 2; b = b[2:] {
		units = append(units, binary.BigEndian.Uint16(b))
	}
	if len(b) > 0 {
		units = append(units, utf8.RuneError)
	}
	return string(utf16.Decode(units))
}
