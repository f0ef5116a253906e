package msc

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"coresim/internal/element/trunk"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// defaultHandover is how long an MSC waits for each stage of a handover: T102 to T104 (TS 23.009, 9.3).
const defaultHandover = 10 * time.Second

func (m *msc) handoverLimit() time.Duration {
	return m.Settings.Timers.Get(topology.TimerHandover, defaultHandover)
}

// isNeighbour reports whether the MSC may hand calls to a node, which may be nil.
func (m *msc) isNeighbour(other *topology.Node) bool {
	options := &m.Settings.Handover
	return other == m.Node || other != nil && (other.Type == topology.MSC || other.Type == topology.Scripted) &&
		(!options.Limited || slices.Contains(options.Neighbours, other))
}

// HandOver moves a call from one of the anchor's own cells: to another of them (TS 23.009, 6.1), or to
// another MSC (7.1).
func (h *path) HandOver(target *topology.Cell) error {
	p, m := h.party, h.party.m
	switch {
	case h.at != m.Node:
		return fmt.Errorf("%w: the call is at %s, which is not simulated here, and only that can move it", dialogue.ErrUnreachable, h.at.Name)
	case !m.isNeighbour(target.MSC):
		return fmt.Errorf("%w: %s is not among the neighbours of %s", gsmmap.ErrUnknownMSC, target.MSC.Name, m.Node.Name)
	}
	return m.Run(func() error {
		next, err := p.prepare(target.MSC, ran.CGI(target), handoverRequest(p.imsi, h.traffic, target), sim.Forever)
		if err != nil {
			return err
		}
		return p.command(next, target)
	})
}

// command sends the phone to a path that is ready, and waits until the anchor knows it to be there.
func (p *party) command(next *path, target *topology.Cell) error {
	if err := p.phone.Command(p.path.traffic, target, next.command); err != nil {
		p.abandon(next, err)
		return err
	}
	p.m.Scope.Until(&next.changed, sim.Forever, func() bool { return p.next != next })
	if !next.reached {
		return next.failure
	}
	return nil
}

// prepare makes a path to a cell ready. limit bounds the wait for another MSC's answer, if MAP's timer is
// not to.
func (p *party) prepare(at *topology.Node, target gsmmap.CGI, request gsmmap.AccessNetworkSignalInfo, limit time.Duration) (_ *path, err error) {
	if p.clearing || p.next != nil {
		return nil, ran.ErrCallEnded
	}
	next := &path{party: p, at: at, target: target}
	p.next, err = next, ran.ErrCallEnded
	defer func() {
		if !next.ready {
			p.abandon(next, err)
		}
	}()
	if at != p.m.Node {
		err = next.open(request, limit)
	} else if next.traffic, err = p.m.reserve(target, &request, next, p.phone.Call); err == nil {
		next.command = next.traffic.Command()
	}
	if next.closed {
		free(next.traffic) // that a BSC has given meanwhile
		err = next.failure
	}
	if err != nil {
		return nil, err
	}
	next.ready = true
	next.changed.Broadcast()
	p.phone.Hold(true)
	next.startGuard(p.m.handoverLimit(), "the phone has not arrived at")
	return next, nil
}

// startGuard gives the handover so long for its next stage.
func (h *path) startGuard(limit time.Duration, otherwise string) {
	p := h.party
	p.m.Scope.Start(&h.guard, limit, func() {
		p.abandon(h, fmt.Errorf("%w: %s %s within %v", dialogue.ErrTimeout, otherwise, h.at.Name, limit))
	})
}

// open asks another MSC for a channel and a number, and sets up a circuit to that (TS 29.002, 19.2.2).
func (h *path) open(request gsmmap.AccessNetworkSignalInfo, limit time.Duration) error {
	p, m := h.party, h.party.m
	d := m.MAP.Open(m.Peer(h.at.GT, topology.MSC), gsmmap.HandoverControlContext)
	h.d = d
	dialogue.HandleIn(d, gsmmap.ProcessAccessSignalling, h.processAccessSignalling)
	dialogue.HandleIn(d, gsmmap.SendEndSignal, h.sendEndSignal)
	dialogue.HandleIn(d, gsmmap.PrepareSubsequentHandover, h.prepareSubsequentHandover)
	if limit != sim.Forever {
		h.startGuard(limit, "no answer has come from")
	}
	res, err := dialogue.Invoke(d, gsmmap.PrepareHandover, &gsmmap.PrepareHOArg{
		TargetCellID: h.target.Octets(), AnAPDU: &request, IMSI: gsmmap.IMSI(p.imsi), IMEISV: p.rec.Equipment(),
	})
	if err != nil || h.closed {
		return err
	}
	d.LiftWatchdog()
	d.OnEnd(h.ended)
	h.startGuard(m.handoverLimit(), "no channel and circuit are ready at")
	if err := h.awaitChannel(res.AnAPDU); err != nil {
		return err
	}
	number := res.HandoverNumber
	if number.IsZero() && len(res.RelocationNumberList) > 0 { // the call has one bearer (19.2.2.1)
		number = res.RelocationNumberList[0].HandoverNumber
	}
	if number.IsZero() {
		return fmt.Errorf("%w: %s has given no handover number", gsmmap.ErrDataMissing, h.at.Name)
	}
	address := trunk.Address{Called: m.International(number), Via: h.at, Handover: true}
	if p.rec != nil {
		address.Calling = p.rec.MSISDN
	}
	h.circuit = m.trunks.Seize(address, h.onCircuitSignal)
	h.await(func() bool { return h.circuit.Alerted })
	return nil
}

// awaitChannel reads the answer to the Handover Request. If the target has queued that, the answer comes
// later (TS 23.009, 7.1).
func (h *path) awaitChannel(first *gsmmap.AccessNetworkSignalInfo) (err error) {
	if present(first) {
		answer, err := unpack(first)
		if err != nil {
			return err
		}
		if _, queued := answer.(*bssap.Generic); !queued {
			h.answer = answer
		}
	}
	if h.await(func() bool { return h.answer != nil }); h.closed {
		return h.failure
	}
	h.command, err = commandIn(h.answer)
	return err
}

// complete makes the new path the call's, and frees the old one.
func (p *party) complete(next *path) {
	if p.next != next {
		return
	}
	old := p.path
	p.path, p.next, next.reached = next, nil, true
	next.guard.Stop()
	next.changed.Broadcast()
	old.close(nil)
	p.phone.Hold(false)
	// No update will follow a move within the area, so the VLR takes note here.
	if cell := p.phone.Cell(); p.rec != nil && cell.MSC == p.m.Node && ran.Circuit.SameArea(p.rec.Cell, cell) {
		p.rec.Cell = cell
	}
}

// abandon gives up a handover, unless it is over.
func (p *party) abandon(next *path, why error) {
	if p.next == next {
		p.next = nil
		next.close(why)
		p.phone.Hold(false)
	}
}

// prepareSubsequentHandover serves the MSC that has the phone, when that is to go back to the anchor or
// on to a third MSC (TS 23.009, 7.3).
func (h *path) prepareSubsequentHandover(_ *dialogue.Dialogue, arg *gsmmap.PrepareSubsequentHOArg) (*gsmmap.PrepareSubsequentHORes, error) {
	p, m := h.party, h.party.m
	if _, err := unpackRequest(arg.AnAPDU); err != nil {
		return nil, err
	}
	target, err := gsmmap.ParseCGI(arg.TargetCellID)
	at := m.Plan.NodeByTitle(m.International(arg.TargetMSCNumber))
	switch {
	case arg.TargetCellID == nil && arg.TargetRNCID == nil:
		return nil, gsmmap.ErrDataMissing
	case err != nil:
		return nil, gsmmap.ErrUnexpectedDataValue
	case !m.isNeighbour(at):
		return nil, gsmmap.ErrUnknownMSC
	case h != p.path || at == h.at:
		return nil, gsmmap.ErrSubsequentHandoverFailure
	}
	// The asking MSC must have its answer before its own timer runs out.
	next, err := p.prepare(at, target, *arg.AnAPDU, m.handoverLimit())
	if refused, ok := errors.AsType[refusal](err); ok {
		return &gsmmap.PrepareSubsequentHORes{AnAPDU: refused.apdu()}, nil
	}
	if err != nil {
		m.Notef("the handover of %s to %s has failed: %v", m.Plan.NameOf(p.imsi), at.Name, err)
		return nil, gsmmap.ErrSubsequentHandoverFailure
	}
	if cell := m.cellAt(at, target); h.external && cell != nil {
		m.Scope.Go(func() { _ = p.command(next, cell) }) // equipment cannot command a simulated phone
	}
	return &gsmmap.PrepareSubsequentHORes{AnAPDU: pack(&bssap.HandoverRequestAcknowledge{Command: next.command})}, nil
}

// cellAt returns a cell of any MSC's, or nil.
func (m *msc) cellAt(at *topology.Node, id gsmmap.CGI) *topology.Cell {
	for _, cell := range m.Plan.Cells() {
		if cell.MSC == at && ran.CGI(cell) == id {
			return cell
		}
	}
	return nil
}
