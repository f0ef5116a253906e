package sccp_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

func TestEveryLengthArrivesWithinTheLimit(t *testing.T) {
	const udtRoom, segmentRoom = 268 - 8 - 13 - 11, 268 - 17 - 13 - 11
	r := newRig(t)
	for n := 1; n <= 16*segmentRoom; n++ {
		r.wire, r.atB.received = nil, nil
		u := sccp.Unitdata{Called: hlr, Calling: vlr, Data: pattern(n), InSequence: n%2 == 0, ReturnOnError: n%3 == 0, SLS: 9}
		r.ok(r.a.Send(u))
		r.loop.Settle()
		u.OPC = pcA
		if got := r.atB.received; len(got) != 1 || !bytes.Equal(got[0].Data, u.Data) || n%97 == 0 && !cmp.Equal(got[0], u) {
			t.Fatalf("%d octets: %s", n, cmp.Diff([]sccp.Unitdata{u}, got))
		}
		want := (n + segmentRoom - 1) / segmentRoom
		if n <= udtRoom {
			want = 1
		}
		if len(r.wire) != want || (r.last().Type == sccp.UDT) != (want == 1) {
			t.Fatalf("%d octets went as %d %v", n, len(r.wire), r.last().Type)
		}
		for _, m := range r.wire {
			if len(m.Data) > min(268, len(r.wire[0].Data)) || m.DPC != pcSTP || m.SLS != 9 {
				t.Fatalf("%d octets: %d octets to %v on SLS %d", n, len(m.Data), m.DPC, m.SLS)
			}
		}
	}
	r.wire = nil
	if err := r.a.Send(sccp.Unitdata{Called: hlr, Calling: vlr, Data: pattern(16*segmentRoom + 1)}); !errors.Is(err, sccp.ErrTooLong) {
		t.Errorf("seventeen segments: %v", err)
	}
	if r.a.Send(sccp.Unitdata{Called: hlr, Calling: vlr}) == nil {
		t.Error("a message without data was sent")
	}
	r.expect("")
}

func TestAWiderWay(t *testing.T) {
	r := newRig(t)
	r.maxOctets = 600
	for _, c := range []struct {
		n    int
		want string
	}{{255, "UDT"}, {256, "LUDT"}, {561, "LUDT"}, {562, "XUDT XUDT XUDT"}} {
		r.ok(r.a.Send(sccp.Unitdata{Called: hlr, Calling: vlr, Data: pattern(c.n)}))
		r.expect(c.want)
		if got := r.atB.received[len(r.atB.received)-1].Data; !bytes.Equal(got, pattern(c.n)) {
			t.Errorf("%d octets arrived as %x", c.n, got)
		}
	}
}

func TestAnswerFindsACallerWithoutPointCode(t *testing.T) {
	r := newRig(t)
	r.ok(r.a.Send(sccp.Unitdata{Called: at(pcB, sccp.SSNHLR), Calling: onSSN(sccp.SSNVLR), Data: pattern(1)}))
	r.expect("UDT")
	got := r.atB.received[0]
	r.ok(r.b.Send(sccp.Unitdata{Called: got.Calling, Calling: got.Called, Data: pattern(2)}))
	r.expect("UDT")
	if r.wire[0].DPC != pcB || r.wire[1].DPC != pcA || len(r.atA.received) != 1 {
		t.Errorf("sent %+v", r.wire)
	}
	r.ok(r.a.Send(sccp.Unitdata{Called: hlr, Calling: onSSN(sccp.SSNVLR), Data: pattern(1)}))
	if got := r.last().Calling; got != at(pcA, sccp.SSNVLR) {
		t.Errorf("a message for translation comes from %v", got)
	}
	if err := r.a.Send(sccp.Unitdata{Called: onSSN(6), Data: pattern(1)}); !errors.Is(err, sccp.CauseNoTranslationForNature) {
		t.Errorf("to an address that says no place: %v", err)
	}
}

func TestTitleWithoutSSN(t *testing.T) {
	r := newRig(t)
	u := sccp.Unitdata{Called: sccp.Address{Title: hlr.Title}, Calling: vlr, Data: pattern(1), ReturnOnError: true}
	r.ok(r.a.Send(u))
	r.expect("UDT")
	var further, inFront user
	r.b.Bind(sccp.SSNEIR, &further)
	r.b.Bind(sccp.SSNHLR, &inFront)
	r.ok(r.a.Send(u))
	r.expect("UDT")
	if len(r.atB.received) != 1 || len(inFront.received) != 1 || len(further.received) != 0 {
		t.Errorf("the first subsystem got %d and %d, and the other %d", len(r.atB.received), len(inFront.received), len(further.received))
	}
	u.Called = at(pcB, 0)
	r.ok(r.a.Send(u))
	r.expect("UDT UDTS")
}

func TestUnequippedUser(t *testing.T) {
	for n, want := range map[int]string{10: "UDT UDTS", 300: "XUDT XUDT XUDTS"} {
		r := newRig(t)
		r.b.Bind(sccp.SSNHLR, nil)
		r.ok(r.a.Send(sccp.Unitdata{Called: hlr, Calling: vlr, Data: pattern(n), ReturnOnError: true}))
		r.expect(want)
		back := r.atA.returned
		if !slices.Equal(r.atA.causes, []sccp.ReturnCause{sccp.CauseUnequippedUser}) ||
			back[0].Called != hlr || back[0].Calling != vlr || !bytes.HasPrefix(back[0].Data, pattern(10)) {
			t.Errorf("%d octets: %v, %+v", n, r.atA.causes, back)
		}
		r.noted("b: dropped a message from point code 1: there is no subsystem 6 here")
		r.ok(r.a.Send(sccp.Unitdata{Called: hlr, Calling: vlr, Data: pattern(1)}))
		r.expect("UDT")
		if got := r.b.Stats(); got.Dropped != got.Received || int(got.Dropped) != len(r.notes) || got.Returned != 1 {
			t.Errorf("%+v with %d notes", got, len(r.notes))
		}
	}
}

func TestLostSegment(t *testing.T) {
	for _, c := range []struct {
		remaining   uint8
		types, note string
		after       time.Duration
	}{
		{2, "XUDT XUDT XUDT", "whose first segment is not here", 0},
		{1, "XUDT XUDT XUDT XUDTS", "with 0 to follow came in place of the one with 1", 0},
		{0, "XUDT XUDT XUDT XUDTS", "1 of its segments did not come", 10 * time.Second},
	} {
		r := newRig(t)
		r.lose = func(m sccp.Message) bool { return m.Type == sccp.XUDT && m.Segmentation.Remaining == c.remaining }
		r.ok(r.a.Send(sccp.Unitdata{Called: hlr, Calling: vlr, Data: pattern(600), ReturnOnError: true}))
		r.expect(c.types)
		r.noted(c.note)
		if c.remaining < 2 && (r.atA.causes[0] != sccp.CauseErrorInTransport || !bytes.Equal(r.atA.returned[0].Data, pattern(200))) {
			t.Errorf("returned %+v for %v", r.atA.returned, r.atA.causes)
		}
		if len(r.atB.received) != 0 || r.loop.Now() != c.after {
			t.Errorf("without segment %d: %d delivered, settled at %v", c.remaining, len(r.atB.received), r.loop.Now())
		}
	}
}

func segment(calling sccp.Address, reference sccp.Reference, first bool, remaining uint8, data string) sccp.Message {
	return sccp.Message{
		Type: sccp.XUDT, Class: 1, ReturnOnError: true, HopCounter: 9, Called: hlr, Calling: calling, Data: []byte(data),
		Segmentation: sccp.Segmentation{First: first, Remaining: remaining, Reference: reference},
		Optional:     []sccp.Option{{Name: sccp.ParamSegmentation}},
	}
}

func TestInterleavedSegments(t *testing.T) {
	r := newRig(t)
	other := sccp.Address{SSN: sccp.SSNMSC, Title: vlr.Title}
	r.inject(r.b, 7, segment(vlr, 1, true, 3, "before a restart"))
	for i, texts := range [][]string{{"a", "b", "c", "d"}, {"A", "B", "C", "D"}} {
		r.inject(r.b, 7, segment(vlr, 1, i == 0, uint8(1-i), texts[0]))
		r.inject(r.b, 7, segment(vlr, 2, i == 0, uint8(1-i), texts[1]))
		r.inject(r.b, 8, segment(vlr, 1, i == 0, uint8(1-i), texts[2]))
		r.inject(r.b, 7, segment(other, 1, i == 0, uint8(1-i), texts[3]))
	}
	r.inject(r.b, 7, segment(vlr, 1, true, 0, "alone"))
	r.expect("")
	var got []string
	for _, u := range r.atB.received {
		got = append(got, string(u.Data))
	}
	if !slices.Equal(got, []string{"aA", "bB", "cC", "dD", "alone"}) {
		t.Errorf("delivered %q", got)
	}
}

func TestReassemblyIsBounded(t *testing.T) {
	r := newRig(t)
	for opc := range mtp.PointCode(5) {
		for reference := range sccp.Reference(1025) {
			r.inject(r.b, 10+opc, segment(vlr, reference, true, 1, "x"))
		}
		if want := []int{1, 2, 3, 4, 4 + 1025}[opc]; len(r.wire) != want || r.last().ReturnCause != sccp.CauseCannotReassemble {
			t.Fatalf("after %d senders %d were turned away, want %d", opc+1, len(r.wire), want)
		}
	}
	r.b.Reset()
	r.wire = nil
	if leaks := r.loop.Leaks(); len(leaks) > 0 {
		t.Errorf("%d timers outlive a reset", len(leaks))
	}
	for i, first := range []bool{true, false} {
		m := segment(vlr, 1, first, uint8(1-i), string(pattern(3000)))
		m.Type = sccp.LUDT
		r.inject(r.b, 10, m)
	}
	r.expect("LUDTS")
	r.noted("add up to more than 4080")
}

func (r *rig) manage(to *sccp.Endpoint, kind sccp.ManagementType, pc mtp.PointCode, ssn sccp.SSN) {
	m, err := sccp.Management{Type: kind, PC: pc, SSN: ssn}.Transfer(pcSTP+1, 0, 0)
	r.ok(err)
	to.Receive(m)
}

func TestStatusTestIsAnsweredForWhatIsThere(t *testing.T) {
	r := newRig(t)
	for ssn, want := range map[sccp.SSN]string{1: "SSA", 6: "SSA", 7: ""} {
		r.manage(r.b, sccp.SST, pcB, ssn)
		r.expect(want)
		if want != "" && !bytes.Equal(r.last().Data, []byte{1, byte(ssn), 2, 0, 0}) {
			t.Errorf("answered %x", r.last().Data)
		}
	}
	r.manage(r.b, sccp.SST, pcA, 6)
	r.expect("")
}

func TestProhibitedSubsystemIsTestedUntilItIsBack(t *testing.T) {
	r := newRig(t)
	u := sccp.Unitdata{Called: at(pcB, sccp.SSNHLR), Calling: vlr, Data: pattern(1)}
	r.b.Bind(sccp.SSNHLR, nil)
	r.manage(r.a, sccp.SSP, pcB, sccp.SSNHLR)
	r.expect("") // the test is on a long timer
	r.loop.RunFor(35 * time.Second)
	r.expect("SST SST")
	if err := r.a.Send(u); !errors.Is(err, sccp.CauseSubsystemFailure) {
		t.Errorf("while prohibited: %v", err)
	}
	r.b.Bind(sccp.SSNHLR, &r.atB)
	r.loop.RunFor(time.Hour)
	r.ok(r.a.Send(u))
	r.expect("SST SSA UDT")

	r.manage(r.a, sccp.SSP, pcB, sccp.SSNManagement)
	if err := r.a.Send(u); !errors.Is(err, sccp.CauseSCCPFailure) {
		t.Errorf("with its SCCP prohibited: %v", err)
	}
	r.a.Resume(pcB)
	r.ok(r.a.Send(u))
	for pc := range mtp.PointCode(1025) {
		r.manage(r.a, sccp.SSP, 200+pc, sccp.SSNHLR)
	}
	r.noted("1024 subsystems are prohibited already")
	r.a.Reset()
	r.loop.RunFor(time.Hour)
	r.expect("UDT")
}

func TestPause(t *testing.T) {
	r := newRig(t)
	for pc, called := range map[mtp.PointCode]sccp.Address{pcB: at(pcB, sccp.SSNHLR), pcSTP: hlr} {
		u := sccp.Unitdata{Called: called, Calling: vlr, Data: pattern(1)}
		r.a.Pause(pc)
		r.a.Reset()
		if err := r.a.Send(u); !errors.Is(err, sccp.CauseMTPFailure) {
			t.Errorf("to %v: %v", called, err)
		}
		r.a.Resume(pc)
		r.ok(r.a.Send(u))
		r.expect("UDT")
	}
}

// FuzzReceive feeds an endpoint a run of messages, each after its length. Whatever they are, all
// that it sends can be read, and nothing is left once its timers have run.
func FuzzReceive(f *testing.F) {
	var all []byte
	for _, v := range vectors {
		wire := fixture.Hex(v.wire)
		all = append(append(all, byte(len(wire))), wire...)
	}
	f.Add(all)
	f.Add(fixture.Hex(`0a 01 050000 02 02 00 0242fc  08 06 010000 01 01 01aa  09 04 010000 050000 00 00`))
	f.Add(fixture.Hex(`11 09 00 03 05 07 024201 024201 05 0206010000`))
	f.Fuzz(func(t *testing.T, run []byte) {
		r := newRig(t)
		r.listen(0)
		r.lose = func(sccp.Message) bool { return true }
		_, err := r.b.Connect(at(pcA, 1+sccp.SSNSMLC), sccp.Address{}, nil, &r.atB)
		r.ok(err)
		for len(run) > 0 {
			n := min(int(run[0]), len(run)-1)
			r.b.Receive(mtp.Message{OPC: pcA, SI: mtp.ServiceSCCP, Data: run[1 : 1+n]})
			run = run[1+n:]
		}
		r.loop.RunFor(20 * time.Minute)
		if r.b.Connections() != 0 || len(r.loop.Leaks()) != 0 {
			t.Fatalf("%d connections, %v", r.b.Connections(), r.loop.Leaks())
		}
	})
}
