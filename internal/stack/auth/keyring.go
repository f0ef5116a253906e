package auth

// Keyring spares the expansion of a key that was also the last one used, as it is for all the members
// of a range. The zero value is ready for use.
type Keyring struct{ last *Functions }

// Functions returns the functions for some secrets.
func (r *Keyring) Functions(s Secrets) *Functions {
	if r.last == nil || s != r.last.secrets {
		r.last = NewFunctions(s)
	}
	return r.last
}
