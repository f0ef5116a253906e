package model

import (
	"testing"

	"coresim/internal/inspect/dissect"
	"coresim/internal/kernel/event"
)

func TestTheEventsOfACaptureNameTheirProtocol(t *testing.T) {
	const request = "01 070000 02 0200 0242fe" // for an SCCP connection
	for _, c := range []struct {
		what  string
		layer dissect.Layer
		hex   string
		want  event.Protocol
	}{
		{"SCCP in M3UA", dissect.LayerM3UA, "01000101 00000024 0210001a 00000001 00000002 03020000" + request + "0000", event.SCCP},
		{"ASP Up", dissect.LayerM3UA, "01000301 00000008", event.M3UA},
		{"SCCP in MTP3", dissect.LayerMTP3, "83 02400000" + request, event.SCCP},
		{"ISUP", dissect.LayerMTP3, "85 02400000 0100 10 00", event.ISUP},
		{"another user part", dissect.LayerMTP3, "84 02400000 00", event.MTP3},
		{"half a label", dissect.LayerMTP3, "83 0240", event.MTP3},
		{"bare SCCP", dissect.LayerSCCP, request, event.SCCP},
		{"broken SCCP", dissect.LayerSCCP, "01 07", event.SCCP},
		{"SUA", dissect.LayerSUA, "01000701 00000014 010b0009 6203480101000000", event.SCCP},
		{"a signal unit without a message", dissect.LayerMTP2, "ff ff 00", ""},
		{"a modem's PDU", dissect.LayerSMS, "00 01 07 04912143 00 00 02 c834", ""},
		{"bare TCAP", dissect.LayerTCAP, "62 03 480101", ""},
	} {
		source, err := dissect.OpenHex(c.hex, dissect.Options{Layer: c.layer})
		if err != nil {
			t.Fatal(err)
		}
		capture, err := ReadCapture(t.Context(), source, 1, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := capture.Rows[0].Record.Protocol; got != c.want {
			t.Errorf("%s has protocol %q, want %q", c.what, got, c.want)
		}
	}
}

func TestEndsThatDifferHaveLanesOfTheirOwn(t *testing.T) {
	const there, back = "83 00200004", "83 00100008" // between point codes 4096 and 8192
	for what, addresses := range map[string]string{
		"one point code in both addresses": "03 07 0b 04 438e0020 04 438e0010",
		"one title for both":               "03 0a 11 07 12 06 001204 9910 07 12 06 001204 9910",
		"subsystems alone":                 "03 05 07 02 4220 02 4220",
	} {
		udt := "09 81" + addresses + "03 000102\n"
		source, err := dissect.OpenHex(there+udt+back+udt, dissect.Options{})
		if err != nil {
			t.Fatal(err)
		}
		capture, err := ReadCapture(t.Context(), source, 1, nil)
		if err != nil {
			t.Fatal(err)
		}
		if a, b := capture.Rows[0].Record, capture.Rows[1].Record; a.From == a.To || a.From != b.To || a.To != b.From {
			t.Errorf("%s: %s to %s, and %s to %s", what, a.From, a.To, b.From, b.To)
		}
	}
}
