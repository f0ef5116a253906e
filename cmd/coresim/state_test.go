//go:build unix

package main

import (
	"database/sql"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/drive/server/api"
	"coresim/internal/testkit/fixture"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/stack/sms"
	"coresim/stack/tcap"
)

func crowdIMSI(member int) gsmmap.IMSI { return gsmmap.IMSI(fmt.Sprintf("0010100100%05d", member)) }

func (p *peer) askForVector(id, member int) {
	p.begin(id, gsmmap.InfoRetrievalContext, gsmmap.OpSendAuthenticationInfo, &gsmmap.SendAuthenticationInfoArg{IMSI: crowdIMSI(member), NumberOfRequestedVectors: 1})
}

// mscNumber makes a rising number out of a location.
func mscNumber(id int) string { return fmt.Sprintf("999107%07d", id) }

func (p *peer) updateLocation(id, member int) {
	p.begin(id, gsmmap.NetworkLocUpContext, gsmmap.OpUpdateLocation,
		&gsmmap.UpdateLocationArg{IMSI: crowdIMSI(member), MSCNumber: gsmmap.International(mscNumber(id)), VLRNumber: gsmmap.International(peerTitle)})
}

// submit sends bob a message whose data is its id.
func (p *peer) submit(id int) {
	tpdu := p.must(sms.Encode(&sms.Submit{To: sms.International("99910100002"), UserData: sms.UserData{Coding: 4, Payload: fmt.Appendf(nil, "%08d", id)}}))
	p.begin(id, gsmmap.ShortMsgMORelayContext, gsmmap.MOForwardSM.Code(), &gsmmap.MOForwardSMArg{
		SMRPDA: gsmmap.SMRPDA{ServiceCentreAddressDA: gsmmap.International("99910000061")}, SMRPOA: gsmmap.SMRPOA{MSISDN: gsmmap.International("99910100001")}, SMRPUI: tpdu,
	})
}

func (s *served) kill() {
	_ = s.process.Process.Kill() // it may be gone
	_ = s.process.Wait()         // reports the signal
}

// ledger is what serve has answered for, through all of its lives.
type ledger struct {
	t    *testing.T
	args []string
	ids  int // of dialogues

	sqn      [8]uint64 // the highest, of the first members of crowd
	location [8]string
	messages []int

	commands int               // that have been sent
	rising   map[string]string // the least that paths may show
	exact    map[string]string // what paths must show
	fresh    []string          // those of exact that the last life has added
}

// live has serve under load from a peer and the API, and kills it at so many answers on the wire or to commands.
func (l *ledger) live(s *served, wireAnswers, commandAnswers int) {
	var operator sync.WaitGroup
	p := dialPeer(l.t, s)
	operator.Go(func() {
		for ; l.command(s); commandAnswers-- {
			if commandAnswers == 1 {
				_ = s.process.Process.Kill()
			}
		}
	})
	defer operator.Wait()
	defer s.kill()
	// Each member has one dialogue at a time, of the kinds in turn.
	type dialogue struct{ member, kind int }
	open := map[int]dialogue{}
	begin := func(d dialogue) {
		l.ids++
		switch open[l.ids] = d; {
		case d.kind == 0 && d.member == 0:
			p.submit(l.ids)
		case d.kind == 1:
			p.updateLocation(l.ids, d.member)
		default:
			p.askForVector(l.ids, d.member)
		}
	}
	for member := range l.sqn {
		begin(dialogue{member, member % 3})
	}
	for id, outcome := p.answer(); outcome != nil; id, outcome = p.answer() {
		if wireAnswers--; wireAnswers == 0 {
			_ = s.process.Process.Kill() // answers that are on their way count too
		}
		d := open[id]
		switch {
		case outcome.Type != tcap.ReturnResultLast:
			l.t.Fatalf("%+v got %+v", d, outcome)
		case d.kind == 0 && d.member == 0:
			l.messages = append(l.messages, id)
		case d.kind == 1:
			l.location[d.member] = mscNumber(id)
		case p.sqnIn(outcome) <= l.sqn[d.member]:
			l.t.Fatalf("crowd-%d got SQN %d after %d", d.member, p.sqnIn(outcome), l.sqn[d.member])
		default:
			l.sqn[d.member] = p.sqnIn(outcome)
		}
		begin(dialogue{d.member, (d.kind + 1) % 3})
	}
}

// command sends the next command, and reports whether it was answered.
func (l *ledger) command(s *served) bool {
	l.commands++
	n := l.commands
	number, member := fmt.Sprintf("999105%06d", n), fmt.Sprint("crowd-", 1000+n)
	step := []struct{ line, path, value string }{
		{fmt.Sprintf("provision new%d imsi=0010105%08d msisdn=%s", n, n, number), fmt.Sprintf("hlr1.new%d.msisdn", n), number},
		{"set " + member + " msisdn=" + number, "hlr1." + member + ".msisdn", number},
		{"withdraw " + member, "hlr1." + member + ".imsi", "null"},
		{"attach alice a1", "hlr1.alice.vlr", "vlr1"},
		{"ussd alice **21*" + number + "#", "hlr1.alice.forwarding.cfu.speech.to", number},
	}[n%5]
	result, err := api.Run(l.t.Context(), s.API, os.Getenv(api.TokenEnv), step.line)
	switch {
	case err != nil:
	case result.Result != command.OK && strings.HasPrefix(step.line, "ussd"): // the last life attached her
	case result.Result != command.OK:
		l.t.Errorf("%s: %+v", step.line, result)
	case strings.Contains(step.line, "alice"):
		l.rising[step.path] = step.value
	default:
		l.exact[step.path], l.fresh = step.value, append(l.fresh, step.path)
	}
	return err == nil
}

func (l *ledger) check(s *served, paths []string) {
	l.t.Helper()
	for _, path := range paths {
		if got := s.do("show " + path); got != l.exact[path] {
			l.t.Fatalf("%s is %s, and not %s", path, got, l.exact[path])
		}
	}
	for member, number := range l.location {
		if number != "" {
			l.rising[fmt.Sprintf("hlr1.crowd-%d.msc", member)] = number
		}
	}
	for path, least := range l.rising {
		if got := s.do("show " + path); got < least || got == "null" {
			l.t.Fatalf("%s has gone back from %s to %s", path, least, got)
		}
	}
	l.fresh = nil
}

func TestNothingAnsweredForIsLostWhenServeIsKilled(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			file, random := filepath.Join(t.TempDir(), "state.db"), rand.New(rand.NewPCG(seed, 0))
			l := &ledger{t: t, args: []string{"-t", tempFile(t, "network.yaml", peerNetwork), "--state", file}, rising: map[string]string{}, exact: map[string]string{}}
			for life := range fixture.Size(80, 4) {
				if life%8 == 0 { // also while it makes the file, or recovers that
					starting := exec.Command("coresim", append([]string{"serve"}, l.args...)...)
					if err := starting.Start(); err != nil {
						t.Fatal(err)
					}
					time.Sleep(time.Duration(random.IntN(25_000)) * time.Microsecond)
					(&served{process: starting}).kill()
				}
				s := startServe(t, l.args...)
				l.check(s, l.fresh)
				l.live(s, 1+random.IntN(80), 1+random.IntN(4))
			}
			s := startServe(t, l.args...)
			for path := range l.exact {
				l.fresh = append(l.fresh, path)
			}
			l.check(s, l.fresh)
			l.checkMessages(file)
			t.Logf("%d dialogues, %d messages and %d commands", l.ids, len(l.messages), l.commands)
		})
	}
}

// checkMessages reads the file while serve runs.
func (l *ledger) checkMessages(file string) {
	db, _ := sql.Open("sqlite", file) // the query fails too
	defer db.Close()                  //nolint:errcheck // only read
	var stored string
	if err := db.QueryRow("SELECT coalesce(group_concat(CAST(substr(tpdu, -8) AS TEXT)), '') FROM short_messages").Scan(&stored); err != nil {
		l.t.Fatal(err)
	}
	for _, id := range l.messages {
		if count := strings.Count(stored, fmt.Sprintf("%08d", id)); count != 1 {
			l.t.Errorf("message %d is stored %d times", id, count)
		}
	}
}

// awaitResets returns the point codes that get reset, up to the answer to a request that follows the last.
func (p *peer) awaitResets(count int) []mtp.PointCode {
	for open := true; open && len(p.resets) < count; {
		open = p.next() != nil
	}
	p.askForVector(1, 0)
	p.answer()
	defer func() { p.resets = nil }()
	return slices.Sorted(slices.Values(p.resets))
}

func TestEquipmentHearsOfTheHLRsRestart(t *testing.T) {
	t.Parallel()
	network, file := tempFile(t, "network.yaml", peerNetwork), filepath.Join(t.TempDir(), "state.db")
	expect := func(p *peer, when string, want ...mtp.PointCode) {
		t.Helper()
		if got := p.awaitResets(len(want)); !slices.Equal(got, want) {
			t.Errorf("%s, reset went to %v, and not to %v", when, got, want)
		}
	}
	expect(dialPeer(t, startServe(t, "-t", network, "--send-reset")), "with --send-reset", 900, 901)

	s := startServe(t, "-t", network)
	p := dialPeer(t, s)
	expect(p, "at a plain start")
	var restart sync.WaitGroup
	restart.Go(func() { _, _ = api.Run(t.Context(), s.API, os.Getenv(api.TokenEnv), "restart hlr1") }) // which waits for dialogues that never end
	expect(p, "after restart", 900, 901)
	s.kill()
	restart.Wait()

	s = startServe(t, "-t", network, "--state", file)
	p = dialPeer(t, s)
	p.updateLocation(1, 0)
	p.answer()
	program(t, 2, "in use by another coresim serve", "serve", "--state", file)
	s.kill()
	program(t, 2, "is an input of this run", "serve", "--state", file, "--pcap", file+"-wal")
	expect(dialPeer(t, startServe(t, "-t", network, "--state", file)), "from a state file", 900)
}
