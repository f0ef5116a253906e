package m3ua

import (
	"errors"
	"slices"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/stack/mtp"
)

type codes = []mtp.PointCode

func (r *rig) activeASP(cfg Config) (*ASP, *wire) {
	asp := NewASP(r.config(cfg))
	return asp, r.attach(asp).say(ASPUpAck).say(ASPActiveAck).skip()
}

func (r *rig) fails(err, want error) {
	r.Helper()
	if !errors.Is(err, want) {
		r.Errorf("got %v, want %v", err, want)
	}
}

func TestASPComesUpAndLeaves(t *testing.T) {
	r := newRig(t)
	var captured []string
	r.events.Subscribe(func(e *event.Event) {
		if kind, _, _ := Header(e.Data); e.Kind == event.Link {
			captured = append(captured, e.From+": "+kind.String())
		}
	})
	asp := NewASP(r.config(Config{Context: seven, Mode: Loadshare, ASPID: Some[ASPID](12), Appearance: Some[NetworkAppearance](5)}))
	r.is(asp.Send(transfer(1, 2)), "link lab cannot carry a message from point code 1 to 2: no ASP is active")
	w := r.attach(asp).hears("ASP Up 12").say(ASPUpAck).hears("ASP Active loadshare [7]")
	w.say(DATA, RoutingContexts{7}, payload(2)) // overtakes the acknowledgement, on another stream
	w.say(ASPActiveAck, RoutingContexts{7}).hears("").is(len(r.delivered), "1")
	r.must(r.from.Send(transfer(1, 2)))
	w.hears("DATA 5 [7] 1>2").is(captured, "[lab: ASP Up peer: ASP Up Ack lab: ASP Active peer: ASP Active Ack]")
	w.say(DATA, RoutingContexts{8}, payload(2)).hears("ERR invalid routing context [8]")
	w.say(DATA, NetworkAppearance(6), payload(2)).hears("ERR invalid network appearance 6")
	asp.Stop()
	w.hears("ASP Inactive [7]").say(ASPInactiveAck).hears("ASP Down").say(ASPDownAck)
	r.is(w.closed, "this end has stopped")
	r.is(r.changes, "[true false]")
}

func TestASPSaysASPDownToAPeerThatDoesNotAnswer(t *testing.T) {
	r := newRig(t)
	asp, w := r.activeASP(Config{})
	asp.Stop()
	r.loop.RunFor(time.Second)
	w.hears("ASP Inactive; ASP Down").is(r.changes, "[true false]")
	w.say(ASPInactiveAck).hears("").say(ASPDownAck).is(w.closed, "this end has stopped")

	asp = NewASP(r.config(Config{Register: true, PointCodes: codes{900}}))
	w = r.attach(asp).say(ASPUpAck).say(RegResponse, wellFormed[RegResponse]...).say(ASPActiveAck).skip()
	asp.Stop()
	w.say(ASPInactiveAck).say(ERR, UnsupportedType)
	r.loop.RunFor(time.Second)
	w.hears("ASP Inactive [1]; DEREG REQ [1]; ASP Down")
}

func TestASPRepeatsARequestAndThenGivesUp(t *testing.T) {
	r := newRig(t)
	w := r.attach(NewASP(r.config(Config{Context: seven}))).hears("ASP Up")
	r.loop.RunFor(2 * time.Second)
	w.hears("ASP Up").say(ASPUpAck).say(ERR, InvalidRoutingContext, RoutingContexts{7})
	r.loop.RunFor(time.Minute)
	r.is(len(w.got), "5")
	r.is(w.closed, "no ASP Active Ack after 5 tries; the peer's last error: invalid routing context 7")
}

func TestFastHeartbeatsAndASlowPeer(t *testing.T) {
	for _, delay := range []time.Duration{1999 * time.Millisecond, 2 * time.Second, 2500 * time.Millisecond} {
		r := newRig(t)
		asp, line := NewASP(r.config(Config{Timers: Timers{Heartbeat: time.Second}})), r.loop.NewScope("line")
		near, far := &wire{rig: r}, r.attach(NewGateway(Config{Scope: line}))
		near.forward = func(b []byte) { line.After(delay, func() { far.association.Receive(b) }) }
		far.forward = func(b []byte) { near.association.Receive(b) }
		near.association = asp.Attach(near, "peer")
		r.loop.RunFor(time.Minute)
		if !slices.Equal(r.changes, []bool{true}) || near.closed != "" || asp.Counters().Drops != (Counters{}).Drops {
			t.Errorf("with a delay of %v: changes %v, closed %q, %q", delay, r.changes, near.closed, r.notes)
		}
		near.forward = nil
		r.loop.RunFor(8 * time.Second)
		r.is(near.closed, "no answer to heartbeats for 4s")
	}
}

func TestASPWorksItsWayBack(t *testing.T) {
	for kind, request := range map[Kind]string{ASPDownAck: "ASP Up", ASPInactiveAck: "ASP Active", ASPUpAck: "ASP Active"} {
		r := newRig(t)
		asp, w := r.activeASP(Config{})
		w.say(kind).skip().fails(asp.Send(transfer(1, 2)), ErrInactive)
		r.loop.RunFor(2 * time.Second)
		w.hears(request)
	}
}

func TestAnOverriddenASPStandsBy(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven})
	first, second := NewASP(r.config(Config{Context: seven})), NewASP(r.config(Config{Context: seven}))
	r.join(first, g)
	_, far := r.join(second, g)
	r.loop.RunFor(time.Minute)
	r.is([]bool{first.Up(), second.Up()}, "[false true]")
	far.association.Close("cut")
	r.must(g.Send(transfer(1, 900)))
	r.loop.Settle()
	r.is([]any{first.Up(), len(r.delivered)}, "[true 1]")
}

func TestASPRegistersEachPointCode(t *testing.T) {
	r := newRig(t)
	var many codes
	for pc := range mtp.PointCode(40) {
		many = append(many, 900+pc)
	}
	asp, g := NewASP(r.config(Config{Register: true, PointCodes: many})), r.gateway(Config{})
	near, far := r.join(asp, g)
	near.skip().must(asp.Send(transfer(939, 1)))
	far.skip().must(g.Send(transfer(1, 917)))
	near.hears("DATA [40] 939>1")
	far.hears("DATA [18] 1>917")
	r.fails(g.Send(transfer(1, 940)), ErrInactive)
	asp.Stop()
	r.loop.RunFor(3 * time.Second)
	r.is([]any{len(r.delivered), near.closed, len(g.Servers())}, "[2 this end has stopped 1]")
}

func TestARefusedRegistrationSaysWhy(t *testing.T) {
	r := newRig(t)
	near, _ := r.join(NewASP(r.config(Config{Register: true, PointCodes: codes{900, 101}})), r.gateway(Config{PointCodes: codes{101}}))
	r.is(near.closed, "it refuses to register point code 101: permission denied")
}

func TestASPFollowsDestinations(t *testing.T) {
	r := newRig(t)
	asp, w := r.activeASP(Config{Context: seven})
	w.say(DUNA, Affected{{PC: 5}, {Mask: 3, PC: 896}}).say(DAVA, Affected{{PC: 900}})
	r.is([]bool{asp.Available(5), asp.Available(6), asp.Available(903), asp.Available(900), asp.Available(904)}, "[false true false true true]")
	r.fails(asp.Send(transfer(1, 5)), errUnavailable)
	r.loop.RunFor(10 * time.Second)
	w.hears("DAUD [7] [5 896 to 903]").say(DRST, Affected{{PC: 5}}).say(DAVA, Affected{{Mask: 4, PC: 896}})
	r.loop.RunFor(time.Minute)
	r.news = nil
	w.hears("").say(SCON, Affected{{PC: 5}}, CongestionLevel(2)).say(DUPU, Affected{{PC: 5}}, UserCause{Cause: 1, User: 3})
	r.is(r.news, "[point code 5 has congestion level 2 point code 5 has no user part 3 (unequipped remote user)]")
	asp.Announce(Indication{Kind: SCON, Destination: Range{PC: 1}, Level: 3})
	w.hears("SCON [7] [1] 3").must(asp.Send(transfer(1, 5)))

	for pc := range mtp.PointCode(2 * maxDestinations) {
		w.say(DUNA, Affected{{PC: pc}})
	}
	r.is(len(asp.session.destinations), "1024")
	w.association.Close("cut")
	r.attach(asp).say(ASPUpAck).say(ASPActiveAck).is(asp.Available(2000), "true")
}

func TestACallerDoesNotDisplaceALiveAssociation(t *testing.T) {
	r := newRig(t)
	asp, w := r.activeASP(Config{})
	r.is(r.attach(asp).closed, "the ASP is active at peer")
	w.hears("BEAT").say(BEATAck)
	r.loop.RunFor(time.Minute)
	r.is(asp.Up(), "true")
	r.attach(asp)
	r.loop.RunFor(time.Second)
	r.attach(asp).hears("ASP Up")
}

func TestIPSPs(t *testing.T) {
	type ipsp interface {
		attacher
		Send(mtp.Message) error
	}
	asks := func(r *rig) ipsp { return NewASP(r.config(Config{Exchange: SingleExchange, Context: seven})) }
	answers := func(r *rig) ipsp { return r.gateway(Config{Exchange: SingleExchange, Context: seven}) }
	double := func(r *rig) ipsp { return r.gateway(Config{Exchange: DoubleExchange, Context: seven}) }
	for name, pair := range map[string][2]func(*rig) ipsp{
		"single": {asks, answers}, "both ask": {asks, asks}, "double": {double, double}, "mixed": {asks, double},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			a, b := pair[0](r), pair[1](r)
			near, far := r.join(a, b)
			r.must(errors.Join(a.Send(transfer(1, 2)), b.Send(transfer(2, 1))))
			r.loop.RunFor(time.Minute)
			r.is([]any{len(r.delivered), r.changes}, "[2 [true true]]")
			if slices.ContainsFunc(append(near.got, far.got...), func(s string) bool { return s[:3] == "ERR" }) {
				t.Errorf("%q\n%q", near.got, far.got)
			}
		})
	}
}

func TestASPWithSeveralContexts(t *testing.T) {
	r := newRig(t)
	asp := NewASP(r.config(Config{Context: seven, MoreContexts: RoutingContexts{8, 9}, ContextOf: map[mtp.PointCode]RoutingContext{3: 9}}))
	w := r.attach(asp).say(ASPUpAck).hears("ASP Up; ASP Active [7 8 9]").say(ASPActiveAck, RoutingContexts{7, 8, 9})
	w.say(DATA, RoutingContexts{8}, ProtocolData(transfer(900, 2)))
	for pc := mtp.PointCode(1); pc <= 3; pc++ {
		r.must(asp.Send(transfer(pc, 900)))
	}
	w.hears("DATA [7] 1>900; DATA [8] 2>900; DATA [9] 3>900")
}

func TestADoubleExchangeHasAContextEachWay(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Exchange: DoubleExchange, Context: seven, MoreContexts: RoutingContexts{8}})
	w := r.attach(g).say(ASPUpAck).hears("ASP Up; ASP Active [7]").say(ASPActiveAck, RoutingContexts{7})
	w.say(ASPUp).skip().say(ASPActive, RoutingContexts{8}).hears("ASP Active Ack [8]; NTFY AS active [8]")
	w.say(DATA, RoutingContexts{7}, payload(900)).is([]any{g.Up(), len(r.delivered)}, "[true 1]")
	r.must(errors.Join(r.from.Send(transfer(1, 900)), g.Send(transfer(2, 901))))
	w.hears("DATA [8] 1>900; DATA [8] 2>901")
}

func TestAnActiveIPSPIsInactiveAfterASPUp(t *testing.T) {
	r := newRig(t)
	asp, w := r.activeASP(Config{Exchange: SingleExchange})
	w.say(ASPUp).hears("ASP Up Ack; "+unexpected).is(w.association.State(), "inactive")
	r.fails(asp.Send(transfer(1, 2)), ErrInactive)
	w.say(ASPUp).hears("ASP Up Ack").say(ASPActive).hears("ASP Active Ack").is(r.changes, "[true false true]")
}

func TestASPAuditsOnRequest(t *testing.T) {
	r := newRig(t)
	asp, w := r.activeASP(Config{Context: seven})
	asp.Audit(codes{101, 102})
	w.hears("DAUD [7] [101 102]").say(DUNA, Affected{{PC: 101}}).is(asp.Auditing(), "true")
	w.say(DAVA, Affected{{PC: 102}}).is([]bool{asp.Auditing(), asp.Available(101), asp.Available(102)}, "[false false true]")
	asp.Audit(codes{103})
	r.loop.RunFor(time.Second)
	r.is([]bool{asp.Auditing(), asp.Available(103)}, "[false true]")

	ipsp, w := r.activeASP(Config{Exchange: SingleExchange})
	ipsp.Audit(codes{101})
	w.hears("")
}
