package element

import (
	"coresim/internal/stack/mapcontext"
	"coresim/topology"
)

// classes has the class of each application context.
var classes = func() (classes [len(mapcontext.Uses)]topology.Class) {
	for id, use := range mapcontext.Uses {
		classes[id] = topology.ClassEnquiries
		for class := range topology.Classes {
			if class.String() == string(use.Class) {
				classes[id] = class
			}
		}
	}
	return classes
}()

// Stage is where in its procedure a piece of work comes.
type Stage bool

// The stages. Within a class, what would begin a procedure is shed first: an HLR that has computed
// the vectors for an attach should not waste them by ignoring its updateLocation.
const (
	Opening   Stage = true
	Following Stage = false
)
