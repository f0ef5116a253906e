package tui

import (
	"testing"

	"coresim/internal/drive/command"
	"coresim/tui/internal/render"
)

func TestCompletion(t *testing.T) {
	use(t, small, "provision dave imsi=001010000000009", func(me *user) {
		for typed, want := range map[string]string{
			"gprs-a":               "gprs-attach",
			"attach d":             "attach dave",
			"attach bob x":         "attach bob x1",
			"coverage bob of":      "coverage bob off",
			"fail stp-a":           "fail stp-abroad",
			"fail hlr1 s":          "fail hlr1 silent=",
			"fail hlr1 silent=t":   "fail hlr1 silent=true",
			"set hlr1 capa":        "set hlr1 capacity=",
			"set bob roa":          "set bob roaming=",
			"show hlr1.b":          "show hlr1.bob",
			"show hlr1.bob.sq":     "show hlr1.bob.sqn",
			"send vlr1 hlr1 purge": "send vlr1 hlr1 purgeMS",
			"locate bob client=p":  "locate bob client=psap",
			"after 1s hang":        "after 1s hangup",
			"set a1 c":             "set a1 capacity=",
			"lab first":            "lab first-attach",
			"filter err":           "filter errors",
		} {
			me.app.inTurn(func() { me.app.ui.prompt.offer(typed) })
			me.press("Tab")
			if me.styleOf("› "+want[:3]) != render.Key || !me.has("› "+want+"\n") {
				t.Errorf("%q does not become %q:\n%s", typed, want, me.text())
			}
		}
	})
}

func TestTabGoesThroughTheChoices(t *testing.T) {
	use(t, small, "", func(me *user) {
		me.typeText("move bob ")
		me.see("move WHO CELL take a phone to another cell", "Tab a1 a2 b1 c1 x1")
		me.press("Tab", "Tab", "Tab")
		me.see("› move bob b1")
		me.press("Backtab")
		me.see("› move bob a2")
		me.click("c1")
		me.see("› move bob c1")
	})
}

func TestAnErrorStaysInPlaceToBeMended(t *testing.T) {
	use(t, small, "attach alcie a1", func(me *user) {
		me.see(`no subscriber "alcie"; did you mean "alice"?`, "› attach alcie a1")
		if got := me.inStyle(render.Bad.Underline(true)); got != "alcie" {
			t.Errorf("%q is underlined", got)
		}
		me.press("Left", "Left", "Left", "Ctrl-W")
		me.typeText("alice")
		me.press("Enter")
		me.see("✓ ok")

		me.run("show hlr1.alice.vrl") // wrong only when it runs
		me.see("› show hlr1.alice.vrl\n", `did you mean "vlr"?`)
	})
}

func TestHistory(t *testing.T) {
	use(t, small, "attach alice a1;show alice.cell", func(me *user) {
		me.see("✓ ok a1")
		me.typeText("det")
		me.press("Up", "Up")
		me.see("› attach alice a1\n")
		me.press("Down", "Down")
		me.see("› detach\n")
		me.press("Esc")
		me.see("type a command")
	})
}

func TestAValueIsShownInFull(t *testing.T) {
	use(t, small, "attach alice a1;show vlr1.alice", func(me *user) {
		me.see("─ show vlr1.alice ─", "tmsi: 2e647a50", "more; Esc closes")
		me.press("End")
		me.miss("tmsi: ")
		me.press("Esc")
		me.see("Ladder ─")
	})
}

func TestOwnVerbsCannotBePutOff(t *testing.T) {
	use(t, small, "after 1s Quit", func(me *user) {
		me.see(`"Quit" is a command of this screen`, "Welcome")
	})
}

func TestOwnVerbsHideNoOthers(t *testing.T) {
	u := live(builtin())(t)
	defer u.session.Close()
	for _, v := range u.ownVerbs() {
		if command.Verbs().Lookup(v.Name) != nil {
			t.Errorf("%s is a verb of the language too", v.Name)
		}
	}
	for _, v := range u.language(u.ownVerbs()) {
		if key := v.Name[:1]; v.Name != "quit" && (key == "j" || key == "k" || key == "q") {
			t.Errorf("%s starts with a letter that is a key", v.Name)
		}
	}
}
