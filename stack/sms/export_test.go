package sms

import "strings"

// The test against tshark stands outside the package, because the writer of captures imports it.

// Vector is one of the vectors.
type Vector struct {
	Name, Octets string
	TPDU         TPDU
}

func Vectors() (all []Vector) {
	for _, v := range vectors {
		all = append(all, Vector{v.name, v.octets, v.tpdu})
	}
	return all
}

const TypeMask, MaxAddressSeptets = typeMask, maxAddressSeptets

var (
	Alice, Noon     = alice, noon
	DefaultAlphabet = string(basic[:]) + strings.ReplaceAll(string(extension[:]), "\x00", "")
)
