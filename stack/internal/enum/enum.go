// Package enum names the coded values of the protocols. A peer may send any value, so one without a
// name is shown as its number.
package enum

import (
	"fmt"
	"strconv"
)

// Has reports whether a list that is indexed by value names v.
func Has[T ~uint8](names []string, v T) bool { return int(v) < len(names) && names[v] != "" }

// Name returns the name of v in a list that is indexed by value, or else its number after prefix.
func Name[T ~uint8](names []string, v T, prefix string) string {
	if Has(names, v) {
		return names[v]
	}
	return prefix + strconv.Itoa(int(v))
}

// Sparse returns the name of v, or else its number after prefix.
func Sparse[T ~uint8 | ~uint16 | ~uint32](names map[T]string, v T, prefix string) string {
	if name, ok := names[v]; ok {
		return name
	}
	return prefix + strconv.FormatUint(uint64(v), 10)
}

// OrHex returns the name of v, or else its number in hex.
func OrHex[T ~uint8 | ~uint16](v T, names map[T]string) string {
	if name, ok := names[v]; ok {
		return name
	}
	return fmt.Sprintf("0x%02x", uint16(v))
}

// Flag returns bit if set, and otherwise 0.
func Flag(set bool, bit byte) byte {
	if set {
		return bit
	}
	return 0
}
