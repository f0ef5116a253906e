package fabric_test

import (
	"errors"
	"testing"
	"time"

	"coresim/internal/network"
	"coresim/internal/network/fault"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

func TestAProcessThatFallsBehindItsLinkSheds(t *testing.T) {
	l := newLab(t, listener, "", "", network.Options{})
	l.ShedWhenBehind()
	b := l.plug(900, vlrAt("4930123"))
	hlr, err := l.Node("hlr1")
	l.must(err)
	gate, scope := hlr.Common().Overload, l.Loop.NewScope("test")
	scope.Go(func() {
		for range 100 {
			scope.Go(func() {
				_, _ = dialogue.Call(b.Provider, hlrTitle, gsmmap.IMSIRetrievalContext, gsmmap.SendIMSI, new(gsmmap.International("99910100001")))
			})
			scope.Go(func() { _ = fetchVectors(b.Provider, hlrTitle, "001010000000001") })
			scope.Sleep(time.Nanosecond) // until they have left
			time.Sleep(250 * time.Millisecond)
			scope.Sleep(time.Millisecond)
		}
	})
	l.noted("overload level 1: shedding enquiries; the process is")
	if enquiries, mobility := gate.Tally(topology.ClassEnquiries), gate.Tally(topology.ClassMobility); enquiries.Admitted < 2 || mobility.Shed > 0 {
		t.Errorf("of enquiries %+v, and of mobility %+v; one pause should shed nothing", enquiries, mobility)
	}
	l.hears(b, "point code 101 has congestion level 1")
}

func TestFaultsOnALink(t *testing.T) {
	l := newLab(t, listener, "", "", network.Options{})
	b := l.plug(900, vlrAt("4930123"))
	way, err := fault.ParseHop(l.Topology, "lab")
	l.must(err)
	update := func(f fault.Fault) error {
		l.must(l.Faults.Clear(0, false))
		f.Hop = &way
		_, err := l.Faults.Add(f)
		l.must(err)
		return l.do(func() error { return b.updateLocation(aliceTitle, "001010000000001", "4930123") })
	}
	if err := update(fault.Fault{Kind: fault.Error, Error: gsmmap.ErrRoamingNotAllowed.Code}); !errors.Is(err, gsmmap.ErrRoamingNotAllowed) {
		t.Errorf("an error for what comes in: %v", err)
	}
	outgoing := fault.Fault{Kind: fault.Error, Error: gsmmap.ErrDataMissing.Code, Operation: gsmmap.InsertSubscriberData.Operation}
	if err := update(outgoing); !errors.Is(err, gsmmap.ErrSystemFailure) {
		t.Errorf("an error for what goes out: %v", err)
	}
	began := l.Loop.Now()
	l.must(update(fault.Fault{Kind: fault.Delay, Delay: 20 * time.Millisecond}))
	if took := l.Loop.Now() - began; took < 80*time.Millisecond {
		t.Errorf("four delayed messages took %v", took)
	}

	id, err := l.Faults.Add(fault.Fault{Kind: fault.Cut, Hop: &way})
	l.must(err)
	l.noted("refused a connection: the link is cut")
	if b.Up() {
		t.Error("the peer is up on a link that is cut")
	}
	l.must(l.Faults.Clear(id, false))
	l.until("the peer is back", b.Up)
	l.must(update(fault.Fault{Kind: fault.Drop, Skip: 100}))
}
