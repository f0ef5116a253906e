// Package coursework hands a lab out to students, and grades what they hand back.
//
//	work.go     what a student has done, and its file
//	handout.go  the sealed lab in that file
//	replay.go   doing it again
//	grade.go    points for one student
//	report.go   the table, JSON and CSV of a class
package coursework

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"coresim/internal/drive/scenario"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
)

// Kind is what a move does.
type Kind string

// The kinds of move.
const (
	Do     Kind = "do"     // the student's command
	Idle   Kind = "idle"   // a wait command for time that passed by itself
	Answer Kind = "answer" // the student's answer
	Play   Kind = "play"   // the step's own commands run
	Reveal Kind = "reveal" // the lab answers its own question
	Next   Kind = "next"   // the next step opens
	Retry  Kind = "retry"  // the first step opens on a fresh network
)

// Move is one thing that was done in a lab.
type Move struct {
	Kind Kind
	Text string // of Do, Idle and Answer
}

// Help is what a student has been told in a step. Unlike a move, it cannot be taken back.
type Help struct {
	Hints int
	Wrong int  // answers
	Shown bool // the solution
	Solve bool // was asked for
}

// Work is what a student has done with a lab. A handout is work with no moves yet.
type Work struct {
	Student string // empty if the lab was not handed out
	Title   string
	Seed    uint64
	Moves   []Move
	Help    map[int]Help // by step number

	sealed string // the lab
	check  string
}

// Prelude returns the moves that bring a fresh network to a step by the lab's own solutions.
func Prelude(lab *scenario.Scenario, to *scenario.Step) []Move {
	moves := []Move{{Kind: Retry}}
	for _, step := range lab.Steps[:to.Number-1] {
		if len(step.Do) > 0 {
			moves = append(moves, Move{Kind: Play})
		}
		if step.Question != "" {
			moves = append(moves, Move{Kind: Reveal})
		}
		moves = append(moves, Move{Kind: Next})
	}
	return moves
}

// SplitTries parts the moves on the last network from all before them, which end with Retry.
func SplitTries(moves []Move) (earlier, last []Move) {
	for i, m := range slices.Backward(moves) {
		if m.Kind == Retry {
			return moves[: i+1 : i+1], moves[i+1:]
		}
	}
	return nil, moves
}

// record returns the fields of the file that the check covers.
func (w *Work) record() *tree.Node {
	moves, help := tree.NewList("moves"), tree.NewMap("help")
	for _, m := range w.Moves {
		if m.Text == "" {
			moves.Add(tree.NewString("", m.Kind))
		} else {
			moves.Add(tree.NewMap("", tree.NewString(string(m.Kind), m.Text)))
		}
	}
	for _, step := range slices.Sorted(maps.Keys(w.Help)) {
		h := w.Help[step]
		help.Add(tree.NewMap(strconv.Itoa(step),
			tree.NewInt("hints", h.Hints), tree.NewInt("wrong", h.Wrong), tree.NewBool("shown", h.Shown), tree.NewBool("solve", h.Solve)))
	}
	return tree.NewMap("", tree.NewStringIfAny("title", w.Title), tree.NewStringIfAny("student", w.Student),
		tree.NewString("seed", strconv.FormatUint(w.Seed, 10)), moves, help)
}

// checksum shows whether the file has been edited. It is of the values, so line ends, encodings and
// the forms of an accent or a space do not matter.
func (w *Work) checksum() string {
	sum := sha256.Sum256(norm.NFKC.Bytes(w.record().AppendJSON([]byte("coresim work 1"))))
	return hex.EncodeToString(sum[:10])
}

// Text returns the file of work on a lab. Where the lab cannot be sealed into it, it can be graded but not opened.
func (w *Work) Text(lab *scenario.Scenario) []byte {
	sealed := w.sealed
	if sealed == "" {
		sealed, _ = seal(lab, w.Student)
	}
	const heading = "# Work on a lab. \"coresim FILE\" goes on with it. Hand it in as it is: edited work earns nothing.\nwork: 1\n"
	return fmt.Appendf(nil, "%s%v\ncheck: %q\n%s", heading, w.record(), w.checksum(), labField(sealed))
}

// formatKey is the key that says what a file is, and in which version of its format.
func formatKey(name string) input.Key[*Work] {
	key := input.VersionKey[*Work]()
	key.Name = name
	return key
}

var handoutKeys = input.Table[*Work]{
	input.Optional("title", "the lab's", func(w *Work, v input.Value) { w.Title = v.Text() }),
	input.Optional("student", "whose it is", func(w *Work, v input.Value) { w.Student = v.Text() }),
	input.Optional("lab", "the sealed lab", func(w *Work, v input.Value) { w.sealed = v.Node.Text }),
}

var workKeys = input.Table[*Work]{
	input.Required("seed", "the number from which all chance follows", func(w *Work, v input.Value) {
		w.Seed, _ = strconv.ParseUint(v.Word(), 10, 64) // the check fails if it is none
	}),
	input.Required("moves", "what was done", func(w *Work, v input.Value) { w.Moves = input.Each(v.Items(), readMove) }),
	input.Required("help", "what was told, by step", func(w *Work, v input.Value) {
		for _, field := range v.Fields() {
			var h Help
			helpKeys.Decode(field, &h)
			w.Help[field.With(field.Name()).Int(1, math.MaxInt32)] = h
		}
	}),
	input.Required("check", "the checksum", func(w *Work, v input.Value) { w.check = v.Word() }),
}

var helpKeys = input.Table[*Help]{
	input.Required("hints", "how many were shown", func(h *Help, v input.Value) { h.Hints = v.Int(0, math.MaxInt32) }),
	input.Required("wrong", "how many answers were", func(h *Help, v input.Value) { h.Wrong = v.Int(0, math.MaxInt32) }),
	input.Required("shown", "whether the solution was", func(h *Help, v input.Value) { h.Shown = v.Bool() }),
	input.Required("solve", "whether it was asked for", func(h *Help, v input.Value) { h.Solve = v.Bool() }),
}

func readMove(v input.Value) Move {
	if !v.IsMap() || len(v.Node.Children) != 1 {
		return Move{Kind: input.Enum(v, Play, Reveal, Next, Retry)}
	}
	field := v.Fields()[0]
	return Move{input.Enum(field.With(field.Name()), Do, Idle, Answer), field.Text()}
}

// recognise reports whether a file's content is meant as a handout or as work.
func recognise(data []byte) bool {
	root, _ := new(input.Problems).YAML(data)
	_, isHandout := root.Get("handout")
	_, isWork := root.Get("work")
	return isHandout || isWork
}

// read returns as much of a handout or of work as it can, even with an error.
func read(name string, data []byte) (*Work, error) {
	w, problems := &Work{Help: map[int]Help{}}, &input.Problems{File: name}
	root, ok := problems.YAML(data)
	format, keys := "handout", handoutKeys
	if _, isWork := root.Get("work"); isWork {
		format, keys = "work", slices.Concat(handoutKeys, workKeys)
	}
	version, found := root.Get(format)
	switch {
	case !ok:
	case !found:
		problems.Add(0, "this is not work that was saved from a handout")
	case version.Node.Text != "1":
		problems.Add(version.Line(), "this coresim reads version 1 of the %s format, and the file is in %.20q", format, version.Node.Text)
	case !root.Check(func() { append(slices.Clip(keys), formatKey(format)).Decode(root, w) }):
	case format == "work" && w.check != w.checksum():
		problems.Add(0, "the file has been changed since it was saved")
	}
	if w.Student != "" {
		w.Seed = SeedOf(w.Student)
	}
	return w, problems.Err()
}
