package explain

const smppSpec = "SMPP 3.4, "

// smppOperations has the requests of SMPP. A response goes by its request.
var smppOperations = map[string]Entry{
	"bind_transmitter": {SMS, smppSpec + "4.1",
		"An application logs in at the service centre with its system_id and password. On this connection it may only send."},
	"bind_receiver": {SMS, smppSpec + "4.1",
		"An application logs in at the service centre with its system_id and password. On this connection it only gets messages and receipts."},
	"bind_transceiver": {SMS, smppSpec + "4.1",
		"An application logs in at the service centre with its system_id and password. On this connection it may both send and receive."},
	"unbind": {SMS, smppSpec + "4.2",
		"One side ends the session in good order. What waits for the application stays at the centre until it binds again."},
	"submit_sm": {SMS, smppSpec + "4.4",
		"An application hands the centre a short message. The response gives it a message_id, and says that it is stored, not that it has arrived."},
	"data_sm": {SMS, smppSpec + "4.7",
		"This carries a message as submit_sm does, with fewer fixed fields. In transaction mode the response waits for the outcome of the delivery."},
	"deliver_sm": {SMS, smppSpec + "4.6",
		"The centre hands an application a message to one of its numbers, or a receipt for one that it has sent. The centre keeps its copy until the response comes."},
	"query_sm": {SMS, smppSpec + "4.8",
		"An application asks what has become of a message, by its message_id. ENROUTE means that the centre still holds it."},
	"cancel_sm": {SMS, smppSpec + "4.9",
		"An application takes back a message that the centre still holds. It is too late once the message is on its way to the phone."},
	"enquire_link": {SMS, smppSpec + "4.11",
		"One side asks whether the other is still there. TCP alone would not notice a program that hangs."},
	"generic_nack": {SMS, smppSpec + "4.3",
		"The receiver could not make sense of a PDU's header. Its length was impossible, or its command unknown."},
}
