package msc

import (
	"time"

	"coresim/internal/ran/positioning"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// RelayPositioning has the MSC that a phone has been handed over to position it, by way of the handover's dialogue
// (TS 23.271, 9.4). If the phone moves on meanwhile, the question follows it.
func (m *msc) RelayPositioning(imsi topology.IMSI, request positioning.Request) (e positioning.Estimate, relayed bool, err error) {
	deadline := m.Loop.Now() + m.PositioningLimit()
	for {
		p := m.parties[imsi]
		if p == nil || p.path.d == nil {
			return e, false, nil
		}
		h := p.path
		if response := h.locate(request, deadline); response != nil {
			e, err = positioning.Outcome(response)
			return e, true, err
		}
		if p.path == h {
			return e, true, positioning.ErrNotCompleted
		}
	}
}

// locate returns the other MSC's answer, or nil. Nothing tells answers apart, so questions go one at a time.
func (h *path) locate(request positioning.Request, deadline time.Duration) *bssap.PerformLocationResponse {
	m := h.party.m
	h.locating.Take(m.Scope)
	defer h.locating.Release()
	if h.closed || deadline <= m.Loop.Now() {
		return nil
	}
	message := request.BSSAP()
	message.Cell, h.located = nil, nil // the other MSC knows the cell better
	dialogue.Start(h.d, gsmmap.ForwardAccessSignalling, &gsmmap.ForwardAccessSignallingArg{AnAPDU: pack(message)})
	h.d.Flush()
	m.Scope.Until(&h.changed, deadline-m.Loop.Now(), func() bool { return h.closed || h.located != nil })
	return h.located
}

// locate positions a phone that has been handed in, for its anchor. Of one that is only assumed, the cell
// is all that there is to know.
func (b *mscB) locate(asked *bssap.PerformLocationRequest) {
	var e positioning.Estimate
	request, err := positioning.RequestOf(asked)
	switch {
	case err != nil:
	case !b.arrived || b.traffic == nil || b.locating:
		err = positioning.ErrNotCompleted
	case b.phone == nil:
		e = positioning.OfCell(b.traffic.Cell())
	default:
		request.Cell, b.locating = b.traffic.Cell(), true
		e, err = b.m.PositionHere(b.phone.Connection(), request)
		b.locating = false
	}
	if !b.closed {
		b.sendToAnchor(positioning.Response(e, err))
	}
}
