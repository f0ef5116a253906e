package tui

import (
	"os"
	"path/filepath"
	"testing"

	"coresim/tui/internal/model"
)

// ownHome gives a test a folder of its own for the user's settings, and returns the path of the progress in it.
func ownHome(t *testing.T) string {
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
	folder, err := os.UserConfigDir()
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(folder, "coresim", "progress.json")
}

func putFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func recording(t *testing.T) *ui {
	u := live(builtin())(t)
	u.course.record = model.OpenRecord()
	return u
}

func TestAFolderIsACourseAndProgressIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, ownHome(t), `{"labs": {"sms": [damaged`)
	putFile(t, "term 1/lab2.yaml", "{title: Second, network: net.yaml, steps: [{say: One.}]}")
	putFile(t, "term 1/lab10.yml", "{title: Tenth, steps: [{say: One.}, {say: Two., do: wait 1s}]}")
	putFile(t, "term 1/lab11.yaml", "steps: [atach alice a1]")
	putFile(t, "term 1/net.yaml", `{plmns: {p: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}, nodes: {h: {type: hlr, pc: 1, gt: "999101"}}}`)
	useUI(t, small, true, recording, func(me *user) {
		me.run(`lab "term 1"`)
		me.see("Labs in term 1", "1 lab2 Second 1 step 2 lab10 Tenth 2 steps ! 3 lab11 cannot be read", "0 of 3 solved")
		me.press("End", "Enter")
		me.see(`lab11.yaml:1:`, `did you mean "attach"?`)
		me.press("Home", "Enter")
		me.see("Enter opens the lab lab10")
		me.press("Enter")
		me.see("Tenth", "step 1 of 2")
	})
	t.Chdir("term 1")
	useUI(t, small, true, recording, func(me *user) {
		me.run("lab .")
		me.see("✓ 1 lab2 Second solved", "Tenth 1 of 2", "1 of 3 solved")
		me.run("lab lab10.yml")
		me.see("Tenth", "step 1 of 2")
		me.run("lab")
		me.see("first-attach")
		me.run("lab frist-attach")
		me.see(`did you mean "first-attach"?`)
	})
}

func TestProgressThatCannotBeWrittenDoesNoHarm(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, filepath.Dir(ownHome(t)), "a file in the folder's place")
	putFile(t, "one.yaml", "steps: [{say: One.}]")
	useUI(t, small, true, recording, func(me *user) {
		me.run("lab one.yaml")
		me.run("lab .")
		me.see("✓ 1 one", "Progress cannot be kept")
	})
}

func TestTwoRunsKeepEachOthersProgress(t *testing.T) {
	ownHome(t)
	first, second := model.OpenRecord(), model.OpenRecord()
	first.Note("sms", model.Mark{Steps: 4, Solved: true})
	second.Note("sms", model.Mark{Steps: 1})
	second.Note("gprs", model.Mark{Steps: 2})
	if marks := model.OpenRecord().Marks; !marks["sms"].Solved || marks["gprs"].Steps != 2 {
		t.Errorf("the file has %v", marks)
	}
}

func TestProgressOutlastsAnEditor(t *testing.T) {
	putFile(t, ownHome(t), "\ufeff{\"labs\":\r\n{\"sms\": {\"steps\": 4}}}\r\n")
	if marks := model.OpenRecord().Marks; marks["sms"].Steps != 4 {
		t.Errorf("the file has %v", marks)
	}
}
