package asn

import (
	"cmp"
	"fmt"
	"strings"

	"coresim/internal/kernel/tree"
)

// PLMNSize is the size of a coded MCC and MNC.
const PLMNSize = 3

// AppendPLMN appends an MCC and MNC as TS 24.008, 10.5.1.3 codes them.
func AppendPLMN(b []byte, mcc, mnc string) ([]byte, error) {
	if len(mcc) != 3 || len(mnc) < 2 || len(mnc) > 3 || !isDecimal(mcc) || !isDecimal(mnc) {
		return b, fmt.Errorf("MCC %.20q and MNC %.20q must be three digits, and two or three", mcc, mnc)
	}
	third := byte(filler)
	if len(mnc) == 3 {
		third = mnc[2] & 0xf
	}
	return append(b, mcc[1]<<4|mcc[0]&0xf, third<<4|mcc[2]&0xf, mnc[1]<<4|mnc[0]&0xf), nil
}

// SplitPLMN reads the MCC and MNC at the start of b.
func SplitPLMN(b []byte) (mcc, mnc string, ok bool) {
	if len(b) < PLMNSize {
		return "", "", false
	}
	digits := string([]byte{tbcd[b[0]&0xf], tbcd[b[0]>>4], tbcd[b[1]&0xf], tbcd[b[2]&0xf], tbcd[b[2]>>4], tbcd[b[1]>>4]})
	digits = strings.TrimSuffix(digits, tbcd[filler:])
	return digits[:3], digits[3:], isDecimal(digits)
}

func isDecimal(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

// areaPart is a number that follows the PLMN in the identity of an area or a cell.
type areaPart struct {
	name     string
	size     int
	optional bool
}

var areaParts = map[Format][]areaPart{
	LAI:   {{"lac", 2, false}},
	RAI:   {{"lac", 2, false}, {"rac", 1, false}},
	CGI:   {{"lac", 2, false}, {"ci", 2, true}}, // a GlobalCellId may stop after the area
	TAI:   {{"tac", 2, false}},
	ECGI:  {{"eci", 4, false}},
	NRTAI: {{"tac", 3, false}},
	NRCGI: {{"nci", 5, false}},
}

func areaTree(format Format, b []byte) *tree.Node {
	mcc, mnc, ok := SplitPLMN(b)
	if !ok {
		return nil
	}
	n := tree.NewMap("", tree.NewString("mcc", mcc), tree.NewString("mnc", mnc))
	b = b[PLMNSize:]
	for _, part := range areaParts[format] {
		if len(b) < part.size {
			break
		}
		n.Add(tree.NewInt(part.name, bigEndian(b[:part.size])))
		b = b[part.size:]
	}
	return n
}

func areaOf(format Format, n *tree.Node) ([]byte, error) {
	if b, err := n.AsHex(); err == nil {
		return b, nil
	}
	names := []string{"mcc", "mnc"}
	for _, part := range areaParts[format] {
		names = append(names, part.name)
	}
	p := partsOf(n, names...)
	b, err := AppendPLMN(nil, p.get("mcc").Text, p.get("mnc").Text)
	for _, part := range areaParts[format] {
		if part.optional && !p.has(part.name) {
			break
		}
		b = appendBigEndian(b, p.number(part.name, 1<<(8*part.size)-1), part.size)
	}
	return b, cmp.Or(p.err, err)
}
