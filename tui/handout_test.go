package tui

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/drive/coursework"
	"coresim/internal/drive/scenario"
)

// sitAs opens a file as a student would, and saves the work over it.
func sitAs(t *testing.T, file string, do func(me *user)) {
	t.Helper()
	use(t, small, "lab "+file+";speed max", func(me *user) {
		do(me)
		me.run("save " + file + " replace=true")
		me.see("saved your work")
	})
}

func handOut(t *testing.T, lab *scenario.Scenario, student string) (file string) {
	t.Helper()
	text, err := coursework.Handout(t.Context(), lab, student)
	if err == nil {
		err = os.WriteFile(student+".yaml", text, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return student + ".yaml"
}

func outcomes(t *testing.T, lab *scenario.Scenario, files ...string) (points []float64, steps []string) {
	t.Helper()
	for _, s := range coursework.Grade(t.Context(), lab, files).Students {
		var words []string
		for _, m := range s.Marks {
			words = append(words, string(m.Outcome))
		}
		points, steps = append(points, s.Points), append(steps, strings.Join(words, ", ")+s.Error)
	}
	return points, steps
}

func TestThreeStudentsAreGradedRightly(t *testing.T) {
	lab := scenarioOf(t, string(readFile(t, "testdata/graded-lab.yaml"))).Scenario
	t.Chdir(t.TempDir())
	honest, cheating, idle := handOut(t, lab, "honest"), handOut(t, lab, "cheating"), handOut(t, lab, "idle")

	sitAs(t, honest, func(me *user) {
		me.see("Question: Carol's phone", "step 1 of 2, 2 points", "Type answer TEXT. H gives a hint.")
		me.miss("roaming", "locationUpdating")
		me.run("undo")
		me.see("there is no command to take back")
		me.press("Esc", "H", "Enter")
		me.see("Hint: Make it happen again")
		me.miss("Read the last answer")
		me.press("H", "Enter", "H")
		me.see("Read the last answer", "the step then earns nothing")
		me.miss("Solution")
		me.run("attach carol x1")
		me.run("answer unknown subscriber")
		me.see("Not right: unknown subscriber")
		me.run("answer It's \"Roaming not allowed\".")
		me.see("✓ Solved.")
		me.press("Enter")
		me.enter("speed 10x") // so that time passes by itself
		me.pass(time.Second)
		me.run("speed max")
	})
	sitAs(t, honest, func(me *user) { // on another day
		me.see("step 2 of 2, 3 points")
		me.run("attach carol a1")
		me.see("Not yet: hlr1.carol.vlr is still vlr1")
		me.miss("vlr9 ")
		me.run("set carol roaming=true")
		me.run("move carol x1")
		me.see("✓ Solved.", "save FILE keeps your work")
	})

	sitAs(t, cheating, func(me *user) {
		me.run("wait 1s")
		for range 3 {
			me.run("hint")
		}
		me.see("Solution: roamingNotAllowed", "no points")
		me.run("undo")
		me.run("answer roamingNotAllowed")
		me.press("Enter")
		me.run("after 1s withdraw carol")
		me.see(`this step is to be done without "withdraw"`)
		me.press("Esc")
		me.run("solve")
		me.see("✓ Solved.")
		me.run("undo")
		me.run("retry")
		me.run("set carol roaming=true")
		me.run("attach carol x1")
		me.see("✓ Solved.", "no points")
	})

	sitAs(t, idle, func(*user) {})

	points, steps := outcomes(t, lab, honest, cheating, idle)
	if diff := cmp.Diff([]float64{5, 0, 0}, points) +
		cmp.Diff([]string{"earned, earned", "solution shown, solved by the lab", "not done, not reached"}, steps); diff != "" {
		t.Error(diff)
	}
	for _, file := range []string{cheating, idle} {
		if text := string(readFile(t, file)); strings.Contains(text, "roaming=false") || strings.Contains(text, "attach alice") {
			t.Errorf("the work gives the setup away:\n%s", text)
		}
	}
}

const hardLab = `
setup: attach alice a1
steps:
  - question: Which node holds the master copy of a profile?
    choices: [the VLR, the HLR, the MSC]
    answer: the HLR
  - question: Which VLR holds Alice?
    answer: {show: hlr1.alice.vlr}
  - task: End Alice's subscription.
    forbid: [restart]
    do: withdraw alice
    expect: {flow: [hlr1 -> vlr1 cancelLocation]}
    question: Which operation took her out of the VLR?
    answer: cancelLocation
`

func TestATaskThatCanNoLongerBeSolvedStartsAgain(t *testing.T) {
	lab := scenarioOf(t, hardLab).Scenario
	t.Chdir(t.TempDir())
	file := handOut(t, lab, "alice")
	sitAs(t, file, func(me *user) {
		me.see("a) the VLR b) the HLR c) the MSC", "one try counts")
		me.run("answer d")
		me.see("none of the choices")
		me.press("Esc")
		me.run("wait 1s")
		me.run("answer a")
		me.run("undo")
		me.run("answer b")
		me.see("Answer: the HLR", "no points")
		me.press("Enter")
		me.run("restart vlr3")
		me.run("move alice b1")
		me.run("answer vlr2")
		me.press("Enter")
		me.see(`this task forbids "restart", which you have used`, "Type the commands.")
		me.miss("Which operation")
		me.run("purge alice")
		me.see("no longer works from here. retry starts the task again.")
		me.miss("cancelLocation")
		me.run("retry")
		me.see("step 3 of 3", "Type the commands.")
		me.run("withdraw alice")
		me.see("Question: Which operation")
		me.run("answer Cancel Location")
		me.see("✓ Solved.")
	})
	if points, steps := outcomes(t, lab, file); points[0] != 2 || steps[0] != "wrong choice first, earned, earned" {
		t.Errorf("got %v: %v", points, steps)
	}
}

func TestEveryChoiceIsSeenWhileAnswering(t *testing.T) {
	long := strings.Repeat("of some length ", 4)
	lab := "steps:\n- {say: " + strings.Repeat(long, 4) + ", question: Which, answer: Last, choices: [A " +
		strings.Join(strings.Split("1234567", ""), long+", B") + ", Last]}"
	useUI(t, small, true, live(scenarioOf(t, lab)), func(me *user) {
		me.see("] for more")
		me.press("Enter")
		me.see("Question: Which", "a) A 1", "h) Last")
		me.run("h")
		me.see("✓ Solved.")
	})
}
