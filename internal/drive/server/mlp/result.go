// Package mlp reads and writes the standard immediate service of the OMA Mobile Location Protocol, version 3,
// in which clients outside the network ask a GMLC where phones are.
package mlp

import (
	"errors"
	"fmt"

	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
)

// Code is a result code (MLP 3.2, 5.4).
type Code int

// The codes that are given.
const (
	SystemFailure             Code = 1
	UnauthorizedApplication   Code = 3
	UnknownSubscriber         Code = 4
	AbsentSubscriber          Code = 5
	PositionMethodFailure     Code = 6
	CongestionInServer        Code = 101
	UnsupportedVersion        Code = 103
	TooManyPositionItems      Code = 104
	FormatError               Code = 105
	SyntaxError               Code = 106
	ServiceNotSupported       Code = 108
	InvalidValue              Code = 110
	InvalidAttributeValue     Code = 111
	ValueNotSupported         Code = 112
	AttributeValueUnsupported Code = 113
	QoPNotAttainable          Code = 201
	PositioningNotAllowed     Code = 202
	CongestionInNetwork       Code = 203
	DisallowedByRegulations   Code = 204
)

var codeNames = map[Code]string{
	SystemFailure: "SYSTEM FAILURE", UnauthorizedApplication: "UNAUTHORIZED APPLICATION", UnknownSubscriber: "UNKNOWN SUBSCRIBER",
	AbsentSubscriber: "ABSENT SUBSCRIBER", PositionMethodFailure: "POSITION METHOD FAILURE", CongestionInServer: "CONGESTION IN LOCATION SERVER",
	UnsupportedVersion: "UNSUPPORTED VERSION", TooManyPositionItems: "TOO MANY POSITION ITEMS", FormatError: "FORMAT ERROR",
	SyntaxError: "SYNTAX ERROR", ServiceNotSupported: "SERVICE NOT SUPPORTED",
	InvalidValue: "INVALID PROTOCOL ELEMENT VALUE", InvalidAttributeValue: "INVALID PROTOCOL ELEMENT ATTRIBUTE VALUE",
	ValueNotSupported: "PROTOCOL ELEMENT VALUE NOT SUPPORTED", AttributeValueUnsupported: "PROTOCOL ELEMENT ATTRIBUTE VALUE NOT SUPPORTED",
	QoPNotAttainable: "QOP NOT ATTAINABLE", PositioningNotAllowed: "POSITIONING NOT ALLOWED",
	CongestionInNetwork: "CONGESTION IN MOBILE NETWORK", DisallowedByRegulations: "DISALLOWED BY LOCAL REGULATIONS",
}

// Fault is why a request, or one of its targets, has no position.
type Fault struct {
	Code Code
	Info string // for people
}

// Faultf returns a Fault.
func Faultf(code Code, format string, args ...any) error {
	return &Fault{code, fmt.Sprintf(format, args...)}
}

func (f *Fault) Error() string { return codeNames[f.Code] + ": " + f.Info }

// faultOf returns the result for any error. Of the network's errors a client learns the name and the
// diagnostic, and nothing of its nodes.
func faultOf(err error) *Fault {
	if fault, ok := errors.AsType[*Fault](err); ok {
		return fault
	}
	failure, ok := errors.AsType[*gsmmap.Error](err)
	if !ok {
		return &Fault{SystemFailure, "the network has not answered"}
	}
	why := positioning.Diagnostic(err)
	fault := &Fault{SystemFailure, failure.Error()}
	if why != "" {
		fault.Info += ": " + why
	}
	switch {
	case why == gsmmap.PositionMethodFailureDiagnosticCongestion.String():
		fault.Code = CongestionInNetwork
	case why == gsmmap.PositionMethodFailureDiagnosticQoSNotAttainable.String():
		fault.Code = QoPNotAttainable
	case why == gsmmap.UnauthorizedLCSClientDiagnosticDisallowedByLocalRegulatoryRequirements.String():
		fault.Code = DisallowedByRegulations
	case failure.Is(gsmmap.ErrUnknownSubscriber):
		fault.Code = UnknownSubscriber
	case failure.Is(gsmmap.ErrAbsentSubscriber), failure.Is(gsmmap.ErrUnidentifiedSubscriber):
		fault.Code = AbsentSubscriber
	case failure.Is(gsmmap.ErrPositionMethodFailure), failure.Is(gsmmap.ErrFacilityNotSupported):
		fault.Code = PositionMethodFailure
	case failure.Is(gsmmap.ErrUnauthorizedLCSClient), failure.Is(gsmmap.ErrUnauthorizedRequestingNetwork):
		fault.Code = PositioningNotAllowed
	case failure.Is(gsmmap.ErrResourceLimitation):
		fault.Code = CongestionInServer
	}
	return fault
}
