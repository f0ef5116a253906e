package coursework

import (
	"context"
	"errors"
	"fmt"

	"coresim/internal/drive/command"
	"coresim/internal/drive/scenario"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
)

// Bounds on the effort of a replay, in steps of the loop. They are counts, so that any machine gives the same grade.
const (
	gradingEffort = 30_000_000
	lookingEffort = 200_000 // while a learner waits
	networkEffort = 10_000  // what a fresh network counts as
	commandEffort = 200     // and a command, after each of which a task is judged
)

var errTooLong = errors.New("the work takes too long to replay")

// replay does moves again, as the UI did them.
type replay struct {
	lab    *scenario.Scenario
	seed   uint64
	effort int // that is left
	// onResult, if set, hears of each command that has been carried out.
	onResult func(*command.Command, command.Result)

	net    *network.Network
	player *scenario.Player
	walk   *scenario.Walk
}

func (r *replay) close() {
	if r.net != nil {
		r.net.Close()
	}
}

// start opens the first step on a fresh network.
func (r *replay) start(ctx context.Context) (err error) {
	if r.effort -= networkEffort; r.effort < 0 {
		return errTooLong
	}
	r.close()
	if r.net, err = network.New(r.lab.Network, network.Options{Seed: r.seed}); err != nil {
		return err
	}
	r.player = scenario.NewPlayer(r.lab, r.net)
	if err := r.player.SetUp(ctx); err != nil {
		return err
	}
	r.walk = r.player.Walk()
	r.walk.Open(r.lab.Steps[0])
	return nil
}

// all does moves from the start.
func (r *replay) all(ctx context.Context, moves []Move) error {
	err := r.start(ctx)
	for i := 0; i < len(moves) && err == nil; i++ {
		err = r.move(ctx, moves[i])
	}
	return err
}

func (r *replay) move(ctx context.Context, m Move) error {
	switch w := r.walk; m.Kind {
	case Do, Idle:
		c, err := command.Verbs().Parse(m.Text)
		if err != nil || m.Kind == Idle && c.Verb.Name != "wait" {
			return fmt.Errorf("%.60q is not a command that could have run", m.Text)
		}
		return r.run(ctx, c, func(result command.Result, carriedOut bool) {
			if carriedOut && m.Kind == Do {
				w.Typed(c, result)
			}
		})
	case Answer:
		w.Answer(m.Text)
	case Play:
		return r.play(ctx)
	case Reveal:
		w.Reveal()
	case Next:
		err := r.play(ctx) // so that no step can be left out, and a step that is now judged wrong costs only itself
		if w.Step.Number < len(w.Steps) {
			w.Open(w.Steps[w.Step.Number])
		}
		return err
	case Retry:
		return r.start(ctx)
	}
	return nil
}

// play runs the open step's own commands, unless it is past them.
func (r *replay) play(ctx context.Context) error {
	w := r.walk
	if w.Acted {
		return nil
	}
	w.Play()
	for i, action := range w.Step.Do {
		if err := r.run(ctx, action.Command, func(result command.Result, _ bool) { w.Played(i, result) }); err != nil {
			return err
		}
	}
	return nil
}

func (r *replay) run(ctx context.Context, c *command.Command, done func(result command.Result, carriedOut bool)) error {
	ended := false
	r.effort -= commandEffort
	cancel := r.player.Session().Start(c, func(result command.Result, err error) {
		ended = true
		if done(result, err == nil); err == nil && r.onResult != nil {
			r.onResult(c, result)
		}
	})
	for !ended {
		if r.effort--; r.effort < 0 {
			return errTooLong
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if !r.net.Loop.Step() {
			cancel() // nothing is left that could end it
		}
	}
	return nil
}

// Solvable reports whether the lab's solution, or the rest of it, still solves the task that some moves have
// led to. Where it would take long to find out, the answer is yes.
func Solvable(lab *scenario.Scenario, seed uint64, moves []Move) bool {
	if lab.HasLoad() {
		return true
	}
	ctx, r := context.Background(), &replay{lab: lab, seed: seed, effort: lookingEffort}
	defer r.close()
	for skipped := 0; r.all(ctx, moves) == nil; skipped++ {
		if skipped >= len(r.walk.Step.Do) {
			return false
		}
		for _, action := range r.walk.Step.Do[skipped:] {
			if r.move(ctx, Move{Do, action.Source()}) != nil || r.walk.Acted {
				return true
			}
		}
	}
	return true
}

// AsScenario returns the commands of saved work as a scenario that repeats them, after the lab's unseen setup.
func (w *Work) AsScenario(ctx context.Context, lab *scenario.Scenario) (*scenario.Scenario, error) {
	name, steps := lab.File, tree.NewList("steps")
	r := &replay{lab: lab, seed: w.Seed, effort: gradingEffort, onResult: func(c *command.Command, result command.Result) {
		steps.Add(tree.NewMap("", tree.NewString("do", c.Source()), tree.NewMap("expect", tree.NewString("result", result.Outcome))))
	}}
	defer r.close()
	_, last := SplitTries(w.Moves)
	if err := r.all(ctx, last); err != nil {
		return nil, fmt.Errorf("%s: %w", tree.Printable(name), err)
	}
	if len(steps.Children) == 0 {
		return nil, fmt.Errorf("%s: this is a lab in which no command has run yet; open it with: coresim %[1]s", tree.Printable(name))
	}
	setup := tree.NewList("setup")
	for _, action := range lab.Setup {
		setup.Add(tree.NewString("", action.Source()))
	}
	file := tree.NewMap("", tree.NewStringIfAny("title", lab.Title), setup, steps)
	s, err := scenario.Parse(name, []byte(file.String()), scenario.Options{Network: lab.Network})
	if err == nil {
		s.Seed = w.Seed
	}
	return s, err
}
