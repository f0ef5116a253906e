package ber

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// OID is an OBJECT IDENTIFIER, held as its contents octets so that it compares with == and is
// written without work.
type OID string

// maxArcOctets keeps an arc within 63 bits.
const maxArcOctets = 9

// OID reads an OBJECT IDENTIFIER. It copies the contents; compare Content itself to avoid that.
func (e *Element) OID() (OID, error) {
	if err := e.primitive("an OBJECT IDENTIFIER", 1, math.MaxInt); err != nil {
		return "", err
	}
	if o := OID(e.Content); o.Valid() {
		return o, nil
	}
	return "", e.Errorf("% x is not an OBJECT IDENTIFIER", e.Content)
}

// Valid reports whether o is made of whole arcs in their shortest form (X.690, 8.19.2).
func (o OID) Valid() bool {
	run := 0
	for i := range len(o) {
		if run == 0 && o[i] == 0x80 || run == maxArcOctets {
			return false
		}
		if run++; o[i] < 0x80 {
			run = 0
		}
	}
	return o != "" && run == 0
}

// ParseOID reads the dotted form, such as 0.4.0.0.1.0.1.3.
func ParseOID(dotted string) (OID, error) {
	var arcs []uint64
	for part := range strings.SplitSeq(dotted, ".") {
		arc, err := strconv.ParseUint(part, 10, 63)
		if err != nil {
			return "", fmt.Errorf("%q is not an object identifier, which is numbers joined by dots", dotted)
		}
		arcs = append(arcs, arc)
	}
	if len(arcs) < 2 || arcs[0] > 2 || arcs[0] < 2 && arcs[1] > 39 || arcs[1] > math.MaxInt64-80 {
		return "", fmt.Errorf("%q does not start as an object identifier does: 0 or 1 and a number under 40, or 2 and any number", dotted)
	}
	b := appendBase128(nil, arcs[0]*40+arcs[1])
	for _, arc := range arcs[2:] {
		b = appendBase128(b, arc)
	}
	return OID(b), nil
}

// String returns the dotted form.
func (o OID) String() string {
	var text []byte
	var arc uint64
	for i := range len(o) {
		if arc = arc<<7 | uint64(o[i]&0x7f); o[i] >= 0x80 {
			continue
		}
		if text == nil {
			root := min(arc/40, 2)
			text, arc = strconv.AppendUint(text, root, 10), arc-40*root
		}
		text, arc = strconv.AppendUint(append(text, '.'), arc, 10), 0
	}
	return string(text)
}
