package model

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gopkg.in/yaml.v3"

	"coresim/internal/drive/command"
	"coresim/internal/drive/coursework"
	"coresim/internal/input"
	"coresim/internal/inspect/capture"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

type savedScenario struct {
	Version int         `yaml:"version"`
	Title   string      `yaml:"title,omitempty"`
	Network *yaml.Node  `yaml:"network,omitempty"`
	Steps   []savedStep `yaml:"steps"`
}

type savedStep struct {
	Say    string       `yaml:"say,omitempty"`
	Do     string       `yaml:"do,omitempty"`
	Expect *savedResult `yaml:"expect,omitempty,flow"`
}

type savedResult struct {
	Result command.Outcome `yaml:"result"`
}

// Saved is a session as a scenario file.
type Saved struct {
	Text     []byte
	Commands int
	Repeat   string // the command line that plays it
	Secret   bool   // it may hold keys
	Work     bool   // it is work on a lab, and no scenario
}

// Save returns the commands that have ended as a scenario, each with its result as the expectation.
// Of a handout, or a lab with a setup or questions, it returns the work. path is where the file will be.
func (s *Session) Save(path string) (*Saved, error) {
	file, saved := savedScenario{Version: 1}, &Saved{Repeat: command.Join([]string{"coresim", "run", path})}
	if s.keepsWork() {
		return s.saveWork(saved), nil
	}
	var say string
	for _, e := range s.journal {
		if e.kind == coursework.Next {
			say = strings.TrimSpace(say + "\n" + cmp.Or(e.step.Say, e.step.Task))
		} else if e.outcome != "" {
			step := savedStep{Say: say, Do: e.command.Source()}
			if e.outcome != command.OK {
				step.Expect = &savedResult{e.outcome}
			}
			file.Steps, say = append(file.Steps, step), ""
			saved.Secret = saved.Secret || e.command.Source() != e.command.String()
		}
	}
	if saved.Commands = len(file.Steps); saved.Commands == 0 {
		return nil, errors.New("there is nothing to save yet: no command has ended")
	}
	var err error
	if file.Network, err = s.networkFor(path); err != nil {
		return nil, err
	}
	saved.Secret = saved.Secret || file.Network != nil && file.Network.Kind == yaml.MappingNode
	if s.Lab != nil {
		file.Title = s.Lab.Title
	}
	if s.Options.Seed != 1 {
		saved.Repeat += fmt.Sprint(" --seed ", s.Options.Seed)
	}
	if len(s.Options.Only) > 0 {
		saved.Repeat += " --only " + strings.Join(s.Options.Only, ",")
	}
	if len(s.Options.Links) > 0 {
		saved.Repeat += " --links " + strings.Join(s.Options.Links, ",")
	}
	text := bytes.NewBufferString("# To repeat: " + tree.Printable(saved.Repeat) + "\n")
	encoder := yaml.NewEncoder(text)
	encoder.SetIndent(2)
	err = cmp.Or(encoder.Encode(file), encoder.Close())
	saved.Text = text.Bytes()
	return saved, err
}

// networkFor returns the value of "network" for a scenario at a path, or nil for the built-in one.
func (s *Session) networkFor(path string) (*yaml.Node, error) {
	file := s.Network.File
	switch inLab, replaced := s.Lab != nil && file == s.Lab.File, input.SameFile(file, path); {
	case inLab && (replaced || len(s.Network.CSVFiles) == 0): // a copy elsewhere would not find those
		root, _ := new(input.Problems).YAML(s.ScenarioText) // it has been read before
		inline, _ := root.Get("network")
		var document yaml.Node
		if err := yaml.Unmarshal([]byte(inline.Node.String()), &document); err != nil {
			return nil, err
		}
		return document.Content[0], nil
	case file == topology.Builtin().File:
		return nil, nil
	case replaced:
		return nil, fmt.Errorf("%q is the network that the scenario needs; choose another name", path)
	}
	file, err := filepath.Abs(file)
	if folder, notAbs := filepath.Abs(filepath.Dir(path)); notAbs == nil {
		if relative, notRel := filepath.Rel(folder, file); notRel == nil {
			file = relative
		}
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: filepath.ToSlash(file)}, err
}

// WriteCapture writes the messages that have been shown as a pcap file, and says how many.
func (s *Session) WriteCapture(w io.Writer) (summary string, err error) {
	if len(s.captured) == 0 {
		return "", errors.New("no message has been on the wire yet")
	}
	file := capture.NewWriter(w, s.Net.Loop.Start())
	for _, e := range s.captured {
		_ = file.Write(e) // Flush returns the error too
	}
	summary = tree.Count(len(s.captured), "message")
	if s.lost > 0 {
		summary = fmt.Sprintf("the last %s (save, and run with --pcap, for all %d)", summary, s.lost+len(s.captured))
	}
	return summary, file.Flush()
}

// WriteLadder writes up to trace.MaxRows rows as SVG or else as Mermaid, with a section for each command,
// and says how many.
func WriteLadder(w io.Writer, svg bool, title string, rows []*Row) (summary string, err error) {
	var d trace.Diagram
	d.AddTitle(title)
	heading, ladder, open := "", new(trace.Ladder), false
	for i, r := range rows {
		if r.Kind == Event {
			ladder.Add(r.Record)
			open = true
		}
		if open && (r.Kind == Command || i == len(rows)-1) {
			d.AddStep(heading, ladder)
			ladder, open = new(trace.Ladder), false
		}
		if r.Kind == Command {
			heading = r.Label
		}
	}
	if summary = tree.Count(d.Rows(), "row"); d.Cut() {
		summary = fmt.Sprintf("the first %s (the others have too many lanes; filter them)", summary)
	} else if len(rows) == trace.MaxRows {
		summary += " around the selected one"
	}
	switch {
	case d.Empty():
		return "", errors.New("the ladder is empty")
	case svg:
		return summary, d.WriteSVG(w)
	}
	return summary, d.WriteMermaid(w)
}
