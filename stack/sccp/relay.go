package sccp

import (
	"bytes"
	"cmp"

	"coresim/stack/mtp"
)

// PeekCalled reads the called address of an ITU unitdata, service message or connection request,
// and nothing else of it. So that it need not allocate, it leaves the title's Digits empty and
// appends them to digits. An error is a *ParseError.
func PeekCalled(b, digits []byte) (Address, []byte, error) {
	return peek(b, digits, mtp.ITU, 0, ParamCalled)
}

// PeekCalling is PeekCalled for the calling address of a unitdata or service message.
func PeekCalling(b, digits []byte) (Address, []byte, error) {
	return peek(b, digits, mtp.ITU, 1, ParamCalling)
}

// CalledOf is PeekCalled for a message of any variant. An ANSI title comes with the numbering plan that its
// translation type stands for, and its digits may end in a filler: see Title.Unpadded.
func CalledOf(m *mtp.Message, digits []byte) (Address, []byte, error) {
	return peek(m.Data, digits, m.Variant, 0, ParamCalled)
}

// CallingOf is CalledOf for the calling address.
func CallingOf(m *mtp.Message, digits []byte) (Address, []byte, error) {
	return peek(m.Data, digits, m.Variant, 1, ParamCalling)
}

func peek(b, digits []byte, v mtp.Variant, place int, party Param) (Address, []byte, error) {
	var a Address
	l, err := layoutOf(b)
	if err != nil {
		return a, digits, err
	}
	if len(l.variable) <= place || l.variable[place] != party {
		return a, digits, malformed("message type", 0, "%v is not routed by address", Type(b[0]))
	}
	start, end, err := l.locate(b, l.pointerAt(place), party)
	if err != nil {
		return a, digits, err
	}
	packed, err := a.read(b[start:end], v)
	if err != nil {
		return a, digits, malformed(party.String(), start, "%v", err)
	}
	if v == mtp.ANSI {
		a.fromANSI()
	}
	return a, packed.appendTo(digits), nil
}

// CountHop returns a message as it leaves a translation: b itself if it has no hop counter, or else
// a copy with one hop less. It reports false if the counter has run out (Q.714, 2.3.1).
func CountHop(b []byte) ([]byte, bool) {
	at := hopCounterAt(b)
	if at == 0 {
		return b, true
	}
	if b[at] <= 1 {
		return b, false
	}
	b = bytes.Clone(b)
	b[at]--
	return b, true
}

// hopCounterAt returns the offset of the hop counter, or 0 if none can be found.
func hopCounterAt(b []byte) int {
	const afterClass = 2
	if len(b) <= afterClass {
		return 0
	}
	switch Type(b[0]) {
	case XUDT, XUDTS, LUDT, LUDTS:
		return afterClass
	case CR:
		at, err := layouts[CR].optionalAt(b)
		for err == nil && at != 0 && at+2 < len(b) && Param(b[at]) != paramEnd {
			if Param(b[at]) == ParamHopCounter && b[at+1] == 1 {
				return at + 2
			}
			at += 2 + int(b[at+1])
		}
	}
	return 0
}

// Return makes the answer that the signalling point from gives to a message that it cannot
// deliver: a UDTS, XUDTS or LUDTS if the message asks for return on error, or a CREF for a
// connection request (Q.714, 4.2 and 3.2). It reports false if no answer is due.
//
// Unless the calling party is routed on a point code, the answer goes to the message's OPC: that is
// the sender or a relay that knows it, even when no table here has its title.
func Return(m mtp.Message, cause ReturnCause, from mtp.PointCode) (mtp.Message, bool) {
	if m.SI != mtp.ServiceSCCP {
		return mtp.Message{}, false
	}
	failed, err := Parse(m.Data, m.Variant)
	if err != nil {
		return mtp.Message{}, false
	}
	out := mtp.Message{OPC: from, DPC: m.OPC, SI: m.SI, NI: m.NI, Priority: m.Priority, SLS: m.SLS, Variant: m.Variant}
	var answer Message
	switch {
	case failed.Type == CR:
		answer = Message{Type: CREF, Destination: failed.Source, RefusalCause: cmp.Or(refusals[cause], RefusalUnqualified)}
	case failed.Type.IsUnitdata() && failed.ReturnOnError:
		answer = failed
		answer.Type++ // each service message has the code after that of its unitdata
		answer.Called, answer.Calling = failed.Calling, failed.Called
		answer.CalledSpare, answer.CallingSpare = failed.CallingSpare, failed.CalledSpare
		answer.ReturnCause, answer.HopCounter = cause, MaxHops
	default:
		return mtp.Message{}, false
	}
	if failed.Calling.RouteOnSSN && failed.Calling.HasPC {
		out.DPC = failed.Calling.PC
	}
	out.Data, err = answer.Append(make([]byte, 0, len(m.Data)), m.Variant)
	return out, err == nil
}
