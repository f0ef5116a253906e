// Package scenario reads scenario files, plays their steps on a network, and judges what happened.
package scenario

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/input"
	"coresim/topology"
)

// Scenario is a file that has been checked against its network. Nothing changes it afterwards, so
// it can be played any number of times.
type Scenario struct {
	File    string // as messages name it
	Title   string // may be empty
	Network *topology.Network
	Setup   []Action // what runs first, unseen
	Steps   []*Step
	// Variants is how many forms the file has, of which this is one.
	Variants int
	Seed     uint64 // that it must run with; 0 for any

	data    []byte
	options Options
}

// HasLoad reports whether the setup or any step offers a load.
func (s *Scenario) HasLoad() bool {
	isLoad := func(a Action) bool { return a.Verb.Name == "load" }
	return slices.ContainsFunc(s.Setup, isLoad) || slices.ContainsFunc(s.Steps, func(step *Step) bool { return slices.ContainsFunc(step.Do, isLoad) })
}

// Name returns the file's name without its folder and extension.
func (s *Scenario) Name() string {
	return strings.TrimSuffix(filepath.Base(s.File), filepath.Ext(s.File))
}

// Step is some narration, some commands, and what is to come of them. Any part may be missing.
type Step struct {
	Number int // from 1
	Line   int
	Say    string
	Task   string // what a learner is asked to do; Do is then the model solution
	Do     []Action

	Question string // is asked when the commands have run, or the task is solved
	Choices  []string
	Hints    []string // mildest first
	Forbid   []Ban
	Points   float64

	answers []answer
	expect  expectations
}

// Graded reports whether the step has something for a learner to do.
func (s *Step) Graded() bool { return s.Task != "" || s.Question != "" }

// Action is a command and the line that it stands on.
type Action struct {
	*command.Command
	Line int
}

// Options change how a file is read.
type Options struct {
	Network  *topology.Network // takes the place of the one that the file names
	Language command.Language  // nil for all the verbs
	Seed     uint64            // chooses the variant; 0 for the first
}

// Load reads a scenario and its network. The error holds every problem found, one a line, each with
// its file and line.
func Load(path string, opts Options) (*Scenario, error) {
	data, err := input.ReadFile(path, input.MaxYAMLSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, data, opts)
}

// Parse is Load for a file's content. The network file that it names is looked for in the folder of name.
func Parse(name string, data []byte, opts Options) (*Scenario, error) {
	opts.Seed = max(opts.Seed, 1)
	l := &loader{Scenario: &Scenario{File: name, Network: opts.Network, Variants: 1, data: data, options: opts}, language: opts.Language}
	if l.language == nil {
		l.language = command.Verbs()
	}
	problems := &input.Problems{File: name}
	switch root, ok := problems.YAML(data); {
	case !ok || root.RefuseLaterFormat():
	case root.IsNull():
		problems.Add(0, `the file is empty; a scenario needs "steps"`)
	case hasAny(root, "handout", "work"):
		problems.Add(0, "this is a student's copy of a lab, and not the lab itself")
	case isNetwork(root):
		problems.Add(0, `this is a network, which goes after -t; a scenario has "steps"`)
	case !root.IsMap():
		problems.Add(root.Line(), `a scenario is a map, with its list of steps under "steps:"`)
	case root.Check(func() { l.chooseVariant(root) }):
		fileKeys.Decode(root, l)
	}
	if err := errors.Join(l.networkErr, problems.Err()); err != nil {
		return nil, err
	}
	return l.Scenario, nil
}

// Recognise reports whether a file's content is meant as a scenario, rather than as a network.
func Recognise(data []byte) bool {
	root, ok := new(input.Problems).YAML(data)
	return ok && !isNetwork(root) && hasAny(root, "steps", "step", "title", "network", "handout", "work")
}

func isNetwork(root input.Value) bool {
	return hasAny(root, "plmns", "nodes") && !hasAny(root, "steps")
}

func hasAny(v input.Value, keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool {
		_, found := v.Get(key)
		return found
	})
}
