package tui

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/capture"
	"coresim/internal/inspect/dissect"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/internal/testkit/judge"
	"coresim/topology"
	"coresim/tui/internal/model"
)

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// play runs a scenario as the command run does, and returns its capture.
func play(t *testing.T, s *scenario.Scenario, seed uint64) []byte {
	t.Helper()
	n, err := network.New(s.Network, network.Options{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	var file bytes.Buffer
	w := capture.NewWriter(&file, n.Loop.Start())
	n.Events.Subscribe(func(e *event.Event) { _ = w.Write(e) })
	for report := range scenario.NewPlayer(s, n).Reports(context.Background()) {
		if report.Verdict != trace.Passed {
			t.Fatalf("step %d: %v %v", report.Step.Number, report.Failures(), report.Err)
		}
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func (me *user) checkThatRunRepeats(path string, seed uint64) {
	me.Helper()
	me.run("save " + path)
	me.see("to repeat: coresim run " + path)
	me.run("export shown.pcap")
	s, err := scenario.Load(path, scenario.Options{})
	if err != nil {
		me.Fatal(err)
	}
	if !bytes.Equal(play(me.T, s, seed), readFile(me.T, "shown.pcap")) {
		me.Errorf("run gives another capture for\n%s", readFile(me.T, path))
	}
}

func TestRunRepeatsWhatIsSavedByteForByte(t *testing.T) {
	t.Chdir(t.TempDir())
	setup := builtin()
	setup.Options.Seed = 7
	useUI(t, small, true, live(setup), func(me *user) {
		me.run("save mine.yaml")
		me.see("nothing to save")
		me.press("Esc")
		for _, line := range []string{
			"speed max", "attach alice a1", "attach carol x1", "help", `sms alice bob "Note: it's #1"`, "ussd alice *#21#",
			"set bob ki=00112233445566778899aabbccddeeff", "withdraw alice", "undo", "attach bob b1",
		} {
			me.run(line)
		}
		me.press(">")
		me.send("-") // the clock runs by itself, and commands come in between
		me.pass(1500 * time.Millisecond)
		me.enter("move alice b1")
		me.enter("move alice c1")
		me.pass(time.Second)
		me.press("+")
		me.checkThatRunRepeats("mine.yaml", 7)
		text := string(readFile(t, "mine.yaml"))
		if !strings.Contains(text, "--seed 7") || !strings.Contains(text, "result: roamingNotAllowed") || strings.Count(text, "wait ") > 3 {
			t.Errorf("the file is\n%s", text)
		}
		if info, _ := os.Stat("mine.yaml"); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("a file with a key has the mode %v", info.Mode())
		}
	})
}

func TestASavedScenarioFindsItsNetwork(t *testing.T) {
	t.Chdir(t.TempDir())
	text := strings.ReplaceAll(topology.BuiltinText(), "alice", "erin")
	if err := os.Mkdir("sub", 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("net.yaml", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	fromFile := builtin()
	fromFile.Network, _ = topology.Load("net.yaml")
	inline := scenarioOf(t, "steps: [{say: &who erin}]\nNetwork:\n  "+strings.NewReplacer("\n", "\n  ", "name: erin", "name: *who").Replace(text))
	nodes, _, _ := strings.Cut(text, "\nsubscribers:")
	withCSV := "steps: [{say: Hello.}]\nnetwork:\n  " + strings.ReplaceAll(nodes+"\nsubscribers: [{csv: sims.csv}]", "\n", "\n  ")
	if err := errors.Join(os.WriteFile("sims.csv", []byte("name,imsi\nerin,001010000000001\n"), 0o600), os.WriteFile("test.yaml", []byte(withCSV), 0o600)); err != nil {
		t.Fatal(err)
	}
	for name, setup := range map[string]model.Setup{"sub/a.yaml": fromFile, "sub/b.yaml": inline, "sub/c.yaml": scenarioOf(t, withCSV)} {
		_ = os.Remove("shown.pcap") // it may not exist
		useUI(t, small, true, live(setup), func(me *user) {
			me.run("speed max")
			me.run("attach erin a1")
			me.checkThatRunRepeats(name, 1)
		})
	}
	useUI(t, small, true, live(fromFile), func(me *user) {
		me.run("wait 1s")
		me.run("save net.yaml replace=true")
		me.see("is the network that the scenario needs")
	})
}

func TestExports(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("theirs.svg", []byte("precious"), 0o600); err != nil {
		t.Fatal(err)
	}
	use(t, small, "attach alice a1;attach bob b1;filter bob;export a.mmd;filter;export a.svg;export a.svg", func(me *user) {
		me.see("wrote 38 rows to a.svg")
		if text := string(readFile(t, "a.mmd")); !strings.Contains(text, "sequenceDiagram") || !strings.Contains(text, "vlr2") || strings.Contains(text, "alice") {
			t.Errorf("the filtered ladder is\n%s", text)
		}
		if svg := readFile(t, "a.svg"); xml.Unmarshal(svg, new(struct{})) != nil || !bytes.Contains(svg, []byte("attach bob b1")) {
			t.Errorf("the picture is\n%s", svg)
		}
		for line, want := range map[string]string{
			"export theirs.svg": "exists; add replace=true", "export a.txt": "must end in", "export none/a.pcap": "cannot be written",
		} {
			me.run(line)
			me.see(want)
			me.press("Esc")
		}
		if string(readFile(t, "theirs.svg")) != "precious" {
			t.Error("a file was lost")
		}
		me.run("export theirs.svg replace=true")
		me.see("wrote")
		if info, _ := os.Stat("theirs.svg"); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("a private file now has the mode %v", info.Mode())
		}
		if os.Symlink("theirs.svg", "link.mmd") == nil {
			me.run("export link.mmd replace=true")
			if !bytes.HasPrefix(readFile(t, "theirs.svg"), []byte("sequenceDiagram")) {
				t.Error("a link was not followed")
			}
		}
		if left, _ := filepath.Glob("*.tmp"); len(left) > 0 {
			t.Errorf("%v is left behind", left)
		}
	})
}

func TestAnExportSaysWhatItLeavesOut(t *testing.T) {
	t.Chdir(t.TempDir())
	use(t, small, "load mix=attach count=45;filter locationUpdatingRequest;export a.mmd", func(me *user) {
		me.see("45 rows", "wrote the first 3…too many lanes")
		if text := string(readFile(t, "a.mmd")); strings.Contains(text, ": \n") {
			t.Errorf("a note is empty in\n%s", text)
		}
	})
}

func viewing(file []byte, names *topology.Network) func(*testing.T) *ui {
	return func(t *testing.T) *ui {
		source, err := dissect.Open(bytes.NewReader(file), dissect.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c, err := model.ReadCapture(context.Background(), source, 1, names)
		if err != nil {
			t.Fatal(err)
		}
		return newCaptureUI("some.pcap", c)
	}
}

func TestViewingACapture(t *testing.T) {
	file := play(t, scenarioOf(t, "steps: [attach alice a1, attach bob a1]").Scenario, 1)
	useUI(t, large, true, viewing(file, nil), func(me *user) {
		me.see("some.pcap", "20 messages", "time MSC-0012 VLR-0011 EIR-0002 HLR-0001 │", "sendAuthenticationInfo VLR-0011 → HLR-0001", "8.5.2")
		me.miss("Space pause", "Network")
		me.press("Down", "Right", "*", "End")
		me.see("data: (hidden)")
		me.run("filter 001010000000002 updateLocation")
		me.see("of 2")
		me.run("attach alice a1")
		me.see(`no command "attach"`)
	})
	useUI(t, small, true, viewing(file[:len(file)-20], topology.Builtin()), func(me *user) {
		me.see("time msc1 vlr1 eir1 hlr1", "19 messages", "! ", "frame 20")
	})
}

func TestAConnectionInACaptureKeepsToTwoLanes(t *testing.T) {
	file := play(t, scenarioOf(t, "steps: [attach alice a1, locate alice client=fleet]").Scenario, 1)
	for lanes, names := range map[string]*topology.Network{"SMLC-0052 MSC BSSAP-LE-0012": nil, "smlc1 msc1": topology.Builtin()} {
		useUI(t, large, true, viewing(file, names), func(me *user) {
			me.run("filter +99910100001")
			me.see("sendRoutingInfoForLCS")
			me.run("filter request,response")
			me.press("F")
			me.see("connection 1", "of 7", "time "+lanes+" │")
		})
	}
}

func TestViewingTheCorpus(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(judge.Shared(t), "corpus", "pcap", "*"))
	for _, path := range files {
		source, err := dissect.Open(bytes.NewReader(readFile(t, path)), dissect.Options{})
		if err != nil {
			continue
		}
		c, err := model.ReadCapture(context.Background(), source, 1, nil)
		if err != nil {
			t.Logf("%s: %v", path, err)
			continue
		}
		useUI(t, small, true, func(*testing.T) *ui { return newCaptureUI(path, c) }, func(me *user) {
			me.see("row 1 of")
			me.press("Right", "*")
			for range min(len(c.Rows), 8) {
				me.see("─ … bytes…─")
				me.press("N")
			}
		})
	}
}
