package smpp

import (
	"cmp"
	"fmt"
)

// Command is a command_id (5.1.2).
type Command uint32

// The commands. Each but generic_nack is a request.
const (
	BindReceiver      Command = 0x01
	BindTransmitter   Command = 0x02
	QuerySM           Command = 0x03
	SubmitSM          Command = 0x04
	DeliverSM         Command = 0x05
	Unbind            Command = 0x06
	ReplaceSM         Command = 0x07
	CancelSM          Command = 0x08
	BindTransceiver   Command = 0x09
	Outbind           Command = 0x0b
	EnquireLink       Command = 0x15
	SubmitMulti       Command = 0x21
	AlertNotification Command = 0x102
	DataSM            Command = 0x103
	GenericNack       Command = responseBit
)

const responseBit, responseSuffix = 1 << 31, "_resp"

var commandNames = map[Command]string{
	BindReceiver: "bind_receiver", BindTransmitter: "bind_transmitter", QuerySM: "query_sm", SubmitSM: "submit_sm",
	DeliverSM: "deliver_sm", Unbind: "unbind", ReplaceSM: "replace_sm", CancelSM: "cancel_sm", BindTransceiver: "bind_transceiver",
	Outbind: "outbind", EnquireLink: "enquire_link", SubmitMulti: "submit_multi", AlertNotification: "alert_notification",
	DataSM: "data_sm", GenericNack: "generic_nack",
}

// IsResponse reports whether c answers a request.
func (c Command) IsResponse() bool { return c&responseBit != 0 }

// Request returns the command that c answers, or else c.
func (c Command) Request() Command { return cmp.Or(c&^responseBit, c) }

// Response returns the command that answers c: generic_nack if it has no response of its own.
func (c Command) Response() Command {
	if commandNames[c] == "" || c == Outbind || c == AlertNotification {
		return GenericNack
	}
	return c | responseBit
}

// IsBind reports whether c is one of the three requests to bind.
func (c Command) IsBind() bool {
	return c == BindReceiver || c == BindTransmitter || c == BindTransceiver
}

func (c Command) known() bool { return commandNames[c] != "" || c.Request().Response() == c }

// String returns a name such as "submit_sm_resp", or the number.
func (c Command) String() string {
	if !c.known() {
		return fmt.Sprintf("0x%08x", uint32(c))
	}
	return cmp.Or(commandNames[c], commandNames[c.Request()]+responseSuffix)
}

// Status is a command_status (5.1.3).
type Status uint32

// The statuses that this program gives or tells apart.
const (
	OK                    Status = 0x00
	InvalidMessageLength  Status = 0x01
	InvalidCommandLength  Status = 0x02
	InvalidCommand        Status = 0x03
	InvalidBindStatus     Status = 0x04
	AlreadyBound          Status = 0x05
	InvalidPriority       Status = 0x06
	SystemError           Status = 0x08
	InvalidSource         Status = 0x0a
	InvalidDestination    Status = 0x0b
	InvalidMessageID      Status = 0x0c
	BindFailed            Status = 0x0d
	InvalidPassword       Status = 0x0e
	InvalidSystemID       Status = 0x0f
	CancelFailed          Status = 0x11
	ReplaceFailed         Status = 0x13
	QueueFull             Status = 0x14
	InvalidServiceType    Status = 0x15
	InvalidListName       Status = 0x34
	InvalidClass          Status = 0x43
	SubmitFailed          Status = 0x45
	InvalidSourceTON      Status = 0x48
	InvalidSourceNPI      Status = 0x49
	InvalidDestinationTON Status = 0x50
	InvalidDestinationNPI Status = 0x51
	InvalidSystemType     Status = 0x53
	InvalidReplaceFlag    Status = 0x54
	Throttled             Status = 0x58
	InvalidSchedule       Status = 0x61
	InvalidExpiry         Status = 0x62
	InvalidDefaultMessage Status = 0x63
	ReceiverPermanent     Status = 0x65
	ReceiverRejects       Status = 0x66
	QueryFailed           Status = 0x67
	InvalidOptionStream   Status = 0xc0
	OptionNotAllowed      Status = 0xc1
	InvalidOptionLength   Status = 0xc2
	InvalidOptionValue    Status = 0xc4
	DeliveryFailure       Status = 0xfe
)

var statusNames = map[Status]string{
	OK: "OK", InvalidMessageLength: "INVMSGLEN", InvalidCommandLength: "INVCMDLEN", InvalidCommand: "INVCMDID",
	InvalidBindStatus: "INVBNDSTS", AlreadyBound: "ALYBND", InvalidPriority: "INVPRTFLG", 0x07: "INVREGDLVFLG", SystemError: "SYSERR",
	InvalidSource: "INVSRCADR", InvalidDestination: "INVDSTADR", InvalidMessageID: "INVMSGID", BindFailed: "BINDFAIL",
	InvalidPassword: "INVPASWD", InvalidSystemID: "INVSYSID", CancelFailed: "CANCELFAIL", ReplaceFailed: "REPLACEFAIL",
	QueueFull: "MSGQFUL", InvalidServiceType: "INVSERTYP", 0x33: "INVNUMDESTS", InvalidListName: "INVDLNAME",
	0x40: "INVDESTFLAG", 0x42: "INVSUBREP", InvalidClass: "INVESMCLASS", 0x44: "CNTSUBDL", SubmitFailed: "SUBMITFAIL",
	InvalidSourceTON: "INVSRCTON", InvalidSourceNPI: "INVSRCNPI", InvalidDestinationTON: "INVDSTTON", InvalidDestinationNPI: "INVDSTNPI",
	InvalidSystemType: "INVSYSTYP", InvalidReplaceFlag: "INVREPFLAG", 0x55: "INVNUMMSGS", Throttled: "THROTTLED",
	InvalidSchedule: "INVSCHED", InvalidExpiry: "INVEXPIRY", InvalidDefaultMessage: "INVDFTMSGID", 0x64: "X_T_APPN",
	ReceiverPermanent: "X_P_APPN", ReceiverRejects: "X_R_APPN", QueryFailed: "QUERYFAIL", InvalidOptionStream: "INVOPTPARSTREAM",
	OptionNotAllowed: "OPTPARNOTALLWD", InvalidOptionLength: "INVPARLEN", 0xc3: "MISSINGOPTPARAM", InvalidOptionValue: "INVOPTPARAMVAL",
	DeliveryFailure: "DELIVERYFAILURE", 0xff: "UNKNOWNERR",
}

// String returns a name such as "ESME_RTHROTTLED", or the number.
func (s Status) String() string {
	if name, ok := statusNames[s]; ok {
		return "ESME_R" + name
	}
	return fmt.Sprintf("0x%08x", uint32(s))
}

// State is a message_state (5.2.28).
type State uint8

// The states that a message can reach here.
const (
	Enroute       State = 1
	Delivered     State = 2
	Expired       State = 3
	Deleted       State = 4
	Undeliverable State = 5
)

// stateNames has each state's name, and its word in the text of a receipt (appendix B).
var stateNames = map[State][2]string{
	Enroute: {"ENROUTE", "ENROUTE"}, Delivered: {"DELIVERED", "DELIVRD"}, Expired: {"EXPIRED", "EXPIRED"}, Deleted: {"DELETED", "DELETED"},
	Undeliverable: {"UNDELIVERABLE", "UNDELIV"}, 6: {"ACCEPTED", "ACCEPTD"}, 7: {"UNKNOWN", "UNKNOWN"}, 8: {"REJECTED", "REJECTD"},
}

// String returns a name such as "DELIVERED", or the number.
func (s State) String() string { return cmp.Or(stateNames[s][0], fmt.Sprint(uint8(s))) }

// Class is an esm_class (5.2.12).
type Class uint8

// The parts of a Class.
const (
	ModeMask        Class = 0x03
	ModeDatagram    Class = 0x01
	ModeTransaction Class = 0x02
	TypeMask        Class = 0x3c
	TypeReceipt     Class = 0x04
	HasHeader       Class = 0x40
	ReplyPath       Class = 0x80
)

// Registered is a registered_delivery (5.2.17).
type Registered uint8

// The receipts that can be asked for.
const (
	ReceiptAlways    Registered = 1
	ReceiptOnFailure Registered = 2
)

// Wants reports whether a receipt is due for a final state.
func (r Registered) Wants(s State) bool {
	return r&ReceiptAlways != 0 || r&ReceiptOnFailure != 0 && s != Delivered
}

// Tag names an optional parameter (5.3.2).
type Tag uint16

// The optional parameters that this program uses.
const (
	TagDestinationSubunit Tag = 0x0005
	TagTimeToLive         Tag = 0x0017
	TagReceiptedMessageID Tag = 0x001e
	TagUserReference      Tag = 0x0204
	TagSourcePort         Tag = 0x020a
	TagDestinationPort    Tag = 0x020b
	TagSARReference       Tag = 0x020c
	TagSARTotal           Tag = 0x020e
	TagSARNumber          Tag = 0x020f
	TagInterfaceVersion   Tag = 0x0210
	TagNetworkError       Tag = 0x0423
	TagPayload            Tag = 0x0424
	TagMessageState       Tag = 0x0427
)

// tags has each parameter's name and, if it is an integer of one size, that size.
var tags = map[Tag]struct {
	name string
	size int
}{
	TagDestinationSubunit: {"dest_addr_subunit", 1}, 0x0006: {"dest_network_type", 1}, 0x0007: {"dest_bearer_type", 1},
	0x0008: {"dest_telematics_id", 0}, 0x000d: {"source_addr_subunit", 1}, 0x000e: {"source_network_type", 1},
	0x000f: {"source_bearer_type", 1}, 0x0010: {"source_telematics_id", 0}, TagTimeToLive: {"qos_time_to_live", 4},
	0x0019: {"payload_type", 1}, 0x001d: {"additional_status_info_text", 0}, TagReceiptedMessageID: {"receipted_message_id", 0},
	0x0030: {"ms_msg_wait_facilities", 1}, 0x0201: {"privacy_indicator", 1}, 0x0202: {"source_subaddress", 0},
	0x0203: {"dest_subaddress", 0}, TagUserReference: {"user_message_reference", 2}, 0x0205: {"user_response_code", 1},
	TagSourcePort: {"source_port", 2}, TagDestinationPort: {"destination_port", 2}, TagSARReference: {"sar_msg_ref_num", 2},
	0x020d: {"language_indicator", 1}, TagSARTotal: {"sar_total_segments", 1}, TagSARNumber: {"sar_segment_seqnum", 1},
	TagInterfaceVersion: {"sc_interface_version", 1}, 0x0302: {"callback_num_pres_ind", 1}, 0x0303: {"callback_num_atag", 0},
	0x0304: {"number_of_messages", 1}, 0x0381: {"callback_num", 0}, 0x0420: {"dpf_result", 1}, 0x0421: {"set_dpf", 1},
	0x0422: {"ms_availability_status", 1}, TagNetworkError: {"network_error_code", 0}, TagPayload: {"message_payload", 0},
	0x0425: {"delivery_failure_reason", 1}, 0x0426: {"more_messages_to_send", 1}, TagMessageState: {"message_state", 1},
	0x0501: {"ussd_service_op", 1}, 0x1201: {"display_time", 1}, 0x1203: {"sms_signal", 2}, 0x1204: {"ms_validity", 0},
	0x130c: {"alert_on_message_delivery", 0}, 0x1380: {"its_reply_type", 1}, 0x1383: {"its_session_info", 0},
}

// String returns a name such as "message_payload", or one with the number.
func (t Tag) String() string { return cmp.Or(tags[t].name, fmt.Sprintf("tag_%04x", uint16(t))) }
