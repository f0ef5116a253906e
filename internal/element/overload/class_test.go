package overload_test

import (
	"testing"

	"coresim/internal/element/overload"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

func TestEveryContextIsDeclaredWithAClassAndAResponder(t *testing.T) {
	for _, context := range gsmmap.Contexts() {
		use := mapcontext.Uses[context.ID]
		if class, _ := overload.ClassOf(context.ID, topology.SMLC); class.String() != string(use.Class) || use.Responder.SSN == 0 {
			t.Errorf("%v is declared as %+v, and has the class %v", context, use, class)
		}
	}
}
