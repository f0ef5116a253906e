package asn

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
)

// This file has the formats that CAP takes from ISUP.

var (
	natureField, planField, presentationField = locationNumberFields[0], locationNumberFields[1], locationNumberFields[2]
	screeningField, routingBarredField        = locationNumberFields[3], locationNumberFields[4]

	// partyNumberFields follows Q.763, 3.9, 3.10 and 3.44.
	partyNumberFields = map[Format][]bitField{
		CalledNumber:      {natureField, planField, routingBarredField},
		CallingNumber:     {natureField, planField, presentationField, screeningField, {"incomplete", 1, 7, 1, nil}},
		RedirectingNumber: {natureField, planField, presentationField},
	}

	// causeFields follows Q.850, 2.1, for a cause with neither a recommendation nor diagnostics.
	causeFields = []bitField{{"location", 0, 0, 4, []Name{}}, {"value", 1, 0, 7, []Name{}}}
)

// addressSignals has the character of each nibble. The last ends the number.
const addressSignals = "0123456789abcdef"

// IsPartyNumber reports whether the format is that of a number in ISUP.
func (f Format) IsPartyNumber() bool { return partyNumberFields[f] != nil }

// partyDigits returns the address signals of a number in ISUP.
func partyDigits(b []byte) string {
	var digits []byte
	for _, c := range b[min(2, len(b)):] {
		digits = append(digits, addressSignals[c&0xf], addressSignals[c>>4])
	}
	if len(digits) > 0 && b[0]&oddDigits != 0 {
		digits = digits[:len(digits)-1]
	}
	return string(digits)
}

// internationalNumber returns an international E.164 number in one of ISUP's formats.
func internationalNumber(format Format, digits string) ([]byte, error) {
	const international, isdn, networkProvided = 4, 1 << 4, 3
	b := []byte{international, isdn}
	if format == CallingNumber {
		b[1] |= networkProvided
	}
	return appendSignals(b, digits)
}

// appendSignals completes a number of which b has the first two octets.
func appendSignals(b []byte, digits string) ([]byte, error) {
	for i := range len(digits) {
		switch signal := strings.IndexByte(addressSignals, digits[i]); {
		case signal < 0:
			return nil, fmt.Errorf("%.40q is not digits", digits)
		case i%2 == 0:
			b = append(b, byte(signal))
		default:
			b[len(b)-1] |= byte(signal) << 4
		}
		b[0] ^= oddDigits
	}
	return b, nil
}

func partyNumberTree(format Format, b []byte) *tree.Node {
	if len(b) < 2 {
		return nil
	}
	n := fieldsTree(partyNumberFields[format], b).Add(principal(tree.NewString("digits", partyDigits(b))))
	if spare := b[len(b)-1] >> 4; len(b) > 2 && b[0]&oddDigits != 0 && spare != 0 { // some fill as MAP does
		n.Add(tree.NewInt("filler", spare))
	}
	return n
}

func partyNumberOf(format Format, n *tree.Node) ([]byte, error) {
	if n.IsScalar() {
		return internationalNumber(format, strings.TrimPrefix(n.Text, "+"))
	}
	b := make([]byte, 2)
	p := fieldsOf(partyNumberFields[format], n, b, "digits", "filler")
	b, err := appendSignals(b, p.get("digits").Text)
	if err == nil && p.has("filler") && b[0]&oddDigits != 0 {
		b[len(b)-1] |= byte(p.number("filler", 0xf)) << 4
	}
	return b, cmp.Or(p.err, err)
}

func causeTree(b []byte) *tree.Node {
	if len(b) < 2 {
		return nil
	}
	return tree.NewMap("", tree.NewInt("location", b[0]&0xf), principal(tree.NewInt("value", b[1]&^noExtension)))
}

// causeOf takes a number alone for the value, from the user.
func causeOf(n *tree.Node) ([]byte, error) {
	if n.IsScalar() {
		n = tree.NewMap("", tree.NewInt("location", 0), n.Named("value"))
	}
	b := slices.Repeat([]byte{noExtension}, 2)
	return b, fieldsOf(causeFields, n, b).err
}
