package tui

import (
	"fmt"
	"slices"

	"coresim/internal/drive/command"
	"coresim/internal/inspect/explain"
	"coresim/internal/kernel/tree"
	"coresim/tui/internal/model"
)

// ownVerb is a command for the UI itself. It has the grammar of the others, but no scenario takes it.
type ownVerb struct {
	*command.Verb
	run func(*command.Command) error
}

const screenArea command.Area = "This screen"

func own(name, summary string, run func(*command.Command) error, args ...command.Param) ownVerb {
	return ownVerb{&command.Verb{Name: name, Area: screenArea, Summary: summary, Args: args}, run}
}

func plainly(act func() error) func(*command.Command) error {
	return func(*command.Command) error { return act() }
}

func writesFile(v ownVerb, help string) ownVerb {
	v.Args = []command.Param{{Name: "FILE", Help: help}}
	v.Options = []command.Param{{Name: "replace", Type: command.Choice, Words: []string{"true", "false"}, Help: "true: write over a file that exists"}}
	return v
}

func (u *ui) ownVerbs() []ownVerb {
	quit := plainly(func() error { u.askToQuit(); return nil })
	verbs := []ownVerb{
		own("filter", "show only some rows of the ladder; without words, all again", u.ladder.setFilter, command.Param{
			Name: "WORDS", Type: command.Rest, Optional: true, Help: "subscribers, nodes, operations or errors; a,b is either, !a is not",
		}),
		writesFile(own("export", "write the capture, or the ladder as it is filtered", u.export), "x.pcap for Wireshark; x.svg or x.mmd for the ladder"),
		own("quit", "leave the program", quit),
		own("exit", "the same as quit", quit),
	}
	if u.session == nil {
		return verbs
	}
	return append(append(verbs, u.lab.taskVerbs()...),
		writesFile(own("save", "write what was done to a file that run repeats", u.save), "such as mine.yaml"),
		own("undo", "take back the last command", plainly(u.undo)),
		own("speed", "choose how fast time passes", u.setSpeed, command.Param{Name: "SPEED", Type: command.Choice, Words: model.Speeds()}),
		own("lab", "leave this session for a lab, or list a folder of labs", u.course.choose, command.Param{
			Name: "PATH", Optional: true, Help: "a built-in lab, a file or a folder; without it, list the built-in labs",
		}),
	)
}

// language returns all that the prompt takes.
func (u *ui) language(verbs []ownVerb) command.Language {
	language := command.Verbs()
	if u.session == nil {
		language = command.Language{language.Lookup("help")}
	}
	for _, v := range verbs {
		language = append(language, v.Verb)
	}
	return language
}

// checkPutOff refuses an "after" with one of the UI's own verbs, which the network cannot carry out.
func checkPutOff(c *command.Command, verbs []ownVerb) error {
	if c.Verb.Name != "after" {
		return nil
	}
	words, _ := command.Split(c.Text("COMMAND")) // the command's own check reports it
	for _, v := range verbs {
		if len(words) > 0 && tree.SameKeyword(words[0].Text, v.Name) {
			return fmt.Errorf("%q is a command of this screen; after takes only those for the network", words[0].Text)
		}
	}
	return nil
}

func (u *ui) setSpeed(c *command.Command) error {
	if u.session.Wall() {
		return model.ErrWallClock
	}
	u.session.SetSpeed(slices.Index(model.Speeds(), c.Text("SPEED")))
	u.changeSpeed(0)
	return nil
}

// wordsFor completes the arguments of the UI's own verbs.
func (u *ui) wordsFor(v *command.Verb, _ *command.Param) (words []string) {
	if v.Name == "filter" {
		if u.session != nil {
			words = u.session.Names()
		}
		words = append(words, model.WordErrors, model.WordWire, model.WordLoad)
		for _, p := range explain.Procedures {
			words = append(words, string(p))
		}
		for _, word := range u.history().Words() {
			if !slices.Contains(words, word) {
				words = append(words, word)
			}
		}
	}
	return words
}
