package element

import "coresim/topology"

// What the operator has provisioned about subscribers in nodes other than the HLR. It comes from the network
// file and from the operator's commands, and never from an HLR.
type (
	// Senders reports whether an SMSC takes the messages of a number.
	Senders func(topology.E164) bool
	// Targets returns a GMLC's entry for a subscriber, by the IMSI or else by the MSISDN; the zero value if
	// it has none.
	Targets func(Identity) Target
	// LMUSites returns where an SMLC has an LMU standing, or nil.
	LMUSites func(topology.IMSI) *topology.Site
)

// Target is a GMLC's entry for a subscriber.
type Target struct {
	IMSI     topology.IMSI
	Codeword string // that a value-added client must give; may be empty
}
