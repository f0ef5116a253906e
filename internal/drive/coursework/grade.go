package coursework

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"coresim/internal/drive/scenario"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
)

// Outcome is how a student has fared in a step.
type Outcome string

// The outcomes. Only Earned gives points.
const (
	Earned     Outcome = "earned"
	NotReached Outcome = "not reached"
	NotDone    Outcome = "not done"
	Solved     Outcome = "solved by the lab"
	Shown      Outcome = "solution shown"
	Guessed    Outcome = "wrong choice first"
)

// Mark is the grade of one task or question.
type Mark struct {
	Step    int     `json:"step"`
	Points  float64 `json:"points"`
	Outcome Outcome `json:"outcome"`
	Hints   int     `json:"hints"`
	Wrong   int     `json:"wrong_answers"`
}

// Student is the grade of one file.
type Student struct {
	Name     string   `json:"name"` // the file's, if it names nobody
	Points   float64  `json:"points"`
	Possible float64  `json:"possible"`
	File     string   `json:"file"`
	Seed     uint64   `json:"seed,omitempty"`
	Marks    []Mark   `json:"steps"`
	Error    string   `json:"error,omitempty"` // why it could not be graded, or not to its end
	Remarks  []string `json:"remarks,omitempty"`
}

// gradeFile replays one file of work against the teacher's lab. Of the file it believes only what was typed.
func gradeFile(ctx context.Context, lab *scenario.Scenario, path string) Student {
	s, w := Student{File: path, Marks: []Mark{}}, new(Work)
	data, err := input.ReadFile(path, input.MaxYAMLSize)
	if err == nil {
		w, err = read(path, data)
	}
	if err == nil {
		var variant *scenario.Scenario
		if variant, err = lab.Variant(w.Seed); err == nil {
			lab = variant
			err = s.mark(ctx, lab, w)
		}
	}
	if err != nil {
		s.Error, _, _ = strings.Cut(err.Error(), "\n")
	}
	s.Name = cmp.Or(w.Student, filepath.Base(path))
	for _, step := range lab.Steps {
		s.Possible = sum(s.Possible, step.Points)
	}
	return s
}

func (s *Student) mark(ctx context.Context, lab *scenario.Scenario, w *Work) error {
	s.Seed = w.Seed
	switch {
	case !tree.SameName(w.Title, lab.Title):
		s.Remarks = append(s.Remarks, "it is for a lab of another title")
	case w.Student == "":
		s.Remarks = append(s.Remarks, "it is not from a handout")
	case len(w.Moves) == 0:
		s.Remarks = append(s.Remarks, "nothing was done")
	}
	outcomes, wrong := map[*scenario.Step]Outcome{}, map[*scenario.Step]int{}
	r := &replay{lab: lab, seed: w.Seed, effort: gradingEffort}
	defer r.close()
	err := r.start(ctx)
	for i := 0; err == nil; i++ {
		switch step := r.walk.Step; {
		case outcomes[step] != "" && outcomes[step] != NotDone: // the first end of a step stands, whatever a retry brings
		case r.walk.Earned():
			outcomes[step] = Earned
		case r.walk.Helped:
			outcomes[step] = Solved
		default:
			outcomes[step] = NotDone
		}
		if i == len(w.Moves) {
			break
		}
		asking := r.walk.Asking()
		if err = r.move(ctx, w.Moves[i]); asking && w.Moves[i].Kind == Answer && !r.walk.Done {
			wrong[r.walk.Step]++
		}
	}
	for _, step := range lab.Steps {
		if step.Graded() {
			m := newMark(step, cmp.Or(outcomes[step], NotReached), w.Help[step.Number], wrong[step])
			s.Marks, s.Points = append(s.Marks, m), sum(s.Points, m.Points)
		}
	}
	return err
}

// newMark joins what the replay has found to what the work admits, which can only cost points.
func newMark(step *scenario.Step, replayed Outcome, help Help, wrong int) Mark {
	m := Mark{Step: step.Number, Outcome: replayed, Hints: help.Hints, Wrong: max(wrong, help.Wrong)}
	switch help.Wrong = m.Wrong; {
	case help.Forfeit(step) != "":
		m.Outcome = help.Forfeit(step)
	case replayed == Earned:
		m.Points = step.Points
	}
	return m
}

// Forfeit returns why a step can earn nothing after this help, or "".
func (h Help) Forfeit(step *scenario.Step) Outcome {
	switch {
	case h.Solve:
		return Solved
	case h.Shown:
		return Shown
	case h.Wrong > 0 && step.Choices != nil:
		return Guessed
	}
	return ""
}
