package gsmssf

import (
	"errors"
	"fmt"

	"coresim/internal/element"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/camel"
)

// Submit asks a gsmSCF about a short message, and has submit pass it on if it may go. It completes arg, which must
// have the parties. submit gets what the gsmSCF has changed.
func Submit(b *element.Base, t Trigger, arg *camel.InitialDPSMSArg, submit func(*camel.ConnectSMSArg) error) error {
	arg.ServiceKey, arg.EventTypeSMS, arg.TimeAndTimezone = t.key, new(camel.EventTypeSMSSMSCollectedInfo), timeAndZone(b)
	arg.MSCAddress, arg.SMSReferenceNumber = b.Number, newReference(b)
	armed, changes := map[camel.EventTypeSMS]camel.MonitorMode{}, new(camel.ConnectSMSArg)
	r := &relationship{monitored: func() bool { return len(armed) > 0 }}
	r.open(b, t, camel.SMSContext, camel.InitialDPSMS.Operation, arg)
	defer r.finish(nil)
	serve(r, camel.ContinueSMS, func(*gsmmap.None) error { return r.resume() })
	serve(r, camel.ConnectSMS, func(arg *camel.ConnectSMSArg) error {
		changes = arg
		return r.resume()
	})
	serve(r, camel.ReleaseSMS, func(cause *camel.RPCause) error {
		r.finish(refusal(*cause))
		return nil
	})
	serve(r, camel.RequestReportSMSEvent, func(arg *camel.RequestReportSMSEventArg) error {
		for _, e := range arg.SMSEvents {
			if e.EventTypeSMS != camel.EventTypeSMSOSMSFailure && e.EventTypeSMS != camel.EventTypeSMSOSMSSubmission {
				return camel.ErrUnexpectedDataValue
			}
			if armed[e.EventTypeSMS] = e.MonitorMode; e.MonitorMode == camel.MonitorModeTransparent {
				delete(armed, e.EventTypeSMS)
			}
		}
		return nil
	})
	serve(r, camel.ResetTimerSMS, func(arg *camel.ResetTimerSMSArg) error { return r.resetTimer(arg.Timervalue) })
	serve(r, camel.FurnishChargingInformationSMS, func(arg *camel.CAMELFCISMSBillingChargingCharacteristics) error {
		return r.noteBilling(arg.FCIBCCCAMELsequence1.FreeFormatData)
	})

	if err := r.await(); errors.As(err, new(refusal)) {
		return err
	} else if err != nil {
		return fmt.Errorf("%w: %v", gsmmap.ErrSystemFailure, err) //nolint:errorlint // the phone must not take it for a loss, and repeat the message
	}
	outcome := submit(changes)
	report := reportOn(outcome)
	if mode, isArmed := armed[report.EventTypeSMS]; isArmed && !r.over {
		report.MiscCallInfo = r.messageType(mode)
		dialogue.Start(r.d, camel.EventReportSMS, report)
		_ = r.await() // the centre has had its say, and nothing can change that
	}
	return outcome
}

// reportOn follows 12.3.
func reportOn(outcome error) *camel.EventReportSMSArg {
	cause := camel.MOSMSCauseSystemFailure
	switch {
	case outcome == nil:
		return &camel.EventReportSMSArg{EventTypeSMS: camel.EventTypeSMSOSMSSubmission}
	case errors.Is(outcome, gsmmap.ErrUnexpectedDataValue):
		cause = camel.MOSMSCauseUnexpectedDataValue
	case errors.Is(outcome, gsmmap.ErrFacilityNotSupported):
		cause = camel.MOSMSCauseFacilityNotSupported
	case errors.Is(outcome, gsmmap.ErrSMDeliveryFailure):
		cause = camel.MOSMSCauseSMDeliveryFailure
	}
	return &camel.EventReportSMSArg{EventTypeSMS: camel.EventTypeSMSOSMSFailure, EventSpecificInformationSMS: &camel.EventSpecificInformationSMS{
		OSMSFailureSpecificInfo: &camel.OSMSFailureSpecificInfo{FailureCause: &cause},
	}}
}

// refusal is the cause with which a gsmSCF turns a short message down (12.6).
type refusal camel.RPCause

func (e refusal) Error() string {
	return fmt.Sprintf("%v: the gsmSCF has refused the message with cause %d", e.Unwrap(), uint8(e.RPCause()))
}

func (refusal) Unwrap() error { return gsmmap.ErrCallBarred }

// RPCause is for shortmessage.RelayCause.
func (e refusal) RPCause() bssap.RPCause { return bssap.RPCause(e & 0x7f) }
