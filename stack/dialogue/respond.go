package dialogue

import (
	"cmp"
	"fmt"
	"time"

	"coresim/internal/kernel/event"
	"coresim/stack/ber"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// listener is a Provider as TCAP sees it.
type listener Provider

// Admit applies load control, before any work is spent on the dialogue (15.6.8).
func (l *listener) Admit(m *tcap.Message, from sccp.Address) (*tcap.Transaction, tcap.User) {
	p := (*Provider)(l)
	var context gsmmap.Context
	var known bool
	if m.Dialogue.PDU == tcap.NoDialogue {
		context, known = version1Context(m.Components)
	} else {
		context, known = contextOf(m.Dialogue.Context)
	}
	wait, admitted := time.Duration(0), true
	if known && p.cfg.Admit != nil {
		wait, admitted = p.cfg.Admit(context, from)
	}
	if !admitted {
		p.stats.Ignored++
		return nil, nil
	}
	d := &Dialogue{provider: p, context: context, autoEnd: true}
	if wait > 0 {
		d.more().turn = p.now() + wait
	}
	p.watchdog.add(d)
	return &d.tc, (*tcUser)(d)
}

// opened takes a Begin (15.1.3).
func (d *Dialogue) opened(m *tcap.Message) {
	p := d.provider
	if m.Dialogue.PDU == tcap.NoDialogue {
		if err := d.openVersion1(m.Components); err != nil {
			d.turnAway(tcap.DialoguePortion{}, "it has no dialogue portion, and "+err.Error())
			return
		}
	} else if !d.checkContext(m) {
		return
	}
	if p.draining {
		d.turnAway(refusePortion(d.context, RefuseNoReason), "the node is shutting down")
		return
	}
	p.stats.Admitted++
	p.versions.heard(d, p.now())
	if p.onOpen != nil {
		p.onOpen(d)
	}
}

// checkContext turns the dialogue away unless its request is sound and its context supported.
func (d *Dialogue) checkContext(m *tcap.Message) bool {
	portion, version := &m.Dialogue, d.supported(m.Components)
	if d.version() == 1 {
		d.turnAway(providerAbort(), fmt.Sprintf("abnormalDialogue: it names %v, and version 1 is never named", d.context))
		return false
	}
	// The user information of another application is no fault; its context is just not supported.
	if d.context.Version != 0 && !d.inCAP() {
		if err := d.readOpen(portion, version == d.context.Version); err != nil {
			d.turnAway(providerAbort(), fmt.Sprintf("abnormalDialogue: in %v, %v", d.context, err))
			return false
		}
	}
	if version != 0 && version == d.context.Version {
		return true
	}
	offer, why := portion.Context, contextName(portion.Context)+" is not supported"
	if version != 0 {
		lower := onTheWire(gsmmap.Context{ID: d.context.ID, Version: version})
		offer, why = lower.OID(), fmt.Sprintf("%s; %v is offered", why, lower)
	}
	d.turnAway(offerPortion(offer), why)
	return false
}

func offerPortion(offer ber.OID) tcap.DialoguePortion {
	return tcap.DialoguePortion{
		PDU: tcap.DialogueResponse, Version: tcap.Version1, Context: offer, Rejected: true, Diagnostic: tcap.ContextNotSupported,
	}
}

func (d *Dialogue) turnAway(portion tcap.DialoguePortion, why string) {
	d.provider.stats.Refused++
	d.provider.notef(event.Abort, "refused a dialogue from %v: %s", d.Peer(), why)
	d.tc.Abort(new(d.inProtocol(portion)))
	d.end(fmt.Errorf("%w: %s", ErrRefused, why))
}

// Refuse turns down a dialogue that a peer has opened (15.1.4). If it has been accepted already, by any
// message from this side, it is aborted. With RefuseContext it offers a version, or for 0 the same again.
// RefuseVersionIncompatibility is the bare abort of a node that knows no contexts at all (15.1.8).
func (d *Dialogue) Refuse(reason Refusal, offer gsmmap.Version) {
	switch {
	case d.tc.State() != tcap.InitReceived:
		d.Abort(AbortUserSpecific)
	case reason < RefuseContext:
		d.turnAway(refusePortion(d.context, reason), fmt.Sprintf("%v in %v", reason, d.context))
	case reason == RefuseContext:
		context := onTheWire(gsmmap.Context{ID: d.context.ID, Version: cmp.Or(offer, d.context.Version)})
		d.turnAway(offerPortion(context.OID()), fmt.Sprintf("%v is not supported; %v is offered", d.context, context))
	default:
		d.turnAway(tcap.DialoguePortion{}, fmt.Sprintf("%v, as a node of version 1 would", d.context))
	}
}

// confirmation returns the dialogue portion of the next Continue or End: the acceptance, if it is the
// responder's first (15.1.4).
func (d *Dialogue) confirmation() tcap.DialoguePortion {
	if d.tc.State() != tcap.InitReceived {
		return tcap.DialoguePortion{}
	}
	d.confirmed = true
	if d.version() == 1 {
		return tcap.DialoguePortion{}
	}
	return tcap.DialoguePortion{PDU: tcap.DialogueResponse, Version: tcap.Version1, Context: d.context.OID()}
}
