package tui

import (
	"context"
	"fmt"
	"net"
	"regexp"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/network"
	"coresim/internal/testkit/fixture"
	"coresim/topology"
	"coresim/tui/internal/model"
)

func TestPauseStepAndBack(t *testing.T) {
	use(t, small, "", func(me *user) {
		me.press("Space")
		me.run("attach alice a1")
		me.see("paused", "› attach alice a1", "1 row ")
		me.press(".", ".", ".", ".")
		me.see("sendAuthenticationInfo result", "5 rows")
		me.miss("authenticate ")
		before := me.text()
		me.press(".", ".")
		me.see("RAND a608d5e2")
		me.press(",", ",")
		if me.text() != before {
			t.Fatalf("two steps back give\n%swhere two steps earlier there was\n%s", me.text(), before)
		}
		me.run("show hlr1.alice.sqn")
		me.see("✓ ok 160", "5 rows")
		me.press("Space")
		me.see("new TMSI 2e647a50", "✓ ok")
	})
}

func TestSteppingBackTakesTheRegistersAlong(t *testing.T) {
	use(t, small, "attach alice a1;detach alice;attach bob b1", func(me *user) {
		for !me.has("updateLocation result") || me.has("bob") {
			me.press(",")
		}
		me.press(",", ",", ",", ",", ",", "4")
		me.see("alice…attached", "bob…off", "more to come")
		me.run("attach carol a1") // takes the place of what had been done
		me.press("Space")
		me.see("bob…off", "carol…attached")
	})
}

func TestUndo(t *testing.T) {
	use(t, small, "attach alice a1;withdraw alice", func(me *user) {
		me.press("<")
		me.see("taken back: withdraw alice")
		me.run("show hlr1.alice.vlr")
		me.see("✓ ok vlr1")
		me.press("<", "<")
		me.see("Welcome")
		me.press("<")
		me.see("no command to take back")
	})
}

func TestSpeeds(t *testing.T) {
	useUI(t, small, true, live(builtin()), func(me *user) {
		me.press("-")
		me.see("▶ slow", "2 rows a second")
		me.enter("attach alice a1")
		me.pass(2200 * time.Millisecond)
		me.see("6 rows")
		me.press(">")
		me.see("✓ ok", "▶ slow 0.086")
		me.send("+", "+", "+")
		me.pass(2020 * time.Millisecond)
		if !me.has("▶ 10x 19.") && !me.has("▶ 10x 20.") {
			t.Errorf("two seconds at 10x are not twenty:\n%s", me.text())
		}
		me.press("Space")
	})
}

func TestSkippingToTheNextTimer(t *testing.T) {
	use(t, small, "", func(me *user) {
		me.press(">")
		me.see("nothing to skip to")
		me.run("attach alice a1")
		me.run("sms alice bob hi")
		me.press(">")
		me.see("1:00.…sendRoutingInfoForSM")
	})
}

// loadSize returns a count of attaches, which have three dialogues each. The short one still overfills
// the history within two seconds.
func loadSize() int { return fixture.Size(3400, 900) }

func TestUnderLoadTheCountsAreTheSameAndTheHistoryIsBounded(t *testing.T) {
	heavyLoad := fmt.Sprintf("load mix=attach count=%d rate=%d", loadSize(), loadSize()/3)
	n, err := network.New(topology.Builtin(), network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	c, _ := command.Verbs().Parse(heavyLoad)
	alone, err := command.NewSession(n).Run(context.Background(), c)
	if err != nil {
		t.Fatal(err)
	}
	counts := func(n *network.Network) (text string, dialogues uint64) {
		for _, node := range n.Nodes() {
			text += fmt.Sprintln(node.Common().MAP.Stats(), node.Common().SCCP.Stats())
			dialogues += node.Common().MAP.Stats().Opened
		}
		return text, dialogues
	}
	want, dialogues := counts(n)
	if int(dialogues) < 3*loadSize() {
		t.Fatalf("the load has only %d dialogues", dialogues)
	}

	use(t, small, "", func(me *user) {
		me.send("-", "-", "-")
		me.enter(heavyLoad)
		me.pass(time.Second)
		before := me.shows()
		me.pass(time.Second)
		if drawn := me.shows() - before; drawn < 5 || drawn > int(time.Second/frameTime)+1 {
			t.Errorf("the screen was drawn %d times in a second", drawn)
		}
		me.see("phones", "is under way", "older are gone")
		me.send("2")
		me.pass(0)
		me.see("Nodes and links", "is under way")
		me.send("1", ">", "+", "+", "+")
		me.settle()
		me.app.inTurn(func() {
			s := me.app.ui.session
			if got, _ := counts(s.Net); got != want {
				t.Errorf("with the UI the counts are\n%s\nand without it\n%s", got, want)
			}
			if got := s.History.Last().Value; got.Lookup("procedures").Flow() != alone.Value.Lookup("procedures").Flow() {
				t.Errorf("with the UI the results are %v, and without it %v", got, alone.Value)
			}
			if rows := len(s.History.Rows); rows > model.MaxRows || s.History.Forgotten == 0 {
				t.Errorf("the history has %d rows, and has forgotten %d", rows, s.History.Forgotten)
			}
		})
	})
}

func TestKeysAreAnsweredAtTopSpeed(t *testing.T) {
	me := sitDown(t, live(builtin())(t), small, true)
	me.enter("speed max")
	me.enter("load mix=attach count=1000000")
	me.await("older are gone")
	me.send("?")
	me.await("─ Keys ─")
	me.see("is under way")
	me.send("Esc", "<")
	me.await("Welcome")
}

func TestWithLinksTheClockIsTheWallClock(t *testing.T) {
	const file = `
plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
links: {lab: %s}
nodes:
  hlr1: {type: hlr, plmn: home, pc: 101, gt: "99910000001"%s}
  vlr1: {type: vlr, plmn: home, pc: 111, gt: "99910000011"%s}
  msc1: {type: msc, plmn: home, pc: 112, gt: "99910000012", vlr: vlr1%[3]s}
cells: {a1: {msc: msc1, lac: 100, ci: 1, lat: 52.52, lon: 13.4}}
profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
subscribers: [{name: alice, imsi: "001010000000001", msisdn: "99910100001"}]
`
	start := func(link, hlr, vlr string) *user {
		top, err := topology.Parse("network.yaml", fmt.Appendf(nil, file, link, hlr, vlr))
		if err != nil {
			t.Fatal(err)
		}
		return sitDown(t, live(model.Setup{Network: top, Options: network.Options{Wall: true}})(t), large, true)
	}
	home := start(`{listen: "tcp://127.0.0.1:0"}`, "", ", via: lab")
	home.send("2")
	home.await("lab link DOWN")
	_, port, _ := net.SplitHostPort(regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(home.text()))
	visited := start(`{connect: "tcp://127.0.0.1:`+port+`"}`, ", via: lab", "")
	visited.send("2")
	visited.await("lab link up")
	home.await("lab link up")
	visited.see("wall clock", "hlr1 hlr external")

	visited.enter("attach alice a1")
	visited.await("✓ ok")
	home.await("updateLocation result")
	home.send(",")
	home.await("cannot be steered")
	home.miss("Space pause")
}
