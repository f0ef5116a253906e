package sigtran

import (
	"context"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
)

// patience only ends a test that has failed.
const patience = 30 * time.Second

// rig is a loop on the wall clock, which runs on the test's goroutine while the test waits.
type rig struct {
	testing.TB
	loop   *sim.Loop
	events *event.Stream
	notes  []string
}

func newRig(t testing.TB) *rig {
	r := &rig{TB: t, loop: sim.New(sim.Config{Wall: true})}
	r.events = event.NewStream(r.loop)
	r.events.SubscribeTo(event.Note, func(e *event.Event) { r.notes = append(r.notes, e.From+": "+e.Text) })
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(strings.Join(r.notes, "\n"))
		}
	})
	return r
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// end is a link and what it has received.
type end struct {
	*Link
	got  []mtp.Message
	from Peer
}

func (r *rig) open(cfg Config) *end {
	r.Helper()
	e := new(end)
	if cfg.Deliver == nil {
		cfg.Deliver = func(m mtp.Message, from Peer) { e.got, e.from = append(e.got, m), from }
	}
	var err error
	e.Link, err = Open(r.loop, r.events, cfg)
	r.must(err)
	r.Cleanup(e.Close)
	return e
}

// pair returns a listener and a link to it, both up.
func (r *rig) pair(listener, caller Config) (*end, *end) {
	r.Helper()
	listener.Name = "listener"
	a := r.open(listener)
	caller.Name, caller.Connect = "caller", a.Address()
	b := r.open(caller)
	r.until("both ends are up", func() bool { return a.Up() && b.Up() })
	return a, b
}

func (r *rig) until(what string, done func() bool) {
	r.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if r.loop.Run(ctx, done) != nil {
		r.Fatalf("it never happened that %s", what)
	}
}

func (r *rig) noted(text string) {
	r.Helper()
	r.until("a note said: "+text, func() bool {
		return slices.ContainsFunc(r.notes, func(note string) bool { return strings.Contains(note, text) })
	})
}

// during runs the loop while fn, which may block, runs on another goroutine.
func (r *rig) during(fn func() error) {
	r.Helper()
	var err error
	done := false
	go func() {
		result := fn()
		r.loop.Post(func() { err, done = result, true })
	}()
	r.until("the peer finished", func() bool { return done })
	r.must(err)
}

// crosses checks that one message gets from a link to another.
func (r *rig) crosses(from, to *end, opc, dpc mtp.PointCode) {
	r.Helper()
	to.got = nil
	r.must(from.Send(transfer(opc, dpc)))
	r.until("the message arrived", func() bool { return len(to.got) > 0 })
	if m := to.got[0]; m.OPC != opc || m.DPC != dpc || string(m.Data) != "hello" {
		r.Fatalf("got %+v", m)
	}
}

func (r *rig) shutDown(e *end) {
	r.Helper()
	done := false
	e.Shutdown(2*patience, func() { done = true })
	r.until("the link shut down", func() bool { return done })
}

func transfer(opc, dpc mtp.PointCode) mtp.Message {
	return mtp.Message{OPC: opc, DPC: dpc, SI: mtp.ServiceSCCP, Data: []byte("hello")}
}

// What a plain ASP says first.
const (
	aspUp     = "\x01\x00\x03\x01\x00\x00\x00\x08"
	aspActive = "\x01\x00\x04\x01\x00\x00\x00\x08"
)

func dataFrom(opc mtp.PointCode, sls uint8) string {
	m := transfer(opc, 1)
	m.SLS = sls
	b, _ := m3ua.AppendData(nil, m, m3ua.Envelope{})
	return string(b)
}

// raw connects a bare TCP socket to a listener, and sends it something.
func (r *rig) raw(to *end, text string) net.Conn {
	r.Helper()
	conn, err := net.Dial("tcp", hostPort(to.Address()))
	r.must(err)
	r.Cleanup(func() { _ = conn.Close() })
	_, err = conn.Write([]byte(text))
	r.must(err)
	return conn
}
