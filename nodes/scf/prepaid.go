package scf

import (
	"slices"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/stack/isup"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/camel"
)

const (
	tenth = 100 * time.Millisecond // CAP's unit of talk time
	// longestPeriod is the most that a call is granted at once, and so the most that a failure can leave uncharged.
	longestPeriod = time.Minute
	// longestSilence is how long a gsmSSF may say nothing before it is asked whether it still has the call.
	longestSilence = 2 * longestPeriod
)

// session is a call or a short message that is being paid for.
type session struct {
	*scf
	d       *dialogue.Dialogue
	account *account
	granted time.Duration // set aside, and not yet reported

	answered   bool
	answeredAt time.Duration
	reported   time.Duration // the call's length, as far as it has been paid
	period     sim.Timer     // in phase 1, where the gsmSSF times nothing
	silence    sim.Timer
}

// newSession returns nil if the account has less than some least amount free.
func (s *scf) newSession(d *dialogue.Dialogue, a *account, least time.Duration) *session {
	if a.free() < least {
		s.refusef("%s has no credit", s.Plan.NameOf(a.imsi))
		return nil
	}
	x := &session{scf: s, d: d, account: a}
	a.sessions, s.sessions[x] = append(a.sessions, x), struct{}{}
	d.OnEnd(func(error) { x.finish() })
	return x
}

func (x *session) unreported() time.Duration {
	if !x.answered {
		return 0
	}
	return min(max(x.Loop.Now()-x.answeredAt-x.reported, 0), x.granted).Truncate(tenth)
}

// finish charges by the gsmSCF's own clock what no report has covered.
func (x *session) finish() {
	x.add(x.account, -x.unreported())
	x.granted = 0
	x.period.Stop()
	x.silence.Stop()
	x.account.sessions = slices.DeleteFunc(x.account.sessions, func(other *session) bool { return other == x })
	delete(x.sessions, x)
}

// chargeCall arms a call's events and grants its first period, or reports that there is nothing to grant.
func (s *scf) chargeCall(d *dialogue.Dialogue, a *account, terminating bool) bool {
	x := s.newSession(d, a, tenth)
	if x == nil {
		return false
	}
	d.LiftWatchdog()
	dialogue.HandleIn(d, camel.EventReportBCSM, x.eventReport)
	dialogue.HandleIn(d, camel.ApplyChargingReport, x.chargingReport)
	dialogue.Start(d, camel.RequestReportBCSMEvent, &camel.RequestReportBCSMEventArg{BCSMEvents: eventsFor(terminating, x.inPhase1())})
	x.grant()
	x.watch()
	return true
}

func (x *session) inPhase1() bool { return x.d.Context().Version == 1 }

// eventsFor has the end of the call wait for instructions, which keeps the gsmSCF's right to release it.
func eventsFor(terminating, inPhase1 bool) (events camel.BCSMEvents) {
	const caller, callee = camel.LegTypeLeg1, camel.LegTypeLeg2
	arm := func(originating, other camel.EventTypeBCSM, mode camel.MonitorMode, leg camel.LegType) {
		if terminating {
			originating = other
		}
		events = append(events, camel.BCSMEvent{EventTypeBCSM: originating, MonitorMode: mode, LegID: &camel.LegID{SendingSideID: &leg}})
	}
	arm(camel.EventTypeBCSMOAnswer, camel.EventTypeBCSMTAnswer, camel.MonitorModeNotifyAndContinue, callee)
	arm(camel.EventTypeBCSMODisconnect, camel.EventTypeBCSMTDisconnect, camel.MonitorModeInterrupted, caller)
	arm(camel.EventTypeBCSMODisconnect, camel.EventTypeBCSMTDisconnect, camel.MonitorModeInterrupted, callee)
	if inPhase1 {
		return events
	}
	arm(camel.EventTypeBCSMOCalledPartyBusy, camel.EventTypeBCSMTBusy, camel.MonitorModeNotifyAndContinue, callee)
	arm(camel.EventTypeBCSMONoAnswer, camel.EventTypeBCSMTNoAnswer, camel.MonitorModeNotifyAndContinue, callee)
	arm(camel.EventTypeBCSMOAbandon, camel.EventTypeBCSMTAbandon, camel.MonitorModeNotifyAndContinue, caller)
	if !terminating {
		arm(camel.EventTypeBCSMRouteSelectFailure, 0, camel.MonitorModeNotifyAndContinue, callee)
	}
	return events
}

// grant gives the call its next period, or cuts it. The gsmSSF is never told to cut it by itself, so that a
// top-up counts until the last moment.
func (x *session) grant() {
	switch x.granted = min(x.account.free(), longestPeriod).Truncate(tenth); {
	case x.granted <= 0:
		x.granted = 0
		x.Notef("the credit of %s is used up", x.Plan.NameOf(x.account.imsi))
		release(x.d, isup.CauseNormalUnspecified)
		x.d.Close()
	case x.inPhase1():
		x.timePeriod()
	default:
		dialogue.Start(x.d, camel.ApplyCharging, &camel.ApplyChargingArg{AChBillingChargingCharacteristics: camel.CAMELAChBillingChargingCharacteristics{
			TimeDurationCharging: &camel.TimeDurationCharging{MaxCallPeriodDuration: int(x.granted / tenth)},
		}})
	}
}

func (x *session) timePeriod() {
	if x.answered && x.inPhase1() {
		x.Scope.StartLong(&x.period, x.answeredAt+x.reported+x.granted-x.Loop.Now(), func() {
			x.pay(x.reported + x.granted)
			x.grant()
		})
	}
}

// pay takes the length that the call has reached.
func (x *session) pay(length time.Duration) {
	length = max(length, x.reported)
	x.add(x.account, x.reported-length)
	x.reported, x.granted = length, 0
}

func (x *session) chargingReport(_ *dialogue.Dialogue, arg *camel.CAMELCallResult) (*gsmmap.None, error) {
	const maxTenths = 864000
	result := arg.TimeDurationChargingResult
	length := result.TimeInformation.TimeIfNoTariffSwitch
	if length == nil || *length < 0 || *length > maxTenths {
		return nil, camel.ErrUnexpectedDataValue // no change of tariff was asked for
	}
	active := result.LegActive == nil || *result.LegActive
	switch reached := time.Duration(*length) * tenth; {
	case *length == maxTenths: // a report cannot say more than a day
		x.pay(x.reported + x.unreported())
	case active && reached <= x.reported: // a copy, whose next period has been granted
		return nil, nil
	default:
		x.pay(reached)
	}
	if active && !x.d.Ended() {
		x.grant()
		x.watch()
	}
	return nil, nil
}

func (x *session) eventReport(d *dialogue.Dialogue, arg *camel.EventReportBCSMArg) (*gsmmap.None, error) {
	if arg.MiscCallInfo == nil || arg.MiscCallInfo.MessageType == camel.MessageTypeRequest {
		dialogue.Start(d, camel.Continue, nil)
	}
	switch {
	case arg.EventTypeBCSM != camel.EventTypeBCSMOAnswer && arg.EventTypeBCSM != camel.EventTypeBCSMTAnswer:
		d.EndWithAnswer()
	case !x.answered:
		x.answered, x.answeredAt = true, x.Loop.Now()
		x.timePeriod()
	}
	return nil, nil
}

// watch finds a call that has ended without a word (11.1).
func (x *session) watch() {
	if x.d.Ended() {
		return
	}
	x.Scope.StartLong(&x.silence, longestSilence, func() {
		dialogue.Start(x.d, camel.ActivityTest, nil).Then(func(_ *gsmmap.None, err error) {
			if err != nil {
				x.d.Abort(dialogue.AbortRemoteOperationsFailure)
			}
			x.watch()
		})
	})
}

// chargeMessage sets a message's cost aside, to take it if the service centre accepts the message.
func (s *scf) chargeMessage(d *dialogue.Dialogue, a *account) bool {
	x := s.newSession(d, a, s.Settings.Control.MessageCost)
	if x == nil {
		return false
	}
	x.granted = s.Settings.Control.MessageCost
	dialogue.HandleIn(d, camel.EventReportSMS, func(_ *dialogue.Dialogue, arg *camel.EventReportSMSArg) (*gsmmap.None, error) {
		if arg.EventTypeSMS == camel.EventTypeSMSOSMSSubmission {
			x.pay(x.granted)
		}
		d.EndWithAnswer()
		return nil, nil
	})
	dialogue.Start(d, camel.RequestReportSMSEvent, &camel.RequestReportSMSEventArg{SMSEvents: camel.SMSEvents{
		{EventTypeSMS: camel.EventTypeSMSOSMSSubmission, MonitorMode: camel.MonitorModeNotifyAndContinue},
		{EventTypeSMS: camel.EventTypeSMSOSMSFailure, MonitorMode: camel.MonitorModeNotifyAndContinue},
	}})
	return true
}
