package sccp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

const pcA, pcB, pcSTP mtp.PointCode = 1, 2, 100

var (
	vlr = sccp.Address{SSN: sccp.SSNVLR, Title: sccp.E164("99910000200")}
	hlr = sccp.Address{SSN: sccp.SSNHLR, Title: sccp.E214("999100000000001")}
)

// rig is two endpoints, with a VLR at a and an HLR at b. What one sends to the STP reaches the other.
type rig struct {
	t         testing.TB
	loop      *sim.Loop
	a, b      *sccp.Endpoint
	atA, atB  user
	maxOctets int
	lose      func(sccp.Message) bool
	wire      []mtp.Message
	seen      int // how much of wire expect has passed
	notes     []string
}

func newRig(t testing.TB) *rig {
	r := &rig{t: t, loop: sim.New(sim.Config{})}
	t.Cleanup(r.loop.Close)
	events := event.NewStream(r.loop)
	events.SubscribeTo(event.Note, func(e *event.Event) { r.notes = append(r.notes, e.From+": "+e.Text) })
	network := r.loop.NewScope("network")
	endpoint := func(name string, pc, otherPC mtp.PointCode, other **sccp.Endpoint) *sccp.Endpoint {
		return sccp.NewEndpoint(sccp.Config{
			Scope: r.loop.NewScope(name), Events: events, PC: pc, STP: pcSTP,
			Transfer: func(m mtp.Message) {
				r.wire = append(r.wire, m)
				if parsed := r.parse(m); (m.DPC == otherPC || m.DPC == pcSTP) && (r.lose == nil || !r.lose(parsed)) {
					network.After(0, func() { (*other).Receive(m) })
				}
			},
		})
	}
	r.a, r.b = endpoint("a", pcA, pcB, &r.b), endpoint("b", pcB, pcA, &r.a)
	r.a.Widen(func(sccp.Address) int { return r.maxOctets })
	r.a.Bind(sccp.SSNVLR, &r.atA)
	r.b.Bind(sccp.SSNHLR, &r.atB)
	return r
}

func (r *rig) parse(m mtp.Message) sccp.Message {
	r.t.Helper()
	parsed, err := sccp.Parse(m.Data, mtp.ITU)
	r.ok(err)
	return parsed
}

func (r *rig) ok(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// inject hands an endpoint a message from any point code.
func (r *rig) inject(to *sccp.Endpoint, opc mtp.PointCode, m sccp.Message) {
	r.t.Helper()
	data, err := m.Append(nil, mtp.ITU)
	r.ok(err)
	to.Receive(mtp.Message{OPC: opc, SI: mtp.ServiceSCCP, Data: data})
}

// expect lets the network settle, and checks the types of the messages since it was last called.
func (r *rig) expect(types string) {
	r.t.Helper()
	r.loop.Settle()
	var got []string
	for _, m := range r.wire[r.seen:] {
		parsed := r.parse(m)
		name := parsed.Type.String()
		if parsed.Called.SSN == sccp.SSNManagement {
			name = sccp.ManagementType(parsed.Data[0]).String()
		}
		got = append(got, name)
	}
	if r.seen = len(r.wire); strings.Join(got, " ") != types {
		r.t.Fatalf("sent %v, want %s; notes: %q", got, types, r.notes)
	}
}

func (r *rig) last() sccp.Message { return r.parse(r.wire[len(r.wire)-1]) }

func (r *rig) noted(text string) {
	r.t.Helper()
	if !slices.ContainsFunc(r.notes, func(note string) bool { return strings.Contains(note, text) }) {
		r.t.Errorf("no note has %q: %q", text, r.notes)
	}
}

// user records what a subsystem is told.
type user struct {
	received, returned []sccp.Unitdata
	causes             []sccp.ReturnCause
	story              []string // of its connections
}

func (u *user) Unitdata(d sccp.Unitdata) { u.received = append(u.received, d) }

func (u *user) Notice(d sccp.Unitdata, cause sccp.ReturnCause) {
	u.returned, u.causes = append(u.returned, d), append(u.causes, cause)
}

func (u *user) Confirmed(_ *sccp.Conn, data []byte) { u.record("confirmed", data) }
func (u *user) Data(_ *sccp.Conn, data []byte)      { u.record("data", data) }

func (u *user) Closed(_ *sccp.Conn, data []byte, cause error) { u.record(cause.Error(), data) }

func (u *user) record(what string, data []byte) {
	if !slices.Equal(data, pattern(len(data))) {
		what = "garbled " + what
	}
	u.story = append(u.story, fmt.Sprint(what, " ", len(data)))
}

func (r *rig) told(u *user, story ...string) {
	r.t.Helper()
	if !slices.Equal(u.story, story) {
		r.t.Errorf("the user was told %q, want %q", u.story, story)
	}
}

func pattern(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(i % 251)
	}
	return b
}
