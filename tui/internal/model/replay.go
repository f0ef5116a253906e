package model

import (
	"context"
	"errors"
	"slices"

	"coresim/internal/drive/command"
)

// Back pauses just after the row at a position, by replaying from the seed. What came later stays in
// the queue until a new command takes its place.
func (s *Session) Back(position int) error {
	s.paused = true
	return s.replay(slices.Concat(s.journal, s.queue), position)
}

// Undo takes back the last command, or the last that a step of the lab ran, and returns it. On the wall
// clock it can only cancel what is under way.
func (s *Session) Undo() (*command.Command, error) {
	if s.Wall() {
		if len(s.active) == 0 {
			return nil, ErrWallClock
		}
		e := s.active[len(s.active)-1]
		e.cancel()
		return e.command, nil
	}
	all := slices.Concat(s.journal, slices.DeleteFunc(slices.Clone(s.queue), func(e *entry) bool { return e.redo && !s.goal.replay }))
	for i, e := range slices.Backward(all) {
		if e.command != nil && e.idle == 0 && e.action == 0 && !e.prelude {
			return e.command, s.replay(all[:i], 0)
		}
	}
	return nil, errors.New("there is no command to take back")
}

func (s *Session) replay(entries []*entry, position int) error {
	estimate := position
	if position == 0 { // the start of the command that is taken back, if the history still has it
		for _, r := range s.History.Rows {
			if r.Kind == Command {
				estimate = r.Position
			}
		}
	}
	if err := s.restart(); err != nil {
		return err
	}
	for _, e := range entries {
		e.redo = true
	}
	s.queue, s.goal = entries, goal{replay: true, position: position, estimate: estimate}
	// Most replays are short, and end before the screen shows an empty ladder.
	for turns := 0; turns < 8 && s.goal.replay; turns++ {
		s.Advance(context.Background(), 0)
	}
	return nil
}
