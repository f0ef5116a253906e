package main

import (
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"coresim/internal/testkit/judge/tshark"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"coresim": main})
}

// TestScripts runs the program as a user does, from the scripts in testdata/script.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "tshark": readCapture},
		Setup: func(env *testscript.Env) error {
			env.Values[testKey{}] = env.T()
			return nil
		},
	})
}

// exits runs a program and checks its exit code: "exits 2 coresim nonsense".
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

type testKey struct{}

// readCapture has tshark judge a capture, and prints a line of fields for each frame: "tshark out.pcap e212.imsi".
func readCapture(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: tshark FILE FIELD...")
	}
	for _, frame := range tshark.Clean(ts.Value(testKey{}).(testing.TB), ts.MkAbs(args[0]), args[1:]...) {
		var values []string
		for _, field := range args[1:] {
			values = append(values, frame.Field(field))
		}
		fmt.Fprintln(ts.Stdout(), strings.Join(values, " "))
	}
}
