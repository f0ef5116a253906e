package dissect

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/testkit/fixture"
)

// overSCTP is an Ethernet frame with a VLAN tag, IPv4, SCTP, and a DATA chunk for each message.
func overSCTP(payloadID int, messages ...string) string {
	packet := "0b59 0b59 00000007 00000000"
	for i, m := range messages {
		packet += fmt.Sprintf("0003 %04x %08x 00010000 %08x", 16+size(m), 1+i, payloadID) + m + strings.Repeat("00", -size(m)&3)
	}
	return fmt.Sprintf("020000000002 020000000001 8100 0064 0800 4500 %04x 00010000 4084 0000 c0000201 c0000202", 20+size(packet)) + packet
}

func pcapHeader(link int) []byte {
	return fixture.Hex(fmt.Sprintf("a1b2c3d4 00020004 00000000 00000000 0000ffff %08x", link))
}

func pcapRecord(frame string) []byte {
	return fixture.Hex(fmt.Sprintf("00000001 00000000 %08x %08x", size(frame), size(frame)) + frame)
}

// readLines returns a line for each message, and then the error, if any.
func readLines(in []byte, opts Options) (lines []string) {
	source, err := Open(bytes.NewReader(in), opts)
	for err == nil {
		var m *Message
		if m, err = source.Next(); err == nil {
			lines = append(lines, strings.Join(strings.Fields(m.String()), " "))
		}
	}
	if !errors.Is(err, io.EOF) {
		lines = append(lines, err.Error())
	}
	return lines
}

func TestSources(t *testing.T) {
	const label, opened, closed = "83 02400050", "#1 begin: updateLocation IMSI 001010123456789", "#1 end IMSI 001010123456789"
	const there, back, at = "9902/VLR -> 9901/HLR ", "9901/HLR -> 9902/VLR ", "1 00:00:01.000 "
	first, last := udt(vlr, hlr, updateLocation), udt(hlr, vlr, finish("0a"))
	m2ua := fmt.Sprintf("01000601 %08x 0300 %04x", 12+size(label+first), 4+size(label+first)) + label + first
	m2pa := fmt.Sprintf("01000b01 %08x 00000001 00000002 00", 17+size(label+first)) + label + first
	captured := func(link int, frame string) string { return string(append(pcapHeader(link), pcapRecord(frame)...)) }
	line := func(s string) string { return fmt.Sprintf("%x\n", fixture.Hex(s)) }
	for name, c := range map[string]struct {
		in   string
		want []string
	}{
		"bundled M3UA":       {captured(1, overSCTP(3, transfer(3, first), transfer(3, last))), []string{at + there + opened, at + back + closed}},
		"M2UA":               {captured(1, overSCTP(2, m2ua)), []string{at + there + opened}},
		"M2PA":               {captured(1, overSCTP(5, m2pa)), []string{at + there + opened}},
		"MTP3":               {captured(141, label+first), []string{at + there + opened}},
		"a frame in hex":     {line(overSCTP(3, transfer(3, first), transfer(3, last))), []string{there + opened, back + closed}},
		"a message's bytes":  {string(fixture.Hex(transfer(3, first))), []string{there + opened}},
		"a message a line":   {line(first) + line(last), []string{there + opened, back + closed}},
		"a wrapped message":  {line(first)[:60] + "\n" + line(first)[60:], []string{there + opened}},
		"a bad line between": {line(first) + "ffff\n" + line(last), []string{there + opened, "unknown (malformed)", back + closed}},
		"a bad line first":   {line(first)[:60] + "\n" + line(last), []string{"SCCP (malformed)", back + "#1 end"}},
		"frames with none":   {line(overSCTP(3)) + line(overSCTP(3, transfer(3, first))) + line(overSCTP(46, "00")), []string{there + opened}},
		"a frame's bytes":    {string(fixture.Hex(overSCTP(3, transfer(3, first)))), []string{there + opened}},
		"a message too long": {"\x62\x83\x02\x00\x00" + strings.Repeat("\x30\x80\x00\x00", maxMessage/4), []string{"unknown (malformed)"}},
		"our own JSON":       {`{"summary":"begin","digits":"1234"}`, []string{"this is the JSON that decode prints; encode turns it back into hex"}},
		"an archive":         {"PK\x03\x04", []string{"this is a zip archive; unpack it first"}},
		"a bare parameter":   {updateLocationArg, []string{"30140408... is one BER element but no TCAP message; if it is a MAP parameter, give --opcode and --kind"}},
		"another file":       {"\x7fELF\x02\x01\x01\x00", []string{"this is neither a pcap or pcapng file, nor hex, nor a message: it starts with 7f454c4602010100"}},
	} {
		if diff := cmp.Diff(c.want, readLines([]byte(c.in), Options{})); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

// endlessCapture makes frames as they are read. Each leaves something open for ever: a dialogue, and
// a segmented message.
type endlessCapture struct {
	bytes.Buffer
	record []byte
	frames uint32
}

const counterMark = "\xde\xad\xbe\xef"

func newEndlessCapture() *endlessCapture {
	mark := fmt.Sprintf("%x", counterMark)
	c := &endlessCapture{record: pcapRecord(overSCTP(3,
		transfer(3, udt(vlr, hlr, begin(mark, request("0103"), invoking(2, updateLocationArg)))),
		transfer(3, segment(titled("07", mark), "81", strings.Repeat("00", 100)))))}
	c.Write(pcapHeader(1))
	return c
}

func (c *endlessCapture) Read(p []byte) (int, error) {
	if c.Len() == 0 {
		c.frames++
		c.Write(bytes.ReplaceAll(c.record, []byte(counterMark), []byte{0, byte(c.frames >> 16), byte(c.frames >> 8), byte(c.frames)}))
	}
	return c.Buffer.Read(p)
}

func TestMemoryDoesNotGrowWithTheCapture(t *testing.T) {
	fixture.Long(t)
	// The real bounds take 130,000 frames to fill; see BenchmarkCapture.
	const entries, round = 500, 4000
	source, err := Open(newEndlessCapture(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	source.stream = newStream(0, entries, entries*segmentOverhead)
	before := int64(0)
	for _, frames := range []int{round, 3 * round} {
		before = fixture.LiveHeap()
		for range 2 * frames {
			if m, err := source.Next(); err != nil || m.Err != nil {
				t.Fatal(err, m)
			}
		}
	}
	// The file's reader is still filling its table of TSNs. A dialogue or segment that stayed would take far more.
	const perFrame = 500
	if grown := fixture.LiveHeap() - before; grown > 3*round*perFrame {
		t.Errorf("the heap grew by %d octets a frame", grown/(3*round))
	}
	if s := source.stream; s.transactions.Len() > 2*entries || s.segments.Len() > 2*entries {
		t.Errorf("it holds %d transactions and %d messages in segments", s.transactions.Len(), s.segments.Len())
	}
}

// BenchmarkCapture reports the most memory in use, which levels off as -benchtime grows.
func BenchmarkCapture(b *testing.B) {
	source, err := Open(newEndlessCapture(), Options{})
	var most int64
	for i := 0; b.Loop(); i++ {
		if err != nil {
			b.Fatal(err)
		}
		if _, err = source.Next(); i%50_000 == 0 {
			most = max(most, fixture.LiveHeap())
		}
	}
	b.ReportMetric(float64(most)/1e6, "MB-live")
}

func FuzzOpen(f *testing.F) {
	frame := overSCTP(3, samples[0].hex)
	f.Add(append(pcapHeader(1), pcapRecord(frame)...))
	f.Add(fmt.Appendf(nil, "%x\n%[1]x", fixture.Hex(frame)))
	for _, c := range samples {
		f.Add(fmt.Appendf(nil, "%x\n%[1]x", fixture.Hex(c.hex)))
		f.Add(fixture.Hex(c.hex))
	}
	for talk := range modemTalks {
		f.Add([]byte(talk))
	}
	f.Fuzz(func(t *testing.T, in []byte) {
		source, err := Open(bytes.NewReader(in), Options{})
		if err != nil {
			return
		}
		source.Many()
		for m, err := source.Next(); err == nil; m, err = source.Next() {
			checkMessage(t, m)
		}
	})
}
