package dialogue

import (
	"errors"
	"fmt"

	"coresim/stack/gsmmap"
	"coresim/stack/internal/enum"
	"coresim/stack/tcap"
)

// An operation fails with a *gsmmap.Error from its performer, with the fault in an argument that
// cannot be encoded, or with an error that wraps one of these.
var (
	ErrTimeout     = errors.New("timeout")
	ErrRefused     = errors.New("refused")     // the peer would not open the dialogue; see RefusalError
	ErrAborted     = errors.New("aborted")     // the dialogue ended before the answer; see AbortError
	ErrUnreachable = errors.New("unreachable") // also wraps the sccp.ReturnCause, if there is one
	ErrRejected    = errors.New("rejected")    // the invoke, or its answer, was faulty; see RejectError
)

// ErrSilence is what a handler returns to give no answer at all. Unless the dialogue is kept open or
// has something else to say, it is forgotten without a message.
var ErrSilence = errors.New("no answer is given")

var (
	errReset      = fmt.Errorf("%w: the node restarted", ErrAborted)
	errClosed     = fmt.Errorf("%w: the dialogue has been closed", ErrAborted)
	errPeerClosed = fmt.Errorf("%w: the peer ended the dialogue without an answer", ErrAborted)
)

// Refusal is the reason why a dialogue was not opened (7.3.1).
type Refusal uint8

// The reasons. A user may give the first three.
const (
	RefuseNoReason Refusal = iota
	RefuseDestinationReference
	RefuseOriginatingReference
	RefuseContext
	RefuseVersionIncompatibility
)

var refusalNames = []string{
	"noReasonGiven", "invalidDestinationReference", "invalidOriginatingReference",
	"applicationContextNotSupported", "potentialVersionIncompatibility",
}

// String returns the reason's name in the standard.
func (r Refusal) String() string { return enum.Name(refusalNames, r, "") }

// RefusalError is an ErrRefused that came from the peer.
type RefusalError struct {
	Context gsmmap.Context // the last that was asked for
	Reason  Refusal
	Offered gsmmap.Context // what the peer named instead, if anything
}

func (e *RefusalError) Error() string {
	text := fmt.Sprintf("refused: the peer turned down %v with %v", e.Context, e.Reason)
	if e.Offered.Version != 0 {
		text += fmt.Sprintf(" and offered %v", e.Offered)
	}
	return text
}

// Unwrap returns ErrRefused.
func (e *RefusalError) Unwrap() error { return ErrRefused }

// AbortReason is why a MAP user aborts a dialogue: the alternatives of MAP-UserAbortChoice, in a row.
type AbortReason uint8

// The reasons.
const (
	AbortUserSpecific AbortReason = iota
	AbortResourceLimitation
	AbortShortTermUnavailable
	AbortLongTermUnavailable
	AbortHandoverCancellation
	AbortRadioChannelRelease
	AbortNetworkPathRelease
	AbortCallRelease
	AbortAssociatedProcedureFailure
	AbortTandemDialogueRelease
	AbortRemoteOperationsFailure
)

var abortReasonNames = []string{
	"userSpecificReason", "userResourceLimitation", "shortTermResourceLimitation", "longTermResourceLimitation",
	"handoverCancellation", "radioChannelRelease", "networkPathRelease", "callRelease",
	"associatedProcedureFailure", "tandemDialogueRelease", "remoteOperationsFailure",
}

// String returns the reason's name in the standard.
func (r AbortReason) String() string { return enum.Name(abortReasonNames, r, "") }

// AbortError is an ErrAborted that a MAP user caused, at either side.
type AbortError struct {
	Reason AbortReason
	ByPeer bool
}

func (e *AbortError) Error() string {
	if e.ByPeer {
		return "aborted by the peer: " + e.Reason.String()
	}
	return "aborted: " + e.Reason.String()
}

// Unwrap returns ErrAborted.
func (e *AbortError) Unwrap() error { return ErrAborted }

// RejectError is an ErrRejected. Either the peer rejected the invoke, or this side the answer, and
// then there is a Detail.
type RejectError struct {
	Problem tcap.Problem
	Detail  string
}

func (e *RejectError) Error() string {
	if e.Detail == "" {
		return "rejected by the peer: " + e.Problem.String()
	}
	return fmt.Sprintf("rejected the peer's answer: %v (%s)", e.Problem, e.Detail)
}

// Unwrap returns ErrRejected.
func (e *RejectError) Unwrap() error { return ErrRejected }

// rejection is a handler's wish to reject its invoke. It is not a RejectError, because a handler that
// passes on the failure of its own call does not mean that.
type rejection tcap.Problem

func (r rejection) Error() string { return "reject with " + tcap.Problem(r).String() }

// Reject returns the error with which a handler rejects its invoke. The standard leaves two problems
// to users: tcap.InvokeResourceLimitation and tcap.InitiatingRelease (15.6.3).
func Reject(problem tcap.Problem) error { return rejection(problem) }

// Notice is an abnormal event that does not end the dialogue or any operation in it (7.3.6).
type Notice uint8

// The notices.
const (
	NoticeAbnormalEventFromPeer Notice = iota
	NoticeAbnormalEventDetectedByPeer
	NoticeResponseRejectedByPeer
	NoticeMessageNotDelivered
)

var noticeNames = []string{
	"abnormal event received from the peer", "abnormal event detected by the peer",
	"response rejected by the peer", "message cannot be delivered to the peer",
}

// String returns the notice in the standard's words.
func (n Notice) String() string { return enum.Name(noticeNames, n, "") }
