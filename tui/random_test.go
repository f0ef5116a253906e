package tui

import (
	"context"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/testkit/fixture"
	"coresim/tui/internal/render"
)

// TestRandomUse looks for a panic, whatever is pressed in whatever order.
func TestRandomUse(t *testing.T) {
	actions := fixture.Size(250, 60)
	t.Chdir(t.TempDir())
	keys := strings.Fields(`1 1 1 2 3 4 5 6 7 7 q y ? / : . . , , > < + - ! * [ ] F P N H A A D M S C X U L G O E R T Z W a s é 世 " = Space Space
		Enter Enter Enter Esc Esc Esc Tab Backtab Up Up Down Down Left Right Right PgUp PgDn Home End Backspace Delete Ctrl-P Ctrl-W`)
	lines := []string{
		"attach alice a1", "attach bob b1", "call alice bob", "move alice c1", "sms bob alice hi", "locate alice client=psap", "ussd alice *100#",
		"withdraw bob", "provision dave imsi=001010000000009", "attach 001019999999999 a1", "fault corrupt share=0.3", "show hlr1", "wait 1m",
		"filter alice", "filter !wire", "save x.yaml", "export x.svg", "solve", "help sms", "load count=5", "after 1s undo",
	}
	bare := scenarioOf(t, `{steps: [{say: Nothing.}], network: {plmns: {p: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}, nodes: {h: {type: hlr, plmn: p, pc: 1, gt: "999101"}}}}`)
	capture := play(t, scenarioOf(t, "steps: [attach alice a1]").Scenario, 1)
	for seed, build := range []func(*testing.T) *ui{live(builtin()), live(builtin()), live(scenarioOf(t, testLab)), live(bare), viewing(capture, nil)} {
		random, u := rand.New(rand.NewPCG(uint64(seed), *randomSeed)), build(t)
		screen := tcell.NewSimulationScreen("UTF-8")
		if err := screen.Init(); err != nil {
			t.Fatal(err)
		}
		u.quit = func() {}
		for range actions {
			frame, canvas := render.NewFrame(screen, true)
			u.draw(canvas)
			switch x, y, choice := random.IntN(canvas.W), random.IntN(canvas.H), random.IntN(40); {
			case choice == 0:
				screen.SetSize(45+random.IntN(100), 10+random.IntN(35))
			case choice < 5:
				frame.Click(x, y)
			case choice < 7:
				frame.Wheel(x, y, wheelLines*(2*random.IntN(2)-1))
			case choice < 11:
				u.issue(lines[random.IntN(len(lines))])
			default:
				u.press(keyEvent(keys[random.IntN(len(keys))]))
			}
			if u.session != nil {
				u.session.Advance(context.Background(), time.Duration(random.IntN(1000))*time.Millisecond)
			}
		}
		if u.session != nil {
			u.session.Close()
		}
	}
}

var randomSeed = flag.Uint64("seed", 1, "of TestRandomUse")
