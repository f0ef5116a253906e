package sccp

import "coresim/stack/internal/enum"

// ReturnCause says why a connectionless message was not delivered (Q.713, 3.12). It is also an
// error, which a failure to send wraps.
type ReturnCause uint8

// The return causes.
const (
	CauseNoTranslationForNature ReturnCause = iota
	CauseNoTranslationForAddress
	CauseSubsystemCongestion
	CauseSubsystemFailure
	CauseUnequippedUser
	CauseMTPFailure
	CauseNetworkCongestion
	CauseUnqualified
	CauseErrorInTransport
	CauseErrorInProcessing
	CauseCannotReassemble
	CauseSCCPFailure
	CauseHopCounterViolation
	CauseSegmentationNotSupported
	CauseSegmentationFailure
)

var returnCauseNames = []string{
	"no translation for an address of such nature", "no translation for this specific address",
	"subsystem congestion", "subsystem failure", "unequipped user", "MTP failure", "network congestion",
	"unqualified", "error in message transport", "error in local processing",
	"destination cannot perform reassembly", "SCCP failure", "hop counter violation",
	"segmentation not supported", "segmentation failure",
}

// String returns the standard's name for the cause.
func (c ReturnCause) String() string { return enum.Name(returnCauseNames, c, "return cause ") }

// Error is String.
func (c ReturnCause) Error() string { return c.String() }

// RefusalCause says why a connection was refused (Q.713, 3.15). It is also an error.
type RefusalCause uint8

// The refusal causes that have a use here.
const (
	RefusalEndUser             RefusalCause = 0
	RefusalAddressUnknown      RefusalCause = 4
	RefusalInaccessible        RefusalCause = 5
	RefusalNoResources         RefusalCause = 7
	RefusalSubsystemFailure    RefusalCause = 10
	RefusalSubsystemCongestion RefusalCause = 11
	RefusalTimeout             RefusalCause = 12
	RefusalUnqualified         RefusalCause = 15
	RefusalHopCounterViolation RefusalCause = 16
	RefusalSCCPFailure         RefusalCause = 17
	RefusalNoTranslation       RefusalCause = 18
	RefusalUnequippedUser      RefusalCause = 19
)

var refusalCauseNames = []string{
	"end user originated", "end user congestion", "end user failure", "SCCP user originated",
	"destination address unknown", "destination inaccessible",
	"quality of service not available, non-transient", "quality of service not available, transient",
	"access failure", "access congestion", "subsystem failure", "subsystem congestion",
	"expiration of the connection establishment timer", "incompatible user data", 15: "unqualified",
	"hop counter violation", "SCCP failure", "no translation for an address of such nature", "unequipped user",
}

// String returns the standard's name for the cause.
func (c RefusalCause) String() string { return enum.Name(refusalCauseNames, c, "refusal cause ") }

// Error says that a connection was refused, and why.
func (c RefusalCause) Error() string { return "connection refused: " + c.String() }

// refusals has what a routing failure is called when it befalls a connection request.
var refusals = map[ReturnCause]RefusalCause{
	CauseNoTranslationForNature:  RefusalNoTranslation,
	CauseNoTranslationForAddress: RefusalAddressUnknown,
	CauseSubsystemCongestion:     RefusalSubsystemCongestion,
	CauseSubsystemFailure:        RefusalSubsystemFailure,
	CauseUnequippedUser:          RefusalUnequippedUser,
	CauseMTPFailure:              RefusalInaccessible,
	CauseNetworkCongestion:       RefusalNoResources,
	CauseSCCPFailure:             RefusalSCCPFailure,
	CauseHopCounterViolation:     RefusalHopCounterViolation,
}

// ReleaseCause says why a connection was released (Q.713, 3.11). It is also an error.
type ReleaseCause uint8

// The release causes that have a use here.
const (
	ReleaseEndUser          ReleaseCause = 0
	ReleaseSCCPUser         ReleaseCause = 3
	ReleaseProcedureError   ReleaseCause = 4
	ReleaseInconsistentData ReleaseCause = 5
	ReleaseInactivity       ReleaseCause = 13
)

var releaseCauseNames = []string{
	"end user originated", "end user congestion", "end user failure", "SCCP user originated",
	"remote procedure error", "inconsistent connection data", "access failure", "access congestion",
	"subsystem failure", "subsystem congestion", "MTP failure", "network congestion",
	"expiration of reset timer", "expiration of receive inactivity timer", 15: "unqualified", "SCCP failure",
}

// String returns the standard's name for the cause.
func (c ReleaseCause) String() string { return enum.Name(releaseCauseNames, c, "release cause ") }

// Error says that a connection was released, and why.
func (c ReleaseCause) Error() string { return "connection released: " + c.String() }

// ErrorCause is what an ERR message complains of (Q.713, 3.14). It is also an error.
type ErrorCause uint8

// The error causes.
const (
	ErrorUnassignedReference ErrorCause = iota
	ErrorInconsistentReference
	ErrorPointCodeMismatch
	ErrorClassMismatch
	ErrorUnqualified
)

var errorCauseNames = []string{
	"unassigned destination local reference", "inconsistent source local reference",
	"point code mismatch", "service class mismatch", "unqualified",
}

// String returns the standard's name for the cause.
func (c ErrorCause) String() string { return enum.Name(errorCauseNames, c, "error cause ") }

// Error says that the peer found an error in a connection, and which.
func (c ErrorCause) Error() string { return "connection error: " + c.String() }

// ResetCause says why a class 3 connection is reset (Q.713, 3.13).
type ResetCause uint8
