package auth

import "fmt"

// Keyring spares the expansion of a key that was also the last one used, as it is for all the members
// of a range. The zero value is ready for use.
type Keyring struct {
	k, opc Key
	last   *Milenage
}

// Milenage returns the functions for a subscriber key and an OPc.
func (r *Keyring) Milenage(k, opc Key) *Milenage {
	if r.last == nil || k != r.k || opc != r.opc {
		r.k, r.opc, r.last = k, opc, NewMilenage(k, opc)
	}
	return r.last
}

// Format does not show the keys, whatever the verb.
func (Keyring) Format(f fmt.State, verb rune) { Key{}.Format(f, verb) }
