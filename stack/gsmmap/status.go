package gsmmap

// The bits of a supplementary service's status (TS 23.011, 2.1.4).
const (
	SSStatusActive SSStatus = 1 << iota
	SSStatusRegistered
	SSStatusProvisioned
	SSStatusQuiescent
)

// Has reports whether all the given bits are set.
func (v SSStatus) Has(bits SSStatus) bool { return v&bits == bits }
