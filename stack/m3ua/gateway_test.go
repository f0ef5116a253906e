package m3ua

import (
	"testing"
	"time"

	"coresim/stack/mtp"
)

func TestGatewayWithARoutingContext(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven, Mode: Override, Appearance: Some[NetworkAppearance](5)})
	w := r.attach(g).say(ASPUp).hears("ASP Up Ack; NTFY AS inactive [7]")
	w.say(ASPActive, RoutingContexts{8}).hears("ERR invalid routing context [8]")
	w.say(ASPActive, Loadshare).hears("ERR unsupported traffic mode type [7]")
	w.say(ASPActive, TrafficMode(4)).hears("ERR unsupported traffic mode type")
	r.fails(g.Send(transfer(1, 900)), ErrInactive)
	w.say(ASPActive, Override, RoutingContexts{7, 9})
	w.hears("ERR invalid routing context [9]; ASP Active Ack override [7]; NTFY AS active [7]")
	w.say(DATA, RoutingContexts{8}, payload(900)).hears("ERR invalid routing context [8]")
	w.say(DATA, NetworkAppearance(6), payload(900)).hears("ERR invalid network appearance 6")
	w.say(DATA, payload(900)).say(DATA, NetworkAppearance(5), RoutingContexts{7}, payload(900)).is(len(r.delivered), "2")
	r.must(g.Send(transfer(1, 900)))
	w.hears("DATA 5 [7] 1>900").say(ASPInactive, RoutingContexts{8}).hears("ERR invalid routing context [8]")
	g.Stop()
	w.hears("ASP Down Ack").is(r.changes, "[true false]")
}

func TestOverride(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven})
	first := r.activePeer(g)
	second := r.attach(g).say(ASPUp, ASPID(2)).hears("ASP Up Ack; NTFY AS active [7]").say(ASPActive).skip()
	r.must(g.Send(transfer(1, 900)))
	first.hears("NTFY alternate ASP active 2 [7]").is(first.association.State(), "inactive")
	second.hears("DATA [7] 1>900").association.Close("cut")
	first.hears("NTFY ASP failure 2 [7]; NTFY AS pending [7]")
}

func TestPendingTrafficWaitsForRecovery(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven})
	gone := r.activePeer(g).say(DATA, payload(900))
	gone.association.Close("cut")
	r.must(g.Send(transfer(1, 900)))
	r.must(r.from.Send(transfer(2, 900)))
	r.loop.RunFor(1999 * time.Millisecond)
	r.is([]bool{g.Up(), g.Available(900)}, "[false true]")
	w := r.attach(g).say(ASPUp).say(ASPActive)
	w.hears("ASP Up Ack; NTFY AS pending [7]; ASP Active Ack [7]; NTFY AS active [7]; DATA [7] 1>900; DATA [7] 2>900")

	w.say(ASPInactive).skip()
	big, queued := mtp.Message{Data: make([]byte, 1024-queueOverhead)}, 0
	for g.Send(big) == nil {
		queued++
	}
	r.fails(g.Send(big), ErrCongested)
	r.loop.RunFor(2 * time.Second)
	w.hears("NTFY AS inactive [7]").fails(g.Send(big), ErrInactive)
	r.is([]any{queued, len(r.failures), g.Counters().Drops[DropExpired], g.queued}, "[1024 1024 1024 0]")
	r.fails(r.failures[0], ErrInactive)
}

func sendOnEachSLS(r *rig, g *Gateway) {
	for sls := range uint8(4) {
		r.must(g.Send(mtp.Message{OPC: mtp.PointCode(sls), DPC: 900, SLS: sls}))
	}
}

func TestLoadshareUsesOnlyLiveRoutes(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven, Mode: Loadshare})
	idle := r.attach(g).say(ASPUp)
	r.is(g.Send(transfer(1, 900)), "link lab cannot carry a message from point code 1 to 900: no ASP is active")
	live := r.activePeer(g)
	sendOnEachSLS(r, g)
	live.hears("DATA [7] 0>900; DATA [7] 1>900; DATA [7] 2>900; DATA [7] 3>900")
	idle.hears("ASP Up Ack; NTFY AS inactive [7]; NTFY AS active [7]").say(ASPActive).skip()
	sendOnEachSLS(r, g)
	live.hears("BEAT").say(BEATAck).hears("DATA [7] 0>900; DATA [7] 2>900")
	idle.hears("DATA [7] 1>900; DATA [7] 3>900")
}

func TestBroadcast(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven})
	a, b := r.activePeer(g, Broadcast), r.activePeer(g)
	r.attach(g).say(ASPUp).skip().say(ASPActive, Override).hears("ERR unsupported traffic mode type [7]")
	r.must(g.Send(transfer(1, 900)))
	r.must(g.Send(transfer(2, 900)))
	a.hears("DATA [7] 1>900 1; DATA [7] 2>900")
	b.hears("DATA [7] 1>900 1; DATA [7] 2>900")
}

func TestPlainPeersAreToldApartByPointCode(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	quiet := r.activePeer(g)
	vlr, smsc := r.activePeer(g).say(DATA, payload(900)), r.activePeer(g).say(DATA, payload(901))
	keyed := r.attach(g).say(ASPUp).say(RegRequest, keyFor(902)).say(ASPActive).skip()
	vlr.say(DATA, payload(902))
	for pc := mtp.PointCode(900); pc <= 903; pc++ {
		r.must(g.Send(transfer(1, pc)))
	}
	r.must(r.from.Send(transfer(1, 901)))
	vlr.hears("DATA 1>900; DATA 1>901")
	smsc.hears("DATA 1>901")
	keyed.hears("DATA [1] 1>902")
	quiet.hears("DATA 1>903")

	smsc.say(DATA, payload(900)).must(g.Send(transfer(1, 900)))
	smsc.hears("DATA 1>900")
	for pc := range mtp.PointCode(5000) {
		quiet.say(DATA, payload(1000+pc))
	}
	r.must(g.Send(transfer(1, 901)))
	smsc.hears("DATA 1>901").is(len(g.learned), "259")
}

func TestPlainPeersThatAskForOverrideGetIt(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	bystander, first := r.activePeer(g), r.activePeer(g, Override)
	r.activePeer(g, Override)
	first.hears("NTFY alternate ASP active")
	bystander.hears("").is(bystander.association.State(), "active")
}

func TestAPeerComesBackBeforeItsOldConnectionDies(t *testing.T) {
	for name, then := range map[string]func(old, back *wire){
		"the old one is silent":  func(old, _ *wire) { old.loop.RunFor(time.Second) },
		"the probe resets it":    func(old, _ *wire) { old.association.Close("reset") },
		"the new one sends data": func(_, back *wire) { back.say(DATA, payload(900)) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			g := r.gateway(Config{})
			old, back := r.activePeer(g).say(DATA, payload(900)), r.activePeer(g)
			r.must(g.Send(transfer(1, 900)))
			then(old, back)
			r.must(g.Send(transfer(2, 900)))
			old.hears("BEAT")
			back.hears("DATA 1>900; DATA 2>900")
		})
	}
	t.Run("with two point codes", func(t *testing.T) {
		r := newRig(t)
		g := r.gateway(Config{})
		r.activePeer(g).say(DATA, payload(900)).say(DATA, payload(901))
		back := r.activePeer(g).say(DATA, payload(900))
		r.must(g.Send(transfer(1, 901)))
		r.loop.RunFor(time.Second)
		back.hears("DATA 1>901")
	})
	t.Run("sharing load", func(t *testing.T) {
		r := newRig(t)
		g := r.gateway(Config{Context: seven})
		old, back := r.activePeer(g, Loadshare), r.activePeer(g, Loadshare)
		sendOnEachSLS(r, g)
		r.loop.RunFor(time.Second)
		old.hears("BEAT").is(len(back.got), "4")
	})
	t.Run("but it is another node", func(t *testing.T) {
		r := newRig(t)
		g := r.gateway(Config{})
		old, other := r.activePeer(g).say(DATA, payload(900)), r.activePeer(g)
		r.must(g.Send(transfer(1, 900)))
		old.say(BEATAck).hears("BEAT; DATA 1>900")
		other.hears("")
	})
}

func TestAPeerMustSayASPUp(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	mute, up, down := r.attach(g).say(BEAT), r.attach(g).say(ASPUp), r.activePeer(g).say(ASPDown)
	r.loop.RunFor(10 * time.Second)
	r.is([]string{mute.closed, up.closed, down.closed}, "[no ASP Up within 10s  no ASP Up within 10s]")
}

func TestRegistration(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: Some[RoutingContext](1), PointCodes: codes{101}, Appearance: Some[NetworkAppearance](5)})
	w := r.attach(g).say(ASPUp).skip()
	for _, c := range []struct {
		key  RoutingKey
		want string
	}{
		{keyFor(900, Override), "registered [2]]; NTFY AS inactive [2"},
		{keyFor(900), "routing key already registered [2]"},
		{keyFor(900, Loadshare), "unsupported or invalid traffic mode [0]"},
		{keyFor(900, Services{3}), "cannot support unique routing [0]"},
		{RoutingKey{LocalKeyID(1), Destination{Mask: 4, PC: 896}}, "cannot support unique routing [0]"},
		{RoutingKey{LocalKeyID(1), Destination{Mask: 25}}, "invalid DPC [0]"},
		{RoutingKey{LocalKeyID(1)}, "invalid routing key [0]"},
		{keyFor(101), "permission denied [0]"},
		{keyFor(901, NetworkAppearance(6)), "invalid network appearance [0]"},
		{keyFor(901, Unknown{ID: 0x020f}), "unsupported routing key parameter field [0]"},
		{keyFor(901, RoutingContexts{2}), "routing key change refused [0]"},
		{RoutingKey{LocalKeyID(1), RoutingContexts{50}, Destination{Mask: 2, PC: 17}, Services{3}, Origins{{PC: 1}}}, "registered [50]]; NTFY AS inactive [50"},
	} {
		w.say(RegRequest, c.key).hears("REG RSP [1 " + c.want + "]")
	}
	w.say(ASPActive).hears("ASP Active Ack [2 50]; NTFY AS active [2]; NTFY AS active [50]")
	r.must(g.Send(transfer(1, 19)))
	r.fails(g.Send(transfer(2, 19)), ErrInactive)
	r.fails(g.Send(mtp.Message{OPC: 1, DPC: 19, SI: mtp.ServiceISUP}), ErrInactive)
	w.hears("DATA 5 [50] 1>19").say(ASPInactive, RoutingContexts{50}).skip()
	r.attach(g).say(ASPUp).skip().say(DeregRequest, RoutingContexts{2}).hears("DEREG RSP [[2] not registered]")
	w.say(DeregRequest, RoutingContexts{1, 2, 50})
	w.hears("DEREG RSP [[1] permission denied] [[2] ASP currently active for routing context] [[50] deregistered]")

	for pc := range mtp.PointCode(maxKeysPerPeer - 1) {
		w.say(RegRequest, keyFor(2000+pc))
	}
	w.skip().say(RegRequest, keyFor(5000)).hears("REG RSP [1 insufficient resources [0]]")
	w.association.Close("cut")
	r.loop.RunFor(2 * time.Second)
	r.is(len(g.Servers()), "1")
}

func TestAudit(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven, Reachable: func(pc mtp.PointCode) bool { return pc == 101 }})
	w := r.activePeer(g)
	w.say(DAUD, RoutingContexts{7}, Affected{{Mask: 1, PC: 100}, {PC: 5}}).hears("DAVA [7] [101]; DUNA [7] [100 5]")
	w.say(DAUD, RoutingContexts{8}, Affected{{PC: 101}}).hears("ERR invalid routing context [8]")
	w.say(DAUD, Affected{{Mask: 255}}).hears("ERR destination status unknown [0 to 255-255-255]")
	g.Announce(Indication{Kind: DUNA, Destination: Range{PC: 101}})
	g.Announce(Indication{Kind: DUPU, Destination: Range{PC: 101}, UserCause: UserCause{Cause: 1, User: 3}})
	w.hears("DUNA [7] [101]; DUPU [7] [101] {unequipped remote user 3}")
}

func TestWhoeverHeardDUNAHearsWhenThePointCodeRegisters(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{PointCodes: codes{1}})
	vlr := r.activePeer(g)
	vlr.association.Tell(Indication{Kind: DUNA, Destination: Range{PC: 101}})
	hlr := r.attach(g).say(ASPUp).say(RegRequest, keyFor(101)).say(ASPActive)
	vlr.hears("DUNA [101]; DAVA [101]")
	hlr.association.Close("cut")
	r.loop.RunFor(2 * time.Second)
	vlr.hears("DUNA [101]").say(DAUD, Affected{{PC: 101}}).hears("DUNA [101]").is(r.news, "[point code 101 is available point code 101 is unavailable]")
}

func TestTheOthersHearWhenARegisteredPeerLeavesAndComesBack(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	register := func() *wire { return r.attach(g).say(ASPUp).say(RegRequest, keyFor(101)).say(ASPActive) }
	vlr := r.activePeer(g)
	register().say(ASPDown)
	vlr.hears("") // its traffic waits for T(r)
	r.loop.RunFor(2 * time.Second)
	vlr.hears("DUNA [101]")
	register()
	vlr.hears("DAVA [101]")
}

func TestWhoeverHeardDUNAHearsWhenAPlainPeerComes(t *testing.T) {
	r := newRig(t)
	var g *Gateway
	g = r.gateway(Config{Reachable: func(pc mtp.PointCode) bool { return pc == 101 && g.Available(pc) }})
	vlr := r.attach(g).say(ASPUp).say(RegRequest, keyFor(111)).say(ASPActive).skip()
	vlr.say(DAUD, Affected{{PC: 101}, {PC: 102}}).hears("DUNA [101 102]")
	r.activePeer(g)
	vlr.hears("DAVA [1] [101]")
}

func TestAnswersKeepToBroadcastMode(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven})
	a, b := r.activePeer(g, Broadcast), r.activePeer(g).say(DATA, payload(900))
	r.must(r.from.Send(transfer(1, 900)))
	a.hears("DATA [7] 1>900 1")
	b.hears("DATA [7] 1>900 1")
}

func TestKeysForOnePointCode(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	other := r.activePeer(g)
	register := func(want string, more ...Parameter) *wire {
		w := r.attach(g).say(ASPUp).skip().say(RegRequest, keyFor(900, more...))
		w.got = w.got[:1]
		return w.hears("REG RSP [1 " + want + "]")
	}
	sccp := register("registered [1]", Services{3}).say(ASPActive).skip()
	near := register("registered [2]", Services{5, 4}, Origins{{Mask: 1}}).say(ASPActive).skip()
	far := register("registered [3]", Services{5}, Origins{{PC: 2}}).say(ASPActive).skip()
	register("registered [2]", Services{4, 5}, Origins{{Mask: 1}})
	register("cannot support unique routing [0]", Services{3, 9})
	register("cannot support unique routing [0]", Services{5}, Origins{{PC: 1}})
	register("cannot support unique routing [0]")
	r.must(g.Send(transfer(7, 900)))
	r.must(g.Send(mtp.Message{OPC: 1, DPC: 900, SI: mtp.ServiceISUP}))
	r.must(g.Send(mtp.Message{OPC: 2, DPC: 900, SI: mtp.ServiceISUP}))
	sccp.hears("DATA [1] 7>900").say(ASPDown)
	near.hears("DATA [2] 1>900").say(ASPDown)
	r.loop.RunFor(2 * time.Second)
	other.hears("").is(g.Available(900), "true")
	far.hears("DATA [3] 2>900").say(ASPDown)
	r.loop.RunFor(2 * time.Second)
	other.hears("DUNA [900]").is(r.news, "[point code 900 is available point code 900 is unavailable]")
}

func TestContextZeroIsNoneToAPlainGateway(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	w := r.attach(g).say(ASPUp).skip().say(ASPActive, RoutingContexts{0}).hears("ASP Active Ack [0]; NTFY AS active")
	w.say(DATA, payload(187)).must(r.from.Send(transfer(1, 187)))
	w.hears("DATA 1>187").say(ASPInactive, RoutingContexts{0}).hears("ASP Inactive Ack [0]; NTFY AS pending")
	r.attach(r.gateway(Config{Context: seven})).say(ASPUp).skip().say(ASPActive, RoutingContexts{0}).hears("ERR invalid routing context [0]")
}

func TestAPeerThatInsistsOnItsContextGetsTimeToRegister(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	w := r.attach(g).say(ASPUp).skip().say(ASPActive, RoutingContexts{2}).hears("ERR invalid routing context [2]")
	w.say(ASPActive, RoutingContexts{2}).hears("ERR invalid routing context [2]; NTFY AS inactive").association.Close("it starts afresh")
	back, other := r.attach(g).say(ASPUp), r.attach(g).say(ASPUp)
	r.loop.RunFor(2 * time.Second)
	back.hears("ASP Up Ack").say(RegRequest, keyFor(187, RoutingContexts{2})).skip().say(ASPActive, RoutingContexts{2})
	r.loop.RunFor(time.Second)
	back.hears("ASP Active Ack [2]; NTFY AS active [2]")
	other.hears("ASP Up Ack; NTFY AS inactive")
}

func TestGatewayWithSeveralContexts(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{Context: seven, MoreContexts: RoutingContexts{8, 9}, ContextOf: map[mtp.PointCode]RoutingContext{902: 9}})
	a := r.attach(g).say(ASPUp).hears("ASP Up Ack; NTFY AS inactive [7 8 9]").say(ASPActive, RoutingContexts{7}).skip()
	r.is([]bool{g.Available(901), g.Available(902)}, "[true false]")
	b := r.attach(g).say(ASPUp).hears("ASP Up Ack; NTFY AS inactive [8 9]").say(ASPActive, RoutingContexts{8, 9})
	b.hears("ASP Active Ack [8 9]; NTFY AS active [8]; NTFY AS active [9]").say(DATA, RoutingContexts{8}, payload(901))
	for pc := mtp.PointCode(900); pc <= 902; pc++ {
		r.must(g.Send(transfer(1, pc)))
	}
	r.must(r.from.Send(transfer(2, 902)))
	b.hears("DATA [8] 1>901; DATA [9] 1>902; DATA [9] 2>902").association.Close("cut")
	a.hears("DATA [7] 1>900")
}
