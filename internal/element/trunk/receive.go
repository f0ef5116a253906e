package trunk

import (
	"fmt"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/internal/stack/isup"
	"coresim/stack/dialogue"
	"coresim/stack/mtp"
)

// maxSlots is how many circuits a switch may have in use and still hear one that the network file does not name.
const maxSlots = 1 << 16

// handlers has what is done with each type of message. Any other counts as unknown.
var handlers map[isup.Type]func(*Switch, *slot, *isup.Message)

func init() { // since the handlers send, and what a switch sends itself comes back to them
	handlers = map[isup.Type]func(*Switch, *slot, *isup.Message){
		isup.IAM: (*Switch).seized, isup.REL: (*Switch).released, isup.RLC: (*Switch).releaseConfirmed,
		isup.SAM: (*Switch).inCall, isup.COT: (*Switch).inCall, isup.ACM: (*Switch).inCall, isup.CPG: (*Switch).inCall,
		isup.ANM: (*Switch).inCall, isup.CON: (*Switch).inCall, isup.SUS: (*Switch).inCall, isup.RES: (*Switch).inCall,
		isup.RSC: (*Switch).resetByPeer, isup.GRS: (*Switch).resetByPeer, isup.GRA: (*Switch).resetConfirmed,
		isup.BLO: (*Switch).blockedByPeer, isup.UBL: (*Switch).blockedByPeer, isup.CGB: (*Switch).blockedByPeer, isup.CGU: (*Switch).blockedByPeer,
		isup.BLA: (*Switch).blockingConfirmed, isup.UBA: (*Switch).blockingConfirmed,
		isup.CGBA: (*Switch).blockingConfirmed, isup.CGUA: (*Switch).blockingConfirmed,
		isup.UCIC: (*Switch).unequipped, isup.CFN: func(*Switch, *slot, *isup.Message) {},
	}
}

// Receive takes a message from MTP.
func (s *Switch) Receive(transfer mtp.Message) {
	m, err := isup.Parse(transfer.Data, s.variant())
	switch peer := s.peerAt(transfer.OPC); {
	case err != nil:
		s.notef(event.Drop, "dropped an ISUP message from %s: %v", s.nameOf(transfer.OPC), err)
	case peer == s.base.Node || s.network.dark(peer):
	case peer == nil && len(s.slots) >= maxSlots && s.slots[place{transfer.OPC, m.CIC}] == nil:
		s.notef(event.Drop, "dropped %v from %s: too many circuits are in use", m.Type, s.nameOf(transfer.OPC))
	case !s.Equipped(peer, m.CIC) && s.slots[place{transfer.OPC, m.CIC}] == nil: // one in use may have been taken off the list
		if s.notef(event.Drop, "%s sends %v on circuit %d, which is not among those listed", peer.Name, m.Type, m.CIC); m.Type != isup.UCIC {
			s.send(peer.PC, isup.New(isup.UCIC, m.CIC))
		}
	default:
		if peer != nil {
			s.routeTo(peer)
		}
		s.take(transfer.OPC, m)
	}
}

func (s *Switch) take(from mtp.PointCode, m *isup.Message) {
	l, handle := s.slot(place{from, m.CIC}), handlers[m.Type]
	if handle == nil {
		action, notify := m.MessageInstruction()
		s.object(l, action, notify, isup.CauseUnknownMessage, byte(m.Type))
		return
	}
	// A release is obeyed whatever it holds, and a complaint about these could lead to another.
	if m.Type == isup.REL || m.Type == isup.RLC || m.Type == isup.CFN || s.screen(l, m) {
		handle(s, l, m)
	}
}

// unknownIn returns the weightiest instruction for the unknown parameters of a message, and the codes of those
// that the sender is to hear of.
func unknownIn(m *isup.Message) (worst isup.Action, told []byte) {
	const most = 16
	for _, p := range m.Parameters {
		if p.Code.Known() {
			continue
		}
		action, notify := m.ParameterInstruction(p.Code)
		if worst = max(worst, action); (notify || action == isup.ReleaseCall) && len(told) < most && !slices.Contains(told, byte(p.Code)) {
			told = append(told, byte(p.Code))
		}
	}
	return worst, told
}

// screen reports whether a message is acted on, without the parameters that are not known (Q.764, 2.9.5.3.2).
func (s *Switch) screen(l *slot, m *isup.Message) bool {
	action, told := unknownIn(m)
	switch action {
	case isup.DiscardMessage:
		s.object(l, action, told != nil, isup.CauseMessageDiscarded, append([]byte{byte(m.Type)}, told...)...)
	case isup.DiscardParameter, isup.ReleaseCall:
		s.object(l, action, told != nil, isup.CauseUnknownParameter, told...)
	}
	return action <= isup.DiscardParameter
}

// object follows the instruction for something that is not known.
func (s *Switch) object(l *slot, action isup.Action, notify bool, value isup.CauseValue, diagnostic ...byte) {
	why := s.failure(value, diagnostic...)
	switch {
	case action == isup.ReleaseCall && l.call != nil:
		l.call.abandon(why)
	case action == isup.ReleaseCall && l.state == idle:
		s.release(l, causeOf(why))
	case notify:
		s.send(l.pc, isup.New(isup.CFN, l.cic).With(isup.CauseIndicators, causeOf(why).Bytes()...))
	}
}

// seized takes an initial address message.
func (s *Switch) seized(l *slot, m *isup.Message) {
	test := isup.Category(m.Octet(isup.CallingPartysCategory)) == isup.CategoryTest
	switch c := l.call; {
	case l.state == idle && l.blocked && !test: // the far end has missed the blocking
		s.announce(l.pc, []isup.CIC{l.cic}, true)
	case l.state == idle:
		if !test {
			l.barred &^= forMaintenance // and this end the unblocking
		}
		s.accept(l, m)
	case c != nil && c.attempts == 0 && c.parties != partiesOf(m) && s.listed(c.Peer) == nil:
		// The far end has started anew. It resets only circuits that are listed, and cannot know of this one.
		s.reset(l.pc, []isup.CIC{l.cic})
	case !c.unconfirmed():
		s.notef(event.Drop, "dropped IAM from %s: circuit %d is not idle", s.nameOf(l.pc), l.cic)
	case s.controls(l.place):
		s.notef(event.Info, "dual seizure of circuit %d: %s is to give way", l.cic, s.nameOf(l.pc))
	default:
		s.vacate(l, busy)
		c.displaced("was seized from both ends")
		s.accept(l, m)
	}
}

// inCall takes a message that needs a call. On an idle circuit, it shows that the far end thinks otherwise (Q.764, 2.9.5.1).
func (s *Switch) inCall(l *slot, m *isup.Message) {
	switch c := l.call; {
	case l.state == idle:
		s.reset(l.pc, []isup.CIC{l.cic})
	case c == nil:
	case c.outOfStep(m.Type):
		s.vacate(l, resetting)
		s.reset(l.pc, []isup.CIC{l.cic})
		c.displaced(fmt.Sprint("had an unexpected ", m.Type))
	default:
		c.hear(m)
	}
}

// released confirms a release in any state. If two have crossed, the circuit waits for its own confirmation.
func (s *Switch) released(l *slot, m *isup.Message) {
	s.hearCongestion(l.pc, int(m.Octet(isup.CongestionLevel)))
	answer := isup.New(isup.RLC, l.cic)
	if _, told := unknownIn(m); told != nil && s.variant() != mtp.ANSI {
		answer.With(isup.CauseIndicators, causeOf(s.failure(isup.CauseUnknownParameter, told...)).Bytes()...)
	}
	s.send(l.pc, answer)
	if l.call != nil {
		c := s.vacate(l, idle)
		c.end(s.errorOf(l.place, m))
		c.Notify()
	}
}

func (s *Switch) releaseConfirmed(l *slot, _ *isup.Message) {
	switch {
	case l.call != nil: // the far end takes the circuit for idle
		l.call.abandon(s.failure(isup.CauseTemporaryFailure))
	case s.confirm(awaited{l.place, isup.RLC, 0}):
		s.restore(l.pc, []isup.CIC{l.cic})
	}
}

// Pause ends the calls to a point that are yet to be answered. The others need no signalling until they end (Q.764, 2.14).
func (s *Switch) Pause(pc mtp.PointCode) {
	for _, l := range s.inOrder() {
		if c := l.call; l.pc == pc && c != nil && c.attempts > 0 && !c.Answered && !c.Handover {
			c.abandon(fmt.Errorf("%w: %s can no longer be reached", dialogue.ErrUnreachable, s.nameOf(pc)))
		}
	}
}

// Resume resets the listed circuits when their far end is first reached, since that may have calls from an earlier run.
func (s *Switch) Resume(pc mtp.PointCode) {
	if peer := s.peerAt(pc); s.listed(peer) != nil && !s.routeTo(peer).started && !s.base.Down && s.mtp.Reaches(pc) {
		s.routeTo(peer).started = true
		s.reset(pc, slices.DeleteFunc(s.Listed(peer), func(cic isup.CIC) bool { return s.slot(place{pc, cic}).call != nil }))
	}
}

// Congested spares a point whose links are congested, as if it were so itself (Q.764, 2.10).
func (s *Switch) Congested(pc mtp.PointCode) {
	if s.listed(s.peerAt(pc)) != nil { // a simulated node also says so when it sheds lesser work than calls
		s.hearCongestion(pc, 1)
	}
}

// Unavailable ends the calls to a point that has no ISUP.
func (s *Switch) Unavailable(pc mtp.PointCode) {
	s.lose(pc, fmt.Errorf("%w: %s has no ISUP", dialogue.ErrUnreachable, s.nameOf(pc)), (*Circuit).unconfirmed)
}
