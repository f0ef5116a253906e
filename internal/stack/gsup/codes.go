package gsup

import "fmt"

// Type is that of a message. Its last two bits are its Kind.
type Type uint8

// The requests, and the messages that are neither a request nor an answer.
const (
	UpdateLocation       Type = 0x04
	SendAuthInfo         Type = 0x08
	AuthFailReport       Type = 0x0b
	PurgeMS              Type = 0x0c
	InsertSubscriberData Type = 0x10
	DeleteSubscriberData Type = 0x14
	LocationCancellation Type = 0x1c
	SupplementaryService Type = 0x20
	MOForwardSM          Type = 0x24
	MTForwardSM          Type = 0x28
	ReadyForSM           Type = 0x2c
	CheckIMEI            Type = 0x30
	EPrepareHandover     Type = 0x34 // the first of those that go from one MSC to another
	ERoutingError        Type = 0x4e // the last
)

var typeNames = map[Type]string{
	UpdateLocation: "UpdateLocation", SendAuthInfo: "SendAuthInfo", AuthFailReport: "AuthFailReport", PurgeMS: "PurgeMS",
	InsertSubscriberData: "InsertSubscriberData", DeleteSubscriberData: "DeleteSubscriberData", LocationCancellation: "LocationCancellation",
	SupplementaryService: "SupplementaryService", MOForwardSM: "MOForwardSM", MTForwardSM: "MTForwardSM", ReadyForSM: "ReadyForSM",
	CheckIMEI: "CheckIMEI", EPrepareHandover: "EPrepareHandover", 0x38: "EPrepareSubsequentHandover", 0x3c: "ESendEndSignal",
	0x40: "EProcessAccessSignalling", 0x44: "EForwardAccessSignalling", 0x47: "EClose", 0x4b: "EAbort", ERoutingError: "ERoutingError",
	0x50: "EPDGTunnel",
}

// Kind says what part a message has in its procedure.
type Kind uint8

// The kinds.
const (
	Request Kind = iota
	Error
	Result
	Other
)

var suffixes = [...]string{Request: "Request", Error: "Error", Result: "Result", Other: ""}

// Kind returns the message's part in its procedure.
func (t Type) Kind() Kind {
	if t == ERoutingError {
		return Other
	}
	return Kind(t & 3)
}

// Operation returns the request that a message answers, or else the message itself.
func (t Type) Operation() Type {
	if t.Kind() == Other {
		return t
	}
	return t &^ 3
}

func (t Type) String() string { return titles[t] }

var titles = func() (titles [256]string) {
	for i := range titles {
		t := Type(i)
		titles[t] = nameOf(t, nil)
		if name, ok := typeNames[t.Operation()]; ok {
			titles[t] = name + suffixes[t.Kind()]
		}
	}
	return titles
}()

// IsShortMessage reports whether the message is one whose errors have the causes of TS 24.011.
func (t Type) IsShortMessage() bool { return t >= MOForwardSM && t < CheckIMEI }

// Cause is why a request is refused: a GMM cause (TS 24.008, 10.5.5.14).
type Cause uint8

// The causes that are given or acted on.
const (
	IMSIUnknown        Cause = 2
	IMSIUnknownInVLR   Cause = 4
	GPRSNotAllowed     Cause = 7
	ImplicitlyDetached Cause = 10
	PLMNNotAllowed     Cause = 11
	NetworkFailure     Cause = 17
	Congestion         Cause = 22
	InvalidMandatory   Cause = 96
	NotImplemented     Cause = 97
	WrongState         Cause = 98
	ConditionalError   Cause = 100
)

var causeNames = map[Cause]string{
	IMSIUnknown: "imsiUnknown", 3: "illegalMS", IMSIUnknownInVLR: "imsiUnknownInVLR", 5: "imeiNotAccepted", 6: "illegalME",
	GPRSNotAllowed: "gprsNotAllowed", 8: "gprsAndOthersNotAllowed", 9: "identityNotDerived", ImplicitlyDetached: "implicitlyDetached",
	PLMNNotAllowed: "plmnNotAllowed", 12: "areaNotAllowed", 13: "roamingNotAllowedInArea", 14: "gprsNotAllowedInPLMN", 15: "noSuitableCells",
	16: "mscNotReachable", NetworkFailure: "networkFailure", 20: "macFailure", 21: "synchFailure", Congestion: "congestion",
	40: "noPDPContext", 95: "semanticError", InvalidMandatory: "invalidMandatoryInformation", NotImplemented: "unknownMessage",
	WrongState: "wrongState", 99: "unknownElement", ConditionalError: "conditionalElementError", 111: "protocolError",
}

// Error returns the cause's name.
func (c Cause) Error() string { return nameOf(c, causeNames) }

func nameOf[T ~uint8](value T, names map[T]string) string {
	if name, ok := names[value]; ok {
		return name
	}
	return fmt.Sprintf("%#02x", uint8(value))
}

// Tag identifies an information element.
type Tag uint8

// The elements that are written or acted on.
const (
	TagIMSI            Tag = 0x01
	TagCause           Tag = 0x02
	TagAuthTuple       Tag = 0x03
	TagPDPInfoComplete Tag = 0x04
	TagPDPInfo         Tag = 0x05
	TagCancelType      Tag = 0x06
	TagFreezePTMSI     Tag = 0x07
	TagMSISDN          Tag = 0x08
	TagHLRNumber       Tag = 0x09
	TagClass           Tag = 0x0a
	TagPDPContextID    Tag = 0x10
	TagPDPAddress      Tag = 0x11
	TagAPN             Tag = 0x12
	TagQoS             Tag = 0x13
	TagCharging        Tag = 0x14
	TagRAND            Tag = 0x20
	TagSRES            Tag = 0x21
	TagKc              Tag = 0x22
	TagIK              Tag = 0x23
	TagCK              Tag = 0x24
	TagAUTN            Tag = 0x25
	TagAUTS            Tag = 0x26
	TagRES             Tag = 0x27
	TagDomain          Tag = 0x28
	TagSessionID       Tag = 0x30
	TagSessionState    Tag = 0x31
	TagSSInfo          Tag = 0x35
	TagReference       Tag = 0x40
	TagDestination     Tag = 0x41
	TagOriginator      Tag = 0x42
	TagTPDU            Tag = 0x43
	TagRelayCause      Tag = 0x44
	TagMoreMessages    Tag = 0x45
	TagAlertReason     Tag = 0x46
	TagIMEI            Tag = 0x50
	TagIMEIResult      Tag = 0x51
	TagVectorCount     Tag = 0x52
	TagSourceName      Tag = 0x60
	TagDestinationName Tag = 0x61
)

// The values of the elements of one octet.
const (
	DomainPS = 1
	DomainCS = 2

	CancelUpdate   = 0
	CancelWithdraw = 1

	ClassSubscriber = 1
	ClassSMS        = 2
	ClassUSSD       = 3

	SessionBegin    = 1
	SessionContinue = 2
	SessionEnd      = 3

	AlertPresent = 1
	AlertMemory  = 2

	// The protocol's description has 1 and 2, which are libosmocore's names for these and not what it sends.
	IMEIAccepted = 0
	IMEIRefused  = 1
)

// The first octet of a short message's originator or destination.
const (
	PartyIMSI   = 1
	PartyMSISDN = 2
	PartyCentre = 3
)
