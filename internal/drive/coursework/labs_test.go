package coursework

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
	"coresim/labs"
)

// sitting is a student who makes moves one by one.
type sitting struct {
	*testing.T
	*replay
	moves []Move
}

func sit(t *testing.T, lab *scenario.Scenario, seed uint64, moves ...Move) *sitting {
	t.Helper()
	me := &sitting{T: t, replay: &replay{lab: lab, seed: seed, effort: gradingEffort}}
	t.Cleanup(me.close)
	if err := me.start(t.Context()); err != nil {
		t.Fatal(err)
	}
	me.make(moves...)
	return me
}

func (me *sitting) make(moves ...Move) {
	me.Helper()
	for _, m := range moves {
		if err := me.move(me.Context(), m); err != nil {
			me.Fatal(err)
		}
	}
	me.moves = append(me.moves, moves...)
}

// typeSolution types the commands of the open task.
func (me *sitting) typeSolution() {
	for _, action := range me.walk.Step.Do {
		me.make(Move{Do, action.Source()})
	}
}

// finish does the whole lab as its author would. atTask is called when each task has opened.
func (me *sitting) finish(atTask func(*scenario.Step)) {
	for _, step := range me.lab.Steps {
		if me.walk.UsedAhead(step) != nil {
			me.make(Prelude(me.lab, step)...)
		} else if step.Number > 1 {
			me.make(Move{Kind: Next})
		}
		if step.Task != "" {
			atTask(step)
			me.typeSolution()
		} else if len(step.Do) > 0 {
			me.make(Move{Kind: Play})
		}
		if step.Question != "" {
			me.make(Move{Answer, "I do not know"})
			if me.walk.Done {
				me.Errorf("step %d takes any answer", step.Number)
			}
			me.moves = me.moves[:len(me.moves)-1]
			me.make(Move{Answer, me.walk.Solution()})
		}
		if !me.walk.Earned() || me.walk.Report.Verdict != trace.Passed {
			me.Fatalf("step %d is not done by its own solution: %v", step.Number, me.walk.Report.Failures())
		}
	}
}

func points(t *testing.T, lab *scenario.Scenario, seed uint64, moves []Move) float64 {
	var s Student
	if err := s.mark(t.Context(), lab, &Work{Seed: seed, Moves: moves}); err != nil {
		t.Fatal(err)
	}
	return s.Points
}

// shortCut returns a command that a ban covers, by trying the lab's own words after it.
func shortCut(t *testing.T, lab *scenario.Scenario, step *scenario.Step, ban scenario.Ban) string {
	top := lab.Network
	who, cell, node := top.Ranges[0].At(0).Name(), top.Cells[0].Name, top.Nodes[0].Name
	words := []string{
		"", who, cell, node, "1s", "on", "free", "x", "=true", "=none", "=1", "roaming=true", "map_version=3", "client=fleet", "client=psap",
		node + " reset hlr-Number=1", top.PLMNs[0].STP.Name + " 1", top.PLMNs[0].STP.Name + " 1 to=" + node, "wait 1s",
	}
	for _, before := range []string{"", who, node} {
		for _, first := range words {
			for _, second := range words {
				line := strings.Join(slices.Concat([]string{ban.Verb.Name, before}, ban.Words, []string{first, second}), " ")
				c, err := command.Verbs().Parse(strings.ReplaceAll(line, " =", "="))
				if err == nil && step.Bans(c, top) != nil && command.NewNames(top).Check(c) == nil {
					return c.Source()
				}
			}
		}
	}
	t.Fatalf("step %d forbids %q, and no such command was found", step.Number, ban)
	return ""
}

// tryShortCuts has each forbidden command come before the solution: in the step, put off, and one step early.
func tryShortCuts(me *sitting, step *scenario.Step) {
	for _, ban := range step.Forbid {
		line := shortCut(me.T, me.lab, step, ban)
		if c, _ := command.Verbs().Parse(line); me.walk.Allows(c) == nil {
			me.Errorf("step %d takes %q", step.Number, line)
		}
		if me.lab.HasLoad() { // each replay takes a second
			continue
		}
		tries := [][]Move{append(slices.Clone(me.moves), Move{Do, line})}
		if ban.Verb.Name != "after" {
			tries = append(tries, append(slices.Clone(me.moves), Move{Do, "after 1ms " + line}))
		}
		if step.Number > 1 {
			tries = append(tries, slices.Insert(slices.Clone(me.moves), len(me.moves)-1, Move{Do, line}))
		}
		for _, moves := range tries {
			cheat := sit(me.T, me.lab, me.seed, moves...)
			if cheat.typeSolution(); cheat.walk.Acted {
				me.Errorf("step %d is solved after %v", step.Number, moves[max(len(moves)-2, 0):])
			}
		}
	}
}

func TestEveryLabIsGradedRightlyInEveryVariant(t *testing.T) {
	all := []*scenario.Scenario{abroad(t)}
	for _, name := range labs.Names() {
		text, _ := labs.Text(name)
		lab, err := scenario.Parse(name, text, scenario.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !testing.Short() || !lab.HasLoad() {
			all = append(all, lab)
		}
	}
	for _, first := range all {
		for seed := uint64(1); seed <= uint64(first.Variants); seed++ {
			t.Run(fmt.Sprint(first.Name(), "/", seed), func(t *testing.T) {
				t.Parallel()
				lab, err := first.Variant(seed)
				if err != nil {
					t.Fatal(err)
				}
				gradeVariant(t, lab, seed)
			})
		}
	}
}

func gradeVariant(t *testing.T, lab *scenario.Scenario, seed uint64) {
	me := sit(t, lab, seed)
	me.finish(func(step *scenario.Step) {
		tryShortCuts(me, step)
		if me.make(Move{Do, "show " + lab.Network.Cells[0].Name}); me.walk.Acted {
			t.Errorf("step %d is solved by doing nothing", step.Number)
		}
	})
	if lab.HasLoad() {
		return
	}
	var possible float64
	for _, step := range lab.Steps {
		possible = sum(possible, step.Points)
	}
	if got := points(t, lab, seed, me.moves); got != possible {
		t.Errorf("the solutions earn %v of %v", got, possible)
	}
	watching := append(Prelude(lab, lab.Steps[len(lab.Steps)-1]), Move{Kind: Play}, Move{Kind: Reveal})
	for _, moves := range [][]Move{nil, watching, slices.Repeat([]Move{{Kind: Next}}, len(lab.Steps))} {
		if got := points(t, lab, seed, moves); got != 0 {
			t.Errorf("%v earns %v", moves, got)
		}
	}
}
