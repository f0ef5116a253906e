package overload

import (
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Stage is where in its procedure a piece of work comes.
type Stage bool

// The stages. Within a class, what would begin a procedure is shed first: an HLR that has computed
// the vectors for an attach should not waste them by ignoring its updateLocation.
const (
	Opening   Stage = true
	Following Stage = false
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

// ClassOf returns the class and the stage of a new dialogue at a type of node.
func ClassOf(id gsmmap.ContextID, at topology.NodeType) (topology.Class, Stage) {
	class := classes[id]
	if class >= topology.ClassLMUControl && at != topology.SMLC {
		class = topology.ClassLocation // only an SMLC tells them apart (table 5.1/2)
	}
	if id == gsmmap.SubscriberInfoEnquiryContext && at == topology.SGSN {
		class = topology.ClassPDP // its lowest (table 5.1/3)
	}
	return class, Stage(mapcontext.Has(id, mapcontext.Opening))
}
