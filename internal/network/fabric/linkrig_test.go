package fabric_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/network"
	"coresim/internal/network/sigtran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

// linkPatience only ends a test that has failed.
const linkPatience = 30 * time.Second

// labFile takes links, further nodes, and further sections.
const labFile = `
version: 1
plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
links: {%s}
nodes:
  hlr1: {type: hlr, pc: 101, gt: "99910000001"}
  vlr1: {type: vlr, pc: 111, gt: "99910000011"}
  %s
profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", hlr: hlr1}
  - {name: crowd, imsi: "001010001000000", msisdn: "999102000000", count: 1000000, hlr: hlr1}
%s`

const listener = `lab: {listen: "tcp://127.0.0.1:0"}`

var (
	hlrTitle   = sccp.Address{SSN: sccp.SSNHLR, Title: sccp.E164("99910000001")}
	aliceTitle = sccp.Address{SSN: sccp.SSNHLR, Title: sccp.E214("999100000000001")}
)

// lab is a network on the wall clock. Its peers are on the same loop, and on real sockets.
type lab struct {
	testing.TB
	*network.Network
	notes []string
}

func newLab(t testing.TB, links, nodes, rest string, options network.Options) *lab {
	t.Helper()
	l := &lab{TB: t}
	top, err := topology.Parse("lab.yaml", fmt.Appendf(nil, labFile, links, nodes, rest))
	l.must(err)
	options.Wall = true
	l.Network, err = network.New(top, options)
	l.must(err)
	l.Events.SubscribeTo(event.Note, func(e *event.Event) { l.notes = append(l.notes, e.From+": "+e.Text) })
	t.Cleanup(func() {
		l.Close()
		if t.Failed() {
			t.Log(strings.Join(l.notes, "\n"))
		}
	})
	return l
}

func (l *lab) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) until(what string, done func() bool) {
	l.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), linkPatience)
	defer cancel()
	if l.Loop.Run(ctx, done) != nil {
		l.Fatalf("it never happened that %s", what)
	}
}

func (l *lab) noted(text string) {
	l.Helper()
	l.until("a note said: "+text, func() bool {
		return slices.ContainsFunc(l.notes, func(note string) bool { return strings.Contains(note, text) })
	})
}

// do runs fn as a procedure, to its end.
func (l *lab) do(fn func() error) (err error) {
	l.Helper()
	done := false
	l.Loop.NewScope("test").Go(func() { err, done = fn(), true })
	l.until("the procedure ended", func() bool { return done })
	return err
}

// authenticate has vlr1 ask an address for Alice's vectors.
func (l *lab) authenticate(to sccp.Address) error {
	l.Helper()
	vlr, err := l.Node("vlr1")
	l.must(err)
	return l.do(func() error { return fetchVectors(vlr.Common().MAP, to, "001010000000001") })
}

func fetchVectors(p *dialogue.Provider, to sccp.Address, imsi gsmmap.IMSI) error {
	_, err := dialogue.Call(p, to, gsmmap.InfoRetrievalContext, gsmmap.SendAuthenticationInfo,
		&gsmmap.SendAuthenticationInfoArg{IMSI: imsi, NumberOfRequestedVectors: 1})
	return err
}

// box is somebody else's equipment. It sends every title to the point code of hlr1.
type box struct {
	*sigtran.Link
	*dialogue.Provider
	sccp      *sccp.Endpoint
	pc        mtp.PointCode
	keep      bool // got
	got       []mtp.Message
	news      []string
	cancelled int
}

func newBox(t testing.TB, loop *sim.Loop, cfg sigtran.Config, pc mtp.PointCode, own sccp.Address) *box {
	t.Helper()
	b, scope := &box{pc: pc}, loop.NewScope("box")
	b.sccp = sccp.NewEndpoint(sccp.Config{Scope: scope, PC: pc, STP: 101, NI: mtp.National, Transfer: func(m mtp.Message) { _ = b.Send(m) }})
	b.Provider = dialogue.NewProvider(dialogue.Config{Scope: scope, SCCP: b.sccp, Address: own})
	b.Accept(gsmmap.LocationCancellationContext, gsmmap.InfoRetrievalContext)
	dialogue.Handle(b.Provider, gsmmap.InsertSubscriberData, succeed)
	dialogue.Handle(b.Provider, gsmmap.SendAuthenticationInfo, succeed)
	dialogue.Handle(b.Provider, gsmmap.CancelLocation, func(*dialogue.Dialogue, *gsmmap.CancelLocationArg) (*gsmmap.CancelLocationRes, error) {
		b.cancelled++
		return nil, nil
	})
	cfg.Name, cfg.PointCodes = "box", []mtp.PointCode{pc}
	cfg.Indicate = func(in m3ua.Indication) { b.news = append(b.news, in.String()) }
	cfg.Deliver = func(m mtp.Message, _ sigtran.Peer) {
		if b.keep {
			b.got = append(b.got, m)
		}
		b.sccp.Receive(m)
	}
	var err error
	if b.Link, err = sigtran.Open(loop, nil, cfg); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

func succeed[A, R any](*dialogue.Dialogue, *A) (*R, error) { return new(R), nil }

func vlrAt(number string) sccp.Address {
	return sccp.Address{SSN: sccp.SSNVLR, Title: sccp.E164(number)}
}

// plug connects a box to the first link.
func (l *lab) plug(pc mtp.PointCode, own sccp.Address) *box {
	l.Helper()
	return l.plugInto(0, sigtran.Config{}, pc, own)
}

func (l *lab) plugInto(link int, cfg sigtran.Config, pc mtp.PointCode, own sccp.Address) *box {
	l.Helper()
	cfg.Connect = l.Fabric.Links.Status()[link].Address
	b := newBox(l.TB, l.Loop, cfg, pc, own)
	b.keep = true
	l.until("the box is up", b.Up)
	return b
}

func (b *box) updateLocation(to sccp.Address, imsi gsmmap.IMSI, number string) error {
	arg := &gsmmap.UpdateLocationArg{IMSI: imsi, MSCNumber: gsmmap.International(number), VLRNumber: gsmmap.International(number)}
	_, err := dialogue.Call(b.Provider, to, gsmmap.NetworkLocUpContext, gsmmap.UpdateLocation, arg)
	return err
}

func (l *lab) hears(b *box, news string) {
	l.Helper()
	l.until("the box heard that "+news, func() bool { return slices.Contains(b.news, news) })
	b.news = nil
}
