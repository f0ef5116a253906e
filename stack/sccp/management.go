package sccp

import (
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

const (
	// maxProhibited bounds the remote subsystems that are remembered as out of service.
	maxProhibited = 1024
	// maxPointCodes bounds those that are remembered as paused, and those that are as congested.
	maxPointCodes = 1 << 16

	// T(stat.info) starts at the first value and doubles up to the second.
	firstStatusTest   = 10 * time.Second
	slowestStatusTest = 10 * time.Minute
)

// subsystem is one user at one signalling point. SSNManagement stands for its whole SCCP.
type subsystem struct {
	pc  mtp.PointCode
	ssn SSN
}

// statusTest asks a prohibited subsystem whether it is back (Q.714, 5.3.4).
type statusTest struct {
	timer    sim.Timer
	interval time.Duration
}

// Pause notes that the network cannot reach a point code (MTP-PAUSE; DUNA in M3UA). Until Resume,
// sending to it fails at once with CauseMTPFailure.
func (e *Endpoint) Pause(pc mtp.PointCode) {
	if pc > e.variant.MaxPointCode() || len(e.paused) >= maxPointCodes {
		return
	}
	e.paused[pc] = struct{}{}
	e.allowAll(pc) // status tests could not arrive (Q.714, 5.2.2)
}

// Resume notes that a point code can be reached (MTP-RESUME; DAVA in M3UA). Its subsystems count as
// allowed until it says otherwise (Q.714, 5.2.3).
func (e *Endpoint) Resume(pc mtp.PointCode) {
	delete(e.paused, pc)
	delete(e.restricted, pc)
	e.allowAll(pc)
}

// Unavailable notes that a point code has no SCCP (MTP-STATUS; DUPU in M3UA), and tests it until it
// has one again (Q.714, 5.2.2).
func (e *Endpoint) Unavailable(pc mtp.PointCode) {
	e.prohibit(mtp.Message{OPC: pc}, subsystem{pc: pc, ssn: SSNManagement})
}

// Bars reports whether m must not leave for its DPC, and why: its subsystem is out of reach, or the
// way is congested. The network asks this once it has translated a title, which Send cannot do.
func (e *Endpoint) Bars(m mtp.Message) (ReturnCause, bool) {
	if len(e.prohibited) == 0 && len(e.restricted) == 0 {
		return 0, false
	}
	called, _, err := CalledOf(&m, nil)
	if err != nil || called.SSN == SSNManagement {
		return 0, false
	}
	if cause, out := e.outOfReach(subsystem{pc: m.DPC, ssn: called.SSN}); out {
		return cause, true
	}
	return CauseNetworkCongestion, e.restricts(m.DPC, Type(m.Data[0]))
}

// outOfReach reports whether a subsystem is known to be out of reach, and why.
func (e *Endpoint) outOfReach(s subsystem) (ReturnCause, bool) {
	if len(e.paused) == 0 && len(e.prohibited) == 0 {
		return 0, false
	}
	if _, paused := e.paused[s.pc]; paused {
		return CauseMTPFailure, true
	}
	if e.prohibited[subsystem{pc: s.pc, ssn: SSNManagement}] != nil {
		return CauseSCCPFailure, true
	}
	return CauseSubsystemFailure, e.prohibited[s] != nil
}

func (e *Endpoint) receiveManagement(in mtp.Message, data []byte) {
	m, err := ParseManagement(data, e.variant)
	if err != nil {
		e.drop(in, "%v", err)
		return
	}
	affected := subsystem{pc: m.PC, ssn: m.SSN}
	switch m.Type {
	case SST:
		// Silence is the answer for a subsystem that is not in service (Q.714, 5.3.4.3).
		if m.PC != e.cfg.PC || !e.serves(m.SSN) {
			e.drop(in, "it tests subsystem %d at point code %v, which is not here", m.SSN, m.PC)
			return
		}
		e.sendManagement(SSA, affected, in.OPC)
	case SSP:
		e.prohibit(in, affected)
	case SSA:
		if e.prohibited[affected] != nil {
			e.allow(affected)
			e.notef(event.LinkState, "subsystem %d at point code %v is allowed again", m.SSN, m.PC)
		}
	default:
		e.drop(in, "%v has no effect here", m.Type)
	}
}

func (e *Endpoint) serves(ssn SSN) bool {
	return ssn == SSNManagement || e.users.get(ssn) != nil || e.listeners.get(ssn) != nil
}

// prohibit stops the traffic to a subsystem, and tests it until it is back (Q.714, 5.3.2).
func (e *Endpoint) prohibit(in mtp.Message, s subsystem) {
	_, paused := e.paused[s.pc]
	switch {
	case paused || e.prohibited[s] != nil:
		return
	case s.pc == e.cfg.PC:
		e.drop(in, "it calls subsystem %d of this node prohibited", s.ssn)
		return
	case len(e.prohibited) >= maxProhibited:
		e.drop(in, "%d subsystems are prohibited already", maxProhibited)
		return
	}
	test := &statusTest{interval: firstStatusTest}
	e.prohibited[s] = test
	e.notef(event.LinkState, "subsystem %d at point code %v is prohibited", s.ssn, s.pc)
	e.scheduleTest(s, test)
}

func (e *Endpoint) scheduleTest(s subsystem, test *statusTest) {
	e.cfg.Scope.StartLong(&test.timer, test.interval, func() {
		test.interval = min(2*test.interval, slowestStatusTest)
		e.scheduleTest(s, test)
		e.sendManagement(SST, s, s.pc)
	})
}

func (e *Endpoint) allow(s subsystem) {
	e.prohibited[s].timer.Stop()
	delete(e.prohibited, s)
}

func (e *Endpoint) allowAll(pc mtp.PointCode) {
	for s := range e.prohibited {
		if s.pc == pc {
			e.allow(s)
		}
	}
}

func (e *Endpoint) sendManagement(t ManagementType, about subsystem, to mtp.PointCode) {
	out, err := Management{Type: t, SSN: about.ssn, PC: about.pc}.TransferIn(e.variant, e.cfg.PC, to, e.cfg.NI)
	if err != nil {
		e.notef(event.Drop, "cannot send %v: %v", t, err)
		return
	}
	e.transfer(out)
}
