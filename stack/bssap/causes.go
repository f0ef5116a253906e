package bssap

import (
	"encoding/binary"

	"coresim/internal/tree"
	"coresim/stack/internal/enum"
)

// Cause is the reason for a BSSMAP message (TS 48.008, 3.2.2.5). One of two octets has its top bit set.
type Cause uint16

// The causes that handover and clearing commonly give.
const (
	CauseRadioMessageFailure   Cause = 0x00
	CauseRadioFailure          Cause = 0x01
	CauseIntervention          Cause = 0x07
	CauseResponseToInvocation  Cause = 0x08
	CauseCallControl           Cause = 0x09
	CauseReversionToOldChannel Cause = 0x0a
	CauseHandoverSuccessful    Cause = 0x0b
	CauseBetterCell            Cause = 0x0c
	CauseEquipmentFailure      Cause = 0x20
	CauseNoRadioResource       Cause = 0x21
	CauseNoTerrestrialResource Cause = 0x22
	CauseProcessorOverload     Cause = 0x24
	CauseInvalidCell           Cause = 0x27
	CauseCipheringNotSupported Cause = 0x40
	CauseInvalidContents       Cause = 0x51
	CauseElementMissing        Cause = 0x52
	CauseUnknownMessage        Cause = 0x54
	CauseProtocolError         Cause = 0x60
)

var causeNames = map[Cause]string{
	CauseRadioMessageFailure: "radioMessageFailure", CauseRadioFailure: "radioFailure", 0x02: "uplinkQuality",
	0x03: "uplinkStrength", 0x04: "downlinkQuality", 0x05: "downlinkStrength", 0x06: "distance",
	CauseIntervention: "intervention", CauseResponseToInvocation: "responseToInvocation",
	CauseCallControl: "callControl", CauseReversionToOldChannel: "reversionToOldChannel",
	CauseHandoverSuccessful: "handoverSuccessful", CauseBetterCell: "betterCell", 0x0d: "directedRetry",
	0x0e: "joinedGroupCall", 0x0f: "traffic", 0x10: "reduceLoad", 0x11: "targetLoadHigher",
	0x12: "relocationTriggered", 0x14: "optionNotAuthorised", CauseEquipmentFailure: "equipmentFailure",
	CauseNoRadioResource: "noRadioResource", CauseNoTerrestrialResource: "noTerrestrialResource",
	0x23: "ccchOverload", CauseProcessorOverload: "processorOverload", 0x25: "bssNotEquipped",
	0x26: "mobileNotEquipped", CauseInvalidCell: "invalidCell", 0x28: "trafficLoad", 0x29: "preemption",
	0x30: "transcodingUnavailable", 0x31: "circuitPoolMismatch", 0x32: "switchCircuitPool",
	0x33: "speechVersionUnavailable", 0x34: "lsaNotAllowed", 0x35: "codecUnavailable",
	CauseCipheringNotSupported: "cipheringNotSupported", 0x44: "codecNotSupported",
	0x50: "circuitAlreadyAllocated", CauseInvalidContents: "invalidContents",
	CauseElementMissing: "elementMissing", 0x53: "incorrectValue", CauseUnknownMessage: "unknownMessage",
	0x55: "unknownElement", CauseProtocolError: "protocolError",
}

// String returns a name such as "protocolError", or the number.
func (c Cause) String() string { return enum.OrHex(c, causeNames) }

func (c Cause) octets() ([]byte, error) {
	switch {
	case c < extensionBit:
		return []byte{byte(c)}, nil
	case c>>8 >= extensionBit:
		return binary.BigEndian.AppendUint16(nil, uint16(c)), nil
	}
	return nil, invalid("%v is neither 7 bits nor two octets with the top bit set", c)
}

func (c *Cause) parse(b []byte) error {
	switch {
	case len(b) >= 1 && b[0] < extensionBit:
		*c = Cause(b[0])
	case len(b) >= 2:
		*c = Cause(binary.BigEndian.Uint16(b))
	default:
		return atLeast(b, len(b)+1)
	}
	return nil
}

func (c Cause) node(Payloads) *tree.Node { return tree.NewStringer("", c) }

// LAPCause is the reason for a BSSLAP Reject or Abort (TS 48.071, 5.14).
type LAPCause uint8

// The causes of BSSLAP.
const (
	LAPCongestion              LAPCause = 0
	LAPChannelModeNotSupported LAPCause = 1
	LAPProcedureNotSupported   LAPCause = 2
	LAPRadioFailure            LAPCause = 3
	LAPIntraBSSHandover        LAPCause = 4
	LAPTimerExpired            LAPCause = 5
	LAPInterBSSHandover        LAPCause = 6
	LAPConnectionLost          LAPCause = 7
	LAPWrongServingCell        LAPCause = 8
	LAPSegmentationError       LAPCause = 9
)

var lapCauseNames = map[LAPCause]string{
	LAPCongestion: "congestion", LAPChannelModeNotSupported: "channelModeNotSupported",
	LAPProcedureNotSupported: "procedureNotSupported", LAPRadioFailure: "radioFailure",
	LAPIntraBSSHandover: "intraBSSHandover", LAPTimerExpired: "timerExpired",
	LAPInterBSSHandover: "interBSSHandover", LAPConnectionLost: "connectionLost",
	LAPWrongServingCell: "wrongServingCell", LAPSegmentationError: "segmentationError",
}

// String returns a name such as "segmentationError", or the number.
func (c LAPCause) String() string { return enum.OrHex(c, lapCauseNames) }

func (c LAPCause) octets() ([]byte, error)  { return []byte{byte(c)}, nil }
func (c *LAPCause) parse(b []byte) error    { return parseOctet(c, b) }
func (c LAPCause) node(Payloads) *tree.Node { return tree.NewStringer("", c) }

// CallCause is the reason why a call ends (TS 24.008, 10.5.4.11).
type CallCause uint8

// The common causes of call control.
const (
	CallUnassignedNumber      CallCause = 1
	CallNoRoute               CallCause = 3
	CallOperatorBarring       CallCause = 8
	CallNormalClearing        CallCause = 16
	CallUserBusy              CallCause = 17
	CallNoUserResponding      CallCause = 18
	CallNoAnswer              CallCause = 19
	CallSubscriberAbsent      CallCause = 20
	CallRejected              CallCause = 21
	CallDestinationOutOfOrder CallCause = 27
	CallNormalUnspecified     CallCause = 31
	CallNoCircuit             CallCause = 34
	CallNetworkOutOfOrder     CallCause = 38
	CallTemporaryFailure      CallCause = 41
	CallBearerNotAuthorised   CallCause = 57
	CallInvalidTransaction    CallCause = 81
	CallTimerExpired          CallCause = 102
)

var callCauseNames = map[CallCause]string{
	CallUnassignedNumber: "unassignedNumber", CallNoRoute: "noRoute", CallOperatorBarring: "operatorBarring",
	CallNormalClearing: "normalClearing", CallUserBusy: "userBusy", CallNoUserResponding: "noUserResponding",
	CallNoAnswer: "noAnswer", CallSubscriberAbsent: "subscriberAbsent", CallRejected: "rejected", 22: "numberChanged",
	25: "preemption", CallDestinationOutOfOrder: "destinationOutOfOrder", 28: "invalidNumberFormat",
	29: "facilityRejected", CallNormalUnspecified: "normalUnspecified", CallNoCircuit: "noCircuit",
	CallNetworkOutOfOrder: "networkOutOfOrder", CallTemporaryFailure: "temporaryFailure", 42: "congestion",
	47: "resourceUnavailable", CallBearerNotAuthorised: "bearerNotAuthorised",
	CallInvalidTransaction: "invalidTransaction", 96: "invalidMandatoryInformation",
	CallTimerExpired: "timerExpired", 111: "protocolError", 127: "interworking",
}

// String returns a name such as "timerExpired", or the number.
func (c CallCause) String() string { return enum.OrHex(c, callCauseNames) }

// CPCause is the reason for a CPError (TS 24.011, 8.1.4.2).
type CPCause uint8

// The common causes of the control protocol.
const (
	CPNetworkFailure     CPCause = 17
	CPCongestion         CPCause = 22
	CPInvalidTransaction CPCause = 81
	CPProtocolError      CPCause = 111
)

var cpCauseNames = map[CPCause]string{
	CPNetworkFailure: "networkFailure", CPCongestion: "congestion", CPInvalidTransaction: "invalidTransaction",
	95: "semanticError", 96: "invalidMandatoryInformation", 97: "unknownMessage", 98: "wrongState",
	99: "unknownElement", CPProtocolError: "protocolError",
}

// String returns a name such as "protocolError", or the number.
func (c CPCause) String() string { return enum.OrHex(c, cpCauseNames) }

// RPCause is the reason for an RPError (TS 24.011, 8.2.5.4).
type RPCause uint8

// The common causes of the relay protocol.
const (
	RPUnassignedNumber       RPCause = 1
	RPOperatorBarring        RPCause = 8
	RPCallBarred             RPCause = 10
	RPTransferRejected       RPCause = 21
	RPMemoryFull             RPCause = 22
	RPDestinationOutOfOrder  RPCause = 27
	RPUnidentifiedSubscriber RPCause = 28
	RPUnknownSubscriber      RPCause = 30
	RPNetworkOutOfOrder      RPCause = 38
	RPTemporaryFailure       RPCause = 41
	RPCongestion             RPCause = 42
	RPNotSubscribed          RPCause = 50
	RPNotImplemented         RPCause = 69
	RPProtocolError          RPCause = 111
)

var rpCauseNames = map[RPCause]string{
	RPUnassignedNumber: "unassignedNumber", RPOperatorBarring: "operatorBarring", RPCallBarred: "callBarred",
	RPTransferRejected: "transferRejected", RPMemoryFull: "memoryFull",
	RPDestinationOutOfOrder: "destinationOutOfOrder", RPUnidentifiedSubscriber: "unidentifiedSubscriber",
	29: "facilityRejected", RPUnknownSubscriber: "unknownSubscriber", RPNetworkOutOfOrder: "networkOutOfOrder",
	RPTemporaryFailure: "temporaryFailure", RPCongestion: "congestion", 47: "resourceUnavailable",
	RPNotSubscribed: "notSubscribed", RPNotImplemented: "notImplemented", 81: "invalidReference",
	95: "semanticError", 96: "invalidMandatoryInformation", 97: "unknownMessage", 98: "wrongState",
	99: "unknownElement", RPProtocolError: "protocolError", 127: "interworking",
}

// String returns a name such as "protocolError", or the number.
func (c RPCause) String() string { return enum.OrHex(c, rpCauseNames) }
