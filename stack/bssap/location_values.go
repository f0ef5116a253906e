package bssap

import (
	"coresim/internal/kernel/tree"
	"coresim/stack/internal/enum"
)

// LocationInformation is what a location request is for.
type LocationInformation uint8

// LocationCurrent is the only kind that the nodes serve.
const LocationCurrent LocationInformation = 0

var locationInformationNames = map[LocationInformation]string{
	LocationCurrent: "current", 1: "assistanceData",
	2: "decipheringKeys",
}

// String returns a name such as "decipheringKeys", or the number.
func (l LocationInformation) String() string { return enum.OrHex(l, locationInformationNames) }

// ClientType is the category and subtype of a client (TS 49.031, 10.14).
type ClientType uint8

// The categories of client, with no subtype.
const (
	ClientValueAdded      ClientType = 0x00
	ClientOperator        ClientType = 0x20
	ClientEmergency       ClientType = 0x30
	ClientLawfulIntercept ClientType = 0x40
)

var clientTypeNames = map[ClientType]string{
	ClientValueAdded: "valueAdded", ClientOperator: "operator", 0x21: "operatorBroadcast",
	0x22: "operatorMaintenance", 0x23: "operatorStatistics",
	0x24: "operatorTargetService", ClientEmergency: "emergency",
	ClientLawfulIntercept: "lawfulIntercept",
}

// String returns a name such as "lawfulIntercept", or the number.
func (c ClientType) String() string { return enum.OrHex(c, clientTypeNames) }

func (c ClientType) octets() ([]byte, error)  { return []byte{byte(c)}, nil }
func (c *ClientType) parse(b []byte) error    { return parseOctet(c, b) }
func (c ClientType) node(Payloads) *tree.Node { return tree.NewStringer("", c) }

// Priority is a request's priority, coded as in MAP (TS 49.031, 10.15). Other values mean normal.
type Priority uint8

// The priorities.
const (
	PriorityHighest Priority = 0
	PriorityNormal  Priority = 1
)

var priorityNames = map[Priority]string{
	PriorityHighest: "highest", PriorityNormal: "normal",
}

// String returns a name such as "normal", or the number.
func (p Priority) String() string { return enum.OrHex(p, priorityNames) }

func (p Priority) octets() ([]byte, error)  { return []byte{byte(p)}, nil }
func (p *Priority) parse(b []byte) error    { return parseOctet(p, b) }
func (p Priority) node(Payloads) *tree.Node { return tree.NewStringer("", p) }

// ResponseTime is how long a client will wait.
type ResponseTime uint8

// The categories of response time.
const (
	ResponseUnspecified   ResponseTime = 0
	ResponseLowDelay      ResponseTime = 1
	ResponseDelayTolerant ResponseTime = 2
)

var responseTimeNames = map[ResponseTime]string{
	ResponseUnspecified: "unspecified", ResponseLowDelay: "lowDelay", ResponseDelayTolerant: "delayTolerant",
}

// String returns a name such as "delayTolerant", or the number.
func (r ResponseTime) String() string { return enum.OrHex(r, responseTimeNames) }

// Method is a way of positioning (TS 49.031, 10.20).
type Method uint8

// The methods that the network performs. Later releases reserve the code of time of arrival, and
// have the uplink time difference of arrival in its place.
const (
	MethodTimingAdvance        Method = 0
	MethodTimeOfArrival        Method = 1
	MethodUplinkTimeDifference Method = 8
	MethodCellID               Method = 12
)

var methodNames = map[Method]string{
	MethodTimingAdvance: "timingAdvance", MethodTimeOfArrival: "timeOfArrival", 3: "assistedEOTD",
	4: "basedEOTD", 5: "assistedGPS", 6: "basedGPS", 7: "conventionalGPS",
	MethodUplinkTimeDifference: "uplinkTimeDifference", MethodCellID: "cellID",
}

// String returns a name such as "cellID", or the number.
func (m Method) String() string { return enum.OrHex(m, methodNames) }

// Usage is what came of trying a method.
type Usage uint8

// The usages.
const (
	UsageFailed   Usage = 0
	UsageNotUsed  Usage = 1
	UsageVerified Usage = 2
	UsageUsed     Usage = 3
)

var usageNames = map[Usage]string{
	UsageFailed: "failed", UsageNotUsed: "notUsed", UsageVerified: "verified", UsageUsed: "used",
	4: "unknownMethod",
}

// String returns a name such as "used", or the number.
func (u Usage) String() string { return enum.OrHex(u, usageNames) }

// LCSCauseValue is the reason why there is no position.
type LCSCauseValue uint8

// The causes that the nodes give or act on.
const (
	LCSSystemFailure  LCSCauseValue = 1
	LCSProtocolError  LCSCauseValue = 2
	LCSUnexpectedData LCSCauseValue = 4
	LCSMethodFailure  LCSCauseValue = 5
	LCSAborted        LCSCauseValue = 7
	LCSNotSupported   LCSCauseValue = 8
	LCSCongestion     LCSCauseValue = 11
)

var lcsCauseNames = map[LCSCauseValue]string{
	0: "unspecified", LCSSystemFailure: "systemFailure", LCSProtocolError: "protocolError",
	3: "dataMissing", LCSUnexpectedData: "unexpectedData", LCSMethodFailure: "methodFailure",
	6: "unreachable", LCSAborted: "aborted", LCSNotSupported: "notSupported",
	9: "interBSCHandover", 10: "intraBSCHandover",
	LCSCongestion: "congestion", 12: "interNSECellChange", 13: "routingAreaUpdate", 14: "ptmsiReallocation",
	15: "gprsSuspended",
}

// String returns a name such as "congestion", or the number.
func (c LCSCauseValue) String() string { return enum.OrHex(c, lcsCauseNames) }

// Diagnostic says why a method failed, with the numbers of MAP's PositionMethodFailure-Diagnostic.
type Diagnostic uint8

// The diagnostic that says least, and the last.
const (
	DiagnosticNotCompleted      Diagnostic = 4
	DiagnosticNotInLocationArea Diagnostic = 8
)

var diagnosticNames = map[Diagnostic]string{
	0: "congestion", 1: "insufficientResources",
	2: "insufficientMeasurements",
	3: "inconsistentMeasurements", DiagnosticNotCompleted: "notCompleted",
	5: "notSupportedByPhone", 6: "qosNotAttainable",
	7: "notInNetwork", DiagnosticNotInLocationArea: "notInLocationArea",
}

// String returns a name such as "notInLocationArea", or the number.
func (d Diagnostic) String() string { return enum.OrHex(d, diagnosticNames) }
