package capture_test

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/event"
	"coresim/internal/stack/smpp"
)

func TestSMPPIsFoundHoweverTCPHasCutIt(t *testing.T) {
	want := [][]byte{
		(&smpp.PDU{Command: smpp.EnquireLink}).Encode(),
		(&smpp.PDU{Command: 0x7777}).Encode(),
		(&smpp.PDU{Command: smpp.DataSM, Options: []smpp.Option{{Tag: smpp.TagPayload, Value: make([]byte, 300)}}}).Encode(),
	}
	for _, size := range []int{1, 3, 17, 1000} {
		var file bytes.Buffer
		w := capture.NewWriter(&file, time.Unix(0, 0))
		for segment := range slices.Chunk(slices.Concat(want...), size) {
			_ = w.Write(&event.Event{Kind: event.Wire, Protocol: "smpp", From: "a", To: "b", Connection: 1, ToServer: true, Data: segment})
		}
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		r, err := capture.NewReader(&file, smpp.Protocol)
		if err != nil {
			t.Fatal(err)
		}
		for _, message := range want {
			if p, err := r.Next(); err != nil || p.Carrier != "smpp" || !bytes.Equal(p.Bytes, message) {
				t.Fatalf("in segments of %d, %x is read as %s %x, %v", size, message, p.Carrier, p.Bytes, err)
			}
		}
	}
}
