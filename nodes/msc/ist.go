package msc

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

var errTerminated = fmt.Errorf("%w: the HLR has ordered the subscriber's calls to end", gsmmap.ErrCallBarred)

// istRole is the part in which an MSC supervises a call.
type istRole uint8

const (
	asVisitedMSC istRole = iota // the subscriber makes the call, or forwards it here
	asGateway                   // the call is to the subscriber
)

// istSupervision is the immediate service termination of one subscriber in one call (TS 23.035, 6).
type istSupervision struct {
	call   *call
	imsi   topology.IMSI
	role   istRole
	period time.Duration
	timer  sim.Timer
}

// supervise has the call reported to a subscriber's HLR every so many minutes, unless that is zero.
func (c *call) supervise(imsi topology.IMSI, minutes int, role istRole) {
	if minutes <= 0 || c.over || !c.m.supportsIST() {
		return
	}
	w := &istSupervision{call: c, imsi: imsi, role: role, period: time.Duration(minutes) * time.Minute}
	c.supervisions, c.m.supervisions[imsi] = append(c.supervisions, w), append(c.m.supervisions[imsi], w)
	w.start()
}

func (w *istSupervision) start() {
	scope := w.call.m.Scope
	scope.StartLong(&w.timer, w.period, func() { scope.Go(w.alert) })
}

func (w *istSupervision) stop() {
	w.timer.Stop()
	watches := w.call.m.supervisions
	if watches[w.imsi] = slices.DeleteFunc(watches[w.imsi], func(other *istSupervision) bool { return other == w }); len(watches[w.imsi]) == 0 {
		delete(watches, w.imsi)
	}
}

// alert asks the HLR whether the call may go on. With no answer it may.
func (w *istSupervision) alert() {
	m := w.call.m
	res, err := dialogue.Call(m.MAP, m.HomeOf(w.imsi), gsmmap.ISTAlertingContext, gsmmap.ISTAlert, &gsmmap.ISTAlertArg{IMSI: gsmmap.IMSI(w.imsi)})
	switch {
	case errors.Is(err, gsmmap.ErrUnknownSubscriber):
		m.terminateCalls(w.imsi, w.role)
	case err != nil:
	case res.CallTerminationIndicator == nil:
		if res.ISTInformationWithdraw {
			if w.stop(); w.role == asVisitedMSC {
				m.Register.WithdrawIST(w.imsi)
			}
			return
		}
		if res.ISTAlertTimer != nil && *res.ISTAlertTimer > 0 {
			w.period = time.Duration(*res.ISTAlertTimer) * time.Minute
		}
	case terminatesAll(*res.CallTerminationIndicator):
		m.terminateCalls(w.imsi, w.role)
	default:
		w.call.release(errTerminated)
	}
	if !w.call.over {
		w.start()
	}
}

// terminatesAll reads an indicator, with the values that are yet to be defined (TS 29.002, 17.7.3).
func terminatesAll(indicator gsmmap.CallTerminationIndicator) bool {
	const lastForOneCall = 10
	return indicator == gsmmap.CallTerminationIndicatorTerminateAllCallActivities || indicator > lastForOneCall
}

// istCommand ends a subscriber's calls at its HLR's word (TS 23.035, 6.3).
func (m *msc) istCommand(_ *dialogue.Dialogue, arg *gsmmap.ISTCommandArg) (*gsmmap.ISTCommandRes, error) {
	if !m.supportsIST() {
		return nil, gsmmap.ErrFacilityNotSupported
	}
	imsi := topology.IMSI(arg.IMSI)
	m.terminateCalls(imsi, asVisitedMSC)
	m.terminateCalls(imsi, asGateway)
	m.releaseCallOf(imsi, errTerminated)
	return nil, nil
}

func (m *msc) supportsIST() bool { return m.Register == nil || !m.Register.Options().Unsupported.IST }

// terminateCalls ends a subscriber's outgoing calls, or at a gateway its incoming ones (TS 29.002, 10.13.3).
func (m *msc) terminateCalls(imsi topology.IMSI, role istRole) {
	for _, w := range slices.Clone(m.supervisions[imsi]) {
		if w.role == role {
			w.call.release(errTerminated)
		}
	}
	if p := m.parties[imsi]; p != nil && p.phone.Outgoing && role == asVisitedMSC {
		m.releaseCallOf(imsi, errTerminated) // it may have begun before the supervision did
	}
}

// releaseCallOf takes a subscriber's phone out of its call, unless that is an emergency call.
func (m *msc) releaseCallOf(imsi topology.IMSI, cause error) {
	if p := m.parties[imsi]; p != nil && !p.phone.Emergency {
		p.leave(cause)
	}
}
