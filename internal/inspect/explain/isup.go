package explain

import (
	"cmp"

	"coresim/internal/stack/isup"
)

const isupSpec = "ITU-T Q.764, "

// Signal explains a message of ISUP.
func Signal(t isup.Type) Entry { return cmp.Or(signals[t], otherSignal) }

var otherSignal = Entry{Call, "ITU-T Q.763, 4",
	"ISUP is how switches set up, release and look after the circuits between them. A simulated switch does not know this message, and follows the instructions in it, or else answers with confusion."}

var signals = map[isup.Type]Entry{
	isup.IAM: {Call, isupSpec + "2.1.1",
		"One switch takes a circuit to another, and gives the number to route on. From the fixed network that is the dialled number. Between MSCs it is a roaming number or a handover number."},
	isup.SAM: {Call, isupSpec + "2.1.2",
		"More digits of the called number follow, since the circuit was taken before all were dialled. An F says that the number is complete."},
	isup.COT: {Call, isupSpec + "2.1.8",
		"The calling side has tested the speech path, and gives the outcome. The call goes on only if that is good."},
	isup.ACM: {Call, isupSpec + "2.1.4",
		"The far switch has all that it needs of the number. If it says that the subscriber is free, the phone is ringing."},
	isup.CPG: {Call, isupSpec + "2.1.5",
		"Something has happened since the address was complete. The phone has begun to ring, or the call has been forwarded."},
	isup.ANM: {Call, isupSpec + "2.1.7",
		"The far switch reports that the call has been answered, and charging may begin. After a handover, it means that the phone has arrived."},
	isup.CON: {Call, isupSpec + "2.1.7",
		"The call was answered without ringing. This stands for both the address complete message and the answer."},
	isup.REL: {Call, isupSpec + "2.3",
		"One switch ends the call on a circuit, and gives the cause. It sends this again until the other confirms it. An overloaded switch adds its level of congestion, to get fewer calls."},
	isup.RLC: {Call, isupSpec + "2.3",
		"The other switch confirms a release or a reset. The circuit is now free for another call."},
	isup.SUS: {Call, isupSpec + "2.4",
		"One party has put the phone down, and may pick it up again. The circuit is kept meanwhile."},
	isup.RES: {Call, isupSpec + "2.4",
		"The party that suspended the call is back. The call goes on."},
	isup.RSC: {Call, isupSpec + "2.9.3.1",
		"A switch no longer knows the state of a circuit, as after a restart. The other ends any call on it, and confirms."},
	isup.GRS: {Call, isupSpec + "2.9.3.2",
		"A switch resets up to 32 circuits at once, as after a restart. The other ends any calls on them."},
	isup.GRA: {Call, isupSpec + "2.9.3.2",
		"The group of circuits is idle again. The status says which of them this end has blocked."},
	isup.BLO: {Call, isupSpec + "2.8.2",
		"A switch takes a circuit out of service, for maintenance. A call that is on it goes on, and the other switch sends no new one."},
	isup.BLA: {Call, isupSpec + "2.8.2",
		"The other switch confirms that the circuit is blocked. Until then the request is repeated."},
	isup.UBL: {Call, isupSpec + "2.8.2",
		"A switch puts a circuit that it had blocked back into service. Calls may use it again."},
	isup.UBA: {Call, isupSpec + "2.8.2",
		"The other switch confirms that the circuit is back in service. Until then the request is repeated."},
	isup.CGB: {Call, isupSpec + "2.8.2",
		"A switch blocks the circuits whose status bits are set. For maintenance their calls go on, and after a failure of the hardware they end."},
	isup.CGBA: {Call, isupSpec + "2.8.2",
		"The other switch confirms that the circuits are blocked. Its status bits say which."},
	isup.CGU: {Call, isupSpec + "2.8.2",
		"A switch puts a group of circuits back into service. It gives the same reason as it did for blocking them."},
	isup.CGUA: {Call, isupSpec + "2.8.2",
		"The other switch confirms that the circuits are back in service. Its status bits say which."},
	isup.UCIC: {Call, isupSpec + "2.12",
		"The switch has no circuit with this code, so the two ends have different lists. The sender takes it out of service, and tries another."},
	isup.CFN: {Call, isupSpec + "2.9.5",
		"The switch did not know a message or a parameter, and has discarded it. The cause and its diagnostic say which."},
}

// signalTerms names each message by its acronym too.
func signalTerms() (terms []Term) {
	for _, t := range isup.Types() {
		if e, known := signals[t]; known {
			terms = append(terms, Term{t.String(), t.Name(), SignalTerms, e})
		}
	}
	return terms
}
