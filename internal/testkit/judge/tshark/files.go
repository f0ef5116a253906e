package tshark

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/event"
	"coresim/stack/mtp"
)

// File writes the Wire and Link events to a temporary capture and returns its path.
func File(t testing.TB, events ...*event.Event) string {
	t.Helper()
	var b bytes.Buffer
	w := capture.NewWriter(&b, time.Unix(0, 0))
	for _, e := range events {
		if err := w.Write(e); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "test.pcap")
	if err := os.WriteFile(path, b.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// M3UA returns a capture with a frame for each M3UA message.
func M3UA(t testing.TB, messages ...[]byte) string {
	t.Helper()
	return fileOf(t, messages, func(b []byte) *event.Event { return &event.Event{Kind: event.Link, Data: b} })
}

// SCCP returns a capture with a frame for each SCCP message.
func SCCP(t testing.TB, messages ...[]byte) string {
	t.Helper()
	return fileOf(t, messages, wire)
}

// TCAP returns a capture with a frame for each TCAP message, sent from a VLR's subsystem to an HLR's.
func TCAP(t testing.TB, messages ...[]byte) string {
	t.Helper()
	return fileOf(t, messages, func(b []byte) *event.Event { return wire(unitdata(b)) })
}

func fileOf(t testing.TB, messages [][]byte, wrap func([]byte) *event.Event) string {
	t.Helper()
	events := make([]*event.Event, len(messages))
	for i, b := range messages {
		events[i] = wrap(b)
		events[i].From, events[i].To = "a", "b"
	}
	return File(t, events...)
}

func wire(sccp []byte) *event.Event {
	return &event.Event{Kind: event.Wire, Message: mtp.Message{OPC: 1, DPC: 2, SI: mtp.ServiceSCCP, Data: sccp}}
}

// unitdata wraps data in a UDT, or in an LUDT if it is too long for that (Q.713, 4.10 and 4.20).
// It does without our SCCP codec, which is among the things to be judged.
func unitdata(data []byte) []byte {
	const addresses = "\x02\x42\x06" + "\x02\x42\x07"
	if len(data) <= 255 {
		return append(append([]byte("\x09\x00\x03\x05\x07"+addresses), byte(len(data))), data...)
	}
	b := []byte("\x13\x00\x0f\x07\x00\x08\x00\x09\x00\x00\x00" + addresses)
	return append(binary.LittleEndian.AppendUint16(b, uint16(len(data))), data...)
}

// Batch gathers the events of many runs, so that one start of tshark judges them all. Each run gets
// addresses of its own, so its packets are not taken for retransmissions of another's. The zero
// value is ready, and parallel tests may share it.
type Batch struct {
	mu      sync.Mutex
	runs    int
	events  []*event.Event
	origins []string // for each frame
}

// Add takes the Wire and Link events of one run. Complaints about them will carry the name.
func (b *Batch) Add(name string, events ...*event.Event) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.runs++
	frame := 0
	for _, e := range events {
		if e.Kind != event.Wire && e.Kind != event.Link {
			continue
		}
		frame++
		own := *e
		own.From, own.To = fmt.Sprint(b.runs, "/", e.From), fmt.Sprint(b.runs, "/", e.To)
		b.events = append(b.events, &own)
		b.origins = append(b.origins, fmt.Sprintf("%s, frame %d, %s -> %s", name, frame, e.From, e.To))
	}
}

// Clean is the function Clean over everything that was added.
func (b *Batch) Clean(t testing.TB, fields ...string) []Frame {
	t.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	file := File(t, b.events...)
	frames := Read(t, file, Options{}, fields...)
	if len(frames) != len(b.origins) {
		t.Fatalf("tshark finds %d frames for %d messages", len(frames), len(b.origins))
	}
	report(t, file, Options{}, frames, func(f *Frame) string { return b.origins[f.Number-1] })
	return frames
}
