package fabric_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

// everyKindOfAddress has titles of nodes, of IMSIs and of MSISDNs, a connection, a message in segments, one
// that is returned, and one that a fault makes up.
const everyKindOfAddress = `
steps:
  - do: [attach alice a1, attach bob b1, call alice bob, hangup alice, locate alice client=%s]
    expect: {state: {hlr1.pc: %s}}
  - do: sms alice bob %s
    expect: {state: {bob.inbox.count: 1}}
  - do: send smsc1 88812345 sendRoutingInfoForSM msisdn=88812345 sm-RP-PRI=true serviceCentreAddress=smsc1
    expect: {result: unreachable}
  - do: [fault error dataMissing to=hlr1, send smsc1 hlr1 sendIMSI alice]
    expect: {result: dataMissing}
`

// builtinIn is the built-in network in a variant, with point codes that no narrower one has, and an SMLC that is
// reached by its point code.
func builtinIn(t *testing.T, variant, pointCode string) *topology.Network {
	next := 0
	text := regexp.MustCompile(`\bpc: [\d-]+`).ReplaceAllStringFunc(topology.BuiltinText(), func(string) string {
		next++
		return fmt.Sprintf("pc: "+pointCode, next)
	})
	top, err := topology.Parse("variant.yaml", []byte("ss7: "+variant+"\n"+strings.Replace(text, "type: smlc,", "type: smlc, route_on: ssn,", 1)))
	if err != nil {
		t.Fatal(err)
	}
	return top
}

func TestANetworkRunsInEachVariant(t *testing.T) {
	for _, c := range []struct {
		variant, standard, pointCode string
		frames                       []string // each is a frame's network indicator, and its called party's title and type
	}{
		{"ansi", "ANSI", "1-2-%d", []string{"2 0010100000000010 0x09", "2 999101000020 0x0e", "2 999100000110 0x0a"}},
		{"china", "Chinese ITU", "1-2-%d", []string{"2 999100000000001 0x00", "2 99910000011 0x00"}},
		{"japan", "Japan", "100-2-%d", []string{"0 999100000000001 0x00", "0 99910000011 0x00"}},
	} {
		t.Run(c.variant, func(t *testing.T) {
			t.Parallel()
			top := builtinIn(t, c.variant, c.pointCode)
			text := fmt.Sprintf(everyKindOfAddress, top.Node("gmlc1").Clients[0].Name, fmt.Sprintf(c.pointCode, 1), strings.Repeat("x", 160))
			var got []string
			opts := tshark.Options{Preferences: []string{"mtp3.standard:" + c.standard}}
			file := tshark.File(t, playOn(t, top, text)...)
			for _, f := range tshark.CleanWith(t, file, opts, "m3ua.protocol_data_ni", "sccp.called.digits", "sccp.called.tt", "sccp.called.ssn") {
				got = append(got, f.Field("m3ua.protocol_data_ni")+" "+f.Field("sccp.called.digits")+" "+f.Field("sccp.called.tt"), "SSN "+f.Field("sccp.called.ssn"))
			}
			for _, want := range append(c.frames, "SSN 252") {
				if !slices.Contains(got, want) {
					t.Errorf("tshark finds no %q in %q", want, got)
				}
			}
		})
	}
}

func TestTheFillerOfAnANSITitleMisleadsNoNode(t *testing.T) {
	top, err := topology.Parse("ansi.yaml", []byte(`
ss7: ansi
plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
nodes:
  hlr1: {type: hlr, pc: 1, gt: "99910000001"}
  hlr2: {type: hlr, pc: 2, gt: "99910000002"}
  vlr1: {type: vlr, pc: 3, gt: "999100000110"}
  msc1: {type: msc, pc: 4, gt: "99910000012"}
cells: {a1: {msc: msc1, lac: 1, ci: 1}}
subscribers:
  - {name: odd, imsi: "001010000000001", msisdn: "99910100001", hlr: hlr1}
  - {name: even, imsi: "001010000000002", msisdn: "999101000010", hlr: hlr2}
`))
	if err != nil {
		t.Fatal(err)
	}
	// In the last step vlr1 stands for a peer that the file does not name, whose title comes with its filler.
	playOn(t, top, `
steps:
  - do: [attach odd a1, attach even a1, call odd even, hangup odd, call even odd, hangup even]
  - do: send vlr1 hlr1 updateLocation imsi=odd msc-Number=msc1 vlr-Number=99910000011
  - do: send vlr1 hlr1 restoreData imsi=odd
`)
}

// playOn plays a scenario, and returns its messages.
func playOn(t *testing.T, top *topology.Network, text string) (messages []*event.Event) {
	s, err := scenario.Parse("steps.yaml", []byte(text), scenario.Options{Network: top})
	if err != nil {
		t.Fatal(err)
	}
	n, err := network.New(s.Network, network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	n.Events.SubscribeTo(event.Wire, func(e *event.Event) {
		if messages = append(messages, e); len(e.Message.Data)+top.SS7.LabelOctets() > 272 || e.Message.SLS > top.SS7.MaxSLS() {
			t.Errorf("MTP cannot carry %+v", e.Message)
		}
	})
	player := scenario.NewPlayer(s, n)
	player.Ladders = true
	for r := range player.Reports(t.Context()) {
		if r.Verdict != trace.Passed {
			var out strings.Builder
			(&scenario.Printer{Out: &out, Scenario: s, Style: trace.Style{Width: scenario.DefaultWidth}}).Report(r)
			t.Fatalf("step %d: %v\n%s", r.Step.Number, r.Err, &out)
		}
	}
	return messages
}

func TestAnANSIPeerIsAnsweredInKind(t *testing.T) {
	l := newLab(t, listener, `dut: {type: vlr, pc: 5-6-7, gt: "99910000901", via: lab}`, "ss7: ansi", network.Options{})
	const dut = 0x050607
	b := l.plug(dut, vlrAt("99910000901"))
	const sendIMSI = "62 30 480101 6b1a 2818 060700118605010101 a00d 600b a109 060704000001001a02 6c0f a10d 020101 02013a 0405 9199191000"
	for i, c := range []struct{ sent, answer string }{
		// To the HLR's title from the peer's, both with a filler; the answer has them the other way round.
		{"09 81 03 0c 15 09 89060a 991900000001 09 89070a 991900000901 32" + sendIMSI, "09 89070a 991900000901 09 89060a 991900000001"},
		// A status test of the HLR, and its SSA.
		{"09 00 03 08 0d 05 c301 650000 05 c301 070605 06 03 06 650000 00", "05 c301 070605 05 c301 650000 06 01 06 650000 00"},
	} {
		l.must(b.Send(mtp.Message{OPC: dut, DPC: 101, SI: mtp.ServiceSCCP, NI: mtp.National, Data: fixture.Hex(c.sent)}))
		l.until("the HLR answered", func() bool { return len(b.got) > i })
		if m := b.got[i]; m.DPC != dut || sccp.Type(m.Data[0]) != sccp.UDT || !bytes.HasPrefix(m.Data[5:], fixture.Hex(c.answer)) {
			t.Errorf("the answer to %s is %x, for %v", c.sent, m.Data, m.DPC)
		}
	}
}
