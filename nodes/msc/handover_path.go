package msc

import (
	"fmt"

	"coresim/internal/element/trunk"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/nodes/internal/bss"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
	"coresim/topology"
)

// path is the anchor's way to a phone: a channel in one of its own cells, or a dialogue and a circuit to
// another MSC.
type path struct {
	party   *party
	at      *topology.Node
	target  gsmmap.CGI
	traffic ran.Traffic // in the anchor's own cell, or in that of a foreign MSC
	d       *dialogue.Dialogue
	circuit *trunk.Circuit

	answer  bssap.Message // to the Handover Request
	command bssap.Layer3
	guard   sim.Timer
	changed sim.Condition

	locating sim.Turn
	located  *bssap.PerformLocationResponse

	ready    bool // the phone may be sent there
	reached  bool // it has been handed there
	external bool // by the word of an MSC that is not simulated
	closed   bool
	failure  error // why it was closed, if it was never reached
}

// await waits for something, or for the path to be closed, as its guard sees to in the end.
func (h *path) await(holds func() bool) {
	h.party.m.Scope.Until(&h.changed, sim.Forever, func() bool { return h.closed || holds() })
}

// close frees the path. If the phone had been handed to another MSC, that gets the answer to its sendEndSignal.
func (h *path) close(failure error) {
	if h.closed {
		return
	}
	h.closed, h.failure = true, failure
	h.guard.Stop()
	h.changed.Broadcast()
	if h.d != nil && !h.reached {
		h.d.Abort(dialogue.AbortHandoverCancellation)
	}
	h.circuit.Release(nil)
	free(h.traffic)
}

// fail acts on the loss of the path: of the call if the phone is there, and else of the handover.
func (h *path) fail(why error) {
	switch p := h.party; {
	case h.closed:
	case h == p.path:
		p.Gone(why)
	default:
		p.abandon(h, why)
	}
}

func (h *path) onCircuitSignal() {
	switch {
	case h.circuit.Broken:
		h.fail(h.circuit.Cause)
	case h.circuit.Released:
		h.fail(fmt.Errorf("%w: %s has released its circuit", dialogue.ErrAborted, h.at.Name))
	}
	h.changed.Broadcast()
}

func (h *path) ended(err error) {
	if err == nil {
		err = fmt.Errorf("%w: %s has ended the dialogue", dialogue.ErrAborted, h.at.Name)
	}
	h.fail(err)
}

// Detected needs nothing: a speech path would be switched now.
func (*path) Detected() {}

// Arrived completes a handover into one of the anchor's own cells.
func (h *path) Arrived(ran.Call) { h.party.complete(h) }

// Uplink takes what a phone at a foreign MSC says. That MSC has never met it, so nothing is on the wire.
func (h *path) Uplink(dtap []byte) { h.party.phone.Relayed(dtap) }

// LinkLost releases the call.
func (h *path) LinkLost() {
	h.party.m.Notef("the radio link to %s is lost", h.party.m.Plan.NameOf(h.party.imsi))
	h.fail(ran.ErrRadioLink)
}

// Downlink sends the phone a message through the MSC that has it (TS 29.002, 8.4.4).
func (p *party) Downlink(dtap []byte) {
	if h := p.path; h.d != nil && !h.closed {
		dialogue.Start(h.d, gsmmap.ForwardAccessSignalling, &gsmmap.ForwardAccessSignallingArg{AnAPDU: apdu(dtap)})
		h.d.Flush()
		if h.external {
			p.phone.Relayed(dtap)
		}
	}
}

// processAccessSignalling takes what the other MSC has from its radio side (TS 29.002, 8.4.3).
func (h *path) processAccessSignalling(_ *dialogue.Dialogue, arg *gsmmap.ProcessAccessSignallingArg) (*gsmmap.None, error) {
	return nil, eachFrame(&arg.AnAPDU, h.takeFrame)
}

func (h *path) takeFrame(frame []byte) error {
	p := h.party
	if h.closed || p.phone.Relayed(frame) {
		return nil
	}
	message, err := bssap.Decode(frame)
	switch message := message.(type) {
	case *bssap.HandoverRequestAcknowledge:
		h.answer = message
	case *bssap.HandoverFailure:
		if p.next != nil {
			p.abandon(p.next, refusal(message.Cause))
		}
	case *bssap.HandoverPerformed:
		if h.reported() && h == p.path {
			h.assumeIn(positioning.CGIOf(message.Cell, h.at.PLMN))
		}
	case *bssap.PerformLocationResponse:
		h.located = message
	case *bssap.ClearRequest:
		h.fail(ran.ErrRadioLink)
	case *bssap.Disconnect, *bssap.Release, *bssap.ReleaseComplete:
		if h.external {
			p.Gone(nil)
		}
	}
	h.changed.Broadcast()
	return err
}

// sendEndSignal says that the phone has arrived. Its answer waits for the phone to leave that MSC, or the
// call to end (TS 29.002, 8.4.2).
func (h *path) sendEndSignal(d *dialogue.Dialogue, _ *gsmmap.SendEndSignalArg) (*gsmmap.SendEndSignalRes, error) {
	p := h.party
	h.await(func() bool { return h.ready })
	if h.closed || h.reached {
		return nil, dialogue.Reject(tcap.InvokeResourceLimitation)
	}
	if h.external = !p.phone.Reaches(h.at); h.reported() && !h.assumeIn(h.target) {
		p.abandon(h, refusal(bssap.CauseInvalidCell))
	}
	p.complete(h)
	p.m.Scope.Park(&h.changed, func() bool { return h.closed })
	d.EndWithAnswer()
	return nil, nil
}

// reported reports whether the anchor knows the phone's cell only by the word of the other MSC.
func (h *path) reported() bool {
	_, wired := h.party.phone.Call.(*bss.Call)
	return wired || h.external
}

// assumeIn puts the phone in a cell of a foreign MSC, and reports whether the network file has that.
func (h *path) assumeIn(id gsmmap.CGI) bool {
	cell := h.party.m.cellAt(h.at, id)
	if cell != nil {
		h.traffic = h.party.phone.AssumeIn(cell, h)
	}
	return cell != nil
}
