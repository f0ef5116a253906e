package sim

import (
	"context"
	"errors"
	"slices"
	"time"
)

// ErrKilled says that a scope was killed under a procedure that had called into it.
var ErrKilled = errors.New("the node went down")

// Scope owns the procedures and timers of one node, so that they can all end when it fails.
type Scope struct {
	loop  *Loop
	name  string
	epoch uint32 // counts kills; tasks of an earlier epoch are dropped

	onKill []func()
}

// NewScope returns a scope whose name appears in reports of panics and leaks.
func (l *Loop) NewScope(name string) *Scope { return &Scope{loop: l, name: name} }

// Name returns the scope's name.
func (s *Scope) Name() string { return s.name }

// Loop returns the loop that s runs on.
func (s *Scope) Loop() *Loop { return s.loop }

// Go starts fn as a procedure, after the present step and after those started before it.
func (s *Scope) Go(fn func()) {
	s.loop.enqueue(task{scope: s, epoch: s.epoch, fn: fn, spawn: true, activity: s.loop.activity})
}

// Call runs fn in the calling procedure, but as a part of s: if s is killed meanwhile, fn unwinds
// and Call returns ErrKilled. It is how one node calls another without a message.
func (s *Scope) Call(fn func()) error {
	p := s.loop.current()
	if p.enter(s, fn) {
		return nil
	}
	// Kill is still at work; go on once the node has finished going down.
	s.loop.wake(p, p.wait)
	p.block()
	return ErrKilled
}

// Kill stops every timer of s and unwinds every procedure that is in it, running deferred calls
// before it returns. The scope can be used again at once.
func (s *Scope) Kill() {
	l := s.loop
	for _, p := range slices.Clone(l.procs) {
		if depth := slices.Index(p.frames, s); depth >= 0 {
			l.unwind(p, depth)
		}
	}
	s.epoch++
	for _, t := range slices.AppendSeq(slices.Collect(l.short.all()), l.long.all()) {
		if t.scope == s {
			t.Stop()
		}
	}
	for _, fn := range s.onKill {
		fn()
	}
}

// RunUntil drives the loop until done reports true, the limit has passed or ctx ends.
func (s *Scope) RunUntil(ctx context.Context, limit time.Duration, done func() bool) {
	var timer Timer
	s.StartLong(&timer, limit, func() {})
	defer timer.Stop()
	_ = s.loop.Run(ctx, func() bool { return done() || !timer.Running() }) // the caller looks at what is left
}
