package sccp_test

import (
	"strings"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/sccp"
)

// TestWiresharkReadsAllThatIsSent has endpoints send each form of message. The subsystems are ones
// that Wireshark gives to no other protocol, so the data stays data.
func TestWiresharkReadsAllThatIsSent(t *testing.T) {
	const here, absent = 20, 21
	r := newRig(t)
	r.a.Bind(here, &r.atA)
	r.b.Bind(here, &r.atB)
	send := func(called sccp.Address, n int) {
		calling := sccp.Address{SSN: here, Title: sccp.E164("9991")}
		r.ok(r.a.Send(sccp.Unitdata{Called: called, Calling: calling, Data: pattern(n), ReturnOnError: true}))
		r.loop.Settle()
	}
	for _, title := range []sccp.Title{
		{Form: sccp.FormNature, Nature: sccp.NatureInternational, Digits: "123"},
		{Form: sccp.FormType, TranslationType: 9, Digits: "1234"},
		{Form: sccp.FormPlan, Plan: sccp.PlanE212, Digits: "00101"},
		sccp.E214("999100000000001"),
	} {
		send(sccp.Address{SSN: here, Title: title}, 5)
	}
	send(at(pcB, here), 500)
	send(at(pcB, absent), 5)
	send(at(pcB, absent), 300)
	r.maxOctets = 4000
	send(at(pcB, absent), 300)
	r.manage(r.a, sccp.SSP, pcB, here)
	r.loop.RunFor(time.Minute)

	r.b.Listen(here, func(c *sccp.Conn, _ []byte) { r.ok(c.Accept(&r.atB, pattern(2))) })
	c, err := r.a.Connect(sccp.Address{SSN: here, Title: sccp.E164("9992")}, onSSN(here), pattern(2), &r.atA)
	r.ok(err)
	r.loop.Settle()
	r.ok(c.Send(pattern(300)))
	r.loop.RunFor(8 * time.Minute)
	r.ok(c.Release(sccp.ReleaseSCCPUser, pattern(2)))
	r.loop.Settle()
	_, err = r.a.Connect(at(pcB, absent), onSSN(here), nil, &r.atA)
	r.ok(err)
	r.loop.Settle()
	r.inject(r.b, pcA, sccp.Message{Type: sccp.CC, Destination: 9, Source: 0x030201, Class: 2})

	want := []string{
		"message_type=0x09 class=0x00 handling=0x08 called.gti=0x01 called.digits=123 calling.digits=9991",
		"called.gti=0x02 called.tt=0x09 called.digits=1234",
		"called.gti=0x03 called.np=0x06 called.digits=00101",
		"called.gti=0x04 called.np=0x07 called.nai=0x04 called.digits=999100000000001 called.ssn=20",
		"message_type=0x11 class=0x01 hops=0x0f called.pc=2 segmentation.first=0x01 segmentation.class=0x00 segmentation.remaining=0x02",
		"segmentation.first=0x00 segmentation.remaining=0x01",
		"segmentation.remaining=0x00 msg.reassembled.length=500",
		"message_type=0x09", "message_type=0x0a return_cause=0x04 called.digits=9991 calling.ssn=21",
		"message_type=0x11", "message_type=0x11", "message_type=0x12 return_cause=0x04 segmentation.first=0x01",
		"message_type=0x13 called.ssn=21 calling.digits=9991", "message_type=0x14 return_cause=0x04 called.digits=9991",
		"mg.message_type=0x03 mg.ssn=20 mg.pc=2", "mg.message_type=0x01 mg.ssn=20 mg.pc=2",
		"message_type=0x01 class=0x02 slr=0x000001 called.digits=9992 calling.pc=1 hops=0x0f",
		"message_type=0x02 dlr=0x000001", "message_type=0x06 more=0x01", "message_type=0x06 more=0x00",
		"message_type=0x10 class=0x02", "message_type=0x10",
		"message_type=0x04 release_cause=0x03", "message_type=0x05",
		"message_type=0x01 slr=0x000002", "message_type=0x03 dlr=0x000002 refusal_cause=0x13",
		"message_type=0x0f dlr=0x030201 error_cause=0x00",
	}
	field := func(pair string) (name, value string) {
		name, value, _ = strings.Cut(pair, "=")
		if strings.HasPrefix(name, "mg.") {
			return "sccp" + name, value
		}
		return "sccp." + name, value
	}
	var fields []string
	asked := map[string]bool{}
	for pair := range strings.FieldsSeq(strings.Join(want, " ")) {
		if name, _ := field(pair); !asked[name] {
			asked[name], fields = true, append(fields, name)
		}
	}
	var events []*event.Event
	for _, m := range r.wire {
		events = append(events, &event.Event{Kind: event.Wire, From: m.OPC.String(), To: m.DPC.String(), Message: m})
	}
	frames := tshark.Clean(t, tshark.File(t, events...), fields...)
	if len(frames) != len(want) {
		t.Fatalf("%d frames, want %d", len(frames), len(want))
	}
	for i, frame := range frames {
		for pair := range strings.FieldsSeq(want[i]) {
			if name, value := field(pair); frame.Field(name) != value {
				t.Errorf("frame %d (%s): %s is %q, want %s", i+1, frame.Info, name, frame.Field(name), value)
			}
		}
	}
}
