//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheLogHasPositioningsResetsAndAdvice(t *testing.T) {
	t.Parallel()
	s := startServe(t)
	for _, line := range []string{"attach alice a1", "emergency alice", "restart hlr1", "restart smlc1", "fail hlr1"} {
		s.do(line)
	}
	program(t, 1, "hlr1 (point code 101) cannot be reached; check", "ctl", "--api", s.API, "attach", "bob", "a1")
	s.stop()
	for _, want := range []string{
		`"INFO","msg":"a position in cell a1: 52.`, `"msg":"sends a reset to vlr1","at":"hlr1"`, `"msg":"takes a reset from hlr1","at":"vlr1"`,
		`"msg":"sends a BSSAP-LE reset to msc1`, `"msg":"takes a BSSAP-LE reset from smlc1`, `"advice":"hlr1 (point code 101) cannot be reached`,
	} {
		if !strings.Contains(s.log.String(), want) {
			t.Errorf("the log lacks %s", want)
		}
	}
}

func TestAStepsLadderHasNoManagementMessages(t *testing.T) {
	t.Parallel()
	listenOn := func(address string) string {
		return tempFile(t, "split.yaml", splitWith(t, fmt.Sprintf("links: {stp: {listen: %q, heartbeat: 10ms}}", address)))
	}
	hub := startServe(t, "-t", listenOn("tcp://127.0.0.1:0"))
	scenario, trace := tempFile(t, "idle.yaml", "version: 1\nsteps: [wait 200ms]\n"), filepath.Join(t.TempDir(), "trace.jsonl")
	out := program(t, 0, "PASS", "run", "-t", listenOn(hub.Links["stp"]), "--only", "hlr1,hlr2", scenario, "--trace", trace)
	if traced, _ := os.ReadFile(trace); strings.Contains(out, "BEAT") || !strings.Contains(string(traced), `"kind":"link"`) {
		t.Errorf("run says:\n%s\nand its trace:\n%s", out, traced)
	}
}
