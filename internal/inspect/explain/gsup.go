package explain

const gsupSpec = "Osmocom's GSUP"

// gsupOperations has the requests of GSUP and the messages of IPA. An answer goes by its request.
var gsupOperations = map[string]Entry{
	"IDGet": {"", gsupSpec,
		"The node asks a client that has just connected who it is. It serves no request until it knows."},
	"IDResp": {"", gsupSpec,
		"A client gives its IPA name. The node knows it by that name, on this connection and on the next."},
	"Ping": {"", gsupSpec,
		"One side asks whether the other is still there. The answer is Pong."},
	"SendAuthInfoRequest": {Security, gsupSpec,
		"An MSC or an SGSN asks for challenges to put to a phone. With a card's AUTS, it asks for a resynchronisation first. In MAP this is sendAuthenticationInfo."},
	"AuthFailReport": {Security, gsupSpec,
		"An MSC or an SGSN says that a phone has failed its challenge. There is no answer."},
	"CheckIMEIRequest": {Security, gsupSpec,
		"An MSC asks whether a phone may be used. The node asks its EIR, and answers ack or nack."},
	"UpdateLocationRequest": {Mobility, gsupSpec,
		"An MSC or an SGSN says that it now serves a subscriber. The message has no address, so the node puts the client's number into MAP's update."},
	"LocationCancellationRequest": {Mobility, gsupSpec,
		"A client is told to forget a subscriber, who has moved on or been withdrawn. After a move between two clients that share a number, this comes from the node alone."},
	"PurgeMSRequest": {Mobility, gsupSpec,
		"A client says that it has deleted the record of a silent phone. The HLR then stops sending calls and messages there."},
	"InsertSubscriberDataRequest": {Profile, gsupSpec,
		"A client gets a subscriber's phone number, and an SGSN its access points too. GSUP has no room for the rest of the profile."},
	"DeleteSubscriberDataRequest": {Profile, gsupSpec,
		"An SGSN is told that a subscriber has lost some access points. Each goes by the number of its PDP context."},
	"SupplementaryServiceRequest": {Services, gsupSpec,
		"This carries a step of USSD, or of the control of a service, as the phone codes it. The session id and its state do what a dialogue does in MAP."},
	"MOForwardSMRequest": {SMS, gsupSpec,
		"A client passes on a phone's short message. The node takes it to the service centre that the phone has named."},
	"MTForwardSMRequest": {SMS, gsupSpec,
		"A client is asked to deliver a short message. An error has the phone's own cause, such as a full memory."},
	"ReadyForSMRequest": {SMS, gsupSpec,
		"A client says that a phone has room for messages again, or is back. The HLR then alerts the service centres that wait."},
}
