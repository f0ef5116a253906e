package model

import (
	"fmt"
	"slices"

	"coresim/internal/drive/command"
	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
)

// Lab is how far a walk through a scenario has come. It follows from the journal, so it goes back in
// time with the network.
type Lab struct {
	*scenario.Scenario
	Step   *scenario.Step   // nil before the first has opened
	Report *scenario.Report // of the step so far; nil before any command
	Done   bool             // the step has been played, or its task solved

	attempt *scenario.Attempt
}

// Finished reports whether the last step is done.
func (l *Lab) Finished() bool { return l.Done && l.Step.Number == len(l.Steps) }

// HasLoad reports whether any step offers a load.
func (l *Lab) HasLoad() bool {
	return slices.ContainsFunc(l.Steps, func(step *scenario.Step) bool {
		return slices.ContainsFunc(step.Do, func(a scenario.Action) bool { return a.Verb.Name == "load" })
	})
}

func (l *Lab) open(step *scenario.Step, p *scenario.Player) *Row {
	l.Step, l.Report, l.Done = step, nil, false
	if step.Task != "" || len(step.Do) == 0 {
		l.begin(p)
	}
	if len(step.Do) == 0 {
		l.judge(true)
	}
	return &Row{Kind: Heading, Label: fmt.Sprintf("step %d", step.Number)}
}

// begin watches from now on, so that nothing which came before counts for the step or against it.
func (l *Lab) begin(p *scenario.Player) {
	if l.attempt != nil {
		l.attempt.Close()
	}
	l.attempt = p.Begin(l.Step)
}

func (l *Lab) ended(e *entry, result command.Result, err error) {
	switch {
	case e.step != nil && e.step == l.Step:
		l.attempt.Add(e.step.Do[e.action], result)
		if e.action == len(e.step.Do)-1 {
			l.judge(true)
		}
	case err == nil && l.Step != nil && l.Step.Task != "" && !l.Done:
		l.attempt.Add(scenario.Action{Command: e.command}, result)
		l.judge(false)
	}
}

func (l *Lab) judge(final bool) {
	l.Report = l.attempt.Report()
	if l.Done = final || l.Report.Verdict == trace.Passed; l.Done {
		l.attempt.Close()
	}
}

// PlayStep runs the commands of the open step, which for a task are its solution.
func (s *Session) PlayStep() {
	var entries []*entry
	for i, action := range s.Lab.Step.Do {
		entries = append(entries, &entry{command: action.Command, step: s.Lab.Step, action: i})
	}
	s.enqueue(entries...)
}

// NextStep opens the step after the open one, which must not be the last.
func (s *Session) NextStep() { s.enqueue(&entry{step: s.Lab.Steps[s.Lab.Step.Number]}) }
