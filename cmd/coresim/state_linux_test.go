package main

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"coresim/internal/drive/command"
	"coresim/internal/drive/server/api"
	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/tcap"
)

// limitFiles has the kernel refuse the writes of serve past a size, as a full disk does.
func (s *served) limitFiles(size uint64) {
	s.t.Helper()
	var limit unix.Rlimit
	err := unix.Prlimit(s.process.Process.Pid, unix.RLIMIT_FSIZE, nil, &limit)
	if limit.Cur = min(size, limit.Max); err == nil {
		err = unix.Prlimit(s.process.Process.Pid, unix.RLIMIT_FSIZE, &limit, nil)
	}
	if err != nil {
		s.t.Fatal(err)
	}
}

func TestAFullDiskRefusesWhatCannotBeKept(t *testing.T) {
	t.Parallel()
	args := []string{"-t", tempFile(t, "network.yaml", peerNetwork), "--state", filepath.Join(t.TempDir(), "state.db")}
	s := startServe(t, args...)
	p := dialPeer(t, s)
	try := func(line string) (api.Result, error) {
		return api.Run(t.Context(), s.API, os.Getenv(api.TokenEnv), line)
	}

	s.limitFiles(0)
	p.askForVector(1, 0)
	// Its answer is withheld, and so is any other for a moment. Then refusals get through.
	var asking sync.WaitGroup
	var answered atomic.Bool
	asking.Go(func() {
		for ; !answered.Load(); time.Sleep(20 * time.Millisecond) {
			p.askForVector(2, 1)
		}
	})
	id, outcome := p.answer()
	answered.Store(true)
	if asking.Wait(); id != 2 || outcome.Type != tcap.ReturnError || outcome.Code.Local != int32(gsmmap.ErrSystemFailure.Code) {
		t.Fatalf("dialogue %d got %+v", id, outcome)
	}
	ask := func(id int, request func()) *tcap.Component {
		request()
		for {
			if ended, outcome := p.answer(); ended == id || outcome == nil {
				return outcome
			}
		}
	}
	if update, message := ask(3, func() { p.updateLocation(3, 0) }), ask(4, func() { p.submit(4) }); update.Type != tcap.ReturnError || message.Type != tcap.ReturnError {
		t.Errorf("an update got %+v, and a message %+v", update, message)
	}
	p.exchange(m3ua.BEAT, m3ua.BEATAck)
	for _, line := range []string{"provision dave imsi=001010000000009", "withdraw bob", "set eir1 black=35", "trace bob on", "sms smsc1 bob hello"} {
		if result, err := try(line); err != nil || result.Result == command.OK {
			t.Errorf("%s: %+v, %v", line, result, err)
		}
	}
	if msc, stored := s.do("show hlr1.crowd-0.msc"), s.do("show smsc1.stored"); msc != "null" || stored != "0" {
		t.Errorf("what was refused has left the MSC %s, and %s messages", msc, stored)
	}

	recoverDisk := func() {
		s.limitFiles(unix.RLIM_INFINITY)
		for result, _ := try("trace bob on"); result.Result != command.OK && !t.Failed(); result, _ = try("trace bob on") {
			time.Sleep(20 * time.Millisecond)
		}
	}
	recoverDisk()
	sqn := p.sqnIn(ask(5, func() { p.askForVector(5, 0) }))
	s.limitFiles(0)
	if _, err := try("set bob msisdn=99910100022"); err == nil || !strings.Contains(err.Error(), "cannot be written") {
		t.Errorf("a change that was not kept gave %v", err)
	}
	recoverDisk()
	s.kill()
	if log := s.log.String(); strings.Count(log, `"level":"ERROR"`) != 2 || strings.Count(log, "is being written again") != 2 {
		t.Errorf("the log is:\n%s", log)
	}

	s = startServe(t, args...)
	p = dialPeer(t, s)
	if next, number := p.sqnIn(ask(6, func() { p.askForVector(6, 0) })), s.do("show hlr1.bob.msisdn"); next <= sqn || number != "99910100022" {
		t.Errorf("SQN %d follows %d, and bob has the number %s", next, sqn, number)
	}

	s.limitFiles(0)
	_, _ = try("set bob msisdn=99910100023") // fails as above
	_ = s.process.Process.Signal(unix.SIGTERM)
	if err := s.process.Wait(); s.process.ProcessState.ExitCode() != 2 || !strings.Contains(s.log.String(), "the last changes are lost") {
		t.Errorf("a stop on a full disk gave %v", err)
	}
}

func TestAFullDiskWithholdsTheAnswerToAnSMPPClient(t *testing.T) {
	t.Parallel()
	s := startServe(t, "-t", smppNetwork(t, ""), "--state", filepath.Join(t.TempDir(), "state.db"))
	c := dialSMPP(t, s)
	c.ask(kannelsBind)
	s.limitFiles(0)
	if _, err := c.Write(submitToAlice("not kept").Encode()); err != nil {
		t.Fatal(err)
	}
	if answer := c.next(); answer != nil {
		t.Errorf("the client got %+v", answer)
	}
}
