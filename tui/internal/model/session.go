package model

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/drive/coursework"
	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/network"
	"coresim/internal/stack/maptree"
	"coresim/topology"
)

// Bounds on the commands of a session.
const (
	maxQueued  = 100
	maxJournal = 100_000
)

// Setup is all that a session follows from.
type Setup struct {
	Network      *topology.Network
	Options      network.Options
	Scenario     *scenario.Scenario // on that network; may be nil
	ScenarioText []byte             // its file
	Course       string             // a folder of labs to list; may be empty
	Work         *coursework.Work   // that the scenario came sealed in; may be nil
}

// Session is a network and what has been done to it. On the virtual clock its commands run one after
// another, as a scenario's do. So its journal and its seed say everything: that is how it goes back in
// time, and why what it saves repeats exactly.
type Session struct {
	Setup
	// OnResult hears of each command's end, and OnError of one that could not be carried out as typed.
	// Neither is called for what a replay passes over.
	OnResult func(*Row)
	OnError  func(*command.Command, error)

	*run
	pace
	queue []*entry        // to be done; after a step back, what had been done
	work  coursework.Work // with the moves on earlier networks alone
}

// run is one life of the network. Going back starts another.
type run struct {
	Net       *network.Network
	History   *History
	Meters    *Meters
	Registers *Registers
	Lab       *Lab // nil for none

	player   *scenario.Player
	journal  []*entry
	active   []*entry // on the virtual clock, at most one
	pending  []item   // has happened, and is not shown yet
	position int      // how many items have been shown
	missed   int      // events without a row since the last row
	captured []*event.Event
	lost     int   // messages that captured no longer has
	solvable *bool // the open task; nil until somebody asks
}

// entry is one thing that was done, or is to be.
type entry struct {
	command *command.Command // nil for another kind of move in a lab
	kind    coursework.Kind  // of that move
	answer  string
	counted bool           // the answer has been judged before
	prelude bool           // the lab has done it by itself, on the way to a retry
	step    *scenario.Step // that opens, or that the command is of
	action  int            // the command's place in the step
	idle    time.Duration  // the command is a wait that nobody typed
	redo    bool           // it was done before a step back

	started time.Duration
	outcome command.Outcome // empty until it has ended
	cancel  func()
}

// item is an event, or else a row that stands for something else.
type item struct {
	event    *event.Event
	activity *sim.Activity
	ofLoad   bool
	row      *Row
}

// Open builds the network, and opens the first step of the lab.
func Open(setup Setup) (*Session, error) {
	s := &Session{Setup: setup, OnResult: func(*Row) {}, OnError: func(*command.Command, error) {}, pace: pace{speed: normal}}
	if s.Work != nil { // which must run as the grader will run it
		s.Network, s.Options = s.Scenario.Network, network.Options{Seed: s.Work.Seed}
	}
	var err error
	if s.Scenario != nil {
		if s.Scenario, err = s.Scenario.Variant(s.Options.Seed); err != nil {
			return nil, err
		}
	}
	if err = s.restart(); err == nil && s.Lab != nil {
		err = s.openLab()
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Session) restart() error {
	n, err := network.New(s.Network, s.Options)
	if err != nil {
		return err
	}
	r := &run{Net: n, Meters: newMeters(n), Registers: newRegisters(n), player: scenario.NewPlayer(s.Scenario, n)}
	if err := r.player.SetUp(context.Background()); err != nil {
		n.Close()
		return err
	}
	if s.run != nil {
		s.Net.Close()
	}
	r.Meters.startAt(n.Loop.Now())
	r.History = newHistory(MaxRows, r.subscriber)
	if s.Scenario != nil {
		r.Lab = r.player.Walk()
	}
	n.Events.Subscribe(func(e *event.Event) {
		r.pending = append(r.pending, item{event: n.Symptom(e), activity: n.Loop.Activity(), ofLoad: n.InBackground(e)})
	})
	s.run = r
	return nil
}

// Close takes leave of any peers, and frees the network.
func (s *Session) Close() {
	s.Net.Fabric.Links.Disconnect()
	s.Net.Close()
}

// Wall reports whether the session runs on the wall clock, where time cannot be steered.
func (s *Session) Wall() bool { return s.Options.Wall }

func (r *run) subscriber(imsi, msisdn string) string {
	who, ok := r.Net.Directory.ByIMSI(topology.IMSI(imsi))
	if !ok && imsi == "" {
		who, ok = r.Net.Directory.ByMSISDN(topology.E164(msisdn))
	}
	if !ok {
		return ""
	}
	return who.Name()
}

// Resolve returns the name of the node or the subscriber that a word stands for, or "".
func (s *Session) Resolve(word string) string {
	return resolve(s.Network, s.Net.Directory.Find, word)
}

// Submit checks a command, and has it run after those before it; on the wall clock, at once.
func (s *Session) Submit(c *command.Command) error {
	if s.Replaying() {
		return errReplaying
	}
	if s.Lab != nil {
		if err := s.Lab.Allows(c); err != nil {
			return err
		}
	}
	if err := s.player.Session().Names().Check(c); err != nil {
		return err
	}
	if c.Verb.Name == "help" || c.Verb.Name == "show" && (s.paused || s.Busy()) {
		return s.peek(c)
	}
	return s.add(&entry{command: c})
}

var errReplaying = errors.New("the replay has not ended yet")

// add queues something that the user has typed.
func (s *Session) add(e *entry) error {
	if s.Replaying() {
		return errReplaying
	}
	s.dropFuture()
	switch {
	case len(s.queue) >= maxQueued || len(s.active) >= maxQueued:
		return fmt.Errorf("%d commands are waiting already", maxQueued)
	case len(s.journal) >= maxJournal:
		return fmt.Errorf("this session has had %d commands; save it, and start another", maxJournal)
	}
	s.enqueue(e)
	return nil
}

// dropFuture forgets what was done before a step back, but for the rest of a lab's step that has begun.
func (s *Session) dropFuture() {
	begun := 0
	for ; begun < len(s.queue) && s.queue[begun].action > 0; begun++ {
		s.queue[begun].redo = false
	}
	s.queue = slices.DeleteFunc(s.queue, func(e *entry) bool { return e.redo })
}

// peek runs a command that only reads, without waiting for its turn.
func (s *Session) peek(c *command.Command) error {
	call := &command.Call{Command: c, Net: s.Net}
	if err := c.Verb.Run(call); err != nil {
		return err
	}
	s.OnResult(s.resultRow(c, command.Result{Outcome: command.OK, Value: call.Value}))
	return nil
}

func (s *Session) enqueue(entries ...*entry) {
	if s.paused && !s.Busy() {
		s.goal = goal{row: func(*Row) bool { return true }} // so that the command is seen to be taken
	}
	s.queue = append(s.queue, entries...)
}

// Busy reports whether a command is under way or waiting.
func (s *Session) Busy() bool { return s.Running() != nil || s.Waiting() > 0 }

// Running returns the newest command that is under way, or nil.
func (s *Session) Running() *command.Command {
	for _, e := range slices.Backward(s.active) {
		if e.idle == 0 {
			return e.command
		}
	}
	return nil
}

// Waiting returns how many commands and steps have not had their turn.
func (s *Session) Waiting() (n int) {
	for _, e := range s.queue {
		if e.idle == 0 {
			n++
		}
	}
	return n
}

// startNext takes the first entry of the queue.
func (s *Session) startNext() {
	e := s.queue[0]
	s.queue, s.burst = s.queue[1:], 0
	e.started, e.outcome = s.Net.Loop.Now(), ""
	s.journal = append(s.journal, e)
	if e.command == nil {
		s.startMove(e)
		return
	}
	if e.idle == 0 {
		s.announce(&Row{Kind: Command, Label: e.command.String()})
		s.Registers.before(e.command)
	}
	if e.step != nil && e.action == 0 {
		s.Lab.Play()
	}
	s.active = append(s.active, e)
	e.cancel = s.player.Session().Start(e.command, func(result command.Result, err error) { s.ended(e, result, err) })
}

func (s *Session) announce(r *Row) {
	r.At = s.Net.Loop.Now()
	s.pending = append(s.pending, item{row: r})
}

func (s *Session) ended(e *entry, result command.Result, err error) {
	s.active = slices.DeleteFunc(s.active, func(other *entry) bool { return other == e })
	e.outcome = result.Outcome
	switch {
	case e.idle > 0:
		s.mergeIdle(e)
		return
	case err != nil:
		s.announce(&Row{Kind: Result, Label: "not carried out", Aside: err.Error(), Stroke: trace.Stroke{Bad: true}})
		if !s.Replaying() {
			s.OnError(e.command, err)
		}
	default:
		s.announce(s.resultRow(e.command, result))
		s.Registers.after(e.command)
	}
	if s.Lab != nil {
		s.tellLab(e, result, err)
	}
}

func (s *Session) resultRow(c *command.Command, result command.Result) *Row {
	return &Row{
		Kind: Result, At: s.Net.Loop.Now(), Verb: c.Verb.Name, Line: c.String(), Label: string(result.Outcome), Aside: result.Detail,
		Value: maptree.Masked(result.Value), Stroke: trace.Stroke{Bad: result.Outcome != command.OK || result.Panic != ""},
	}
}

// show moves the oldest pending item to the history, and returns its row if it gets one.
func (s *Session) show(decode bool) *Row {
	next := s.pending[0]
	s.pending[0], s.pending = item{}, s.pending[1:]
	s.position++
	r := next.row
	if e := next.event; e != nil {
		if e.Kind == event.Wire || e.Kind == event.Link {
			var dropped int
			s.captured, dropped = keep(s.captured, e, maxCaptured)
			s.lost += dropped
		}
		if !decode {
			s.missed++
			s.History.noteGap(s.missed, s.position, e)
			return nil
		}
		if r = s.History.read(e, next.activity); r == nil {
			return nil
		}
		r.OfLoad = next.ofLoad
	}
	r.Position, s.missed = s.position, 0
	s.History.add(r)
	if r.Kind == Result && r.Verb != "" && !s.Replaying() {
		s.OnResult(r)
	}
	return r
}
