package tui

import (
	"strings"
	"testing"
)

func TestTheManualHasEveryKeyAndVerb(t *testing.T) {
	manual := string(readFile(t, "../docs/ui.md"))
	u := live(builtin())(t)
	defer u.session.Close()
	for _, m := range u.allKeymaps() {
		for _, b := range m.bindings {
			if key := arrows.Replace(strings.Fields(b.keys)[0]); b.help != "" && !strings.Contains(manual, "`"+key+"`") {
				t.Errorf("the manual lacks %s, which is to %s", key, b.help)
			}
		}
	}
	for _, v := range u.ownVerbs() {
		if !strings.Contains(manual, "`"+v.Name) {
			t.Errorf("the manual lacks %s", v.Name)
		}
	}
}

func TestTheFirstSessionGoesAsItIsTold(t *testing.T) {
	t.Chdir(t.TempDir())
	useUI(t, small, true, live(builtin()), func(me *user) {
		me.press("Enter", "P", "P", "P", "P")
		me.see("updateLocation vlr1 → hlr1")
		me.press("Right", "Down", "Esc")
		me.run("move alice b1")
		me.press("3")
		me.see("vlr1 deleted vlr2 new")
		me.run(`sms alice bob "lunch?"`)
		me.press("1")
		me.see("! …sendRoutingInfoForSM error absent")
		me.press("4", "Down", "A")
		me.see("alice: lunch?")
		me.press("1", "Space")
		me.run("call alice bob")
		me.press(".", ".", ",", "Space")
		me.see("connectAcknowledge", "✓ ok")
		me.checkThatRunRepeats("first.yaml", 1)
	})
}
