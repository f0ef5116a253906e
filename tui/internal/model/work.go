package model

import (
	"errors"
	"maps"
	"slices"

	"coresim/internal/drive/command"
	"coresim/internal/drive/coursework"
	"coresim/internal/drive/scenario"
)

// openLab opens the first step of the lab, and does again what saved work has done since.
func (s *Session) openLab() error {
	s.work = coursework.Work{Title: s.Scenario.Title, Seed: s.Options.Seed}
	if s.Work != nil {
		s.work = *s.Work
	}
	if s.work.Help = maps.Clone(s.work.Help); s.work.Help == nil {
		s.work.Help = map[int]coursework.Help{}
	}
	var last []coursework.Move
	s.work.Moves, last = coursework.SplitTries(s.work.Moves)
	entries, err := s.entriesOf(last)
	if err != nil || len(last) == 0 {
		s.enqueue(entries...)
		return err
	}
	return s.replay(entries, 0)
}

// startAfresh leaves this network for a new one, on which the lab plays itself up to a step.
func (s *Session) startAfresh(step *scenario.Step) error {
	prelude := coursework.Prelude(s.Scenario, step)
	entries, err := s.entriesOf(prelude[1:])
	if err != nil {
		return err
	}
	for _, e := range entries {
		e.prelude = true
	}
	s.work.Moves, s.paused = slices.Concat(s.work.Moves, s.moves(), prelude[:1]), false
	return s.replay(entries, 0)
}

// entriesOf returns the journal of some moves on one network.
func (s *Session) entriesOf(moves []coursework.Move) ([]*entry, error) {
	steps := s.Scenario.Steps
	entries := []*entry{{kind: coursework.Next, step: steps[0]}}
	for _, m := range moves {
		switch m.Kind {
		case coursework.Do, coursework.Idle:
			c, err := command.Verbs().Parse(m.Text)
			if err != nil {
				return nil, err
			}
			e := &entry{command: c}
			if entries = append(entries, e); m.Kind == coursework.Idle {
				e.idle = c.Duration("DURATION")
			}
		case coursework.Play:
			entries = append(entries, entriesOfStep(steps[0])...)
		case coursework.Next:
			if steps = steps[1:]; len(steps) == 0 {
				return nil, errors.New("the work has more steps than its lab")
			}
			entries = append(entries, &entry{kind: m.Kind, step: steps[0]})
		default:
			entries = append(entries, &entry{kind: m.Kind, answer: m.Text, counted: true})
		}
	}
	return entries, nil
}

// moves returns what has been done on this network, with what waits or has been stepped back over.
func (s *Session) moves() (moves []coursework.Move) {
	entries := slices.Concat(s.journal, s.queue)
	for _, e := range entries[min(1, len(entries)):] { // the first opens the lab
		switch {
		case e.command == nil:
			moves = append(moves, coursework.Move{Kind: e.kind, Text: e.answer})
		case e.idle > 0:
			moves = append(moves, coursework.Move{Kind: coursework.Idle, Text: e.command.Source()})
		case e.step == nil:
			moves = append(moves, coursework.Move{Kind: coursework.Do, Text: e.command.Source()})
		case e.action == 0:
			moves = append(moves, coursework.Move{Kind: coursework.Play})
		}
	}
	return moves
}

// Student returns the name on the handout, or "" if the lab is none.
func (s *Session) Student() string { return s.work.Student }

// keepsWork reports whether a scenario would lose some of what was done, or give the lab's setup away.
func (s *Session) keepsWork() bool {
	return s.Lab != nil && !s.Wall() &&
		(s.Work != nil || s.Lab.Setup != nil || slices.ContainsFunc(s.Lab.Steps, func(step *scenario.Step) bool { return step.Question != "" }))
}

func (s *Session) saveWork(saved *Saved) *Saved {
	work := s.work
	work.Moves = slices.Concat(work.Moves, s.moves())
	saved.Secret = slices.ContainsFunc(work.Moves, func(m coursework.Move) bool {
		c, err := command.Verbs().Parse(m.Text)
		return err == nil && c.Source() != c.String()
	})
	saved.Text, saved.Work = work.Text(s.Scenario), true
	return saved
}
