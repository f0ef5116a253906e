package scenario

import (
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/input"
	"coresim/topology"
)

// loader holds what is needed only while a file is read.
type loader struct {
	*Scenario
	data     []byte
	language command.Language

	networkErr error
	noNetwork  bool           // the file names one that cannot be read, so names go unchecked
	names      *command.Names // nil if they do
	step       *Step          // the one being read
}

var fileKeys = input.Table[*loader]{
	input.VersionKey[*loader](),
	input.Optional("title", "what the scenario shows, in one line", func(l *loader, v input.Value) { l.Title = oneLine(readProse(v)) }),
	input.Optional("network", "a network file, relative to this one, or the network itself", (*loader).readNetwork),
	input.Required("steps", "the list of steps", (*loader).readSteps),
}

var stepKeys = input.Table[*loader]{
	input.Optional("say", "the narration", func(l *loader, v input.Value) { l.step.Say = readProse(v) }),
	input.Optional("task", "what the learner is to do", func(l *loader, v input.Value) { l.step.Task = readProse(v) }),
	input.Optional("hint", "help with the task", func(l *loader, v input.Value) { l.step.Hint = readProse(v) }),
	input.Optional("do", "a command, or a list of them", (*loader).readActions),
	input.Optional("expect", "what is to come of the step", (*loader).readExpectations),
}

func (l *loader) readNetwork(v input.Value) {
	switch {
	case l.Network != nil:
		return
	case v.IsMap():
		l.Network, l.networkErr = topology.Parse(l.File, l.data)
	default:
		l.readNetworkFile(v)
	}
	l.noNetwork = l.Network == nil
}

func (l *loader) readNetworkFile(v input.Value) {
	path := v.File()
	if path == "" {
		return
	}
	data, err := input.ReadFile(path, input.MaxYAMLSize)
	if err != nil {
		v.Errorf("%v", err)
		return
	}
	l.Network, l.networkErr = topology.Parse(path, data)
}

func (l *loader) readSteps(v input.Value) {
	if !l.noNetwork {
		if l.Network == nil {
			l.Network = topology.Builtin()
		}
		l.names = command.NewNames(l.Network)
	}
	items := v.Items()
	if len(items) == 0 {
		v.Errorf("there are none")
	}
	for i, item := range items {
		if v.Problems().Flooded() {
			l.names = nil
		}
		l.step = &Step{Number: i + 1, Line: item.Line()}
		l.readStep(item.Called(""))
		l.Steps = append(l.Steps, l.step)
	}
}

func (l *loader) readStep(v input.Value) {
	if !v.IsMap() || len(v.Node.Children) == 1 && l.startsWithVerb(v.Node.Children[0].Name) {
		l.readAction(v)
		return
	}
	if !v.Check(func() { stepKeys.Decode(v, l) }) {
		return
	}
	switch s := l.step; {
	case s.Hint != "" && s.Task == "":
		v.Errorf(`a "hint" belongs to a "task", and this step has none`)
	case s.Task != "" && len(s.Do) == 0:
		v.Errorf(`a task needs its solution under "do"`)
	case s.Task != "" && s.expect.isEmpty():
		v.Errorf(`a task needs an "expect", which tells when it is solved`)
	case len(s.Do) == 0 && s.expect.needsCommand():
		v.Errorf(`this step has no "do", so it can expect only "state"; does "expect" belong to the step above?`)
	case len(s.Do) == 0 && s.Say == "" && s.expect.isEmpty():
		v.Errorf("this step is empty")
	}
}

func (l *loader) startsWithVerb(text string) bool {
	first, _, _ := strings.Cut(text, " ")
	return l.language.Lookup(first) != nil
}

func (l *loader) readActions(v input.Value) {
	items := v.Items()
	if len(items) == 0 {
		items = []input.Value{v}
	}
	for _, item := range items {
		l.readAction(item.Called(""))
	}
}

func (l *loader) readAction(v input.Value) {
	line, comment, ok := rejoin(v)
	switch {
	case !ok && v.IsMap() && len(v.Node.Children) == 1:
		v.Errorf("write a command with no colon after %.40q", v.Node.Children[0].Name)
		return
	case !ok:
		v.Errorf("expected a command on one line, such as: attach alice a1")
		return
	}
	c, err := l.language.Parse(line)
	if comment != "" && l.wasCut(c, line, comment) {
		refuseCut(v, comment)
		return
	}
	if err == nil && l.names != nil {
		err = l.names.Check(c)
	}
	if err != nil {
		v.Errorf("%v", err)
		return
	}
	l.step.Do = append(l.step.Do, Action{c, v.Line()})
}

// wasCut reports whether what YAML took for a comment is meant as the end of the line. The command is nil
// if the line alone is none.
func (l *loader) wasCut(c *command.Command, line, comment string) bool {
	whole := line + " " + comment
	_, openBefore := command.Split(line)
	_, openAfter := command.Split(whole)
	switch {
	case serviceCode.MatchString(comment), openBefore != nil && openAfter == nil: // the comment closes a quote
		return true
	case c != nil: // a menu may take the key "#" for a reply
		return strings.HasPrefix(c.Verb.Name, "ussd") && strings.Trim(comment, "# ") == ""
	}
	_, err := l.language.Parse(whole)
	return err == nil && !strings.HasPrefix(comment, "# ")
}
