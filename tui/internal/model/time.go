package model

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/drive/load"
	"coresim/internal/input"
)

// speed is how fast the virtual clock is played. With neither field it is as fast as it goes.
type speed struct {
	name   string
	rows   float64 // a second, however far apart in simulated time
	factor float64 // simulated time to real time; the clock then also runs between commands
}

var speeds = []speed{{"slow", 2, 0}, {"normal", 12, 0}, {"1x", 0, 1}, {"10x", 0, 10}, {"100x", 0, 100}, {"max", 0, 0}}

const normal = 1 // in speeds

const (
	// longCommand is the count of rows past which a command gathers pace, so that none takes hours.
	longCommand = 30
	// stepsPerTurn bounds one call of Advance, between which the UI gets its turn.
	stepsPerTurn = 2048
	// idleTick is the real time that one wait of a running clock stands for.
	idleTick = 200 * time.Millisecond
	// maxIdleSkips is how many silent timers one skip passes in search of a message.
	maxIdleSkips = 100
	// loadSkip is how far one skip goes under a load, whose next message is always near.
	loadSkip = 10 * time.Second
	// wallRows is how many events a second are decoded on the wall clock, where peers must not wait for it.
	wallRows = 2000
)

// pace is how the session moves through time.
type pace struct {
	speed   int
	paused  bool
	goal    goal
	credit  float64       // the rows that may be shown by now
	horizon time.Duration // how far the clock may go by now
	burst   int           // the rows of the present command
}

// goal is a point to go to at full speed, paused or not. The zero value is none.
type goal struct {
	row      func(*Row) bool // until such a row is shown
	finish   bool            // until the present command has ended
	skips    int             // timers that may still be skipped to
	replay   bool            // nothing is announced on the way
	position int             // of a replay; 0 for the end of the queue
	estimate int             // about where a replay ends
}

func (g *goal) set() bool { return g.row != nil || g.finish || g.replay }

// Progress says when Advance has more to do.
type Progress uint8

// The kinds of progress.
const (
	AtRest Progress = iota // not before the user does something
	Later                  // when some real time has passed
	Now
)

// ErrWallClock is the answer to any wish to steer time beside real equipment.
var ErrWallClock = errors.New("this network has links, so it runs on the wall clock, which cannot be steered")

// Speeds returns the names of the speeds, slowest first.
func Speeds() []string { return input.Each(speeds, func(s speed) string { return s.name }) }

// Speed returns the name of the present speed.
func (s *Session) Speed() string { return speeds[s.speed].name }

// SetSpeed takes a place in Speeds, or the nearest one.
func (s *Session) SetSpeed(place int) {
	s.speed, s.credit, s.horizon = min(max(place, 0), len(speeds)-1), 0, s.Net.Loop.Now()
}

// RunClock has the clock run between commands, unless a lab is in charge of it. It reports whether
// that is a change.
func (s *Session) RunClock() bool {
	if s.Wall() || s.Lab != nil || speeds[s.speed].factor > 0 {
		return false
	}
	s.SetSpeed(normal + 1)
	return true
}

// Paused reports whether the session moves only when it is stepped.
func (s *Session) Paused() bool { return s.paused }

// Pause stops the session or lets it go on. It also ends a step or a skip that is still on its way.
func (s *Session) Pause(paused bool) {
	if s.paused = paused; !s.goal.replay {
		s.goal = goal{}
	}
	s.SetSpeed(s.speed)
}

// Replaying reports whether the session is on its way to an earlier point.
func (s *Session) Replaying() bool { return s.goal.replay }

// Step pauses, and goes on to the next row that is wanted. It reports whether anything is under way.
func (s *Session) Step(wanted func(*Row) bool) bool {
	if s.paused = true; !s.goal.replay {
		if s.goal = (goal{row: wanted}); s.Loading() {
			s.goal.skips = maxIdleSkips
		}
	}
	return len(s.pending)+len(s.active)+len(s.queue)+s.goal.skips > 0
}

// Loading reports whether a load is running, which needs time to pass even between commands.
func (s *Session) Loading() bool {
	traffic, ok := s.Net.Traffic.(*load.Run)
	return ok && traffic.Phase() != load.Ended
}

// Skip finishes the present command at once. With none, it lets time pass until a timer sets something
// off. It reports whether there is anything to skip to.
func (s *Session) Skip() bool {
	_, timers := s.Net.Loop.Next()
	switch {
	case s.goal.replay:
	case s.Busy() || len(s.pending) > 0:
		s.goal = goal{finish: true}
	case s.Loading():
		s.wait(loadSkip)
		s.goal = goal{finish: true}
	case timers:
		s.goal = goal{row: func(*Row) bool { return true }, skips: maxIdleSkips}
	default:
		return false
	}
	return true
}

// Version is what a screen may show of the session's progress. While it stays the same, so does the screen.
type Version struct {
	position, waiting int
	clock             time.Duration
	replaying         bool
}

// Version returns the present one.
func (s *Session) Version() Version {
	v := Version{s.position, len(s.queue), s.Now(), s.goal.replay}
	if s.Wall() {
		v.clock = v.clock.Truncate(time.Second)
	}
	return v
}

// Now returns the time to show: that of the last row while later ones are held back.
func (s *Session) Now() time.Duration {
	if last := s.History.Last(); last != nil && len(s.pending) > 0 {
		return last.At
	}
	if speeds[s.speed].factor > 0 && !s.paused && len(s.active) > 0 {
		next, _ := s.Net.Loop.Next()
		return max(s.Net.Loop.Now(), min(s.horizon, next))
	}
	return s.Net.Loop.Now()
}

// Advance does the work that is due after some real time. It returns soon: on the wall clock, when ctx ends.
func (s *Session) Advance(ctx context.Context, elapsed time.Duration) Progress {
	if s.Wall() {
		s.advanceWall(ctx, elapsed)
		return Now
	}
	s.earn(elapsed)
	for range stepsPerTurn {
		if progress := s.move(); progress != Now {
			return progress
		}
	}
	return Now
}

func (s *Session) earn(elapsed time.Duration) {
	v := speeds[s.speed]
	rows := v.rows * elapsed.Seconds()
	if s.speed == normal {
		rows *= max(1, float64(s.burst)/longCommand)
	}
	s.credit = min(s.credit, 1) + rows
	// A machine that cannot keep up is not owed the time later.
	next, _ := s.Net.Loop.Next()
	s.horizon = max(min(s.horizon, next), s.Net.Loop.Now()) + time.Duration(s.factor()*float64(elapsed))
}

// factor returns the pace of simulated time, or 0 if that has none. A load has too many rows to
// count, so at the speeds that count rows it goes by the clock.
func (s *Session) factor() float64 {
	if v := speeds[s.speed]; v.rows == 0 || !s.Loading() {
		return v.factor
	}
	return speeds[s.speed].rows / 2
}

// move does one thing, if it is due.
func (s *Session) move() Progress {
	v, hurry := speeds[s.speed], s.goal.set()
	switch {
	case s.paused && !hurry:
		return AtRest
	case len(s.pending) > 0:
		if !hurry && v.rows > 0 && s.credit < 1 && s.pending[0].event != nil && !s.pending[0].ofLoad {
			return Later
		}
		s.reach(s.show(!s.pending[0].ofLoad || s.position >= s.goal.estimate-2*MaxRows)) // a replay decodes what it will keep
	case len(s.active) > 0:
		next, ok := s.Net.Loop.Next()
		overtaken := s.active[0].idle > 0 && s.Waiting() > 0 && !s.queue[0].redo
		if !hurry && !overtaken && next > s.horizon && s.factor() > 0 {
			return Later
		}
		if s.Meters.sampleUpTo(next); !ok || !s.Net.Loop.Step() {
			s.active[0].cancel() // nothing is left that could end it
		}
	case len(s.queue) > 0:
		s.startNext()
	default:
		return s.idle()
	}
	return Now
}

// reach pays for a row, which may be nil, and ends the goal that it meets.
func (s *Session) reach(r *Row) {
	if r != nil && r.Kind == Event && !r.OfLoad {
		s.credit, s.burst = max(s.credit-1, 0), s.burst+1
	}
	switch g := s.goal; {
	case g.replay && s.position == g.position:
	case r != nil && g.row != nil && g.row(r):
	case r != nil && g.finish && r.Kind == Result && (len(s.queue) == 0 || s.queue[0].action == 0):
	default:
		return
	}
	s.goal = goal{}
}

// idle lets the clock run between commands, if it is meant to.
func (s *Session) idle() Progress {
	next, timers := s.Net.Loop.Next()
	factor := speeds[s.speed].factor
	switch {
	case s.goal.skips > 0 && timers:
		s.goal.skips--
		s.wait(max((next - s.Net.Loop.Now() + time.Millisecond - 1).Truncate(time.Millisecond), time.Millisecond))
	case s.goal.set():
		s.goal = goal{}
	case factor > 0:
		s.wait(time.Duration(factor * float64(idleTick)))
	default:
		s.credit = 1
		return AtRest
	}
	return Now
}

// wait lets time pass as a command, so that the journal has it.
func (s *Session) wait(d time.Duration) {
	s.queue = append(s.queue, &entry{command: waitCommand(d), idle: d})
}

func waitCommand(d time.Duration) *command.Command {
	c, err := command.Verbs().Parse(fmt.Sprintf("wait %v", d))
	if err != nil {
		panic(err)
	}
	return c
}

// mergeIdle makes one wait of those that follow each other, so that a running clock costs no memory.
func (s *Session) mergeIdle(e *entry) {
	if n := len(s.journal); n > 1 && s.journal[n-2].idle > 0 {
		e.started = s.journal[n-2].started
		e.idle = s.Net.Loop.Now() - e.started
		e.command = waitCommand(e.idle)
		s.journal = append(s.journal[:n-2], e)
	}
}

func (s *Session) advanceWall(ctx context.Context, elapsed time.Duration) {
	s.credit = min(s.credit+wallRows*elapsed.Seconds(), wallRows)
	drain := func() bool {
		for len(s.pending) > 0 {
			// After a gap, rows come again in runs that are long enough to read.
			if s.show(s.credit >= 1 && (s.missed == 0 || s.credit >= wallRows/10)) != nil {
				s.credit--
			}
		}
		s.Meters.sampleUpTo(s.Net.Loop.Now())
		// The commands of one step of a lab still follow each other.
		for len(s.queue) > 0 && (s.queue[0].action == 0 || !slices.ContainsFunc(s.active, func(e *entry) bool { return e.step != nil })) {
			s.startNext()
		}
		return false
	}
	_ = s.Net.Loop.Run(ctx, drain) // ends with ctx
}

// SpeedMeaning says in words what the present speed does.
func (s *Session) SpeedMeaning() string {
	switch v := speeds[s.speed]; {
	case v.rows > 0:
		return fmt.Sprintf("%.0f rows a second; the clock stands still between commands", v.rows)
	case v.factor > 0:
		return fmt.Sprintf("the clock runs, also between commands, by %v a second", time.Duration(v.factor)*time.Second)
	}
	return "as fast as it goes; the clock stands still between commands"
}
