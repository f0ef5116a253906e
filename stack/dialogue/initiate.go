package dialogue

import (
	"errors"
	"fmt"

	"coresim/internal/kernel/event"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// Open returns a dialogue to a peer, in the highest version that the two are thought to share.
// Nothing is sent before its first operation. The caller must see to it that it ends: defer Close.
func (p *Provider) Open(to sccp.Address, id gsmmap.ContextID) *Dialogue {
	version := p.highest(id, to.SSN)
	if known := p.versions.recall(&to, id, p.now()); known != 0 {
		version = min(version, known)
	}
	return p.open(to, gsmmap.Context{ID: id, Version: version})
}

// OpenUpTo is Open in no higher version than the context's, for an operation in an older form.
func (p *Provider) OpenUpTo(to sccp.Address, context gsmmap.Context) *Dialogue {
	d := p.Open(to, context.ID)
	d.context.Version = min(d.context.Version, context.Version)
	return d
}

// OpenVersion is Open in exactly one version, whatever the node's own limit, and with no fallback.
func (p *Provider) OpenVersion(to sccp.Address, context gsmmap.Context) *Dialogue {
	d := p.open(to, context)
	d.pinned = true
	return d
}

func (p *Provider) open(to sccp.Address, context gsmmap.Context) *Dialogue {
	d := &Dialogue{provider: p, context: context, initiator: true}
	d.tc.Init(p.layer, (*tcUser)(d), to)
	p.watchdog.add(d)
	p.stats.Opened++
	return d
}

// References name, at the level of MAP, whom a dialogue is for and from (7.3.1). Either may be nil.
type References struct {
	Destination *gsmmap.Address // for supplementary services and USSD, the subscriber's IMSI
	Origin      *gsmmap.Address // the number of the node that opens the dialogue
}

// SetReferences gives the references of a dialogue. It must come before the first operation.
func (d *Dialogue) SetReferences(r References) { d.more().references = r }

// References returns the references that the dialogue was opened with, by either side.
func (d *Dialogue) References() References { return d.peek().references }

// Establish opens the dialogue with what is queued, which may be nothing, and blocks until the peer
// has accepted it. Version 1 has no such step, so there it only sends what is queued.
func (d *Dialogue) Establish() error {
	d.Flush()
	limit := d.provider.cfg.Timers.Medium
	for !d.ended && !d.confirmed && d.version() > 1 {
		if !d.provider.cfg.Scope.WaitFor(d.newWaiter(), limit) {
			d.expired("its opening", limit)
			d.end(fmt.Errorf("%w: %v did not accept %v within %v", ErrTimeout, d.Peer(), d.context, limit))
		}
	}
	if d.ended && (d.err != nil || !d.confirmed) {
		return d.failure()
	}
	return nil
}

// begin sends the Begin (15.1.2). Operations that would overfill it wait for the peer's acceptance,
// as long short messages do (23.3.1).
func (d *Dialogue) begin() {
	var portion tcap.DialoguePortion
	var err error
	switch {
	case d.version() > 1:
		portion, err = d.openPortion()
	case !d.tc.Queued():
		return // version 1 knows a dialogue only by its first operation
	}
	if err == nil {
		d.provider.watchdog.touch(d)
		err = d.tc.Begin(&portion, d.version() > 1 && !d.inCAP() && !d.tc.BeginFits(&portion))
		if errors.Is(err, tcap.ErrTableFull) {
			err = fmt.Errorf("%w: %w", ErrAborted, err)
		} else if err != nil {
			err = fmt.Errorf("%w: %w", ErrUnreachable, err)
		}
	}
	switch {
	case err != nil:
		d.notef(event.NoRoute, "it cannot be opened: %v", err)
		d.end(err)
	case d.version() == 1:
		d.finishUnconfirmed() // a peer of version 1 need never answer them
		d.settle()
	}
}

// confirm takes the first Continue or End, which must echo the context (15.1.5, 15.1.6).
func (d *Dialogue) confirm(portion *tcap.DialoguePortion) {
	var fault string
	switch {
	case d.version() == 1 && portion.PDU == tcap.NoDialogue:
	case d.version() == 1:
		fault = "has a dialogue portion, which version 1 lacks"
	case portion.PDU != tcap.DialogueResponse || portion.Rejected:
		fault = "does not accept the dialogue"
	case portion.Context != d.context.OID():
		fault = "names another context, " + contextName(portion.Context)
	}
	if fault != "" {
		d.notef(event.Abort, "aborted with abnormalDialogue: the peer's first answer %s", fault)
		d.abort(providerAbort(), fmt.Errorf("%w: abnormalDialogue: the peer's first answer %s", ErrAborted, fault))
		return
	}
	d.confirmed = true
	d.wakeWaiters()
}

// refusalIn reads the abort of a dialogue that the peer has not accepted (15.1.7, 15.1.8). It returns
// nil if that is an abort like any other.
func (d *Dialogue) refusalIn(m *tcap.Message) *RefusalError {
	refusal := &RefusalError{Context: d.context, Reason: RefuseVersionIncompatibility}
	portion := &m.Dialogue
	rejected := portion.PDU == tcap.DialogueResponse
	switch {
	case m.HasCause && m.Cause != tcap.IncorrectTransactionPortion:
		return nil
	case m.HasCause:
	case portion.Source == tcap.ServiceProvider && (!rejected || portion.Diagnostic != tcap.NoCommonDialoguePortion):
		return nil
	case portion.Source == tcap.ServiceProvider:
	case rejected && portion.Diagnostic == tcap.ContextNotSupported:
		refusal.Reason = RefuseContext
		refusal.Offered, _ = contextOf(portion.Context) // one that is not MAP's is no offer
	case len(portion.UserInfo) > 0:
		if !readRefusal(portion, refusal) {
			return nil
		}
	}
	return refusal
}

// refused ends the dialogue, or begins it again in a version that the refusal points to (5.2.1).
// Each attempt is strictly lower than the last, so there is no loop.
func (d *Dialogue) refused(refusal *RefusalError) {
	p, to := d.provider, d.Peer()
	version := fallbackVersion(refusal)
	if version == 0 || d.pinned || d.inCAP() { // a subscription names one phase
		if !d.pinned && refusal.Reason >= RefuseContext {
			p.versions.forget(&to, d.context.ID) // it may have been upgraded
		}
		d.notef(event.Abort, "%v", refusal)
		d.end(refusal)
		return
	}
	p.stats.Fallbacks++
	p.versions.remember(&to, d.context.ID, version, p.now())
	d.notef(event.Fallback, "%v; falling back to version %d", refusal, version)
	d.context.Version = version
	d.tc.Init(p.layer, (*tcUser)(d), to)
	var lost error
	for r := d.requests; r != nil; {
		next := r.next
		if err := r.queue(); err != nil {
			r.finish(nil, err)
			lost = err
		}
		r = next
	}
	if lost != nil && d.requests == nil {
		d.end(lost)
		return
	}
	d.begin()
	d.wakeWaiters()
}
