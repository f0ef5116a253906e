package rule

import (
	"slices"

	"coresim/internal/input"
	"coresim/internal/input/notation"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/catalogue"
	"coresim/stack/gsmmap"
)

// invokeDraft is an Invoke while its keys are read.
type invokeDraft struct {
	*Invoke
	rule *draft
}

var invokeKeys = input.Table[*invokeDraft]{
	input.Required("operation", "the operation to invoke", func(d *invokeDraft, v input.Value) {
		var err error
		if d.Operation, err = notation.Operation(v.Word()); err != nil {
			v.Errorf("%v", err)
		}
	}),
	input.Optional("argument", "its argument", func(d *invokeDraft, v input.Value) {
		if d.Operation != nil {
			d.Argument = d.rule.readValue(v, "the argument of "+d.Operation.Name(), d.Operation.Argument())
		}
	}),
}

var laterKeys = slices.Concat(invokeKeys, input.Table[*invokeDraft]{
	input.Optional("after", "how long after the answer", func(d *invokeDraft, v input.Value) { d.After = v.Duration() }),
	input.Optional("to", "a node, a subscriber for its HLR, or a number", func(d *invokeDraft, v input.Value) {
		if d.To = (Template{v.Node}); v.Word() == "" {
			return
		}
		if to := d.rule.tryFill(v, d.To); to.Text == v.Node.Text {
			if _, err := d.rule.reader.Party(to.Text); err != nil {
				v.Errorf("%v", err)
			}
		}
	}),
})

func (d *draft) readInvoke(v input.Value, keys input.Table[*invokeDraft]) *Invoke {
	invoke := &invokeDraft{new(Invoke), d}
	keys.Decode(v, invoke)
	if _, given := v.Get("argument"); !given && invoke.Operation != nil && !invoke.Operation.Argument().Optional() {
		v.Errorf(`%s needs an "argument"`, invoke.Operation.Name())
	}
	return invoke.Invoke
}

// checkCarried makes sure that an operation can be invoked inside the dialogue of each that the rule is for.
func (d *draft) checkCarried(v input.Value, op *gsmmap.Operation) {
	for _, on := range d.on {
		var possible []string
		for _, context := range catalogue.Contexts() {
			for side, other := range []gsmmap.Side{gsmmap.Initiator: gsmmap.Responder, gsmmap.Responder: gsmmap.Initiator} {
				if context.Carries(on.Code(), gsmmap.Side(side)) {
					possible = append(possible, input.Each(context.Operations(other), (*gsmmap.Operation).Name)...)
				}
			}
		}
		if slices.Sort(possible); op != nil && !slices.Contains(possible, op.Name()) {
			v.Errorf(`no dialogue of %s carries %s back%s; "later" opens a new one`, on.Name(), op.Name(), tree.Hint(op.Name(), slices.Compact(possible)))
		}
	}
}
