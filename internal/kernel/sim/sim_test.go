package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// story is a loop that writes down what happens and when.
type story struct {
	*Loop
	t     *testing.T
	lines []string
}

func newStory(t *testing.T) *story {
	s := &story{Loop: New(Config{Seed: 1}), t: t}
	t.Cleanup(s.Close)
	return s
}

func (s *story) say(what string) { s.lines = append(s.lines, fmt.Sprint(s.Now(), " ", what)) }

func (s *story) says(what string) func() { return func() { s.say(what) } }

func (s *story) want(lines ...string) {
	s.t.Helper()
	if !slices.Equal(s.lines, lines) {
		s.t.Errorf("got  %q\nwant %q", s.lines, lines)
	}
	if leaks := s.Leaks(); leaks != nil {
		s.t.Errorf("left open: %q", leaks)
	}
}

func TestTimersFireInTimeOrderThenInOrderOfStarting(t *testing.T) {
	s := newStory(t)
	n := s.NewScope("n")
	var stopped, moved, long Timer
	n.After(2*time.Second, s.says("b"))
	n.StartLong(&long, 2*time.Second, s.says("c"))
	n.After(2*time.Second, s.says("d"))
	n.After(time.Second, s.says("a"))
	n.Start(&stopped, time.Second, s.says("never"))
	n.Start(&moved, time.Second, s.says("never"))
	n.Start(&moved, 3*time.Second, s.says("e"))
	stopped.Stop()
	s.Settle()
	s.want("1s a", "2s b", "2s c", "2s d", "3s e")
}

func TestSettleLeavesLongTimersAndRunForFiresThem(t *testing.T) {
	s := newStory(t)
	var day, never Timer
	s.NewScope("n").StartLong(&day, 24*time.Hour, s.says("a day"))
	s.Settle()
	s.want()
	s.RunFor(25 * time.Hour)
	s.NewScope("n").StartLong(&never, forever, s.says("the clock overflowed"))
	s.RunFor(0)
	s.say("end")
	s.want("24h0m0s a day", "25h0m0s end")
}

func TestWaitFor(t *testing.T) {
	s := newStory(t)
	n := s.NewScope("n")
	var w Waiter
	n.Go(func() {
		s.say(fmt.Sprint(n.WaitFor(&w, time.Second)))
		s.say(fmt.Sprint(n.WaitFor(&w, time.Hour)))
		w.Wake()
		s.say(fmt.Sprint(n.WaitFor(&w, time.Hour)))
	})
	n.After(3*time.Second, w.Wake)
	s.Settle()
	s.want("1s false", "3s true", "3s true")
}

func TestAPanicEndsOneProcedure(t *testing.T) {
	s := newStory(t)
	s.OnPanic = func(scope string, v any, _ []byte) { s.say(fmt.Sprint(scope, " ", v)) }
	a, b := s.NewScope("a"), s.NewScope("b")
	a.Go(func() { _ = b.Call(func() { panic("in a call") }) })
	a.After(time.Second, func() { panic("in a timer") })
	a.Go(func() { a.Sleep(2 * time.Second); s.say("goes on") })
	s.Settle()
	s.want("0s b in a call", "1s a in a timer", "2s goes on")
}

func TestKillUnwindsToTheCall(t *testing.T) {
	s := newStory(t)
	phone, msc, vlr := s.NewScope("phone"), s.NewScope("msc"), s.NewScope("vlr")
	for _, victim := range []*Scope{vlr, msc} {
		phone.Go(func() {
			err := msc.Call(func() {
				err := vlr.Call(func() {
					defer s.say("vlr cleans up")
					vlr.Sleep(time.Hour)
				})
				s.say(fmt.Sprint("msc: ", err))
			})
			s.say(fmt.Sprint("phone: ", err))
		})
		victim.After(time.Minute, s.says("never"))
		phone.After(time.Second, func() { victim.Go(s.says("never")); victim.Kill(); s.say("killed") })
		s.Settle()
	}
	s.want("1s vlr cleans up", "1s killed", "1s msc: the node went down", "1s phone: <nil>",
		"2s vlr cleans up", "2s killed", "2s phone: the node went down")
}

func TestATurnPassesOverTheKilled(t *testing.T) {
	s := newStory(t)
	a, b := s.NewScope("a"), s.NewScope("b")
	var turn Turn
	for i, n := range []*Scope{a, b, a} {
		n.Go(func() {
			turn.Take(n)
			defer turn.Release()
			s.say(fmt.Sprint(i))
			n.Sleep(2 * time.Second)
		})
	}
	a.After(time.Second, b.Kill)
	s.Settle()
	s.want("0s 0", "2s 2")
	if turn.Taken() {
		t.Error("the turn is still taken")
	}
}

func TestAnActivityEndsWithAllItSetOffAndNothingElse(t *testing.T) {
	s := newStory(t)
	n := s.NewScope("n")
	var retry Timer
	var release Waiter
	n.After(time.Minute, s.says("other traffic"))
	step := func(name string, fn func()) {
		a, quiet := s.NewActivity(), false
		s.Within(a, func() {
			n.Go(func() {
				defer a.Finish(func() { quiet = true })
				fn()
			})
		})
		if err := s.Run(context.Background(), func() bool { return quiet }); err != nil {
			t.Fatal(err)
		}
		s.say(name + " ends")
	}
	step("call", func() {
		n.Go(func() { n.Sleep(time.Second); n.Wait(&release); n.Sleep(time.Second) })
		n.StartLong(&retry, time.Hour, s.says("never"))
	})
	step("hangup", release.Wake)
	s.Settle()
	s.want("1s call ends", "2s hangup ends", "1m0s other traffic")
}

func TestRunSaysWhenNothingIsLeft(t *testing.T) {
	s := newStory(t)
	n := s.NewScope("n")
	n.Go(func() { n.Wait(new(Waiter)) })
	if err := s.Run(context.Background(), func() bool { return false }); !errors.Is(err, ErrIdle) {
		t.Errorf("got %v", err)
	}
	if leaks := s.Leaks(); len(leaks) != 1 || !strings.HasPrefix(leaks[0], "n: ") {
		t.Errorf("leaks: %q", leaks)
	}
}

func TestTheWallClockTakesPostsInOrder(t *testing.T) {
	l := New(Config{Wall: true})
	defer l.Close()
	var got []int
	go func() {
		for i := range 1000 {
			l.Post(func() { got = append(got, i) })
		}
	}()
	fired := false
	l.NewScope("n").After(time.Millisecond, func() { fired = true })
	if err := l.Run(t.Context(), func() bool { return len(got) == 1000 && fired }); err != nil {
		t.Fatal(err)
	}
	if !slices.IsSorted(got) || l.Now() < time.Millisecond {
		t.Errorf("at %v: %v", l.Now(), got)
	}
}

func TestTheWallClockIsRightAfterAnInterruptedWait(t *testing.T) {
	l := New(Config{Wall: true})
	defer l.Close()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := l.Run(ctx, func() bool {
		l.Skip(time.Hour)
		cancel()
		return false
	})
	if !errors.Is(err, context.Canceled) || l.Now() < time.Hour {
		t.Errorf("it ended with %v at %v", err, l.Now())
	}
}

func TestRandomness(t *testing.T) {
	first := func(cfg Config) uint64 { return New(cfg).Rand().Uint64() }
	one, again, two := first(Config{Seed: 1}), first(Config{Seed: 1}), first(Config{Seed: 2})
	if one != again || one == two {
		t.Error("the seed does not decide")
	}
	if first(Config{Seed: 1, Secure: true}) == one {
		t.Error("a secure loop follows the seed")
	}
}

func BenchmarkProcedureThatSleepsOnce(b *testing.B) {
	l := New(Config{})
	defer l.Close()
	n := l.NewScope("n")
	sleep := func() { n.Sleep(time.Millisecond) }
	for b.Loop() {
		n.Go(sleep)
		l.Settle()
	}
}
