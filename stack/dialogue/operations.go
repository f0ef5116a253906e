package dialogue

import (
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/mapcontext"
	"coresim/internal/stack/maptree"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// peerOperation returns the operation that a code stands for, if the context lets the peer invoke it.
func (d *Dialogue) peerOperation(code tcap.Code) *gsmmap.Operation {
	side := gsmmap.Initiator
	if d.initiator {
		side = gsmmap.Responder
	}
	if !onTheWire(d.context).Carries(mapcontext.Code[gsmmap.OpCode](code.Local, d.inCAP()), side) {
		return nil
	}
	return d.operation(code)
}

// operation returns the operation that a code stands for anywhere in the dialogue's protocol, or nil.
func (d *Dialogue) operation(code tcap.Code) *gsmmap.Operation {
	if code.Global != "" {
		return nil
	}
	return gsmmap.OperationByCode(mapcontext.Code[gsmmap.OpCode](code.Local, d.inCAP()), d.context.Version)
}

func classOf(op *gsmmap.Operation) tcap.Class { return tcap.Class(op.Class()) }

func links(parent, child *gsmmap.Operation) bool {
	return slices.Contains(parent.Linked(), child.Code())
}

// newValue returns a value to decode a parameter into, or nil if there can be none.
func newValue(p *gsmmap.Parameter) gsmmap.Value {
	if p == nil {
		return nil
	}
	return p.New()
}

// joinParts adds a partial result to what came before it (15.6.4.1).
func joinParts(whole, part gsmmap.Value) error {
	a, err := maptree.Of(whole)
	if err != nil {
		return err
	}
	b, err := maptree.Of(part)
	if err != nil {
		return err
	}
	join(a, b)
	_, err = maptree.Into(a, whole)
	return err
}

// join appends lists, unites structures, and otherwise takes the later value.
func join(whole, part *tree.Node) {
	switch {
	case whole.Kind == tree.List && part.Kind == tree.List:
		whole.Add(part.Children...)
	case whole.Kind == tree.Map && part.Kind == tree.Map:
		for _, field := range part.Children {
			if earlier := whole.Get(field.Name); earlier != nil {
				join(earlier, field)
			} else {
				whole.Add(field)
			}
		}
	default:
		*whole = *part
	}
}
