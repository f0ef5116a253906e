package isup

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"coresim/stack/mtp"
)

// CIC is a circuit identification code, with the spare bits above it, which two exchanges may agree to use
// (Q.763, 1.2).
type CIC uint16

// MaxCIC returns the highest code that needs no spare bit.
func MaxCIC(v mtp.Variant) CIC {
	switch v {
	case mtp.ANSI:
		return 1<<14 - 1
	case mtp.Japan:
		return 1<<13 - 1
	}
	return 1<<12 - 1
}

// ParseCircuits reads a list such as "1-15,17-31", and returns its codes in order, each once.
func ParseCircuits[C ~uint16](text string, v mtp.Variant) (codes []C, err error) {
	listed := make([]bool, MaxCIC(v)+1)
	for part := range strings.SplitSeq(text, ",") {
		low, high, isRange := strings.Cut(part, "-")
		if !isRange {
			high = low
		}
		first, badFirst := strconv.Atoi(strings.TrimSpace(low))
		last, badLast := strconv.Atoi(strings.TrimSpace(high))
		if badFirst != nil || badLast != nil || first > last || last >= len(listed) {
			return nil, fmt.Errorf("%.40q is neither a circuit from 0 to %d nor a range such as 1-31", part, MaxCIC(v))
		}
		for code := first; code <= last; code++ {
			listed[code] = true
		}
	}
	for code, is := range listed {
		if is {
			codes = append(codes, C(code))
		}
	}
	return codes, nil
}

// MaxGroup is how many circuits one message may reset or block.
const MaxGroup = 32

// Group is the parameter range and status (Q.763, 3.43), with the circuit that it counts from.
type Group struct {
	First  CIC
	Range  uint8 // how many circuits follow the first
	Marked []CIC // those whose status bit is set
}

// Group returns the circuits that a message is about. Without a range that is its own circuit, marked.
func (m *Message) Group() Group {
	b := m.Get(RangeAndStatus)
	if len(b) == 0 {
		return Group{First: m.CIC, Marked: []CIC{m.CIC}}
	}
	g := Group{First: m.CIC, Range: b[0]}
	for i, cic := range g.All() {
		if 1+i/8 < len(b) && b[1+i/8]>>(i%8)&1 != 0 {
			g.Marked = append(g.Marked, cic)
		}
	}
	return g
}

// All returns each circuit of the range.
func (g Group) All() (all []CIC) {
	for cic := int(g.First); cic <= min(int(g.First)+int(g.Range), 0xffff); cic++ {
		all = append(all, CIC(cic))
	}
	return all
}

// Bytes returns the value of the parameter, with its status.
func (g Group) Bytes() []byte {
	b := make([]byte, 2+int(g.Range)/8)
	b[0] = g.Range
	for i, cic := range g.All() {
		if slices.Contains(g.Marked, cic) {
			b[1+i/8] |= 1 << (i % 8)
		}
	}
	return b
}
