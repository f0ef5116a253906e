package dialogue

import (
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// form is how an operation travels in one version.
type form struct {
	wire             *gsmmap.Operation
	argument, result *adapter
}

// adapter translates a parameter between its newest form and an older one. A nil adapter changes nothing.
type adapter struct{}

func (*adapter) down(_ *Dialogue, v gsmmap.Value) (gsmmap.Value, error) { return v, nil }
func (*adapter) up(_ *Dialogue, v gsmmap.Value) (gsmmap.Value, error)   { return v, nil }

func formOf(op *gsmmap.Operation, c gsmmap.Context) (form, bool) {
	return form{wire: op}, c.Version >= 3 || op == gsmmap.OperationByCode(op.Code(), c.Version)
}

func meaningOf(wire *gsmmap.Operation, _ gsmmap.Value, _ gsmmap.Context) (*gsmmap.Operation, form, error) {
	return wire, form{wire: wire}, nil
}

func (form) errorUp(e *gsmmap.Error) *gsmmap.Error                               { return e }
func (form) errorDown(e *gsmmap.Error, _ gsmmap.Version) *gsmmap.Error           { return e }
func (form) errorCodeDown(c gsmmap.ErrorCode, _ gsmmap.Version) gsmmap.ErrorCode { return c }

func version1Context(components []tcap.Component) (gsmmap.Context, bool) {
	if len(components) == 0 || components[0].Type != tcap.Invoke {
		return gsmmap.Context{}, false
	}
	return gsmmap.V1Context(gsmmap.OpCode(components[0].Code.Local))
}

func (d *Dialogue) checkVersion1([]tcap.Component) string {
	if !d.provider.accepted[d.context.ID] {
		return "its first operation opens no context of this node's"
	}
	return ""
}

func (*Dialogue) takeSubscriber(gsmmap.Value) bool       { return false }
func (*Dialogue) bindSubscriber(*gsmmap.Operation) error { return nil }
