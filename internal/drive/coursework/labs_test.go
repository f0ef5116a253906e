package coursework

import (
	"fmt"
	"slices"
	"strings"
	"sync"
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
			me.onResult = nil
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

// shortCuts has the command that has been found for a ban, which serves in every variant of the lab.
var shortCuts sync.Map

// shortCut returns a command that a ban covers, by trying the network's names and some likely words around it.
func shortCut(t *testing.T, lab *scenario.Scenario, step *scenario.Step, ban scenario.Ban) *command.Command {
	top, place := lab.Network, fmt.Sprint(lab.Name(), step.Number, ban)
	if c, ok := shortCuts.Load(place); ok {
		return c.(*command.Command)
	}
	who, cell, node, plmn := top.Ranges[0].At(0).Name(), top.Cells[0].Name, top.Nodes[0].Name, top.PLMNs[0]
	heads := []string{"", who, cell, node + " " + node}
	for _, n := range top.Nodes {
		heads = append(heads, n.Name)
	}
	route := plmn.STP.Name + " " + plmn.CC + plmn.NDC + " plan=e214"
	tails := []string{
		"dave imsi=" + plmn.MCC + plmn.MNC + "9999999999", route, route + " to=" + node, "", who, cell, "1s", "on", "free", "grant", "x",
		"=true", "=none", "=1", "=always", "roaming=true", "rate=1", "client=fleet", "reset hlr-Number=1", "imsi=" + who, "1s wait 1s",
		"{subscriberId: {imsi: " + who + "}, requestParameterList: [requestIMSI]}",
	}
	for _, head := range heads {
		for _, tail := range tails {
			for _, key := range []string{"", "client="} {
				line := strings.Join([]string{ban.Verb.Name, head, key + strings.Join(ban.Words, " "), tail}, " ")
				c, err := command.Verbs().Parse(strings.ReplaceAll(line, " =", "="))
				if err == nil && step.Bans(c, top) != nil && command.NewNames(top).Check(c) == nil {
					shortCuts.Store(place, c)
					return c
				}
			}
		}
	}
	t.Fatalf("step %d forbids %q, and no such command was found", step.Number, ban)
	return nil
}

// followShortCuts has, for each ban of the open task, a second walk on the same network that has heard of a
// forbidden command. The solution must do nothing for those. It costs no replay, so it suits every variant.
func followShortCuts(me *sitting, step *scenario.Step) {
	var cheats []*scenario.Walk
	for _, ban := range step.Forbid {
		c, cheat := shortCut(me.T, me.lab, step, ban), me.player.Walk()
		if cheat.Open(step); cheat.Allows(c) == nil {
			me.Errorf("step %d takes %q", step.Number, c)
		}
		cheat.Typed(c, command.Result{Outcome: command.OK})
		cheats = append(cheats, cheat)
	}
	me.onResult = func(c *command.Command, result command.Result) {
		for i, cheat := range cheats {
			if cheat.Typed(c, result); cheat.Acted || !cheat.Spoiled() {
				me.Errorf("step %d can be solved after %q", step.Number, step.Forbid[i])
			}
		}
	}
}

// tryShortCuts has each forbidden command come before the solution, as only forged work can. The first of them
// is also put off, and typed one step early.
func tryShortCuts(me *sitting, step *scenario.Step) {
	for i, ban := range step.Forbid {
		c := shortCut(me.T, me.lab, step, ban)
		if me.lab.HasLoad() || ban.Verb.Name == "load" { // each replay would take a second
			continue
		}
		tries := [][]Move{append(slices.Clone(me.moves), Move{Do, c.Source()})}
		if i == 0 && ban.Verb.Name != "after" {
			tries = append(tries, append(slices.Clone(me.moves), Move{Do, "after 1ms " + c.Source()}))
		}
		if i == 0 && step.Number > 1 {
			tries = append(tries, slices.Insert(slices.Clone(me.moves), len(me.moves)-1, Move{Do, c.Source()}))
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
	for i, name := range labs.Names() {
		text, _ := labs.Text(name)
		lab, err := scenario.Parse(name, text, scenario.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !testing.Short() || !lab.HasLoad() && i%8 == 0 {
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

// gradeVariant does a lab by its solutions. What costs more replays is left to the first variant.
func gradeVariant(t *testing.T, lab *scenario.Scenario, seed uint64) {
	me := sit(t, lab, seed)
	me.finish(func(step *scenario.Step) {
		if followShortCuts(me, step); seed == 1 {
			tryShortCuts(me, step)
		}
		if me.make(Move{Do, "show " + lab.Network.Cells[0].Name}); me.walk.Acted {
			t.Errorf("step %d is solved by doing nothing", step.Number)
		}
	})
	if lab.HasLoad() || seed > 1 {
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
