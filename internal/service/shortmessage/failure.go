package shortmessage

import (
	"errors"

	"coresim/stack/gsmmap"
	"coresim/stack/sms"
)

// DeliveryFailure returns the error sm-DeliveryFailure. report, which may be nil, tells the far end more.
func DeliveryFailure(cause gsmmap.SMEnumeratedDeliveryFailureCause, report sms.TPDU) error {
	param := &gsmmap.SMDeliveryFailureCause{SMEnumeratedDeliveryFailureCause: cause}
	if report != nil {
		param.DiagnosticInfo, _ = sms.Encode(report) // it is only a diagnostic
	}
	return gsmmap.ErrSMDeliveryFailure.With(param)
}

// FailureIn returns the cause of an sm-DeliveryFailure, or nil for any other error.
func FailureIn(err error) *gsmmap.SMDeliveryFailureCause {
	failure, ok := errors.AsType[*gsmmap.Error](err)
	if !ok {
		return nil
	}
	cause, _ := failure.Param.(*gsmmap.SMDeliveryFailureCause)
	return cause
}
