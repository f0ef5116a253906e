package capture_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/event"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge/tshark"
)

const (
	linkRaw      = 101
	macAddresses = "020000000002 020000000001"
)

var (
	up4 = overIP(data(3, 1, 3, aspUp))
	up6 = ipv6(132, sctp(data(3, 1, 3, aspUp)))

	// Data, with an interface identifier and then the protocol data.
	m2ua = "01 00 06 01 00000020" + "0001 0008 00000005" + "0300 0010" + msu
	// User Data: backward and forward sequence numbers, priority.
	m2pa = "01 00 0b 01 0000001d" + "00000001 00000002" + "00" + msu
	// 65 octets: ISUP, too long for MTP2's length indicator.
	longMSU = "85" + "02400000" + strings.Repeat("00", 60)
)

var linkCases = []struct {
	name        string
	link        int
	frame, want string
}{
	{"Ethernet with a trailer", 1, macAddresses + "0800" + up4 + "00030010 deadbeef", "m3ua " + aspUp},
	{"two VLAN tags", 1, macAddresses + "88a8 0064" + "8100 0065" + "86dd" + up6, "m3ua " + aspUp},
	// Packet type, hardware type, address length, address, protocol.
	{"Linux cooked", 113, "0000 0001 0006 0200000000010000 0800" + up4, "m3ua " + aspUp},
	// Protocol, spare, interface, hardware type, packet type, address length, address.
	{"Linux cooked v2", 276, "0800 0000 00000002 0001 00 06 0200000000010000" + up4, "m3ua " + aspUp},
	{"BSD loopback", 0, "02000000" + up4, "m3ua " + aspUp},
	{"OpenBSD loopback", 108, "00000018" + up6, "m3ua " + aspUp},
	{"raw IP", linkRaw, up6, "m3ua " + aspUp},
	{"IPv4 with options", 228, "46 00 003c 0001 0000 40 84 0000 c0000201 c0000202 01010101" + sctp(data(3, 1, 3, aspUp)), "m3ua " + aspUp},
	{"IPv6 with hop-by-hop options", 229, ipv6(0, "84 00 0104 00000000"+sctp(data(3, 1, 3, aspUp))), "m3ua " + aspUp},
	{"SCTP in UDP", linkRaw, ipv4(17, "26ab 26ab 002c 0000"+sctp(data(3, 1, 3, aspUp))), "m3ua " + aspUp},
	{"MPLS", 1, macAddresses + "8847" + "00010040 00020140" + up4, "m3ua " + aspUp},
	{"IP in IP", linkRaw, ipv4(41, up6), "m3ua " + aspUp},
	{"GRE with a key", linkRaw, ipv4(47, "2000 0800 00000001"+up4), "m3ua " + aspUp},
	{"ERSPAN I", linkRaw, ipv4(47, "0000 88be"+macAddresses+"0800"+up4), "m3ua " + aspUp},
	{"ERSPAN II", linkRaw, ipv4(47, "1000 88be 00000001"+"10010001 00000000"+macAddresses+"0800"+up4), "m3ua " + aspUp},
	{"ERSPAN III", linkRaw, ipv4(47, "1000 22eb 00000001"+"20010001 00000000 00000001"+"0c000000 00000000"+macAddresses+"0800"+up4), "m3ua " + aspUp},
	{"VXLAN", linkRaw, ipv4(17, "c000 12b5 0056 0000"+"08000000 00000100"+macAddresses+"0800"+up4), "m3ua " + aspUp},
	// The protocol's name, the source address, the end of the tags.
	{"exported PDU", 252, "000c 0004 6d337561" + "0014 0004 c0000201" + "0000 0000" + aspUp, "m3ua " + aspUp},
	{"bare SCTP", 248, sctp(data(3, 1, 3, aspUp)), "m3ua " + aspUp},
	{"M2UA", linkRaw, overIP(data(3, 1, 2, m2ua)), "m2ua " + msu},
	{"M2PA", linkRaw, overIP(data(3, 1, 5, m2pa)), "m2pa " + msu},
	// Backward and forward sequence numbers, length indicator; check bits at the end.
	{"MTP2", 140, "81 82 0c" + msu + "beef", "mtp2 " + msu},
	// Sent, annex A used, link number; then two octets for each number.
	{"MTP2 of annex A", 139, "01 01 0000" + "0180 0280 0c00" + msu, "mtp2 " + msu},
	{"MTP3", 141, msu, "mtp3 " + msu},
	{"SCCP", 142, msu[10:], "sccp " + msu[10:]},
}

func check(t *testing.T, file []byte, wantErr string, want ...string) {
	t.Helper()
	packets, err := readAll(file)
	if diff := cmp.Diff(want, lines(packets)); diff != "" {
		t.Error(diff)
	}
	if (err == nil) != (wantErr == "") || err != nil && !strings.Contains(err.Error(), wantErr) {
		t.Errorf("error %v, want %q", err, wantErr)
	}
}

func TestLinkTypes(t *testing.T) {
	for _, c := range linkCases {
		t.Run(c.name, func(t *testing.T) {
			check(t, pcap(c.link, c.frame), "", "1 "+c.want)
			check(t, slices.Concat(sectionBlock(), interfaceBlock(c.link), packetBlock(0, c.frame)), "", "1 "+c.want)
		})
	}
}

// The frames above are our own idea of each link type, so Wireshark has to agree with them.
func TestWiresharkReadsTheTestFrames(t *testing.T) {
	t.Parallel()
	file := sectionBlock()
	for i, c := range linkCases {
		file = slices.Concat(file, interfaceBlock(c.link), packetBlock(i, c.frame))
	}
	path := filepath.Join(t.TempDir(), "links.pcapng")
	if err := os.WriteFile(path, file, 0o600); err != nil {
		t.Fatal(err)
	}
	frames := tshark.Read(t, path, tshark.Options{Preferences: []string{"sctp.tsn_analysis:FALSE"}})
	for i, c := range linkCases {
		want := "RLC"
		if strings.HasPrefix(c.want, "m3ua") {
			want = "ASPUP"
		}
		if !strings.Contains(frames[i].Info, want) {
			t.Errorf("%s: tshark reads %q", c.name, frames[i].Info)
		}
	}
}

func TestTransports(t *testing.T) {
	const sack = "03 00 0010 00000001 0000ffff 0000 0000"
	whole := strings.ReplaceAll(sctp(data(3, 1, 3, beat)), " ", "")
	up, down, alive := " m3ua "+aspUp, " m3ua "+aspDown, " m3ua "+beat
	for name, c := range map[string]struct{ frames, want []string }{
		"bundled chunks": {
			[]string{overIP(sack, data(3, 1, 5, m2pa), data(3, 2, 3, aspDown))},
			[]string{"1 m2pa " + msu, "1" + down}},
		"retransmission, also by another path": {
			[]string{up4, overIP(data(3, 1, 3, aspUp), data(3, 2, 3, aspUp)), up6},
			[]string{"1" + up, "2" + up}},
		"one TSN for everything": {
			[]string{up4, overIP(data(3, 1, 3, aspDown))},
			[]string{"1" + up, "2" + down}},
		"pieces out of order, repeated, and across the last TSN": {
			[]string{overIP(data(1, 1, 3, beat[20:])), overIP(data(2, 1<<32-1, 3, beat[:6])), overIP(data(2, 1<<32-1, 3, beat[:6])), overIP(data(0, 0, 3, beat[6:20]))},
			[]string{"4" + alive}},
		"a piece missing": {
			[]string{overIP(data(2, 1, 3, beat[:6]), data(1, 3, 3, beat[20:]), data(3, 4, 3, aspUp))},
			[]string{"1" + up}},
		"payload identifier swapped, absent and foreign": {
			[]string{overIP(data(3, 1, 3<<24, aspUp), data(3, 2, 0, aspDown), data(3, 3, 0, m2ua), data(3, 4, 0, m2pa), data(3, 5, 46, aspUp))},
			[]string{"1" + up, "1" + down, "1 m2ua " + msu, "1 m2pa " + msu}},
		"link upkeep": {
			[]string{overIP(data(3, 1, 5, "01000b01 00000010 00000001 00000002"), data(3, 2, 5, "01000b02 00000014 00000001 00000002 00000004"), data(3, 3, 2, aspUp))},
			nil},
		"M2UA without its data": {
			[]string{overIP(data(3, 1, 2, "01000601 00000008"))},
			[]string{"1 m2ua a Data message has no Protocol Data"}},
		"frame cut by the snap length": {
			[]string{strings.TrimSuffix(overIP(data(3, 1, 3, beat)), "f00d")},
			[]string{"1" + strings.TrimSuffix(alive, "f00d")}},
		"IPv4 fragments, the last first": {
			[]string{ipv4Fragment(132, 3, whole[48:]), ipv4Fragment(132, 0x2000, whole[:48])},
			[]string{"2" + alive}},
		"IPv6 fragments": {
			[]string{ipv6(44, "84 00 0001 00000009"+whole[:48]), ipv6(44, "84 00 0018 00000009"+whole[48:])},
			[]string{"2" + alive}},
		"TCP, with messages across segments and across the last sequence number": {
			[]string{ipv4(6, tcp(-10, aspUp+beat[:6])), ipv4(6, tcp(1, beat[6:20])), ipv4(6, tcp(8, beat[20:]+aspDown))},
			[]string{"1" + up, "3" + alive, "3" + down}},
		"TCP, out of order and sent again in one segment": {
			[]string{ipv4(6, tcp(0, aspUp)), ipv4(6, tcp(18, beat[20:]+aspDown)), ipv4(6, tcp(8, beat[:20])), ipv4(6, tcp(0, aspUp+beat+aspDown))},
			[]string{"1" + up, "3" + alive, "3" + down}},
		"TCP, with a gap": {
			[]string{ipv4(6, tcp(0, beat[:20])), ipv4(6, tcp(100, aspDown))},
			[]string{"2" + down}},
		"tunnels without end": {
			[]string{ipv4(4, ipv4(4, ipv4(4, ipv4(4, ipv4(4, ipv4(4, ipv4(4, ipv4(4, up4))))))))},
			nil},
		"TCP that is not ours": {
			[]string{ipv4(6, tcp(0, fmt.Sprintf("%x", "GET / HTTP/1.1\r\n")))},
			nil},
	} {
		t.Run(name, func(t *testing.T) { check(t, pcap(linkRaw, c.frames...), "", c.want...) })
	}
}

func TestMTP2Lengths(t *testing.T) {
	const fillIn, status = "81 82 00", "81 82 01 02"
	check(t, pcap(140, fillIn, status, "81 82 3f"+longMSU, "81 82 3f"+longMSU+"c5ae"), "", "3 mtp2 "+longMSU, "4 mtp2 "+longMSU)
}

func TestPacketSaysWhenAndWhere(t *testing.T) {
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	if _, err := z.Write(pcap(linkRaw, "ff", up6)); err != nil || z.Close() != nil || !capture.IsCapture(zipped.Bytes()) {
		t.Fatal("no compressed capture", err)
	}
	packets, err := readAll(zipped.Bytes())
	if err != nil || len(packets) != 1 {
		t.Fatal(packets, err)
	}
	p := packets[0]
	if got := fmt.Sprint(p.Frame, p.Source, p.Destination); got != "2 [2001:db8::1]:4000 [2001:db8::2]:4001" || !p.Time.Equal(time.Unix(1, 0)) {
		t.Errorf("got %s at %v", got, p.Time)
	}
}

// withOriginalLength is a file of one frame that claims to have been so long on the wire.
func withOriginalLength(frame string, length int) []byte {
	return append(pcap(linkRaw), fixture.Hex(fmt.Sprintf("00000000 00000000 %08x %08x %s", size(frame), length, frame))...)
}

func TestAWrongOriginalLengthIsNoDamage(t *testing.T) {
	second := pcap(linkRaw, overIP(data(3, 2, 3, aspDown)))[len(pcap(linkRaw)):]
	check(t, append(withOriginalLength(up4, 0), second...), "", "1 m3ua "+aspUp, "2 m3ua "+aspDown)
}

func TestOmissions(t *testing.T) {
	for want, file := range map[string][]byte{
		"":                                  pcap(linkRaw, up4, overIP(data(2, 2, 3, beat[:6]), data(1, 3, 3, beat[6:]))),
		"the snap length cut 1 SCTP packet": withOriginalLength(ipv4(132, sctp()), 100),
		"passed over 1 SCTP fragment":       pcap(linkRaw, overIP(data(2, 1, 3, beat[:6]))),
		"passed over some frames":           slices.Concat(sectionBlock(), interfaceBlock(linkRaw), interfaceBlock(105), packetBlock(0, up4), packetBlock(1, "00")),
	} {
		r, err := capture.NewReader(bytes.NewReader(file))
		for err == nil {
			_, err = r.Next()
		}
		if got := strings.Join(r.Omissions(), "; "); !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFileCutAtEveryOctet(t *testing.T) {
	down := overIP(data(3, 2, 3, aspDown))
	ng := slices.Concat(sectionBlock(), interfaceBlock(linkRaw), packetBlock(0, up4))
	for _, c := range []struct{ first, whole []byte }{
		{pcap(linkRaw, up4), pcap(linkRaw, up4, down)},
		{ng, slices.Concat(ng, packetBlock(0, down))},
	} {
		for n := len(c.first) + 1; n < len(c.whole); n++ {
			check(t, c.whole[:n], "cut short in frame 2", "1 m3ua "+aspUp)
		}
		for n := range 24 {
			check(t, c.whole[:n], "cut short in its header")
		}
	}
}

func TestBadFiles(t *testing.T) {
	ng := slices.Concat(sectionBlock(), interfaceBlock(linkRaw), packetBlock(0, up4))
	check(t, []byte("nodes: {}"), "not a pcap or pcapng file")
	check(t, pcap(105, "00"), "link type 105")
	for name, c := range map[string]struct {
		file []byte
		err  string
	}{
		"frame of 2 GB":         {append(pcap(linkRaw, up4), fixture.Hex("00000000 00000000 7fffffff 7fffffff")...), "damaged at frame 2"},
		"block of 4 GB":         {slices.Concat(ng, fixture.Hex("00000006 fffffff0 00000000")), "the limit is 1048576"},
		"block of no length":    {slices.Concat(ng, fixture.Hex("00000005 00000000 00000000")), "claims to have 0 octets"},
		"frame past its block":  {slices.Concat(ng, block(6, "00000000 00000000 00000000 7fffffff 7fffffff"), ng), "past the end of its block"},
		"endless interfaces":    {slices.Concat(ng, bytes.Repeat(interfaceBlock(1), 60000)), "interface descriptions"},
		"no such interface":     {slices.Concat(ng, packetBlock(9, up4)), "damaged at frame 2"},
		"names and other links": {slices.Concat(ng, block(4, "0001 ffff"), interfaceBlock(105), packetBlock(1, "00")), ""},
	} {
		t.Run(name, func(t *testing.T) { check(t, c.file, c.err, "1 m3ua "+aspUp) })
	}
}

func FuzzReader(f *testing.F) {
	for _, c := range linkCases {
		f.Add(pcap(c.link, c.frame))
	}
	f.Add(pcap(linkRaw, ipv4(6, tcp(0, aspUp+beat[:6])), ipv4(6, tcp(11, beat[6:])), overIP(data(2, 1, 3, beat[:6]), data(1, 2, 3, beat[6:]))))
	f.Add(slices.Concat(sectionBlock(), interfaceBlock(linkRaw), packetBlock(0, ipv4Fragment(132, 0x2000, beat))))
	f.Fuzz(func(t *testing.T, file []byte) {
		packets, _ := readAll(file)
		if !slices.IsSortedFunc(packets, func(a, b capture.Packet) int { return a.Frame - b.Frame }) {
			t.Error("frames are out of order")
		}
	})
}

func BenchmarkRead(b *testing.B) {
	file := write(b, slices.Repeat([]*event.Event{wire(0, "vlr", "hlr", 0)}, 100_000)...)
	b.SetBytes(int64(len(file)))
	for b.Loop() {
		if _, err := readAll(file); err != nil {
			b.Fatal(err)
		}
	}
}

// Options can have the wrong length, or give a time resolution that nothing can be divided by.
func TestAnyOptionIsSurvived(t *testing.T) {
	for code := range 16 {
		for _, value := range []string{"", "00", "40", "c0", "ff", "ffffffff", "ffffffffffffffff"} {
			options := fmt.Sprintf("%04x %04x %s 00000000", code, size(value), padded(value))
			packet := fmt.Sprintf("00000000 00000000 00000001 %08x %08x %s", size(up4), size(up4), padded(up4))
			for _, file := range [][]byte{
				slices.Concat(sectionBlock(), block(1, "0065 0000 0000ffff"+options), block(6, packet)),
				slices.Concat(sectionBlock(), interfaceBlock(linkRaw), block(6, packet+options)),
			} {
				if packets, err := readAll(file); len(packets) != 1 && !strings.Contains(fmt.Sprint(err), "damaged at frame 1") {
					t.Errorf("option %d, %q: %v, %v", code, value, packets, err)
				}
			}
		}
	}
}
