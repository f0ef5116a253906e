package dissect

import (
	"coresim/stack/ber"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

// Equipment pads its messages, and probes leave check bits on. So octets after a whole message are no fault.

// FieldTrailing is the field of a layer that has the octets after its message.
const FieldTrailing = "trailing"

// trailingField lists stray octets, if there are any. end is where they end.
func trailingField(f *form, stray *[]byte, end int) {
	if f.has(FieldTrailing, len(*stray) > 0) {
		f.octets(FieldTrailing, stray).At(end-len(*stray), len(*stray)).Noted("after the end of the message")
	}
}

// cutElement parts the BER element at the start of b from what follows. If there is none, all of b is the first.
func cutElement(b []byte) (element, stray []byte) {
	r := ber.NewReader(b)
	if e, err := r.Next(); err == nil {
		return b[:len(e.Raw)], b[len(e.Raw):]
	}
	return b, nil
}

// afterAdaptation returns what follows a message of M3UA or SUA and its padding.
func afterAdaptation(b []byte) []byte {
	_, length, err := m3ua.Header(b)
	if err != nil {
		return nil
	}
	return b[min(padded(length), len(b)):]
}

func afterManagement(b []byte, m *sccp.Management, v mtp.Variant) []byte {
	whole, _ := m.Append(nil, v) // it was read in this variant
	return b[len(whole):]
}

// strays are the octets after each of a message's layers.
type strays struct{ outer, sccp, user []byte }

func (s *strays) count() int { return len(s.outer) + len(s.sccp) + len(s.user) }
