package m3ua

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
)

// wellFormed has the mandatory parameters of each message that has any.
var wellFormed = map[Kind]Params{
	ERR: {ProtocolError}, NTFY: {StatusASActive}, DATA: {payload(900)},
	DUNA: {Affected{{PC: 5}}}, DAVA: {Affected{{PC: 5}}}, DAUD: {Affected{{PC: 5}}}, DRST: {Affected{{PC: 5}}},
	SCON: {Affected{{PC: 5}}}, DUPU: {Affected{{PC: 5}}, UserCause{1, 3}},
	RegRequest: {keyFor(900)}, RegResponse: {RegistrationResult{LocalKeyID(1), Registered, RoutingContexts{1}}},
	DeregRequest: {RoutingContexts{1}}, DeregResponse: {DeregistrationResult{RoutingContexts{1}, Deregistered}},
}

const unexpected = "ERR unexpected message"

// stateTable has, for the states down, inactive and active, the answer and after " => " the next
// state if it is another. A message that has no row is unexpected in every state.
type stateTable map[Kind][3]string

func (table stateTable) check(t *testing.T, reach func(*rig, State) *wire) {
	for kind := range kinds {
		row, listed := table[kind]
		for _, state := range []State{Down, Inactive, Active} {
			t.Run(fmt.Sprintf("%v when %v", kind, state), func(t *testing.T) {
				answer, next, moves := strings.Cut(row[state], " => ")
				if !listed {
					answer = unexpected
				}
				if !moves {
					next = state.String()
				}
				w := reach(newRig(t), state).skip()
				w.is(w.association.State(), state.String())
				w.say(kind, wellFormed[kind]...).hears(answer).is(w.association.State(), next)
				if wanted := kind == DATA && state == Active; wanted != (len(w.delivered) == 1) {
					t.Errorf("%d messages were delivered", len(w.delivered))
				}
			})
		}
	}
}

// The states and answers of RFC 4666, 4.3.1 and 4.3.4.
func TestGatewayStateTable(t *testing.T) {
	const registered = "REG RSP [1 registered [1]]; NTFY AS inactive [1]"
	const unregistered = "DEREG RSP [[1] invalid routing context]"
	stateTable{
		ASPUp:        {"ASP Up Ack; NTFY AS inactive => inactive", "ASP Up Ack", "ASP Up Ack; " + unexpected + "; NTFY AS pending => inactive"},
		ASPDown:      {"ASP Down Ack", "ASP Down Ack => down", "ASP Down Ack => down"},
		ASPActive:    {unexpected, "ASP Active Ack; NTFY AS active => active", "ASP Active Ack"},
		ASPInactive:  {unexpected, "ASP Inactive Ack", "ASP Inactive Ack; NTFY AS pending => inactive"},
		BEAT:         {"BEAT Ack", "BEAT Ack", "BEAT Ack"},
		BEATAck:      {},
		ERR:          {},
		DATA:         {unexpected, unexpected, ""},
		DAUD:         {unexpected, "DAVA [5]", "DAVA [5]"},
		SCON:         {unexpected, "", ""},
		RegRequest:   {unexpected, registered, registered},
		DeregRequest: {unexpected + " [1]", unregistered, unregistered},
	}.check(t, func(r *rig, state State) *wire {
		w := r.attach(r.gateway(Config{}))
		for _, kind := range []Kind{ASPUp, ASPActive}[:state] {
			w.say(kind)
		}
		return w
	})
}

// With no request open, so that each acknowledgement is the gateway's own decision.
func TestASPStateTable(t *testing.T) {
	news := [3]string{unexpected, "", ""}
	stateTable{
		ASPUpAck:       {unexpected + " => inactive", "", unexpected + " => inactive"},
		ASPDownAck:     {"", " => down", " => down"},
		ASPActiveAck:   {unexpected, unexpected, ""},
		ASPInactiveAck: {unexpected, "", " => inactive"},
		BEAT:           {"BEAT Ack", "BEAT Ack", "BEAT Ack"},
		BEATAck:        {}, ERR: {}, NTFY: {},
		DATA: {unexpected, unexpected, ""},
		DUNA: news, DAVA: news, DRST: news, SCON: news, DUPU: news,
		DeregRequest: {unexpected + " [1]", unexpected + " [1]", unexpected + " [1]"},
	}.check(t, func(r *rig, state State) *wire {
		_, w := r.activeASP(Config{})
		return w.say([]Kind{ASPDownAck, ASPInactiveAck, BEATAck}[state])
	})
}

func TestFaultyMessagesGetTheirError(t *testing.T) {
	for _, c := range faulty {
		r := newRig(t)
		g := r.gateway(Config{})
		w := r.activePeer(g)
		w.association.Receive(fixture.Hex(c.wire))
		w.hears("ERR "+c.code.String()).is(w.association.State(), "active")
		r.is(g.Counters().Drops[DropMalformed], "1")
	}
}

func TestAnErrorIsNeverAnswered(t *testing.T) {
	r := newRig(t)
	w := r.activePeer(r.gateway(Config{})).say(ERR)
	w.association.Receive(fixture.Hex("02000000 00000008"))
	w.hears("")
}

func TestABabblerIsCountedButNotAnsweredForEver(t *testing.T) {
	r := newRig(t)
	g := r.gateway(Config{})
	w := r.attach(g)
	for range 1000 {
		w.say(ASPActive)
	}
	r.is(g.Counters().Drops[DropUnexpected], "1000")
	if len(w.got) != maxErrorsPerSecond || len(r.notes) != maxNotesPerSecond {
		t.Errorf("%d answers and %d notes", len(w.got), len(r.notes))
	}
	r.loop.RunFor(time.Second)
	w.skip().say(ASPActive).hears(unexpected)
}

func TestOnePeerMakesOnlySoMuchWork(t *testing.T) {
	for name, babble := range map[string]func(*wire){
		"audits":     func(w *wire) { w.say(DAUD, Affected{{Mask: 10}}) },
		"congestion": func(w *wire) { w.say(SCON, make(Affected, 1024)) },
		"flapping":   func(w *wire) { w.say(ASPInactive).say(ASPActive) },
	} {
		t.Run(name, func(t *testing.T) {
			r, audited := newRig(t), 0
			g := r.gateway(Config{Reachable: func(mtp.PointCode) bool { audited++; return true }})
			w := r.activePeer(g)
			for i := 0; i < maxWorkPerSecond && g.Counters().Drops[DropExcess] == 0; i++ {
				babble(w)
				if work := audited + len(r.news) + len(w.got); work > maxWorkPerSecond+maxAudited {
					t.Fatalf("%d steps of work in one second", work)
				}
			}
			w.skip().say(DAUD, Affected{{PC: 5}}).say(BEAT).hears("BEAT Ack")
			r.activePeer(g).say(DAUD, Affected{{PC: 5}}).hears("DAVA [5]")
			r.loop.RunFor(time.Second)
			w.skip().say(DAUD, Affected{{PC: 5}}).hears("DAVA [5]")
		})
	}
}

// FuzzMachines has two peers of a gateway, and the peer of an ASP, say anything at any time.
func FuzzMachines(f *testing.F) {
	var seed []byte
	for i, kind := range []Kind{ASPUp, ASPUpAck, RegRequest, RegResponse, ASPActive, ASPActiveAck, DATA, DAUD, DUNA, ASPInactive, DeregRequest, ASPDown} {
		b, _ := Message{kind, wellFormed[kind]}.Append(nil)
		for who := range byte(3) {
			seed = append(append(seed, who, byte(len(b))), b...)
		}
		f.Add(byte(i), seed)
	}
	f.Fuzz(func(t *testing.T, setting byte, script []byte) {
		r := newRig(t)
		g := r.gateway(Config{Exchange: Exchange(setting % 3), Context: Optional[RoutingContext]{7, setting&4 != 0}})
		asp := NewASP(r.config(Config{Exchange: Exchange(setting % 2), Register: true, PointCodes: codes{900}}))
		wires := []*wire{r.attach(g), r.attach(g), r.attach(asp)}
		for len(script) >= 2 {
			who, n := script[0], min(int(script[1]), len(script)-2)
			wires[who%3].association.Receive(script[2 : 2+n])
			script = script[2+n:]
			_, _ = g.Send(transfer(1, 900)), asp.Send(transfer(900, 1))
			r.loop.RunFor(time.Duration(who/64) * time.Second)
		}
		g.Stop()
		wires[2].association.Close("done")
		if _, running := r.loop.Next(); running || g.queued+len(g.keyed)+len(g.exact)+len(g.wide)+len(g.learned)+len(g.peers) != 0 {
			t.Fatalf("left over: a timer %v, %+v", running, g)
		}
	})
}
