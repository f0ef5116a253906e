package msc

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"coresim/internal/element/trunk"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/internal/stack/bssmap"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

const (
	// defaultReservation is how long a number and a channel wait for the circuit and the phone: T210 and
	// T204 (TS 23.009, 10.3).
	defaultReservation = 30 * time.Second
	// lingerLimit is how long the MSC waits for the anchor's last word, once it knows that a call is over.
	lingerLimit = 2 * time.Second
	// assumedDelay is how long a phone that is only assumed takes to arrive.
	assumedDelay = 200 * time.Millisecond
)

// mscB is a call that another MSC has handed to this one, or is about to: MSC-B in TS 23.009.
type mscB struct {
	m       *msc
	serial  uint64
	d       *dialogue.Dialogue
	number  *trunk.Allocation
	circuit *trunk.Circuit
	traffic ran.Traffic
	next    ran.Traffic // in a handover between the MSC's own cells
	phone   ran.Call    // once it has arrived, unless it is only assumed
	guard   sim.Timer
	changed sim.Condition

	arrived  bool
	locating bool
	closed   bool
}

// prepareHandover reserves a channel and a handover number (TS 23.009, 7.1; TS 29.002, 19.2.3).
func (m *msc) prepareHandover(d *dialogue.Dialogue, arg *gsmmap.PrepareHOArg) (*gsmmap.PrepareHORes, error) {
	if arg.MultipleBearerRequested {
		d.KeepOpen() // the anchor may ask again, for one bearer
		return &gsmmap.PrepareHORes{MultipleBearerNotSupported: true}, nil
	}
	d.EndWithAnswer()
	target, err := m.targetOf(arg)
	if err != nil {
		m.Notef("prepareHandover is refused with %v", err)
		return nil, err
	}
	b, res := &mscB{m: m, d: d}, new(gsmmap.PrepareHORes)
	if present(arg.AnAPDU) { // else only the number is wanted
		b.traffic, err = m.reserve(target, arg.AnAPDU, b, nil)
		if refused, ok := errors.AsType[refusal](err); ok {
			return &gsmmap.PrepareHORes{AnAPDU: new(refused.apdu())}, nil
		}
		res.AnAPDU = new(pack(acknowledge(b.traffic)))
	}
	if !arg.HONumberNotRequired {
		if res.HandoverNumber, err = b.allocateNumber(); err != nil {
			free(b.traffic)
			return nil, err
		}
	}
	b.awaitPhone(m.reservationLimit())
	return res, nil
}

func (m *msc) reservationLimit() time.Duration {
	return m.Settings.Timers.Get(topology.TimerHandoverNumber, defaultReservation)
}

func (b *mscB) allocateNumber() (gsmmap.Address, error) {
	m := b.m
	if b.number = m.trunks.Numbers.Allocate(m.Node, m.reservationLimit()); b.number == nil {
		return gsmmap.Address{}, gsmmap.ErrNoHandoverNumberAvailable
	}
	m.expected[b.number] = b
	return gsmmap.International(b.number.Number), nil
}

// prepareCircuit takes a further prepareHandover, by which the anchor asks for the number that it did without
// at first (TS 29.002, 19.2.3.1). The phone has a speech channel already, so any assignment is complete.
func (b *mscB) prepareCircuit(_ *dialogue.Dialogue, arg *gsmmap.PrepareHOArg) (res *gsmmap.PrepareHORes, err error) {
	if b.number != nil || b.closed || arg.HONumberNotRequired {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	res = new(gsmmap.PrepareHORes)
	if present(arg.AnAPDU) {
		message, err := unpack(arg.AnAPDU)
		if request, ok := message.(*bssap.Generic); !ok || bssmap.Type(request.Type) != bssmap.AssignmentRequest {
			return nil, cmp.Or(err, error(gsmmap.ErrUnexpectedDataValue)) // one dialogue is one call
		}
		res.AnAPDU = new(pack(&bssap.Generic{Type: uint8(bssmap.AssignmentComplete)}))
	}
	res.HandoverNumber, err = b.allocateNumber()
	return res, err
}

// targetOf returns the cell that prepareHandover asks for.
func (m *msc) targetOf(arg *gsmmap.PrepareHOArg) (target gsmmap.CGI, err error) {
	switch {
	case arg.TargetRNCID != nil:
		return target, fmt.Errorf("%w: relocation to an RNC is not supported", gsmmap.ErrUnexpectedDataValue)
	case !present(arg.AnAPDU) && (arg.TargetCellID == nil || arg.HONumberNotRequired):
		return target, gsmmap.ErrDataMissing
	case present(arg.AnAPDU):
		request, err := unpackRequest(arg.AnAPDU)
		if err != nil {
			return target, err
		}
		if arg.TargetCellID == nil {
			return positioning.CGIOf(request.Target, m.Node.PLMN), nil
		}
	}
	if target, err = gsmmap.ParseCGI(arg.TargetCellID); err != nil || !present(arg.AnAPDU) && m.cells[target] == nil {
		return target, fmt.Errorf("%w: %x is not a cell of %s", gsmmap.ErrUnexpectedDataValue, []byte(arg.TargetCellID), m.Node.Name)
	}
	return target, nil
}

// awaitPhone keeps the dialogue for the call, if the phone comes within the limit.
func (b *mscB) awaitPhone(limit time.Duration) {
	m, d := b.m, b.d
	m.serial++
	b.serial, m.handedIn[m.serial] = m.serial, b
	d.KeepOpen()
	d.LiftWatchdog()
	d.OnEnd(func(error) { b.close(dialogue.AbortCallRelease) })
	dialogue.HandleIn(d, gsmmap.ForwardAccessSignalling, b.forwardAccessSignalling)
	dialogue.HandleIn(d, gsmmap.PrepareHandover, b.prepareCircuit)
	m.Scope.StartLong(&b.guard, limit, func() {
		m.Events.Notef(m.Node.Name, event.Timeout, "no phone has come within %v, so the handover is given up", limit)
		b.close(dialogue.AbortHandoverCancellation)
	})
	if m.Settings.Handover.AssumeArrival && b.traffic != nil {
		m.Scope.After(assumedDelay, b.assumeArrival)
	}
}

// assumeArrival plays the phone for an anchor that is not simulated here, whose own cannot come.
func (b *mscB) assumeArrival() {
	if !b.closed && !b.arrived && (b.circuit == nil || b.circuit.Foreign()) {
		b.Detected()
		b.Arrived(nil)
	}
}

// connect takes the anchor's circuit.
func (b *mscB) connect(circuit *trunk.Circuit) {
	delete(b.m.expected, b.number)
	b.circuit = circuit
	circuit.Notify = func() {
		if circuit.Broken {
			b.close(dialogue.AbortNetworkPathRelease)
		} else if circuit.Released {
			b.closeShortly(dialogue.AbortNetworkPathRelease)
		}
	}
	circuit.Alert()
}

// closeShortly closes the call after lingerLimit, if the anchor has not done so by then.
func (b *mscB) closeShortly(reason dialogue.AbortReason) {
	b.m.Scope.Start(&b.guard, lingerLimit, func() { b.close(reason) })
}

// close frees all that the call had here. The dialogue is aborted, unless it has ended.
func (b *mscB) close(reason dialogue.AbortReason) {
	if b.closed {
		return
	}
	b.closed = true
	b.guard.Stop()
	b.changed.Broadcast()
	delete(b.m.handedIn, b.serial)
	delete(b.m.expected, b.number)
	b.number.Free()
	b.d.Abort(reason)
	b.circuit.Release(nil)
	free(b.next)
	free(b.traffic)
}

func (b *mscB) sendToAnchor(message bssap.Message) { b.Uplink(pack(message).SignalInfo) }

// Uplink passes a message to the anchor (TS 29.002, 8.4.3).
func (b *mscB) Uplink(octets []byte) {
	dialogue.Start(b.d, gsmmap.ProcessAccessSignalling, &gsmmap.ProcessAccessSignallingArg{AnAPDU: apdu(octets)})
	b.d.Flush()
}

// forwardAccessSignalling passes a message to the phone (TS 29.002, 8.4.4).
func (b *mscB) forwardAccessSignalling(_ *dialogue.Dialogue, arg *gsmmap.ForwardAccessSignallingArg) (*gsmmap.None, error) {
	return nil, eachFrame(&arg.AnAPDU, b.takeFrame)
}

func (b *mscB) takeFrame(frame []byte) error {
	message, err := bssap.Decode(frame)
	if request, ok := message.(*bssap.PerformLocationRequest); ok {
		b.m.Scope.Go(func() { b.locate(request) })
		return nil
	}
	if b.phone != nil {
		b.phone.Relayed(frame)
		return nil
	}
	if b.arrived && !b.closed { // an assumed phone does no more than let the call be cleared
		switch message := message.(type) {
		case *bssap.Disconnect:
			b.sendToAnchor(&bssap.Release{Transaction: message.Transaction.Answer()})
		case *bssap.Release:
			b.sendToAnchor(&bssap.ReleaseComplete{Transaction: message.Transaction.Answer()})
		}
	}
	return err
}

// Detected tells the anchor that the phone is heard, and answers its circuit.
func (b *mscB) Detected() {
	if b.arrived {
		return
	}
	b.sendToAnchor(&bssap.HandoverDetect{})
	if b.circuit != nil {
		b.circuit.Answer("")
	}
}

// Arrived tells the anchor that the phone is on its new channel.
func (b *mscB) Arrived(phone ran.Call) {
	if b.arrived {
		free(b.traffic)
		b.traffic, b.next = b.next, nil
		b.sendToAnchor(&bssap.HandoverPerformed{Cause: bssap.CauseBetterCell, Cell: positioning.CellID(b.traffic.Cell())})
		return
	}
	b.arrived, b.phone = true, phone
	if b.circuit == nil || !b.circuit.Released {
		b.guard.Stop()
	}
	b.number.Free()
	dialogue.Start(b.d, gsmmap.SendEndSignal, &gsmmap.SendEndSignalArg{AnAPDU: pack(&bssap.HandoverComplete{})}).
		Then(func(_ *gsmmap.SendEndSignalRes, err error) {
			if err == nil {
				b.d.Close()
			}
			b.close(dialogue.AbortRemoteOperationsFailure)
		})
}

// LinkLost asks the anchor to release the call.
func (b *mscB) LinkLost() {
	b.sendToAnchor(&bssap.ClearRequest{Cause: bssap.CauseRadioFailure})
	b.closeShortly(dialogue.AbortRadioChannelRelease)
}

// HandOver moves the call on: between the MSC's own cells, or by way of the anchor.
func (b *mscB) HandOver(target *topology.Cell) error {
	return b.m.Run(func() error {
		if target.MSC == b.m.Node {
			return b.handOverWithin(target)
		}
		return b.handOverSubsequently(target)
	})
}

// handOverWithin needs no leave of the anchor, which only hears of it (TS 23.009, 6.1).
func (b *mscB) handOverWithin(target *topology.Cell) (err error) {
	if b.next, err = b.m.reserve(ran.CGI(target), new(handoverRequest(b.phone.IMSI(), b.traffic, target)), b, b.phone); err != nil {
		return err
	}
	defer func() {
		free(b.next)
		b.next = nil
	}()
	return b.phone.Command(b.traffic, target, b.next.Command())
}

// handOverSubsequently asks the anchor to take the call back, or hand it to a third MSC (TS 23.009, 7.3).
func (b *mscB) handOverSubsequently(target *topology.Cell) error {
	m := b.m
	res, err := dialogue.Invoke(b.d, gsmmap.PrepareSubsequentHandover, &gsmmap.PrepareSubsequentHOArg{
		TargetCellID: ran.CGI(target).Octets(), TargetMSCNumber: gsmmap.International(target.MSC.GT),
		AnAPDU: new(handoverRequest(b.phone.IMSI(), b.traffic, target)),
	})
	if err != nil {
		return err
	}
	answer, err := unpack(&res.AnAPDU)
	if err != nil {
		return err
	}
	command, err := commandIn(answer)
	if err != nil {
		return err
	}
	if err := b.phone.Command(b.traffic, target, command); err != nil {
		b.sendToAnchor(&bssap.HandoverFailure{Cause: bssap.CauseReversionToOldChannel})
		return err
	}
	// The anchor answers sendEndSignal when it has the phone elsewhere. The wait is T211.
	limit := m.handoverLimit()
	m.Scope.Start(&b.guard, limit, func() { b.close(dialogue.AbortRemoteOperationsFailure) })
	if b.closed {
		b.guard.Stop()
	}
	m.Scope.Until(&b.changed, sim.Forever, func() bool { return b.closed })
	if b.phone.State() == ran.Over {
		return ran.ErrCallEnded
	}
	return nil
}
