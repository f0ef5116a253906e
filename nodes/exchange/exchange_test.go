package exchange_test

import (
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/event"
	"coresim/internal/stack/isup"
	"coresim/internal/testkit/commandtest"
	"coresim/internal/testkit/judge/tshark"
	"coresim/internal/testkit/scenariotest"
	"coresim/stack/mtp"
	"coresim/topology"
)

func TestScenarios(t *testing.T) { scenariotest.Dir(t, "testdata") }

func newRig(t testing.TB, variant string) *commandtest.Rig {
	text, err := os.ReadFile("testdata/network.yaml")
	if err != nil {
		t.Fatal(err)
	}
	top, err := topology.Parse("network.yaml", append(text, "ss7: "+variant...))
	if err != nil {
		t.Fatal(err)
	}
	r := commandtest.New(t, top, 1)
	r.Do("attach alice a1", "attach bob b1")
	return r
}

// peer plays another vendor's exchange in the place of city, octet by octet.
type peer struct {
	*commandtest.Rig
	heard []string
}

func newPeer(t testing.TB) *peer {
	p := &peer{Rig: newRig(t, "itu")}
	p.Fabric.Point(p.Topology.Node("city")).Bind(mtp.ServiceISUP, p)
	return p
}

func (p *peer) Receive(m mtp.Message) {
	parsed, err := isup.Parse(m.Data, mtp.ITU)
	if err != nil {
		p.T.Fatalf("the MSC sends %x: %v", m.Data, err)
	}
	p.heard = append(p.heard, strings.TrimSpace(fmt.Sprintf("%v %d %x%x", parsed.Type, parsed.CIC, parsed.Get(isup.CauseIndicators), parsed.Get(isup.CongestionLevel))))
}

func (*peer) Pause(mtp.PointCode)       {}
func (*peer) Resume(mtp.PointCode)      {}
func (*peer) Congested(mtp.PointCode)   {}
func (*peer) Unavailable(mtp.PointCode) {}

func (p *peer) send(b []byte) {
	p.Fabric.Point(p.Topology.Node("city")).Transfer(mtp.Message{OPC: 201, DPC: 112, SI: mtp.ServiceISUP, Data: b})
}

func octets(text string) []byte {
	b, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return b
}

// Initial address messages on circuit 1. Bob's number is national, and has no end of pulsing.
const (
	callBob   = "0100 01 00 2001 0a 00 02 00 06 0310 01010020"
	withExtra = "0100 01 00 2001 0a 00 02 08 06 0310 01010020 f40100"
)

var exchanges = []struct {
	name  string
	sends []string
	want  string
}{
	{"a national number", []string{callBob}, "ACM 1, ANM 1"},
	{"a second IAM", []string{callBob, callBob}, "ACM 1, ANM 1"},
	{"too few digits", []string{"0100 01 00 2001 0a 00 02 00 03 0410 99"}, "REL 1 839c"},
	{"no end to the digits", []string{"0100 01 00 2001 0a 00 02 00 06 0310 01999999"}, "REL 1 8481"},
	{"a continuity check", []string{"0100 01 04 2001 0a 00 02 00 06 0310 01010020", "0100 05 01"}, "ACM 1, ANM 1"},
	{"a failed continuity check", []string{"0100 01 04 2001 0a 00 02 00 06 0310 01010020", "0100 05 00"}, "REL 1 83a9"},
	{"an unknown parameter", []string{withExtra + "00"}, "CFN 1 83e3f4, ACM 1, ANM 1"},
	{"one to be discarded in silence", []string{withExtra + "3902f490 00"}, "ACM 1, ANM 1"},
	{"one that the message goes with", []string{withExtra + "3902f48c 00"}, "CFN 1 83ee01f4"},
	{"one that the call goes with", []string{withExtra + "3902f482 00"}, "REL 1 83e3f4"},
	{"one in a release", []string{"0100 0c 02 04 02 8090 f40100 00"}, "RLC 1 83e3f4"},
	{"an unknown message", []string{"0100 e0 00"}, "CFN 1 83e1e0"},
	{"one to be discarded in silence", []string{"0100 e0 01 380188 00"}, ""},
	{"one that the call goes with", []string{callBob, "0100 e0 01 380182 00"}, "REL 1 83e1e0"},
	{"confusion", []string{"0100 2f 02 04 02 80e3 f40100 00"}, ""},
	{"a broken message", []string{"0100 0c 09"}, ""},
	{"an answer on an idle circuit", []string{"0100 09 00"}, "RSC 1"},
	{"an answer to the caller's own call", []string{callBob, "0100 09 00"}, "RSC 1"},
	{"a confirmation in a call", []string{callBob, "0100 10 00"}, "REL 1 83a9"},
	{"a circuit that is not listed", []string{"0300 13"}, "UCIC 3"},
	{"a reset of too many", []string{"0100 17 01 01 20"}, ""},
	{"an acknowledgement of nothing", []string{"0100 15"}, "UBL 1"},
	{"a failure of the hardware", []string{callBob, "0100 18 01 01 02 01 03"}, "CGBA 1"},
}

func TestAnotherVendorsMessages(t *testing.T) {
	for _, c := range exchanges {
		p := newPeer(t)
		for _, text := range c.sends {
			p.send(octets(text))
		}
		p.Loop.Settle()
		if got := strings.Join(p.heard, ", "); got != c.want {
			t.Errorf("%s gets %q, want %q", c.name, got, c.want)
		}
		if inCall := p.Value("bob.call.state").Text != ""; inCall != strings.HasSuffix(c.want, "ANM 1") {
			t.Errorf("after %s, Bob is in a call: %v", c.name, inCall)
		}
	}
}

func TestARestrictedNumberIsNotShown(t *testing.T) {
	for indicators, want := range map[string]string{"13": "9993012", "17": ""} {
		p := newPeer(t)
		p.send(octets("0100 01 00 2001 0a 00 02 08 06 0310 01010020 0a04 03" + indicators + "0321 00"))
		if p.Loop.Settle(); p.Value("bob.call.with").Text != want || p.Value("bob.call.state").Text != "active" {
			t.Errorf("with the indicators %s, Bob has %v", indicators, p.Value("bob.call"))
		}
	}
}

func TestARestrictedConnectedNumberIsNotShown(t *testing.T) {
	for indicators, want := range map[string]string{"13": "9993012", "17": "99930555001"} {
		p := newPeer(t)
		p.Start("call alice 99930555001", func(command.Result) {})
		p.Loop.RunFor(time.Second)
		p.send(octets("0100 07 1614 01 2104 03" + indicators + "0321 00"))
		if p.Loop.Settle(); p.Value("alice.call.with").Text != want {
			t.Errorf("with the indicators %s, Alice has %v", indicators, p.Value("alice.call"))
		}
	}
}

func TestAForwardersNumberStaysRestricted(t *testing.T) {
	p := newPeer(t)
	var passed isup.Number
	p.Events.Subscribe(func(e *event.Event) {
		if e.Protocol == event.ISUP && e.Message.DPC == 122 {
			m, _ := isup.Parse(e.Message.Data, mtp.ITU)
			passed, _ = isup.ParseNumber(m.Get(isup.RedirectingNumber))
		}
	})
	p.send(octets("0100 01 00 2001 0a 00 02 08 06 0310 01010020 0b04 0314 0321 1302 3331 00"))
	if p.Loop.Settle(); passed.Digits != "9993012" || passed.Presentation != isup.PresentationRestricted {
		t.Errorf("the gateway passes on %+v", passed)
	}
}

func TestACallLeavesACircuitThatIsOutOfStep(t *testing.T) {
	for text, want := range map[string]string{"0100 0d 01 00": "IAM 1, RSC 1, IAM 5", "0100 02 02 00 02 00 21": "IAM 1"} {
		p := newPeer(t)
		p.Start("call alice 99930555001", func(command.Result) {})
		p.Loop.RunFor(time.Second)
		p.send(octets(text))
		if p.Loop.RunFor(time.Second); strings.Join(p.heard, ", ") != want {
			t.Errorf("%s leads to %q, want %q", text, p.heard, want)
		}
	}
}

func TestAPeerThatHasForgottenACallGetsAReset(t *testing.T) {
	p := newPeer(t)
	p.Do("set city circuits=none")
	for _, text := range []string{callBob, callBob, "0100 01 00 2001 0a 00 02 00 06 0310 01010010"} {
		p.send(octets(text))
		p.Loop.RunFor(time.Second)
	}
	if got := strings.Join(p.heard, ", "); got != "ACM 1, ANM 1, RSC 1" || p.Value("bob.call.state").Text != "" {
		t.Errorf("the peer gets %q, and Bob has %v", got, p.Value("bob.call"))
	}
}

func FuzzAPeerLeavesNothingBehind(f *testing.F) {
	for _, c := range exchanges {
		f.Add(octets(c.sends[0]), octets(c.sends[len(c.sends)-1]))
	}
	f.Fuzz(func(t *testing.T, first, second []byte) {
		p := newPeer(t)
		p.send(first)
		p.send(second)
		p.Loop.Settle()
		for _, cic := range []string{"01", "02", "05"} {
			p.send(octets(cic + "00 12"))
		}
		if p.Loop.Settle(); p.Value("msc1.circuits").Text != "0" {
			t.Errorf("after a reset, %v", p.Value("msc1"))
		}
		p.ExpectNothingOpen()
	})
}

func TestAnOverloadedGatewayGetsFewerCalls(t *testing.T) {
	r := newRig(t, "itu")
	r.Do("set city circuits=none", "set msc1 capacity=2")
	var offered, congested int
	r.Events.Subscribe(func(e *event.Event) {
		if e.Protocol != event.ISUP {
			return
		}
		if m, _ := isup.Parse(e.Message.Data, mtp.ITU); m.Type == isup.IAM {
			offered++
		} else if m.Octet(isup.CongestionLevel) == 1 {
			congested++
		}
	})
	const calls = 100
	spared := 0
	for i := range calls {
		r.Start(fmt.Sprintf("call 99930555%03d 99910999999", i), func(result command.Result) {
			if strings.Contains(result.Detail, "msc1 has asked for fewer calls") {
				spared++
			}
		})
		r.Loop.RunFor(10 * time.Millisecond)
	}
	if r.Value("city.trunks.msc1.congestion").Text != "1" || congested == 0 || spared < calls/3 || spared > calls/2 || offered+spared != calls {
		t.Errorf("%d calls were offered and %d spared, and %d releases told of congestion", offered, spared, congested)
	}
	r.Do("wait 1m", "call 99930555000 bob")
	r.ExpectNothingOpen()
}

func TestCallsInTheOtherVariants(t *testing.T) {
	for variant, standard := range map[string]string{"ansi": "ANSI", "china": "Chinese ITU", "japan": "Japan"} {
		t.Run(variant, func(t *testing.T) {
			r := newRig(t, variant)
			var events []*event.Event
			r.Events.Subscribe(func(e *event.Event) {
				if e.Protocol == event.ISUP {
					events = append(events, e)
				}
			})
			r.Do("call 99930555001 bob", "move bob a1", "hangup bob", "call alice 99930000001", "circuits block msc1 city", "restart city")
			r.ExpectNothingOpen()
			frames := tshark.CleanWith(t, tshark.File(t, events...), tshark.Options{Preferences: []string{"mtp3.standard:" + standard}}, "isup.called")
			if !slices.ContainsFunc(frames, func(f tshark.Frame) bool { return f.Field("isup.called") == "99910100002F" }) {
				t.Errorf("none of %d frames has Bob's number", len(frames))
			}
		})
	}
}
