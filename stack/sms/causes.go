package sms

import "coresim/stack/internal/enum"

// Status is what became of a message, TP-ST (9.2.3.15).
type Status uint8

// The statuses. From StatusCongestion to StatusRecipientError the centre is still trying; GivenUp
// returns the final form of those.
const (
	StatusDelivered Status = 0x00
	StatusForwarded Status = 0x01
	StatusReplaced  Status = 0x02

	StatusCongestion      Status = 0x20
	StatusBusy            Status = 0x21
	StatusNoResponse      Status = 0x22
	StatusServiceRejected Status = 0x23
	StatusNoQuality       Status = 0x24
	StatusRecipientError  Status = 0x25

	StatusRemoteProcedureError    Status = 0x40
	StatusIncompatibleDestination Status = 0x41
	StatusConnectionRejected      Status = 0x42
	StatusNotObtainable           Status = 0x43
	StatusQualityNeverAvailable   Status = 0x44
	StatusNoInterworking          Status = 0x45
	StatusExpired                 Status = 0x46
	StatusDeletedBySender         Status = 0x47
	StatusDeletedByCentre         Status = 0x48
	StatusNoSuchMessage           Status = 0x49
)

// The classes of status, in its top three bits.
const (
	statusClass   Status = 0xe0
	statusTrying  Status = 0x20
	statusGivenUp Status = 0x60
)

var statusNames = map[Status]string{
	StatusDelivered: "delivered", StatusForwarded: "forwarded", StatusReplaced: "replaced",
	StatusCongestion: "congestion", StatusBusy: "busy", StatusNoResponse: "noResponse",
	StatusServiceRejected: "serviceRejected", StatusNoQuality: "noQuality", StatusRecipientError: "recipientError",
	StatusRemoteProcedureError: "remoteProcedureError", StatusIncompatibleDestination: "incompatibleDestination",
	StatusConnectionRejected: "connectionRejected", StatusNotObtainable: "notObtainable",
	StatusQualityNeverAvailable: "qualityNeverAvailable", StatusNoInterworking: "noInterworking",
	StatusExpired: "expired", StatusDeletedBySender: "deletedBySender", StatusDeletedByCentre: "deletedByCentre",
	StatusNoSuchMessage: "noSuchMessage",
}

// Final reports whether the centre makes no more attempts.
func (s Status) Final() bool { return s&statusClass != statusTrying }

// GivenUp returns the status for the same temporary error once the centre has stopped trying.
func (s Status) GivenUp() Status {
	if s.Final() {
		return s
	}
	return s | statusGivenUp
}

// String returns a name such as "expired" or "busy-givenUp", or the number.
func (s Status) String() string {
	if name, ok := statusNames[s&^statusClass|statusTrying]; ok && s&statusClass == statusGivenUp {
		return name + "-givenUp"
	}
	return enum.OrHex(s, statusNames)
}

// FailureCause is why a message was refused, TP-FCS (9.2.3.22).
type FailureCause uint8

// The causes that a service centre or a phone commonly gives.
const (
	FailureProtocol           FailureCause = 0x8f
	FailureAlphabet           FailureCause = 0x90
	FailureCommandNotActioned FailureCause = 0xa0
	FailureCommandUnsupported FailureCause = 0xa1
	FailureTPDUNotSupported   FailureCause = 0xb0
	FailureCentreBusy         FailureCause = 0xc0
	FailureNoSubscription     FailureCause = 0xc1
	FailureCentre             FailureCause = 0xc2
	FailureInvalidAddress     FailureCause = 0xc3
	FailureDestinationBarred  FailureCause = 0xc4
	FailureDuplicate          FailureCause = 0xc5
	FailureValidityFormat     FailureCause = 0xc6
	FailureValidity           FailureCause = 0xc7
	FailureInPhone            FailureCause = 0xd2
	FailureMemoryFull         FailureCause = 0xd3
	FailureUnspecified        FailureCause = 0xff

	firstFailureCause FailureCause = 0x80
)

var failureNames = map[FailureCause]string{
	0x80: "interworkingNotSupported", 0x81: "type0NotSupported", 0x82: "cannotReplace", FailureProtocol: "protocolIdentifierError",
	FailureAlphabet: "alphabetNotSupported", 0x91: "classNotSupported", 0x9f: "codingError",
	FailureCommandNotActioned: "commandNotActioned", FailureCommandUnsupported: "commandUnsupported", 0xaf: "commandError",
	FailureTPDUNotSupported: "tpduNotSupported", FailureCentreBusy: "centreBusy", FailureNoSubscription: "noSubscription",
	FailureCentre: "centreFailure", FailureInvalidAddress: "invalidAddress", FailureDestinationBarred: "destinationBarred",
	FailureDuplicate: "duplicate", FailureValidityFormat: "validityFormatNotSupported", FailureValidity: "validityNotSupported",
	0xd0: "simFull", 0xd1: "noSIMStorage", FailureInPhone: "errorInPhone", FailureMemoryFull: "memoryFull",
	0xd4: "toolkitBusy", 0xd5: "downloadError", FailureUnspecified: "unspecified",
}

// String returns a name such as "memoryFull", or the number.
func (c FailureCause) String() string { return enum.OrHex(c, failureNames) }
