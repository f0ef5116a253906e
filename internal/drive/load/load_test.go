package load_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/load"
	"coresim/internal/input"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/scenariotest"
	"coresim/topology"
)

func TestScenarios(t *testing.T) { scenariotest.Dir(t, "testdata") }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func mix(text string) load.Mix { return must(load.ParseMix(text)) }

// open builds a network from a file's text, or the built-in one.
func open(t testing.TB, text string, options network.Options) *network.Network {
	top := topology.Builtin()
	if text != "" {
		top = must(topology.Parse("network.yaml", []byte(text)))
	}
	n := must(network.New(top, options))
	n.Loop.OnPanic = nil
	t.Cleanup(n.Close)
	return n
}

// play runs a plan to its end. Each setting is "NODE.KEY=VALUE".
func play(t testing.TB, n *network.Network, plan load.Plan, settings ...string) *tree.Node {
	t.Helper()
	r := must(load.New(n, plan))
	r.OnStart = func() error {
		for _, s := range settings {
			if node, pair, _ := strings.Cut(s, "."); n.Configure(node, []string{pair}) != nil {
				return fmt.Errorf("cannot set %s", s)
			}
		}
		return nil
	}
	return finish(t, n, r)
}

func finish(t testing.TB, n *network.Network, r *load.Run) *tree.Node {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	r.Start()
	if err := n.Loop.Run(ctx, func() bool { return r.Phase() == load.Ended }); err != nil || r.Err() != nil {
		t.Fatal(err, r.Err())
	}
	return r.State()
}

func expect(t testing.TB, got *tree.Node, want string) {
	t.Helper()
	if err := tree.Match(must(input.ParseYAML(want)), got); err != nil {
		t.Errorf("%v, in\n%v", err, got)
	}
}

func number(state *tree.Node, path string) float64 { return must(state.Lookup(path).AsFloat()) }

// An attach is two dialogues at the HLR, and a call or USSD is one. Work is useful if its procedure succeeds.
func TestTheTopClassSurvivesOverload(t *testing.T) {
	fixture.Long(t)
	const capacity, seconds = 100, 8
	for _, c := range []struct{ times, attaches float64 }{{5, 45}, {10, 40}} {
		t.Run(fmt.Sprintf("%v times, %v%% in the top class", c.times, 2*c.attaches), func(t *testing.T) {
			rest := c.times*capacity - 2*c.attaches
			plan := load.Plan{
				Mix: mix(fmt.Sprintf("attach=%v,ussd=%v", c.attaches, rest)), Pace: &load.Pace{Rate: c.attaches + rest}, Duration: seconds * time.Second,
			}
			n := open(t, "", network.Options{Seed: 1})
			state := play(t, n, plan, "hlr1.capacity="+strconv.Itoa(capacity))
			expect(t, state, `{procedures: {attach.success: ">= 0.999", ussd.waited: 0}, nodes.hlr1.classes.mobility.shed: 0}`)
			useful := (2*number(state, "procedures.attach.ok") + number(state, "procedures.ussd.ok")) / number(state, "simulated_seconds")
			if t.Logf("useful work is %.1f%% of capacity", useful*100/capacity); useful < 0.9*capacity || useful > capacity {
				t.Fail()
			}
			if leaks := n.Leaks(); leaks != nil {
				t.Error(leaks)
			}
		})
	}
}

func TestWithoutPrioritiesTheTopClassSuffersMost(t *testing.T) {
	fixture.Long(t)
	plan := load.Plan{Mix: mix("attach=20,ussd=460"), Pace: &load.Pace{Rate: 480}, Duration: 8 * time.Second}
	expect(t, play(t, open(t, "", network.Options{}), plan, "hlr1.capacity=100", "hlr1.priorities=none"),
		`{procedures: {attach.success: "< 0.15", ussd.success: "> 0.15, < 0.3"}, nodes.hlr1.utilisation: "> 0.99"}`)
}

// With nothing lower to shed, the HLR must not spend itself on vectors for attaches that it then ignores.
func TestAStormOfTheTopClassIsSlowedAtItsSource(t *testing.T) {
	fixture.Long(t)
	plan := load.Plan{Mix: mix("attach"), Pace: &load.Pace{Rate: 500}, Duration: 14 * time.Second}
	n := open(t, "", network.Options{})
	state := play(t, n, plan, "hlr1.capacity=100")
	if useful := 2 * number(state, "procedures.attach.per_second"); useful < 90 {
		t.Errorf("useful work is %v%% of capacity", useful)
	}
	expect(t, state, `{procedures.attach.failed: {refused: "> 5000", timeout: "< 1000"}}`)
	expect(t, must(n.Show("hlr1.overload")), `{held_back: "> 5000"}`)
}

func TestDelayGrowsWithLoad(t *testing.T) {
	fixture.Long(t)
	before := 0.0
	for _, rate := range []float64{5, 25, 40, 47} {
		plan := load.Plan{Mix: mix("attach"), Pace: &load.Pace{Rate: rate}, Count: 500}
		state := play(t, open(t, "", network.Options{}), plan, "hlr1.capacity=100")
		expect(t, state, `{procedures.attach.ok: 500}`)
		p90 := number(state, "procedures.attach.p90_ms")
		if p90 <= before {
			t.Errorf("at %v a second p90 is %v ms, and it was %v ms before", rate, p90, before)
		}
		before = p90
	}
}

func TestPoissonArrivalsVaryAndEvenOnesDoNot(t *testing.T) {
	fixture.Long(t)
	for _, even := range []bool{false, true} {
		n := open(t, "", network.Options{})
		var text strings.Builder
		r := must(load.New(n, load.Plan{Mix: mix("attach"), Pace: &load.Pace{Rate: 20}, Even: even, Duration: 100 * time.Second}))
		r.Series = load.NewSeries(&text, time.Second)
		finish(t, n, r)
		rows := must(csv.NewReader(strings.NewReader(text.String())).ReadAll())
		column, variance := slices.Index(rows[0], "attach.started"), 0.0
		for _, row := range rows[1:101] {
			d := must(strconv.ParseFloat(row[column], 64)) - 20
			variance += d * d / 100
		}
		// That of a Poisson count is its mean.
		if even && variance > 0.1 || !even && (variance < 13 || variance > 28) {
			t.Errorf("even %v: the starts in a second have the variance %v", even, variance)
		}
	}
}

func TestASeedRepeatsARun(t *testing.T) {
	run := func(seed uint64) string {
		plan := load.Plan{Mix: mix(strings.Join(load.Names(), ",")), Pace: &load.Pace{Rate: 300}, Count: 400}
		return play(t, open(t, "", network.Options{Seed: seed}), plan, "hlr1.capacity=100").String()
	}
	if first := run(1); first != run(1) || first == run(2) {
		t.Error("the results do not follow from the seed")
	}
}

func TestMemoryDoesNotGrowWithTheLengthOfARun(t *testing.T) {
	fixture.Long(t)
	n := open(t, "", network.Options{})
	r := must(load.New(n, load.Plan{Mix: mix("attach,move"), Phones: 10}))
	r.Start()
	heapAt := func(started int) int64 {
		if err := n.Loop.Run(context.Background(), func() bool { return r.Started() >= started }); err != nil {
			t.Fatal(err)
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // which empties pools
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	// A latency alone would take eight bytes.
	const warm, more = 3000, 6000
	if before, after := heapAt(warm), heapAt(warm+more); after-before > 6*more {
		t.Errorf("%d more procedures take %d more bytes", more, after-before)
	}
}

const smallNetwork = `
version: 1
plmns:
  p: {mcc: "262", mnc: "42", cc: "49", ndc: "42"}
  q: {mcc: "208", mnc: "93", cc: "33", ndc: "93"}
links: {%s}
nodes:
  h: {type: hlr, plmn: p, pc: 1, gt: "49420001"}
  v: {type: vlr, plmn: p, pc: 2, gt: "49420002"}
  m: {type: msc, plmn: p, pc: 3, gt: "49420003"}
  e: {type: eir, plmn: p, pc: 4, gt: "49420004", black: ["35"]}
  w: {type: vlr, plmn: q, pc: 12, gt: "33930002"}
  n: {type: msc, plmn: q, pc: 13, gt: "33930003"}
cells:
  home: {msc: m, lac: 1, ci: 1}
  away: {msc: n, lac: 1, ci: 1}
subscribers:
  - {imsi: "262420000000100", count: 10, provisioned: false}
  - {imsi: "262420000000200", count: 10, sim_ki: "11111111111111111111111111111111"}
  - {imsi: "262420000000300", count: 10, network_access: ps}
  - {imsi: "262420000000400", count: 10, imei: "35000000000000"}
  - {imsi: "262420000000500", count: 10, zones: [7]}
  - {imsi: "262420000000600", count: 10, roaming: false, msisdn: "49421600"}
  - {imsi: "262420000000700", count: %d, msisdn: "49421700"}
`

func TestItPicksSubscribersWhoCanSucceed(t *testing.T) {
	for _, fit := range []int{1, 5, 500} {
		n := open(t, fmt.Sprintf(smallNetwork, "", fit), network.Options{})
		expect(t, play(t, n, load.Plan{Mix: mix("attach=2,move=1,ussd=1"), Count: 400}),
			`{procedures: {attach.ok: 200, move.ok: 100, ussd.ok: 100}}`)
	}
}

func TestItSaysWhatANetworkLacks(t *testing.T) {
	n := open(t, fmt.Sprintf(smallNetwork, "", 1), network.Options{})
	for text, want := range map[string]string{
		"gprs-attach": "gprs-attach needs a cell with an SGSN that is simulated here",
		"sms":         "sms needs a node of the type smsc",
		"move":        "move needs cells in two location areas",
	} {
		if _, err := load.New(n, load.Plan{Mix: mix(text), Cells: n.Topology.Cells[:1]}); err == nil || err.Error() != want {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestEveryAttachReachesTheHLR(t *testing.T) {
	state := play(t, open(t, "", network.Options{}), load.Plan{Mix: mix("attach"), Count: 100, Phones: 3}, "hlr1.capacity=1000")
	expect(t, state, `{procedures.attach.ok: 100, nodes.hlr1.admitted: 200}`)
}

// The HLR is in a network of its own, on its own goroutine, behind a socket.
func TestAgainstEquipment(t *testing.T) {
	text := fmt.Sprintf(smallNetwork, `lab: {listen: "tcp://127.0.0.1:0"}`, 5000)
	far := open(t, text, network.Options{Wall: true, Only: []string{"h"}})
	text = fmt.Sprintf(smallNetwork, fmt.Sprintf("lab: {connect: %q, register: true}", far.Fabric.Links.Status()[0].Address), 5000)
	near := open(t, strings.Replace(text, `gt: "49420001"`, `gt: "49420001", via: lab`, 1), network.Options{Wall: true})
	ctx, stop := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		_ = far.Loop.Run(ctx, func() bool { return false }) // ends with ctx
	}()
	defer func() { stop(); <-stopped }()
	if err := near.Fabric.Links.Await(ctx, time.Minute); err != nil {
		t.Fatal(err)
	}
	expect(t, play(t, near, load.Plan{Mix: mix("attach=3,ussd=1"), Pace: &load.Pace{Rate: 2000}, Count: 400}),
		`{procedures: {attach: {ok: 300, p50_ms: "> 0"}, ussd.ok: 100}}`)

	// SCON comes over the link, and the switches here act on it.
	far.Loop.Post(func() { _ = far.Configure("h", []string{"capacity=200"}) })
	r, restrained := must(load.New(near, load.Plan{Mix: mix("attach"), Pace: &load.Pace{Rate: 1000}})), false
	near.Events.SubscribeTo(event.Note, func(e *event.Event) { restrained = restrained || strings.HasPrefix(e.Text, "SCON from h:") })
	r.Start()
	limited, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	if near.Loop.Run(limited, func() bool { return restrained }) != nil {
		t.Error("the switches never held back")
	}
}

func TestAnSMLCShedsOnBothKindsOfLs(t *testing.T) {
	fixture.Long(t)
	for _, ls := range []string{"bssap-le", "map-draft"} {
		n := open(t, "", network.Options{})
		plan := load.Plan{Mix: mix("locate"), Pace: &load.Pace{Rate: 250}, Duration: 4 * time.Second}
		state := play(t, n, plan, "smlc1.capacity=50", "smlc1.ls="+ls)
		expect(t, state, `{procedures.locate.per_second: "> 45, <= 50", nodes.smlc1.classes.positioning.shed: "> 600"}`)
		if admitted := number(state, "nodes.smlc1.admitted"); number(state, "procedures.locate.ok") != admitted || n.Leaks() != nil {
			t.Errorf("%s: of %v that were admitted, not all were served; or these are left: %v", ls, admitted, n.Leaks())
		}
	}
}

func TestTheWholeMixIsShedInOrder(t *testing.T) {
	fixture.Long(t)
	plan := load.Plan{Mix: mix("attach=20,sms=30,call=150,locate=150,ussd=150"), Pace: &load.Pace{Rate: 500}, Duration: 6 * time.Second}
	expect(t, play(t, open(t, "", network.Options{}), plan, "hlr1.capacity=100"), `{
		procedures: {attach.success: 1, call.success: "> 0.15, < 0.35", locate.success: "< 0.1", ussd.success: "< 0.05"},
		nodes.hlr1: {utilisation: "> 0.99", classes: {mobility.shed: 0, sms.shed: 0}}}`)
}
