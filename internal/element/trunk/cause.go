package trunk

import (
	"errors"
	"fmt"

	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
)

// causes has the cause of release for each error, after TS 29.010 and Q.850.
var causes = []struct {
	err   error
	cause bssap.CallCause
}{
	{gsmmap.ErrUnknownSubscriber, bssap.CallUnassignedNumber},
	{gsmmap.ErrBusySubscriber, bssap.CallUserBusy},
	{gsmmap.ErrNoSubscriberReply, bssap.CallNoAnswer},
	{gsmmap.ErrAbsentSubscriber, bssap.CallSubscriberAbsent},
	{gsmmap.ErrCallBarred, bssap.CallRejected},
	{gsmmap.ErrForwardingViolation, bssap.CallRejected},
	{gsmmap.ErrTeleserviceNotProvisioned, bssap.CallBearerNotAuthorised},
	{mapv2.ErrNoRadioResourceAvailable, bssap.CallNoCircuit},
	{dialogue.ErrUnreachable, bssap.CallNoRoute},
	{dialogue.ErrTimeout, bssap.CallTimerExpired},
}

// CauseOf returns the cause that stands for an error when a call is released. Nil is normal clearing.
func CauseOf(err error) bssap.CallCause {
	if err == nil {
		return bssap.CallNormalClearing
	}
	for _, row := range causes {
		if errors.Is(err, row.err) {
			return row.cause
		}
	}
	return bssap.CallTemporaryFailure
}

// Describe words CauseOf for a leg.
func Describe(err error) string {
	cause := CauseOf(err)
	return fmt.Sprintf("cause %d, %v", uint8(cause), cause)
}
