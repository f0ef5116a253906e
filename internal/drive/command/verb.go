// Package command is the one language that scenarios, the prompt and the API speak: a verb, its
// arguments, then key=value options, quoted as in a shell.
package command

import (
	"fmt"
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
)

// Area groups verbs in the help.
type Area string

// The areas.
const (
	Mobility Area = "Mobility"
	Services Area = "Services"
	Location Area = "Location"
	Operator Area = "Operator"
	Anything Area = "Anything"
)

// Type says what an argument or an option's value may be.
type Type uint8

// The types. Names are checked against the network, the others when the line is parsed.
const (
	Text             Type = iota // any word, or anything in quotes
	Subscriber                   // a subscriber's name, or any IMSI or MSISDN
	NewSubscriber                // a name that the command gives to a subscriber
	Cell                         // a cell's name
	Node                         // a node's name
	NodeOrSubscriber             // either
	Settable                     // either, or a cell
	Duration                     // 30s, 5m, 1d12h
	Number                       // decimal, with a sign and a fraction if need be
	Choice                       // one of Param.Words
	Path                         // a dotted path, as show takes it
	Rest                         // the last argument only: the rest of the line, as typed
)

// Param is an argument or an option of a verb.
type Param struct {
	Name     string // an argument's in upper case, as the usage line shows it; an option's key
	Type     Type
	Words    []string // of a Choice
	Optional bool     // an argument that may be left out, as may those after it
	Repeats  bool     // the last argument, which is Optional and may be given any number of times
	Required bool     // an option that must be given
	Help     string
}

// Verb is one command: its grammar, its help and what it does.
type Verb struct {
	Name    string
	Area    Area
	Summary string // one line, in lower case, with no full stop
	Args    []Param
	Options []Param
	// FreeOptions lets the verb take any key=value, beside those that Options lists.
	FreeOptions bool

	// Check, if set, finds what is wrong with a command without running it. Each argument and
	// option has already passed the check of its type.
	Check func(c *Command, names *Names) error
	// Run does the work, in a procedure on the loop, and may block. Its error becomes the
	// command's outcome, unless it comes from Command.Usagef or is operator.ErrInvalid.
	Run func(c *Call) error
}

// Usage returns the verb's usage line, such as "coverage WHO on|off".
func (v *Verb) Usage() string {
	words := []string{v.Name}
	for _, p := range v.Args {
		word := p.Name
		if p.Type == Choice {
			word = p.placeholder()
		}
		if p.Repeats {
			word += "..."
		}
		words = append(words, bracketIf(p.Optional, word))
	}
	for _, p := range v.Options {
		words = append(words, bracketIf(!p.Required, p.Name+"="+p.placeholder()))
	}
	if v.FreeOptions {
		words = append(words, "KEY=VALUE...")
	}
	return strings.Join(words, " ")
}

func bracketIf(optional bool, word string) string {
	if optional {
		return "[" + word + "]"
	}
	return word
}

// placeholder stands for the parameter's value in a usage line.
func (p *Param) placeholder() string {
	switch p.Type {
	case Choice:
		return strings.Join(p.Words, "|")
	case Subscriber:
		return "WHO"
	case Cell:
		return "CELL"
	case Node:
		return "NODE"
	case NodeOrSubscriber:
		return "WHO|NODE"
	case Settable:
		return "WHO|NODE|CELL"
	case Duration:
		return "DURATION"
	case Number:
		return "N"
	}
	return strings.ToUpper(p.Name)
}

func (v *Verb) option(key string) *Param {
	if i := slices.IndexFunc(v.Options, func(p Param) bool { return tree.SameKeyword(p.Name, key) }); i >= 0 {
		return &v.Options[i]
	}
	return nil
}

// Language is a set of verbs, in the order of the help.
type Language []*Verb

// Lookup returns the verb of that name, in any letter case, or nil.
func (l Language) Lookup(name string) *Verb {
	if i := slices.IndexFunc(l, func(v *Verb) bool { return tree.SameKeyword(v.Name, name) }); i >= 0 {
		return l[i]
	}
	return nil
}

// Names returns the names of the verbs.
func (l Language) Names() []string {
	return input.Each(l, func(v *Verb) string { return v.Name })
}

func (l Language) unknownVerb(name string) error {
	hint := `; "help" lists them`
	if meant := l.verbMeantBy(name); meant != nil {
		hint = fmt.Sprintf("; try %q", meant.Usage())
	} else if tree.Nearest(name, l.Names()) != "" {
		hint = tree.Hint(name, l.Names())
	}
	return usagef(nil, "there is no command %.40q%s", name, hint)
}
