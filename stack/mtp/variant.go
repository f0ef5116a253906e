package mtp

import (
	"fmt"
	"strconv"
	"strings"
)

// Variant is a family of networks, which fixes the size of point codes and the form of addresses.
type Variant uint8

// The variants.
const (
	ITU   Variant = iota // 14-bit point codes
	ANSI                 // 24-bit point codes and the addresses of T1.112
	China                // 24-bit point codes and ITU addresses
	Japan                // 16-bit point codes and ITU addresses
)

var variants = [...]struct {
	name    string
	parts   [3]int // the widths of a point code's parts, highest first
	slsBits int
}{
	ITU:   {"itu", [3]int{3, 8, 3}, 4},
	ANSI:  {"ansi", [3]int{8, 8, 8}, 8},
	China: {"china", [3]int{8, 8, 8}, 4},
	Japan: {"japan", [3]int{7, 4, 5}, 4},
}

// known lets a number that is no variant stand for a 24-bit network with ITU addresses.
func (v Variant) known() Variant {
	if v > Japan {
		return China
	}
	return v
}

// String returns itu, ansi, china or japan.
func (v Variant) String() string { return variants[v.known()].name }

// PointCodeBits returns the width of a point code.
func (v Variant) PointCodeBits() int {
	parts := &variants[v.known()].parts
	return parts[0] + parts[1] + parts[2]
}

// MaxPointCode returns the highest point code.
func (v Variant) MaxPointCode() PointCode { return 1<<v.PointCodeBits() - 1 }

// MaxSLS returns the highest signalling link selection.
func (v Variant) MaxSLS() uint8 { return uint8(int(1)<<variants[v.known()].slsBits - 1) }

// LabelOctets returns the length of a routing label: two point codes and the SLS.
func (v Variant) LabelOctets() int {
	return (2*v.PointCodeBits() + variants[v.known()].slsBits + 7) / 8
}

// Dashed returns a point code in its three parts, such as 1-2-3.
func (v Variant) Dashed(pc PointCode) string {
	w := variants[v.known()].parts
	return fmt.Sprintf("%d-%d-%d", pc>>(w[1]+w[2]), pc>>w[2]&(1<<w[1]-1), pc&(1<<w[2]-1))
}

// ParsePointCode reads a point code, in decimal or in its three parts.
func (v Variant) ParsePointCode(s string) (PointCode, error) {
	parts, w := strings.Split(strings.TrimSpace(s), "-"), variants[v.known()].parts
	widths := []int{v.PointCodeBits()}
	if len(parts) == len(w) {
		widths = w[:]
	}
	var pc PointCode
	for i, width := range widths {
		n, err := strconv.ParseUint(parts[i], 10, width)
		if err != nil || len(parts) != len(widths) {
			return 0, fmt.Errorf("%q is not a point code: write 0 to %d, or %d-%d-%d from 0-0-0 to %s",
				s, v.MaxPointCode(), w[0], w[1], w[2], v.Dashed(v.MaxPointCode()))
		}
		pc = pc<<width | PointCode(n)
	}
	return pc, nil
}

// Network returns the usual network indicator. The international network has no 24-bit point codes.
func (v Variant) Network() Network {
	if v == ANSI || v == China {
		return National
	}
	return International
}
