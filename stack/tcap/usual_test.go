package tcap

import (
	"reflect"
	"testing"

	"coresim/stack/ber"
)

func TestAUsualPortionReadsAsAnyOther(t *testing.T) {
	taken := 0
	for _, u := range usualPortions {
		whole := u.head + "\x04\x00\x00\x01\x00\x01\x03" + u.tail
		for at := range len(whole) {
			for octet := range 256 {
				b := []byte(whole)
				b[at] = byte(octet)
				var portion element
				var quick, slow DialoguePortion
				if r := ber.NewReaderAt(b, 10); r.Read(&portion.Element) != nil || !quick.decodeUsual(&portion) {
					continue
				}
				taken++
				if err := slow.decodeAny(&portion, Begin); err != nil || !reflect.DeepEqual(quick, slow) {
					t.Fatalf("% x reads as %+v, and in full as %+v, %v", b, quick, slow, err)
				}
			}
		}
	}
	if taken == 0 {
		t.Error("no portion was usual")
	}
}

func TestNoEnvelopeIsLongerThanItsBound(t *testing.T) {
	id := TransactionID{Len: maxTransactionIDLen}
	for pdu := range UserDefined {
		m := Message{Type: Continue, OTID: id, DTID: id, Dialogue: DialoguePortion{PDU: pdu, Version: Version1, Context: "context", Diagnostic: 255}}
		for size := range 256 {
			if got := len(m.appendWith(nil, make([]byte, size))); got > maxEnvelope+len(m.Dialogue.Version)+len(m.Dialogue.Context)+size {
				t.Fatalf("%d octets with a %v make %d", size, pdu, got)
			}
		}
	}
}
