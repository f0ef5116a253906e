package m3ua

import "coresim/stack/internal/enum"

// The traffic modes.
const (
	Override  TrafficMode = 1
	Loadshare TrafficMode = 2
	Broadcast TrafficMode = 3
)

var modeNames = map[TrafficMode]string{
	Override:  "override",
	Loadshare: "loadshare",
	Broadcast: "broadcast",
}

// String returns the value in words.
func (p TrafficMode) String() string { return enum.Sparse(modeNames, p, "traffic mode ") }

// The error codes.
const (
	InvalidVersion           ErrorCode = 0x01
	UnsupportedClass         ErrorCode = 0x03
	UnsupportedType          ErrorCode = 0x04
	UnsupportedTrafficMode   ErrorCode = 0x05
	UnexpectedMessage        ErrorCode = 0x06
	ProtocolError            ErrorCode = 0x07
	InvalidStream            ErrorCode = 0x09
	ManagementBlocking       ErrorCode = 0x0d
	ASPIDRequired            ErrorCode = 0x0e
	InvalidASPID             ErrorCode = 0x0f
	InvalidParameterValue    ErrorCode = 0x11
	ParameterFieldError      ErrorCode = 0x12
	UnexpectedParameter      ErrorCode = 0x13
	DestinationStatusUnknown ErrorCode = 0x14
	InvalidNetworkAppearance ErrorCode = 0x15
	MissingParameter         ErrorCode = 0x16
	InvalidRoutingContext    ErrorCode = 0x19
	NoConfiguredAS           ErrorCode = 0x1a
)

var errorNames = map[ErrorCode]string{
	InvalidVersion:           "invalid version",
	UnsupportedClass:         "unsupported message class",
	UnsupportedType:          "unsupported message type",
	UnsupportedTrafficMode:   "unsupported traffic mode type",
	UnexpectedMessage:        "unexpected message",
	ProtocolError:            "protocol error",
	InvalidStream:            "invalid stream identifier",
	ManagementBlocking:       "refused, management blocking",
	ASPIDRequired:            "ASP identifier required",
	InvalidASPID:             "invalid ASP identifier",
	InvalidParameterValue:    "invalid parameter value",
	ParameterFieldError:      "parameter field error",
	UnexpectedParameter:      "unexpected parameter",
	DestinationStatusUnknown: "destination status unknown",
	InvalidNetworkAppearance: "invalid network appearance",
	MissingParameter:         "missing parameter",
	InvalidRoutingContext:    "invalid routing context",
	NoConfiguredAS:           "no configured AS for ASP",
}

// String returns the value in words.
func (p ErrorCode) String() string { return enum.Sparse(errorNames, p, "error ") }

// The subjects of a NTFY.
const (
	StatusASInactive   Status = 0x0001_0002
	StatusASActive     Status = 0x0001_0003
	StatusASPending    Status = 0x0001_0004
	StatusTooFewASPs   Status = 0x0002_0001
	StatusAlternateASP Status = 0x0002_0002
	StatusASPFailure   Status = 0x0002_0003
)

var statusNames = map[Status]string{
	StatusASInactive:   "AS inactive",
	StatusASActive:     "AS active",
	StatusASPending:    "AS pending",
	StatusTooFewASPs:   "insufficient ASP resources active in AS",
	StatusAlternateASP: "alternate ASP active",
	StatusASPFailure:   "ASP failure",
}

// String returns the value in words.
func (p Status) String() string { return enum.Sparse(statusNames, p, "status ") }

// The outcomes of a registration.
const (
	Registered           RegistrationStatus = 0
	RegUnknown           RegistrationStatus = 1
	RegInvalidDPC        RegistrationStatus = 2
	RegInvalidAppearance RegistrationStatus = 3
	RegInvalidKey        RegistrationStatus = 4
	RegDenied            RegistrationStatus = 5
	RegNotUnique         RegistrationStatus = 6
	RegNotProvisioned    RegistrationStatus = 7
	RegNoResources       RegistrationStatus = 8
	RegUnsupportedField  RegistrationStatus = 9
	RegInvalidMode       RegistrationStatus = 10
	RegChangeRefused     RegistrationStatus = 11
	RegAlreadyRegistered RegistrationStatus = 12
)

var registrationNames = map[RegistrationStatus]string{
	Registered:           "registered",
	RegUnknown:           "unknown error",
	RegInvalidDPC:        "invalid DPC",
	RegInvalidAppearance: "invalid network appearance",
	RegInvalidKey:        "invalid routing key",
	RegDenied:            "permission denied",
	RegNotUnique:         "cannot support unique routing",
	RegNotProvisioned:    "routing key not currently provisioned",
	RegNoResources:       "insufficient resources",
	RegUnsupportedField:  "unsupported routing key parameter field",
	RegInvalidMode:       "unsupported or invalid traffic mode",
	RegChangeRefused:     "routing key change refused",
	RegAlreadyRegistered: "routing key already registered",
}

// String returns the value in words.
func (p RegistrationStatus) String() string {
	return enum.Sparse(registrationNames, p, "registration status ")
}

// The outcomes of a deregistration.
const (
	Deregistered        DeregistrationStatus = 0
	DeregUnknown        DeregistrationStatus = 1
	DeregInvalidContext DeregistrationStatus = 2
	DeregDenied         DeregistrationStatus = 3
	DeregNotRegistered  DeregistrationStatus = 4
	DeregStillActive    DeregistrationStatus = 5
)

var deregistrationNames = map[DeregistrationStatus]string{
	Deregistered:        "deregistered",
	DeregUnknown:        "unknown error",
	DeregInvalidContext: "invalid routing context",
	DeregDenied:         "permission denied",
	DeregNotRegistered:  "not registered",
	DeregStillActive:    "ASP currently active for routing context",
}

// String returns the value in words.
func (p DeregistrationStatus) String() string {
	return enum.Sparse(deregistrationNames, p, "deregistration status ")
}

// User is the MTP3 user of a DUPU: a service indicator, in 16 bits.
type User uint16

// UnavailableCause is the cause of a DUPU.
type UnavailableCause uint16

// The causes of a DUPU.
const (
	CauseUnknown      UnavailableCause = 0
	CauseUnequipped   UnavailableCause = 1
	CauseInaccessible UnavailableCause = 2
)

var causeNames = map[UnavailableCause]string{
	CauseUnknown:      "unknown",
	CauseUnequipped:   "unequipped remote user",
	CauseInaccessible: "inaccessible remote user",
}

// String returns the value in words.
func (p UnavailableCause) String() string { return enum.Sparse(causeNames, p, "cause ") }
