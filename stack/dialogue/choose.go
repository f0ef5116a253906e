package dialogue

import (
	"cmp"
	"fmt"

	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// OpenUpTo is Open in no higher version than the context's, for an operation in an older form.
func (p *Provider) OpenUpTo(to sccp.Address, context gsmmap.Context) *Dialogue {
	d := p.Open(to, context.ID)
	d.context.Version = min(d.context.Version, context.Version)
	return d
}

// RefuseWith is Refuse for any reason, also the two that are the provider's to give. With RefuseContext it
// offers a version, or for 0 the same again. RefuseVersionIncompatibility is the bare abort of a node that
// knows no contexts at all (15.1.8).
func (d *Dialogue) RefuseWith(reason Refusal, offer gsmmap.Version) {
	switch {
	case d.tc.State() != tcap.InitReceived || reason < RefuseContext:
		d.refuse(reason)
	case reason == RefuseContext:
		context := onTheWire(gsmmap.Context{ID: d.context.ID, Version: cmp.Or(offer, d.context.Version)})
		d.turnAway(offerPortion(context.OID()), fmt.Sprintf("%v is not supported; %v is offered", d.context, context))
	default:
		d.turnAway(tcap.DialoguePortion{}, fmt.Sprintf("%v, as a node of version 1 would", d.context))
	}
}
