package fabric_test

import (
	"errors"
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

var anyPort = topology.Address{Transport: topology.TCP, Hosts: []string{"127.0.0.1"}}

// pair is a lab whose links a and b connect to two gateways, each of which answers as dut.
type pair struct {
	*lab
	loop     *sim.Loop // of the gateways
	gateways [2]*box
}

// newPair takes whether each gateway has a route to dut.
func newPair(t *testing.T, routes ...bool) *pair {
	p := &pair{loop: sim.New(sim.Config{Wall: true})}
	for i := range p.gateways {
		p.gateways[i] = newBox(t, p.loop, sigtran.Config{Listen: anyPort, Reachable: func(mtp.PointCode) bool { return routes[i] }}, 900, dutTitle)
	}
	links := fmt.Sprintf("a: {connect: %q}, b: {connect: %q}", p.gateways[0].Link.Address(), p.gateways[1].Link.Address())
	inBackground(t, p.loop)
	p.lab = newLab(t, links, `dut: {type: hlr, pc: 900, gt: "99910000900", via: [a, b]}`, "", network.Options{})
	for i, name := range []string{"a", "b"} {
		p.shows("links."+name+".state", "up")
		p.shows("links."+name+".nodes.dut", map[bool]string{true: "available", false: "unavailable"}[routes[i]])
	}
	return p
}

func (l *lab) shows(path, want string) {
	l.Helper()
	l.until(path+" is "+want, func() bool {
		got, err := l.Show(path)
		return err == nil && got.Text == want
	})
}

func (l *lab) fails(err, want error, advice string) {
	l.Helper()
	if !errors.Is(err, want) || strings.Count(err.Error(), advice) != 1 {
		l.Errorf("got %v, want %v with %q", err, want, advice)
	}
}

func (p *pair) announce(gateway int, kind m3ua.Kind) {
	p.loop.Post(func() { p.gateways[gateway].Announce(m3ua.Indication{Kind: kind, Destination: m3ua.Range{PC: 900}}) })
}

// carries runs dialogues with dut, and checks which links take a fair part of them. The others must take none.
func (p *pair) carries(want string) {
	p.Helper()
	const dialogues = 32
	before := p.Fabric.Links.Status()
	for range dialogues {
		p.must(p.authenticate(dutTitle))
	}
	for i, after := range p.Fabric.Links.Status() {
		if n, used := after.DataOut-before[i].DataOut, strings.Contains(want, after.Name); used && n < dialogues/4 || !used && n > 0 {
			p.Errorf("link %s took %d, and the links to use are %q", after.Name, n, want)
		}
	}
}

func TestLinksShareTheLoadAndStandInForEachOther(t *testing.T) {
	p := newPair(t, true, true)
	p.carries("a b")
	p.announce(0, m3ua.DUNA)
	p.shows("links.a.nodes.dut", "unavailable")
	p.carries("b")
	p.announce(0, m3ua.DAVA)
	p.announce(1, m3ua.DRST)
	p.shows("links.a.nodes.dut", "available")
	p.shows("links.b.nodes.dut", "restricted")
	p.carries("a")
	p.loop.Post(p.gateways[0].Close)
	p.shows("links.a.state", "down")
	p.carries("b")
	if missing := p.Fabric.Links.Missing(); missing != nil || slices.ContainsFunc(p.notes, func(n string) bool { return strings.Contains(n, "dut (") }) {
		t.Errorf("dut was never out of reach, and %q are missing", missing)
	}
	p.noted("a: cannot connect to " + p.Topology.Links[0].Address.String() + ": connection refused; trying again; check that the peer runs")
}

func TestAnAuditFindsWhatIsMissingFromTheStart(t *testing.T) {
	newPair(t, false, true).carries("b")

	p := newPair(t, false, false)
	p.noted("a: dut (point code 900) is unavailable on link a, wh")
	p.noted("whose peer has no route to it; check that dut runs")
	for _, to := range []sccp.Address{dutTitle, {RouteOnSSN: true, HasPC: true, PC: 900, SSN: sccp.SSNHLR}} {
		p.fails(p.authenticate(to), sccp.CauseMTPFailure, "dut (point code 900) is unavailable on link a, whose peer has no route to it; check that dut runs")
	}
	p.noted("stp-home: dut (point code 900) is unavailable")
	p.announce(1, m3ua.DAVA)
	p.noted("dut (point code 900) is available")
	p.carries("b")
}

func TestAFailedDialogueSaysWhatToCheck(t *testing.T) {
	l := newLab(t, listener, dutHLR, "", network.Options{})
	var advice string
	l.Events.SubscribeTo(event.Note, func(e *event.Event) { advice = e.Advice })
	l.fails(l.authenticate(dutTitle), dialogue.ErrUnreachable, "on link lab, which is down: no ASP has become active at tcp://127.0.0.1:")
	l.fails(l.authenticate(vlrAt("88812345")), dialogue.ErrUnreachable, "; add a node, a range or a route for that title")
	l.fails(l.authenticate(vlrAt("99910000011")), dialogue.ErrRefused, "that is vlr1: check that it serves this application context")

	b := l.plug(900, dutTitle)
	l.fails(l.authenticate(vlrAt("99910000900")), sccp.CauseUnequippedUser, "that is dut (point code 900) on link lab: check its ssn")
	dialogue.Handle(b.Provider, gsmmap.SendAuthenticationInfo, func(*dialogue.Dialogue, *gsmmap.SendAuthenticationInfoArg) (*gsmmap.SendAuthenticationInfoRes, error) {
		return nil, dialogue.ErrSilence
	})
	vlr, err := l.Node("vlr1")
	l.must(err)
	vlr.Common().MAP.Configure(gsmmap.NewestVersion, dialogue.Timers{Medium: time.Millisecond})
	const want = "that is dut (point code 900) on link lab: check that it runs"
	if l.fails(l.authenticate(dutTitle), dialogue.ErrTimeout, want); !strings.HasPrefix(advice, want) {
		t.Errorf("the note advises %q", advice)
	}
}

func TestAnUnnamedSenderIsAnsweredByTheLinkThatIsLeft(t *testing.T) {
	p := newPair(t, true, true)
	stranger := vlrAt("4930123")
	p.loop.Post(func() {
		octets, _ := (&sccp.Message{Type: sccp.UDT, Called: hlrTitle, Calling: stranger, Data: []byte{1}}).Append(nil, mtp.ITU)
		_ = p.gateways[0].Send(mtp.Message{OPC: 901, DPC: 101, SI: mtp.ServiceSCCP, Data: octets})
		p.gateways[0].Shutdown(linkPatience, nil)
	})
	p.shows("links.a.received", "1")
	p.shows("links.a.state", "down")
	hlr, err := p.Node("hlr1")
	p.must(err)
	p.must(p.do(func() error {
		return hlr.Common().SCCP.Send(sccp.Unitdata{Called: stranger, Calling: hlrTitle, Data: []byte{2}})
	}))
	p.shows("links.b.sent", "1")
}

func TestAnSSPEndsWithItsAssociation(t *testing.T) {
	for name, c := range map[string]struct {
		nodes    string
		register bool
		lingers  bool // the old association has not been missed
	}{
		"named": {nodes: dutHLR}, "unnamed": {}, "registered": {nodes: dutHLR, register: true}, "back before it is missed": {nodes: dutHLR, lingers: true},
	} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t, listener, c.nodes, "", network.Options{})
			join := func() *box {
				b := l.plugInto(0, sigtran.Config{Register: c.register}, 900, dutTitle)
				l.must(l.do(func() error { return fetchVectors(b.Provider, hlrTitle, alice) }))
				return b
			}
			l.plug(901, vlrAt("4930123")) // keeps the link up
			old := join()
			ssp, err := sccp.Management{Type: sccp.SSP, SSN: sccp.SSNHLR, PC: 900}.Transfer(900, 111, mtp.National)
			l.must(errors.Join(err, old.Send(ssp)))
			l.noted("is prohibited")
			l.plug(902, vlrAt("4930124")).Close()
			if err := l.authenticate(dutTitle); !errors.Is(err, sccp.CauseSubsystemFailure) {
				t.Errorf("after another peer came and went: %v", err)
			}
			if !c.lingers {
				old.Close()
			}
			join()
			l.must(l.authenticate(dutTitle))
		})
	}
}

func TestPeersOfOtherLinksHearOfARegisteredOne(t *testing.T) {
	t.Parallel()
	l := newLab(t, listener+`, other: {listen: "tcp://127.0.0.1:0"}`, "", "", network.Options{})
	near, far := l.plug(901, vlrAt("4930123")), l.plugInto(1, sigtran.Config{}, 902, vlrAt("4930124"))
	registered := l.plugInto(0, sigtran.Config{Register: true}, 900, dutTitle)
	l.hears(far, "point code 900 is available")
	registered.Close()
	l.hears(far, "point code 900 is unavailable")
	l.hears(near, "point code 900 is unavailable")
}

func TestSeveralRoutingContextsOnALink(t *testing.T) {
	l := newLab(t, `lab: {listen: "tcp://127.0.0.1:0", routing_context: [1, 2]}`,
		`dut: {type: hlr, pc: 900, gt: "99910000900", via: lab, routing_context: 2}`, "", network.Options{})
	other := l.plugInto(0, sigtran.Config{Context: m3ua.Some[m3ua.RoutingContext](1)}, 901, vlrAt("4930123"))
	l.noted("dut (point code 900) is unavailable on link lab, where no active ASP serves it")
	l.plugInto(0, sigtran.Config{Context: m3ua.Some[m3ua.RoutingContext](2)}, 900, dutTitle)
	l.must(l.authenticate(dutTitle))
	if len(other.got) != 0 {
		t.Errorf("the ASP of context 1 got %v", other.got)
	}
}

func TestNodesThatComeUpTogetherAreNotReportedMissing(t *testing.T) {
	l := newLab(t, `lab: {listen: "tcp://127.0.0.1:0", routing_context: [1, 2]}`,
		`dut: {type: hlr, pc: 900, gt: "99910000900", via: lab, routing_context: 2}`, "", network.Options{})
	l.plugInto(0, sigtran.Config{Context: m3ua.Some[m3ua.RoutingContext](1), MoreContexts: m3ua.RoutingContexts{2}}, 900, dutTitle)
	l.must(l.authenticate(dutTitle))
	if slices.ContainsFunc(l.notes, func(note string) bool { return strings.Contains(note, "unavailable") }) {
		t.Errorf("the notes are %q", l.notes)
	}
}

func TestLinksAreReplacedOneByOne(t *testing.T) {
	l := newLab(t, listener+`, other: {listen: "tcp://127.0.0.1:0"}`, dutHLR, "", network.Options{})
	dut, guest := l.plug(900, dutTitle), l.plugInto(1, sigtran.Config{}, 901, vlrAt("4930123"))
	kept, replaced, clash := l.Topology.Links[0], *l.Topology.Links[1], *l.Topology.Links[1]
	replaced.Address, clash.Name, clash.Address = l.Fabric.Links.Status()[1].Address, "clash", l.Fabric.Links.Status()[0].Address
	err := l.do(func() error {
		return l.Fabric.Links.Open([]*topology.Link{kept, &replaced, &clash}, (*topology.Node).Links)
	})
	if err == nil || !strings.HasPrefix(err.Error(), "link clash: cannot listen") || len(l.Fabric.Links.Status()) != 2 {
		t.Errorf("got %v", err)
	}
	l.must(l.authenticate(dutTitle))
	l.until("the guest is back", func() bool { return guest.Status().Connections == 2 && guest.Up() })
	l.must(l.do(func() error { return fetchVectors(guest.Provider, hlrTitle, alice) }))
	if n := dut.Status().Connections; n != 1 {
		t.Errorf("the untouched link has had %d connections", n)
	}

	l.must(l.do(func() error { return l.Fabric.Links.Open(nil, (*topology.Node).Links) }))
	if err := l.authenticate(dutTitle); !errors.Is(err, sccp.CauseMTPFailure) {
		t.Errorf("with no link: %v", err)
	}
}
