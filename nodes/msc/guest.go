package msc

import (
	"errors"
	"fmt"
	"time"

	"coresim/internal/element/trunk"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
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

// guest is a call that another MSC has handed to this one, or is about to: MSC-B in TS 23.009.
type guest struct {
	m       *msc
	serial  uint64
	d       *dialogue.Dialogue
	lease   *trunk.Lease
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
	target, err := m.targetOf(arg)
	if err != nil {
		m.Notef("prepareHandover is refused with %v", err)
		return nil, err
	}
	g, res := &guest{m: m, d: d}, new(gsmmap.PrepareHORes)
	if arg.AnAPDU != nil { // else only the number is wanted
		g.traffic, err = m.reserve(target, g)
		if refused, ok := errors.AsType[refusal](err); ok {
			return &gsmmap.PrepareHORes{AnAPDU: new(refused.apdu())}, nil
		}
		res.AnAPDU = new(pack(acknowledge(g.traffic)))
	}
	limit := m.Settings.Timers.Get(topology.TimerHandoverNumber, defaultReservation)
	if !arg.HONumberNotRequired {
		if g.lease = m.numbers.Lend(m.Node, limit); g.lease == nil {
			free(g.traffic)
			return nil, gsmmap.ErrNoHandoverNumberAvailable
		}
		m.expected[g.lease], res.HandoverNumber = g, gsmmap.International(g.lease.Number)
	}
	g.stay(limit)
	return res, nil
}

// targetOf returns the cell that prepareHandover asks for.
func (m *msc) targetOf(arg *gsmmap.PrepareHOArg) (target gsmmap.CGI, err error) {
	switch {
	case arg.TargetRNCID != nil:
		return target, fmt.Errorf("%w: relocation to an RNC is not supported", gsmmap.ErrUnexpectedDataValue)
	case arg.AnAPDU == nil && (arg.TargetCellID == nil || arg.HONumberNotRequired):
		return target, gsmmap.ErrDataMissing
	case arg.AnAPDU != nil:
		request, err := unpackRequest(arg.AnAPDU)
		if err != nil {
			return target, err
		}
		if arg.TargetCellID == nil {
			return positioning.CGIOf(request.Target, m.Node.PLMN), nil
		}
	}
	if target, err = gsmmap.ParseCGI(arg.TargetCellID); err != nil || arg.AnAPDU == nil && m.cells[target] == nil {
		return target, fmt.Errorf("%w: %x is not a cell of %s", gsmmap.ErrUnexpectedDataValue, []byte(arg.TargetCellID), m.Node.Name)
	}
	return target, nil
}

// stay keeps the dialogue for the call, if the phone comes within the limit.
func (g *guest) stay(limit time.Duration) {
	m, d := g.m, g.d
	m.serial++
	g.serial, m.guests[m.serial] = m.serial, g
	d.KeepOpen()
	d.LiftWatchdog()
	d.OnEnd(func(error) { g.close(dialogue.AbortCallRelease) })
	dialogue.HandleIn(d, gsmmap.ForwardAccessSignalling, g.forwardAccessSignalling)
	dialogue.HandleIn(d, gsmmap.PrepareHandover, func(*dialogue.Dialogue, *gsmmap.PrepareHOArg) (*gsmmap.PrepareHORes, error) {
		return nil, gsmmap.ErrUnexpectedDataValue // one dialogue is one call
	})
	m.Scope.StartLong(&g.guard, limit, func() {
		m.Events.Notef(m.Node.Name, event.Timeout, "no phone has come within %v, so the handover is given up", limit)
		g.close(dialogue.AbortHandoverCancellation)
	})
	if m.Settings.Handover.AssumeArrival && g.traffic != nil {
		m.Scope.After(assumedDelay, g.assumeArrival)
	}
}

// assumeArrival plays the phone for an anchor that is real equipment, and has set up no circuit here.
func (g *guest) assumeArrival() {
	if !g.closed && !g.arrived && g.circuit == nil {
		g.Detected()
		g.Arrived(nil)
	}
}

// connect takes the anchor's circuit.
func (g *guest) connect(circuit *trunk.Circuit) {
	delete(g.m.expected, g.lease)
	g.circuit = circuit
	circuit.Notify = func() {
		if circuit.Broken {
			g.close(dialogue.AbortNetworkPathRelease)
		} else if circuit.Released {
			g.linger(dialogue.AbortNetworkPathRelease)
		}
	}
	circuit.Alert()
}

// linger closes the call shortly, if the anchor has not done so by then.
func (g *guest) linger(reason dialogue.AbortReason) {
	g.m.Scope.Start(&g.guard, lingerLimit, func() { g.close(reason) })
}

// close frees all that the call had here. The dialogue is aborted, unless it has ended.
func (g *guest) close(reason dialogue.AbortReason) {
	if g.closed {
		return
	}
	g.closed = true
	g.guard.Stop()
	g.changed.Broadcast()
	delete(g.m.guests, g.serial)
	delete(g.m.expected, g.lease)
	g.lease.Free()
	g.d.Abort(reason)
	g.m.hangUp(g.circuit, nil)
	free(g.next)
	free(g.traffic)
}

func (g *guest) tell(message bssap.Message) { g.Uplink(pack(message).SignalInfo) }

// Uplink passes a message to the anchor (TS 29.002, 8.4.3).
func (g *guest) Uplink(octets []byte) {
	dialogue.Start(g.d, gsmmap.ProcessAccessSignalling, &gsmmap.ProcessAccessSignallingArg{AnAPDU: apdu(octets)})
	g.d.Flush()
}

// forwardAccessSignalling passes a message to the phone (TS 29.002, 8.4.4).
func (g *guest) forwardAccessSignalling(_ *dialogue.Dialogue, arg *gsmmap.ForwardAccessSignallingArg) (*gsmmap.None, error) {
	message, err := unpack(&arg.AnAPDU)
	if request, ok := message.(*bssap.PerformLocationRequest); ok {
		g.m.Scope.Go(func() { g.locate(request) })
		return nil, nil
	}
	if g.phone != nil {
		g.phone.Relayed(arg.AnAPDU.SignalInfo)
		return nil, nil
	}
	if g.arrived && !g.closed { // an assumed phone does no more than let the call be cleared
		switch message := message.(type) {
		case *bssap.Disconnect:
			g.tell(&bssap.Release{Transaction: message.Transaction.Answer()})
		case *bssap.Release:
			g.tell(&bssap.ReleaseComplete{Transaction: message.Transaction.Answer()})
		}
	}
	return nil, err
}

// Detected tells the anchor that the phone is heard, and answers its circuit.
func (g *guest) Detected() {
	if g.arrived {
		return
	}
	g.tell(&bssap.HandoverDetect{})
	if g.circuit != nil {
		g.circuit.Answer("")
	}
}

// Arrived tells the anchor that the phone is on its new channel.
func (g *guest) Arrived(phone ran.Call) {
	if g.arrived {
		free(g.traffic)
		g.traffic, g.next = g.next, nil
		g.tell(&bssap.HandoverPerformed{Cause: bssap.CauseBetterCell, Cell: positioning.CellID(g.traffic.Cell())})
		return
	}
	g.arrived, g.phone = true, phone
	if g.circuit == nil || !g.circuit.Released {
		g.guard.Stop()
	}
	g.lease.Free()
	dialogue.Start(g.d, gsmmap.SendEndSignal, &gsmmap.SendEndSignalArg{AnAPDU: pack(&bssap.HandoverComplete{})}).
		Then(func(_ *gsmmap.SendEndSignalRes, err error) {
			if err == nil {
				g.d.Close()
			}
			g.close(dialogue.AbortRemoteOperationsFailure)
		})
}

// LinkLost asks the anchor to release the call.
func (g *guest) LinkLost() {
	g.tell(&bssap.ClearRequest{Cause: bssap.CauseRadioFailure})
	g.linger(dialogue.AbortRadioChannelRelease)
}

// HandOver moves the call on: between the MSC's own cells, or by way of the anchor.
func (g *guest) HandOver(target *topology.Cell) error {
	return g.m.Run(func() error {
		if target.MSC == g.m.Node {
			return g.handOverWithin(target)
		}
		return g.handOverSubsequently(target)
	})
}

// handOverWithin needs no leave of the anchor, which only hears of it (TS 23.009, 6.1).
func (g *guest) handOverWithin(target *topology.Cell) (err error) {
	if g.next, err = g.m.reserve(ran.CGI(target), g); err != nil {
		return err
	}
	defer func() {
		free(g.next)
		g.next = nil
	}()
	return g.phone.Command(g.traffic, target, g.next.Command())
}

// handOverSubsequently asks the anchor to take the call back, or hand it to a third MSC (TS 23.009, 7.3).
func (g *guest) handOverSubsequently(target *topology.Cell) error {
	m := g.m
	res, err := dialogue.Invoke(g.d, gsmmap.PrepareSubsequentHandover, &gsmmap.PrepareSubsequentHOArg{
		TargetCellID: ran.CGI(target).Octets(), TargetMSCNumber: gsmmap.International(target.MSC.GT),
		AnAPDU: new(handoverRequest(g.phone.IMSI(), g.traffic.Cell(), target)),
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
	if err := g.phone.Command(g.traffic, target, command); err != nil {
		g.tell(&bssap.HandoverFailure{Cause: bssap.CauseReversionToOldChannel})
		return err
	}
	// The anchor answers sendEndSignal when it has the phone elsewhere. The wait is T211.
	limit := m.handoverLimit()
	m.Scope.Start(&g.guard, limit, func() { g.close(dialogue.AbortRemoteOperationsFailure) })
	if g.closed {
		g.guard.Stop()
	}
	m.Scope.Until(&g.changed, sim.Forever, func() bool { return g.closed })
	if g.phone.State() == ran.Over {
		return errCallEnded
	}
	return nil
}
