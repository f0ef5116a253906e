package isup

import "iter"

// Action is what an exchange does about a message or a parameter that it does not know. A greater one outweighs a lesser.
type Action uint8

// The actions.
const (
	DiscardParameter Action = iota + 1
	DiscardMessage
	ReleaseCall
)

// instructions are those for a parameter (Q.763, 3.41). A message has the first four (3.33).
var instructions = []field{
	flag("endNode", 0), flag("releaseCall", 1), flag("sendNotification", 2), flag("discardMessage", 3), flag("discardParameter", 4),
	{"ifNotPassedOn", 5, 2, map[int]string{0: "release call", 1: "discard message", 2: "discard parameter"}},
}

// The bits of an instruction.
const (
	releaseBit = 2 << iota
	notifyBit
	discardMessageBit
	discardBit // the parameter; or the message, if that cannot be passed on
)

// MessageInstruction returns what an exchange that passes nothing on is to do with the message, if it does not know
// the type, and whether it tells the sender (Q.764, 2.9.5.3.1).
func (m *Message) MessageInstruction() (_ Action, notify bool) {
	switch bits := m.Octet(MessageCompatibility); {
	case len(m.Get(MessageCompatibility)) == 0:
		return DiscardMessage, true
	case bits&releaseBit != 0 || bits&(discardMessageBit|discardBit) == 0:
		return ReleaseCall, false
	default:
		return DiscardMessage, bits&notifyBit != 0
	}
}

// ParameterInstruction is MessageInstruction for one of its parameters (Q.764, 2.9.5.3.2).
func (m *Message) ParameterInstruction(unknown Code) (_ Action, notify bool) {
	for code, bits := range upgraded(m.Get(ParameterCompatibility)) {
		switch notify = bits&notifyBit != 0; {
		case code != unknown:
		case bits&releaseBit != 0:
			return ReleaseCall, false
		case bits&discardMessageBit != 0:
			return DiscardMessage, notify
		case bits&discardBit != 0:
			return DiscardParameter, notify
		default:
			return [...]Action{ReleaseCall, DiscardMessage, DiscardParameter, ReleaseCall}[bits>>5&3], notify
		}
	}
	return DiscardParameter, true
}

// upgraded visits each parameter that has instructions, with their first octet.
func upgraded(b []byte) iter.Seq2[Code, byte] {
	return func(yield func(Code, byte) bool) {
		for at := 0; at+1 < len(b) && yield(Code(b[at]), b[at+1]); at++ {
			for at++; at < len(b) && b[at]&0x80 == 0; {
				at++
			}
		}
	}
}
