package dialogue

import (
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

// RefuseVersion is Refuse for the context: it names the version that the peer might try instead. With
// version 0 it sends the bare abort of a node that knows no contexts at all (15.1.8).
func (d *Dialogue) RefuseVersion(offer gsmmap.Version) {
	switch context := onTheWire(gsmmap.Context{ID: d.context.ID, Version: offer}); {
	case d.tc.State() != tcap.InitReceived:
		d.Abort(AbortUserSpecific)
	case offer == 0:
		d.turnAway(tcap.DialoguePortion{}, fmt.Sprintf("%v, as a node of version 1 would", d.context))
	default:
		d.turnAway(offerPortion(context.OID()), fmt.Sprintf("%v is not supported; %v is offered", d.context, context))
	}
}
