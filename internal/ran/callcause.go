package ran

import (
	"errors"
	"fmt"

	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
)

// releaseCauses has the cause of release for each error, after TS 29.010 and Q.850.
var releaseCauses = []struct {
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

// ReleaseCause returns the cause that stands for an error when a call is released. Nil is normal clearing.
func ReleaseCause(err error) bssap.CallCause {
	if err == nil {
		return bssap.CallNormalClearing
	}
	for _, row := range releaseCauses {
		if errors.Is(err, row.err) {
			return row.cause
		}
	}
	return bssap.CallTemporaryFailure
}

// DescribeRelease words ReleaseCause for a leg.
func DescribeRelease(err error) string {
	cause := ReleaseCause(err)
	return fmt.Sprintf("cause %d, %v", uint8(cause), cause)
}
