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

// istSupervision is the immediate service termination of one subscriber in one call (TS 23.035, 6).
type istSupervision struct {
	call   *call
	imsi   topology.IMSI
	period time.Duration
	timer  sim.Timer
}

// supervise has the call reported to a subscriber's HLR every so many minutes, unless that is zero.
func (c *call) supervise(imsi topology.IMSI, minutes int) {
	if minutes <= 0 || c.over {
		return
	}
	w := &istSupervision{call: c, imsi: imsi, period: time.Duration(minutes) * time.Minute}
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
		m.terminateCalls(w.imsi)
	case err != nil:
	case res.CallTerminationIndicator == nil:
		if res.ISTInformationWithdraw {
			w.stop()
			return
		}
		if res.ISTAlertTimer != nil && *res.ISTAlertTimer > 0 {
			w.period = time.Duration(*res.ISTAlertTimer) * time.Minute
		}
	case *res.CallTerminationIndicator == gsmmap.CallTerminationIndicatorTerminateCallActivityReferred:
		w.call.release(errTerminated)
	default:
		m.terminateCalls(w.imsi)
	}
	if !w.call.over {
		w.start()
	}
}

// istCommand ends a subscriber's calls at its HLR's word (TS 23.035, 6.3).
func (m *msc) istCommand(_ *dialogue.Dialogue, arg *gsmmap.ISTCommandArg) (*gsmmap.ISTCommandRes, error) {
	if !m.supportsIST() {
		return nil, gsmmap.ErrFacilityNotSupported
	}
	m.terminateCalls(topology.IMSI(arg.IMSI))
	return nil, nil
}

func (m *msc) supportsIST() bool { return m.Register == nil || !m.Register.Options().Unsupported.IST }

func (m *msc) terminateCalls(imsi topology.IMSI) {
	for _, w := range slices.Clone(m.supervisions[imsi]) {
		w.call.release(errTerminated)
	}
	m.releaseCallOf(imsi, errTerminated)
}

// releaseCallOf takes a subscriber's phone out of its call, unless that is an emergency call.
func (m *msc) releaseCallOf(imsi topology.IMSI, cause error) {
	if p := m.parties[imsi]; p != nil && !p.phone.Emergency {
		p.leave(cause)
	}
}
