package capture_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/event"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
)

// A UDT in which subsystem management asks whether SSN 6 at point code 2 is up.
var udt = fixture.Hex("09 00 03 05 07", "02 42 01", "02 42 01", "05 03 06 0200 00")

func wire(at time.Duration, from, to string, sls uint8) *event.Event {
	return &event.Event{At: at, Kind: event.Wire, From: from, To: to,
		Message: mtp.Message{OPC: 1, DPC: 2, SI: mtp.ServiceSCCP, SLS: sls, Data: udt}}
}

func write(t testing.TB, events ...*event.Event) []byte {
	t.Helper()
	var b bytes.Buffer
	w := capture.NewWriter(&b, time.Unix(0x01020304, 0))
	for _, e := range events {
		if err := w.Write(e); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestWiresharkReadsAssociations(t *testing.T) {
	t.Parallel()
	beat, err := m3ua.Message{Kind: m3ua.BEAT, Params: m3ua.Params{make(m3ua.HeartbeatData, 65500)}}.Append(nil)
	if err != nil {
		t.Fatal(err)
	}
	file := tshark.File(t,
		&event.Event{Kind: event.Link, From: "vlr", To: "hlr", Data: fixture.Hex(aspUp)},
		wire(time.Millisecond, "vlr", "hlr", 0),
		&event.Event{Kind: event.Note, From: "msc", Text: "no packet"},
		wire(2*time.Millisecond, "hlr", "vlr", 0),
		wire(time.Hour, "vlr", "hlr", 0),
		wire(time.Hour, "vlr", "hlr", 31),
		wire(time.Hour, "vlr", "eir", 0),
		&event.Event{At: time.Hour, Kind: event.Link, From: "vlr", To: "hlr", Data: beat},
	)
	fields := []string{"frame.time_epoch", "ip.src", "ip.dst", "sctp.data_tsn_raw", "sctp.data_sid", "sctp.data_ssn",
		"ip.checksum.status", "sctp.checksum.status", "m3ua.message_class", "sccpmg.ssn"}
	var got []string
	for _, f := range tshark.CleanWith(t, file, tshark.Options{Preferences: tshark.Checksums}, fields...) {
		var row []string
		for _, name := range fields {
			row = append(row, f.Field(name))
		}
		got = append(got, fmt.Sprint(row))
	}
	want := []string{ // a checksum's status is 1 when it is right
		"[0.000000000 10.0.0.1 10.0.0.2 1 0x0000 0 1 1 3 ]",
		"[0.001000000 10.0.0.1 10.0.0.2 2 0x0001 0 1 1 1 6]",
		"[0.002000000 10.0.0.2 10.0.0.1 1 0x0001 0 1 1 1 6]",
		"[3600.000000000 10.0.0.1 10.0.0.2 3 0x0001 1 1 1 1 6]",
		"[3600.000000000 10.0.0.1 10.0.0.2 4 0x0010 0 1 1 1 6]",
		"[3600.000000000 10.0.0.1 10.0.0.3 1 0x0001 0 1 1 1 6]",
		"[3600.000000000 10.0.0.1 10.0.0.2 5 0x0000 1 1 1  ]",
		"[3600.000000000 10.0.0.1 10.0.0.2 6 0x0000 1 1 1 3 ]",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestEachNodeHasAnAddressUpToTheBound(t *testing.T) {
	fixture.Long(t)
	t.Parallel()
	const bound = 254 * 254
	events := make([]*event.Event, bound+10)
	for i := range events {
		events[i] = wire(0, fmt.Sprint("node", i), "node0", 0)
	}
	file := write(t, events...)
	if !bytes.Equal(file, write(t, events...)) {
		t.Error("the same events gave another file")
	}
	packets, err := readAll(file)
	if err != nil || len(packets) != len(events) {
		t.Fatalf("read back %d of %d messages: %v", len(packets), len(events), err)
	}
	for i, want := range map[int]string{0: "10.0.0.1", 253: "10.0.0.254", 254: "10.0.1.1", bound - 1: "10.0.253.254", bound: "10.0.254.1", bound + 9: "10.0.254.1"} {
		if got := packets[i].Source.Addr().String(); got != want {
			t.Errorf("node %d is %s, want %s", i, got, want)
		}
	}
}

func TestWriteErrorStays(t *testing.T) {
	r, pipe := io.Pipe()
	full := errors.New("disk full")
	r.CloseWithError(full)
	w := capture.NewWriter(pipe, time.Unix(0, 0))
	if err := w.Flush(); !errors.Is(err, full) {
		t.Errorf("Flush: %v", err)
	}
	if err := w.Write(wire(0, "a", "b", 0)); !errors.Is(err, full) {
		t.Errorf("Write after a failure: %v", err)
	}
}

func BenchmarkWrite(b *testing.B) {
	w, e := capture.NewWriter(io.Discard, time.Unix(0, 0)), wire(0, "vlr", "hlr", 0)
	b.ReportAllocs()
	for b.Loop() {
		if err := w.Write(e); err != nil {
			b.Fatal(err)
		}
	}
}
