package dissect

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

func TestSamples(t *testing.T) {
	for _, c := range samples {
		t.Run(c.name, func(t *testing.T) {
			m := decodeHex(t, c.variant, c.hex)
			n := m.Tree()
			if m.Summary() != c.summary {
				t.Errorf("the summary is %q, with %v", m.Summary(), m.Err)
			}
			if err := tree.Match(fixture.YAML(t, c.has), n); err != nil {
				t.Errorf("%v in\n%v", err, n)
			}
			for _, copied := range []*tree.Node{fixture.ViaJSON(t, n), fixture.YAML(t, n.String())} {
				b, warnings, err := Encode(copied)
				if !bytes.Equal(b, m.Bytes) || len(warnings) != len(m.breaches) {
					t.Errorf("%x is encoded as %x: %v, %v", m.Bytes, b, warnings, err)
				}
			}
		})
	}
}

func TestFieldsKnowTheirOctets(t *testing.T) {
	m := decodeHex(t, mtp.ITU, samples[0].hex)
	for path, want := range map[string]string{
		"m3ua.protocolData.dpc": "00000002", "sccp.calling": vlr, "sccp.called.digits": "9910",
		"tcap.otid": "48010a", argument: updateLocationArg, argument + ".imsi": "0408" + imsiOctets,
	} {
		n := m.Tree().Lookup(path)
		if got := m.Bytes[n.Offset:][:n.Length]; !bytes.Equal(got, fixture.Hex(want)) {
			t.Errorf("%s is at %x", path, got)
		}
	}
}

func TestErrorsNameLayerFieldAndOffset(t *testing.T) {
	// M3UA takes 24 octets before SCCP, which takes 22 before TCAP.
	inside := func(tcap string) string { return transfer(3, udt(vlr, hlr, tcap)) }
	for _, c := range []struct {
		layer     Layer
		hex, want string
		kept      string // a field that is shown all the same
	}{
		{LayerM3UA, "01000101 00000020", "m3ua: common header at offset 4", "summary"},
		{LayerM3UA, "01000101 00000014 00060008 00000007 02100040", "m3ua: parameter at offset 16", "partial.m3ua.routingContext"},
		{LayerMTP3, "83 0240", "mtp3: routing label at offset 1", "summary"},
		{LayerM3UA, transfer(3, "09 80 03 05 07 024206 024207 09 62"), "sccp: data at offset 35", "partial.sccp.calling"},
		{LayerM3UA, inside("6207 4805 0102030405"), "tcap: otid at offset 48", "sccp.data"},
		{LayerM3UA, inside(begin("01", invoking(57, "3000"))), "map: RestoreDataArg.imsi at offset 63: mandatory, but missing", "tcap.components.0.bytes"},
		{LayerTCAP, begin("01", invoking(57, tlv("30", "0408", imsiOctets, "0405 01"))), "map: RestoreDataArg at offset 27", "tcap.components.0.partial.imsi"},
		{LayerSCCP, udt("4201", "4201", "03 06"), "scmg: ", "sccp.data"},
	} {
		m := NewStream(mtp.ITU).Decode(c.layer, fixture.Hex(c.hex))
		if !strings.HasPrefix(fmt.Sprint(m.Err), c.want) || m.Tree().Lookup(c.kept) == nil {
			t.Errorf("want %q and %s in\n%v", c.want, c.kept, m.Tree())
		}
	}
}

// story feeds SCCP messages to one Stream, and checks the line that each gets.
func story(t *testing.T, messagesAndLines ...string) {
	t.Helper()
	s := NewStream(mtp.ITU)
	for i := 0; i < len(messagesAndLines); i += 2 {
		m := s.Feed(mtp.Message{OPC: 1, DPC: 2, SI: mtp.ServiceSCCP, Data: fixture.Hex(messagesAndLines[i])})
		if _, got, _ := strings.Cut(m.String(), "  "); got != messagesAndLines[i+1] {
			t.Errorf("message %d: got %q (%v)", i/2+1, got, m.Err)
		}
	}
}

func TestDialoguesAreFollowed(t *testing.T) {
	const about = "  IMSI 001010123456789"
	emptyResult := tlv("6c", "a203 020101")
	story(t,
		udt(vlr, hlr, updateLocation), "#1  begin: updateLocation"+about,
		// Another node uses the same transaction id, and another version.
		udt(otherVLR, hlr, begin("0a", request("1502"), invoking(46, tlv("30", "8403 919950 8500", tlv("04", submit))))), "#2  begin: forwardSM",
		// Each side has its own invoke ids.
		udt(hlr, vlr, proceed("0b", "0a", invoking(7, "3000"))), "#1  continue: insertSubscriberData"+about,
		udt(vlr, hlr, proceed("0a", "0b", emptyResult)), "#1  continue: insertSubscriberData result"+about,
		udt(hlr, otherVLR, finish("0a", emptyResult)), "#2  end: forwardSM result",
		udt(hlr, vlr, finish("0a", tlv("6c", "a306 020101 020101"))), "#1  end: updateLocation error unknownSubscriber"+about,
		// The id is used again, for CAP.
		udt(vlr, hlr, begin("0a", request("3201"))), "#3  CAP begin",
		udt(hlr, vlr, finish("0a", invoking(22, "0402 8490"))), "#3  CAP end: releaseCall",
	)
}

func TestSegmentsAreReassembled(t *testing.T) {
	whole := fmt.Sprintf("%x", fixture.Hex(updateLocation))
	a, b, c := whole[:20], whole[20:50], whole[50:]
	story(t,
		segment(vlr, "00", c), "XUDT segment, 0 to follow", // its start was not captured
		segment(vlr, "82", a), "XUDT segment, 2 to follow",
		segment(otherVLR, "81", a), "XUDT segment, 1 to follow",
		segment(vlr, "00", c), "XUDT segment, 0 to follow",
		segment(otherVLR, "00", b+c), "#1  begin: updateLocation  IMSI 001010123456789",
		segment(vlr, "01", b), "#2  begin: updateLocation  IMSI 001010123456789",
	)
}

func TestConnectionsKeepTheirUser(t *testing.T) {
	s := NewStream(mtp.ITU)
	s.Feed(mtp.Message{OPC: 1, DPC: 2, SI: mtp.ServiceSCCP, Data: fixture.Hex("01 070000 02 0200 0242fe")})
	m := s.Feed(mtp.Message{OPC: 2, DPC: 1, SI: mtp.ServiceSCCP, Data: fixture.Hex("06 070000 00 01 03 000121")})
	if got := m.Tree().Lookup("sccp.decoded.message").Flow(); got != "Clear Complete" {
		t.Errorf("got %v", m.Tree())
	}
}

// checkMessage holds for any bytes: fields lie within the message, and what was read can be written.
func checkMessage(t *testing.T, m *Message) {
	n := m.ExactTree()
	_ = m.String()
	n.Walk(func(field *tree.Node) {
		if field.Offset < 0 || field.Length < 0 || field.Offset+field.Length > max(len(m.Bytes), len(m.Reassembled)) {
			t.Fatalf("%s is at %d+%d, outside %x", field.Name, field.Offset, field.Length, m.Bytes)
		}
	})
	b, _, err := Encode(fixture.ViaJSON(t, n))
	if m.Err != nil {
		return
	}
	if errors.Is(err, sccp.ErrTooLong) {
		return // its parameters overlap, and do not fit side by side
	} else if err != nil {
		t.Fatalf("%x: %v in\n%v", m.Bytes, err, n)
	}
	if !bytes.Equal(b, m.Bytes) {
		t.Fatalf("%x became %x by way of\n%v", m.Bytes, b, n)
	}
}

func TestSamplesWithAnyOctetChanged(t *testing.T) {
	fixture.Long(t)
	for _, c := range samples {
		b := fixture.Hex(c.hex)
		layer := Guess(b, c.variant)
		for i := range b {
			checkMessage(t, NewStream(c.variant).Decode(layer, b[:i]))
			for _, flip := range []byte{0x01, 0x40} {
				b[i] ^= flip
				checkMessage(t, NewStream(c.variant).Decode(layer, b))
				b[i] ^= flip
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	layers := []Layer{LayerM3UA, LayerMTP3, LayerSCCP, LayerTCAP, LayerSUA, LayerMTP2, LayerSMS}
	for _, c := range samples {
		for i, layer := range layers {
			if Guess(fixture.Hex(c.hex), c.variant) == layer {
				f.Add(uint8(i), uint8(c.variant), fixture.Hex(c.hex), fixture.Hex(c.hex))
			}
		}
	}
	f.Add(uint8(2), uint8(0), fixture.Hex(segment(vlr, "81", "6203")), fixture.Hex(segment(vlr, "00", "48010a")))
	f.Add(uint8(2), uint8(0), fixture.Hex("01 070000 02 0204 0242fe 0f03000121 00"), fixture.Hex("06 070000 00 01 03 000121"))
	f.Add(uint8(2), uint8(0), fixture.Hex("13 00 0f 0700 0800 0900 0000 024206 024207 0100 ff"), fixture.Hex("04 010000 020000 00 00"))
	f.Fuzz(func(t *testing.T, layer, variant uint8, first, second []byte) {
		s := NewStream(mtp.Variant(variant % 4))
		Guess(first, s.variant)
		checkMessage(t, s.Decode(layers[int(layer)%len(layers)], first))
		checkMessage(t, s.Decode(layers[int(layer)%len(layers)], second))
	})
}
