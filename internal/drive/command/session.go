package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/internal/network/operator"
)

// stallLimit is how long a command may stay blocked in a network where nothing but long timers runs.
// Periodic timers would otherwise carry the virtual clock on for ever.
const stallLimit = 7 * 24 * time.Hour

// Outcome is how a command ended: one of the constants, or a MAP error by its ASN.1 name.
type Outcome string

// The outcomes that are not MAP errors.
const (
	OK          Outcome = "ok"
	Timeout     Outcome = "timeout"
	Refused     Outcome = "refused"
	Aborted     Outcome = "aborted"
	Unreachable Outcome = "unreachable"
)

// Result is what came of a command.
type Result struct {
	Outcome Outcome
	Detail  string     // a sentence for people; may be empty
	Value   *tree.Node // what the command read or received; may be nil
	Panic   string     // the first panic in any procedure while the command ran; empty if none
}

// Call is a command that is being carried out.
type Call struct {
	*Command
	Net   *network.Network
	Scope *sim.Scope // for sleeping and waiting

	// Value is for Run to set, if the command has something to show.
	Value   *tree.Node
	detail  string
	session *Session
	covert  bool // it is of a lab's setup, or was put off by that
}

// Detailf sets the result's sentence. Without it, the sentence is that of Run's error.
func (c *Call) Detailf(format string, args ...any) { c.detail = fmt.Sprintf(format, args...) }

// Session runs commands on one network, and remembers the names that they introduce.
type Session struct {
	// OnPlanned, if set, hears how each command ends that "after" has put off. A wrong one has no outcome.
	OnPlanned func(*Command, Result)
	// Linger, if set, bounds the wait for what a command has set off once its own procedure has ended. That may
	// be the timer of a third party that is silent.
	Linger time.Duration

	planned int
	net     *network.Network
	names   *Names
	esmes   map[esmeKey]*esme

	switches map[[2]string]*gsupSwitch // that commands play, by node and IPA name
}

// NewSession returns a session on n.
func NewSession(n *network.Network) *Session {
	return &Session{net: n, names: NewNames(n.Topology), esmes: map[esmeKey]*esme{}, switches: map[[2]string]*gsupSwitch{}}
}

// Names returns the names that the session's commands may use. Like the network, it belongs to the loop.
func (s *Session) Names() *Names { return s.names }

// Run drives the loop until the command's procedure and all that it set off have ended, long timers
// aside. The error is a *UsageError or that of ctx.
func (s *Session) Run(ctx context.Context, c *Command) (Result, error) {
	var result Result
	var err error
	ended := false
	cancel := s.Start(c, func(r Result, e error) { result, err, ended = r, e, true })
	if stopped := s.net.Loop.Run(ctx, func() bool { return ended }); stopped != nil {
		cancel()
		return Result{}, stopped
	}
	return result, err
}

// Start is Run for a loop that someone else drives: call it on the loop, through Loop.Post from
// another goroutine. It calls done once, on the loop; for a command that fails its check, at once.
// Commands may overlap. cancel, also for the loop, ends the command's own procedure as aborted.
func (s *Session) Start(c *Command, done func(Result, error)) (cancel func()) {
	if err := s.names.Check(c); err != nil {
		done(Result{}, err)
		return func() {}
	}
	loop := s.net.Loop
	x := &execution{
		call:     Call{Command: c, Net: s.net, Scope: loop.NewScope(c.Verb.Name), session: s, covert: s.net.SettingUp},
		activity: loop.NewActivity(),
		result:   Result{Outcome: Aborted, Detail: "the command did not run to its end"},
		done:     done,
	}
	x.unsubscribe = s.net.Events.SubscribeTo(event.Note, x.hear)
	loop.SetAmbient(x.activity)
	loop.Within(x.activity, func() {
		x.call.Scope.Go(x.run)
		x.call.Scope.StartLong(&x.guard, stallLimit, x.checkProgress)
	})
	return x.stop
}

// execution is one command from its start until the network is quiet again.
type execution struct {
	call        Call
	activity    *sim.Activity
	guard       sim.Timer
	unsubscribe func()
	done        func(Result, error)

	finished bool // the command's own procedure has ended
	result   Result
	usage    error
	panicked string
}

func (x *execution) run() {
	defer x.finish()
	x.result, x.usage = x.call.perform()
}

// perform runs the verb. The error is a *UsageError.
func (c *Call) perform() (Result, error) {
	c.Net.Covert, c.Net.Secretive = c.covert, c.Net.Secretive || c.covert
	began := c.Net.Loop.Now()
	err := c.Net.Explained(c.Verb.Run(c), began)
	if _, wrong := errors.AsType[*UsageError](err); wrong || errors.Is(err, operator.ErrInvalid) {
		return Result{}, c.asUsage(err)
	}
	result := Result{Outcome: OK, Detail: c.detail, Value: c.Value}
	if err != nil {
		result.Outcome = Outcome(operator.Outcome(err))
		result.Detail = cmp.Or(result.Detail, withoutOutcome(err.Error(), result.Outcome))
	}
	result.Detail = c.Net.Discreet(result.Detail, err)
	return result, nil
}

// withoutOutcome returns an error's text less the outcome that it may start with.
func withoutOutcome(text string, outcome Outcome) string {
	rest, _ := strings.CutPrefix(text, string(outcome))
	if trimmed := strings.TrimLeft(rest, ":;,"); trimmed != rest || rest == "" {
		return strings.TrimSpace(trimmed)
	}
	return text
}

func (x *execution) finish() {
	if x.finished {
		return
	}
	x.finished = true
	x.guard.Stop()
	reported := false
	report := func() {
		if !reported {
			reported = true
			x.guard.Stop()
			x.unsubscribe()
			x.result.Panic = x.panicked
			x.done(x.result, x.usage)
		}
	}
	if linger := x.call.session.Linger; linger > 0 {
		x.call.Scope.StartLong(&x.guard, linger, report)
	}
	x.activity.Finish(report)
}

// stop ends the command's procedure, whether or not it has started.
func (x *execution) stop() {
	if !x.finished {
		x.call.Scope.Kill()
		x.finish()
	}
}

func (x *execution) checkProgress() {
	if !x.call.Net.Loop.Quiet() {
		x.call.Scope.StartLong(&x.guard, stallLimit, x.checkProgress)
		return
	}
	x.result = Result{Outcome: Timeout, Detail: "the command was still waiting after a week"}
	x.stop()
}

func (x *execution) hear(e *event.Event) {
	if e.Topic == event.Panic && x.panicked == "" {
		x.panicked = e.From + ": " + e.Text
	}
}
