package tui

import (
	"fmt"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/labs"
	"coresim/tui/internal/model"
)

const testLab = `
title: A small lab
steps:
  - say: Read this first.
  - say: Alice switches on.
    do: [attach alice a1, detach alice]
    expect: {flow: [vlr1 -> hlr1 updateLocation]}
  - task: Register Bob at the second VLR, and leave the third alone.
    hint: Cell b1 is the one.
    do: attach bob b1
    expect:
      state: {hlr1.bob.vlr: vlr2}
      never: ["vlr3 -> hlr1 *"]
  - do: attach carol x1
`

func TestALabIsWalkedThroughStepByStep(t *testing.T) {
	useUI(t, small, true, live(scenarioOf(t, testLab)), func(me *user) {
		me.run("speed max")
		me.see("A small lab", "step 1 of 4", "Read this first.", "Enter goes on")
		me.press("Enter")
		me.see("Alice switches on.", "Enter runs attach alice a1; detach alice")
		me.miss("locationUpdatingRequest")
		me.press("Enter")
		me.see("imsiDetachIndication", "✓ As expected.")
		me.press("<")
		me.see("step 2 of 4", "Enter runs")
		me.press("Enter", "Enter")

		me.see("Task: Register Bob")
		me.miss("b1")
		me.run("attach bob c1")
		me.see("Not yet: the task rules out vlr3 -> hlr1", "Not yet: hlr1.bob.vlr is still vlr3", "can no longer be solved")
		me.press("<", "H", "Enter")
		me.see("Hint: Cell b1 is the one.")
		me.miss("Not yet", "Solution")
		me.press("H", "Enter")
		me.see("Solution: attach bob b1")
		me.run("attach bob a1")
		me.run("move bob b1")
		me.see("✓ Solved.")
		me.press(",")
		me.see("Under way")
		me.press("Space", "Enter", "Enter")
		me.see("✗ expected ok; attach ended with roamingNotAllowed", "1 expectation failed", "That was the last step")
		me.run("hint")
		me.see("no task is open")
	})
}

func TestEveryLabCanBeWalkedAtTheSmallSize(t *testing.T) {
	for i, name := range labs.Names() {
		s, err := model.ReadLab(name)
		if err != nil {
			t.Fatal(err)
		}
		if testing.Short() && (s.HasLoad() || i%8 != 0) {
			continue // crowds take seconds, and the next test has a small one
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			use(t, small, "lab "+name+";speed max", func(me *user) {
				for _, step := range s.Steps {
					me.see(fmt.Sprintf("step %d of %d", step.Number, len(s.Steps)))
					if step.Task != "" { // as a learner would
						me.run("wait 1ms")
						me.miss("✓ Solved.")
						for _, action := range step.Do {
							me.run(action.Source())
							me.miss("no longer works") // halfway through the solution
						}
						if step.Question == "" {
							me.see("✓ Solved.")
						}
					} else if len(step.Do) > 0 {
						me.press("Enter")
					}
					if step.Question != "" {
						me.see("Question:")
						var answer string
						me.app.inTurn(func() { answer = me.app.ui.session.Lab.Solution() })
						me.press("Enter")
						me.run("answer " + answer)
						me.see("✓ Solved.")
					}
					if me.miss("expectation failed", "expectations failed"); step.Number < len(s.Steps) {
						me.press("Enter")
					}
				}
				me.see("That was the last step")
				me.app.inTurn(func() {
					for _, r := range me.app.ui.history().Rows {
						if r.Kind == model.Event && r.Record.Kind != event.Note && len(r.Explain()) == 0 {
							t.Errorf("%s has no explanation", r.Label)
						}
					}
				})
			})
		})
	}
}

func TestALabWithALoadShowsItsOwnMessages(t *testing.T) {
	setup := scenarioOf(t, "steps: [{do: [load start rate=40, attach alice a1, wait 3s]}]")
	useUI(t, large, true, live(setup), func(me *user) {
		me.send("Enter")
		me.pass(4 * time.Second)
		me.see("filter !load", "› attach alice a1", "time alice msc1 vlr1 eir1 hlr1 │", "That was the last step")
		me.press("Esc")
		me.see("crowd-")
	})
}

func TestTheCourse(t *testing.T) {
	use(t, small, "attach alice a1", func(me *user) {
		me.press("6")
		me.see("1 first-attach A first attach")
		me.press("Enter", "y")
		me.run("speed max")
		me.see("A first attach", "step 1 of")
		for range 20 {
			if me.has("gives a hint") {
				me.run("solve")
			} else if !me.has("That was the last step") {
				me.press("Enter")
			}
		}
		me.see("✓ Solved.", "Enter opens the lab "+labs.Names()[1])
		me.press("Enter", "y")
		me.see("Authentication", "step 1 of")
		me.press("6")
		me.see("first-attach A first attach seen", "0 of ") // since solve did the work
	})
}

func TestAStepThatTheLearnerHasUpsetKeepsItsAnswer(t *testing.T) {
	use(t, small, "lab profile-change;speed max", func(me *user) {
		me.press("Enter", "Enter")
		me.run("purge alice")
		me.press("Enter")
		me.see("2 expectations failed", "retry starts the step again")
		me.press("Enter", "Enter")
		me.see("Question: Which one?", "has not gone as the lab meant", "retry starts the step again")
		me.miss("deleteSubscriberData")
		me.run("retry")
		me.press("Enter")
		me.see("Question: Which one?", "deleteSubscriberData")
	})
}
