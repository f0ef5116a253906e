package dialogue

import (
	"errors"
	"fmt"
	"slices"

	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/stack/tcap"
)

func invokes(components []tcap.Component, i int, code gsmmap.OpCode) bool {
	return i < len(components) && components[i].Type == tcap.Invoke && components[i].Code == tcap.Code{Local: int32(code)}
}

// version1Context derives the context of a Begin that names none (table 15.1/1). Where one context of
// version 1 became several, what is asked for tells which.
func version1Context(components []tcap.Component) (gsmmap.Context, bool) {
	if len(components) == 0 {
		return gsmmap.Context{}, false
	}
	first := &components[0]
	code := gsmmap.OpCode(first.Code.Local)
	context, ok := gsmmap.V1Context(code)
	if !ok || !invokes(components, 0, code) {
		return gsmmap.Context{}, false
	}
	// An argument that cannot be read is rejected later, with the others of its kind.
	switch code {
	case gsmmap.OpSendParameters:
		var arg mapv2.SendParametersArg
		if _, err := gsmmap.Decode(first.Parameter, &arg); err == nil && arg.SubscriberID.IMSI == "" {
			context.ID = gsmmap.InterVLRInfoRetrievalContext
		} else if slices.Contains(arg.RequestParameterList, mapv2.RequestParameterRequestSubscriberData) {
			context.ID = gsmmap.NetworkLocUpContext
		}
	case gsmmap.OpForwardSM:
		var arg mapv2.ForwardSMArg
		if _, err := gsmmap.Decode(first.Parameter, &arg); err == nil && !isForCentre(&arg) {
			context.ID = gsmmap.ShortMsgMTRelayContext
		}
	case gsmmap.OpBeginSubscriberActivity:
		if invokes(components, 1, gsmmap.OpProcessUnstructuredSSData) {
			context.ID = gsmmap.NetworkUnstructuredSSContext
		}
	}
	return context, true
}

// openVersion1 checks a Begin that names no context, and takes its references (15.1.3).
func (d *Dialogue) openVersion1(components []tcap.Component) error {
	switch {
	case len(components) == 0:
		return errors.New("no component")
	case d.context.Version == 0:
		return errors.New("its first component opens no dialogue of version 1")
	case !d.provider.acceptsVersion1(d.context):
		return fmt.Errorf("%v is not supported", onTheWire(d.context))
	case !invokes(components, 0, gsmmap.OpBeginSubscriberActivity):
		return nil
	case len(components) == 1:
		return errors.New("nothing follows its beginSubscriberActivity")
	}
	var arg mapv2.BeginSubscriberActivityArg
	if _, err := gsmmap.Decode(components[0].Parameter, &arg); err != nil {
		return fmt.Errorf("the argument of its beginSubscriberActivity cannot be decoded: %w", err)
	}
	imsi := gsmmap.Address{Nature: gsmmap.NatureInternational, Plan: gsmmap.PlanLandMobile, Digits: string(arg.IMSI)}
	d.SetReferences(References{Destination: &imsi, Origin: &arg.OriginatingEntityNumber})
	return nil
}

// acceptsVersion1 goes by the name on the wire, so that a node which serves one half of a context
// of version 1 answers a request for the other half with a reject or an error.
func (p *Provider) acceptsVersion1(c gsmmap.Context) bool {
	if p.accepted[c.ID] {
		return true
	}
	for id, accepted := range p.accepted {
		if accepted && onTheWire(gsmmap.Context{ID: gsmmap.ContextID(id), Version: 1}) == onTheWire(c) {
			return true
		}
	}
	return false
}

// needsSubscriberActivity reports whether wire is about to open a dialogue that has references, for
// which version 1 has an operation to go first.
func (d *Dialogue) needsSubscriberActivity(wire *gsmmap.Operation) bool {
	return d.inPhase1() && d.tc.State() == tcap.Idle && !d.tc.Queued() &&
		onTheWire(d.context).ID == gsmmap.NetworkFunctionalSSContext && wire.Code() != gsmmap.OpBeginSubscriberActivity
}

func (d *Dialogue) beginSubscriberActivity() error {
	references := d.References()
	if references.Destination == nil {
		return fmt.Errorf("%w: version 1 needs the subscriber's IMSI as the destination reference", ErrRefused)
	}
	arg := &mapv2.BeginSubscriberActivityArg{
		IMSI: gsmmap.IMSI(references.Destination.Digits), OriginatingEntityNumber: gsmmap.International(d.provider.cfg.Address.Title.Digits),
	}
	if references.Origin != nil {
		arg.OriginatingEntityNumber = *references.Origin
	}
	r := &Request{dialogue: d, op: mapv2.BeginSubscriberActivity.Operation, arg: arg, done: true}
	return r.queue()
}

// absorb deals with an operation whose work version 1 does without an invoke, and reports whether r is one.
func (r *Request) absorb() bool {
	d := r.dialogue
	switch {
	case !d.inPhase1() || d.initiator:
		return false
	case r.op == gsmmap.InformServiceCentre.Operation:
		return true // the centre does without, and reports what the HLR knew already
	case r.op == gsmmap.InsertSubscriberData.Operation && d.restoring() != nil:
		r.err = d.restoring().addSubscriberData(r.arg)
		return true
	}
	return false
}
