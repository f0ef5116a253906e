// Package osmostp runs Osmocom's signalling transfer point for a test, which needs a kernel with SCTP.
package osmostp

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"coresim/internal/testkit/judge"
)

// patience only ends a test that has failed.
const patience = 30 * time.Second

// STP is one osmo-stp, which ends with the test.
type STP struct {
	t       testing.TB
	program string
	dir     string
	place   *strings.Replacer
	socket  *regexp.Regexp // its line in the kernel's list of SCTP endpoints
	process *exec.Cmd
}

// Start runs osmo-stp, and returns once it listens. The configuration is written for 127.0.0.1 and
// port 2905, and is moved to an address and a port of its own, away from any installed service.
func Start(t testing.TB, config string) *STP {
	t.Helper()
	host := fmt.Sprintf("127.%d.%d.1", 1+rand.IntN(250), rand.IntN(250))
	port := fmt.Sprint(20000 + rand.IntN(10000))
	s := &STP{
		t: t, program: judge.Tool(t, "osmo-stp"), dir: t.TempDir(),
		place:  strings.NewReplacer("127.0.0.1", host, "2905", port),
		socket: regexp.MustCompile(`\s` + port + `\s.*\s` + regexp.QuoteMeta(host) + `\s`),
	}
	s.must(os.WriteFile(filepath.Join(s.dir, "osmo-stp.cfg"), []byte(s.Place(config)), 0o600))
	t.Cleanup(func() {
		s.Kill()
		if t.Failed() {
			t.Logf("osmo-stp said:\n%s", s.Log())
		}
	})
	s.Restart()
	return s
}

// Place moves the addresses in a text, such as a network file, as Start has moved the STP's.
func (s *STP) Place(text string) string { return s.place.Replace(text) }

// Address returns the URL that the STP listens on.
func (s *STP) Address() string { return s.Place("sctp://127.0.0.1:2905") }

// Log returns all that the STP has printed.
func (s *STP) Log() string {
	b, _ := os.ReadFile(filepath.Join(s.dir, "log")) // none, if it never started
	return string(b)
}

// Kill ends the STP without warning.
func (s *STP) Kill() {
	if s.process != nil {
		_ = s.process.Process.Kill() // it may have ended by itself
		_ = s.process.Wait()         // reports the signal
		s.process = nil
	}
}

// Restart kills the STP if it runs, and starts it afresh.
func (s *STP) Restart() {
	s.t.Helper()
	s.Kill()
	s.await("it to free its port", false)
	log, err := os.OpenFile(filepath.Join(s.dir, "log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	s.must(err)
	process := exec.Command(s.program, "-c", "osmo-stp.cfg")
	process.Dir, process.Stdout, process.Stderr = s.dir, log, log
	s.must(process.Start())
	s.process = process
	s.must(log.Close())
	s.await("it to listen", true)
}

func (s *STP) await(what string, listening bool) {
	s.t.Helper()
	for end := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		endpoints, err := os.ReadFile("/proc/net/sctp/eps")
		s.must(err)
		if s.socket.Match(endpoints) == listening {
			return
		}
		if time.Now().After(end) {
			s.t.Fatalf("osmo-stp: waited in vain for %s", what)
		}
	}
}

func (s *STP) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatalf("osmo-stp: %v", err)
	}
}
