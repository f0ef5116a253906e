package scenario

import (
	"fmt"
	"slices"

	"coresim/internal/drive/command"
	"coresim/internal/inspect/trace"
)

// Walk is how far a learner has come through a scenario. The UI and the grader both keep one, so they judge
// alike. It belongs to the loop.
type Walk struct {
	*Scenario
	Step   *Step   // nil before the first has opened
	Report *Report // of the step so far; nil before any command
	Acted  bool    // the step's commands have been played, or its task solved
	Done   bool    // and its question, if it has one, is answered
	Helped bool    // the lab has solved the task or given the answer itself
	Said   string  // the last answer, right or wrong

	player  *Player
	attempt *Attempt
	typed   []*command.Command // by the learner, in any step
	misused *Ban               // what keeps the step from counting
}

// Walk returns a walk that has yet to open its first step.
func (p *Player) Walk() *Walk { return &Walk{Scenario: p.scenario, player: p} }

// Finished reports whether the last step is done.
func (w *Walk) Finished() bool { return w.Done && w.Step.Number == len(w.Steps) }

// Solving reports whether a task waits for the learner's commands.
func (w *Walk) Solving() bool { return w.Step != nil && w.Step.Task != "" && !w.Acted }

// Asking reports whether a question waits for its answer.
func (w *Walk) Asking() bool { return w.Acted && !w.Done }

// Open goes on to a step.
func (w *Walk) Open(step *Step) {
	w.Step, w.Report, w.Acted, w.Done, w.Helped, w.Said, w.misused = step, nil, false, false, false, "", w.UsedAhead(step)
	if step.Task != "" || len(step.Do) == 0 {
		w.begin()
	}
	if len(step.Do) == 0 {
		w.judge(true)
	}
}

// UsedAhead returns what a task forbids and the learner has typed already, or nil. Such a task can be solved
// only on a fresh network, or its short cut could be taken one step early.
func (w *Walk) UsedAhead(step *Step) *Ban {
	for _, c := range w.typed {
		if ban := step.Bans(c, w.Network); ban != nil && step.Task != "" {
			return ban
		}
	}
	return nil
}

// begin watches from now on, so that nothing which came before counts for the step or against it.
func (w *Walk) begin() {
	if w.attempt != nil {
		w.attempt.Close()
	}
	w.attempt = w.player.Begin(w.Step)
}

// Play is told that the step's own commands are about to run.
func (w *Walk) Play() {
	w.begin()
	w.Helped = w.Step.Task != ""
}

// Played takes the result of one of the step's own commands.
func (w *Walk) Played(action int, result command.Result) {
	w.attempt.Add(w.Step.Do[action], result)
	if action == len(w.Step.Do)-1 {
		w.judge(true)
	}
}

// Allows returns an error if the open task or question forbids a command.
func (w *Walk) Allows(c *command.Command) error {
	if w.Solving() || w.Asking() {
		if ban := w.Step.Bans(c, w.Network); ban != nil {
			return fmt.Errorf("this step is to be done without %q", ban)
		}
	}
	return nil
}

// Typed takes the result of a learner's command.
func (w *Walk) Typed(c *command.Command, result command.Result) {
	if w.typed = append(w.typed, c); w.Allows(c) != nil {
		w.misused = w.Step.Bans(c, w.Network)
	}
	if w.Solving() {
		w.attempt.Add(Action{Command: c}, result)
		w.judge(false)
	}
}

func (w *Walk) judge(final bool) {
	w.Report = w.attempt.Report()
	if w.Acted = final || w.Report.Verdict == trace.Passed && w.misused == nil; w.Acted {
		w.attempt.Close()
	}
	w.Done = w.Acted && w.Step.Question == ""
}

// Answer takes a learner's answer, and reports whether it is a wrong one to an open question.
func (w *Walk) Answer(text string) (wrong bool) {
	if !w.Asking() {
		return false
	}
	if w.Said, w.Done = text, w.Step.isRight(w.player.net, text); w.Step.Choices != nil {
		w.Said, _ = w.Step.Meant(text)
	}
	return !w.Done
}

// Reveal has the lab answer its open question.
func (w *Walk) Reveal() {
	if w.Asking() {
		w.Said, w.Done, w.Helped = w.Solution(), true, true
	}
}

// Solution returns the commands that solve the open task, or the answer to the open question.
func (w *Walk) Solution() string {
	if !w.Asking() {
		return w.Step.Commands()
	}
	text, _ := w.Step.modelAnswer(w.player.net)
	return text
}

// Earned reports whether the learner alone has done the step, and by its rules.
func (w *Walk) Earned() bool { return w.Done && !w.Helped && w.misused == nil }

// Spoiled reports whether something has happened after which no command can solve the open task.
func (w *Walk) Spoiled() bool {
	return w.Solving() && (w.misused != nil || w.Report != nil && slices.ContainsFunc(w.Report.Failures(), func(c Check) bool { return c.Key == "never" }))
}

// Feedback says what is still wrong with the open task, and not what would be right.
func (w *Walk) Feedback() (lines []string) {
	if w.misused != nil {
		return []string{fmt.Sprintf("%q has been used, which this step forbids", w.misused)}
	}
	if w.Report != nil {
		for _, c := range w.Report.Failures() {
			lines = append(lines, c.Symptom)
		}
	}
	return slices.Compact(lines)
}
