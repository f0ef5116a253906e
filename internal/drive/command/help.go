package command

import (
	"errors"
	"fmt"
	"slices"

	"coresim/internal/inspect/explain"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// GlossaryWord has help list the terms.
const GlossaryWord = "glossary"

var helpVerb = &Verb{
	Name: "help", Area: Anything, Summary: "list the commands, or explain a command or a term",
	Args: []Param{{Name: "WORD", Type: Rest, Optional: true, Help: "a command, or a term such as TMSI; " + GlossaryWord + " lists the terms"}},
	Check: func(c *Command, names *Names) error {
		_, err := c.language.Help(c.Text("WORD"), names.Topology)
		return err
	},
	Run: func(c *Call) (err error) {
		c.Value, err = c.language.Help(c.Text("WORD"), c.Net.Topology)
		return err
	},
}

// Help explains a verb, a term or both; or lists the terms; or, for no word, the verbs. A node or a cell of
// top, which may be nil, stands for its kind.
func (l Language) Help(word string, top *topology.Network) (*tree.Node, error) {
	verb := l.Lookup(word)
	term, isTerm := explain.Lookup(word)
	switch {
	case word == "" || tree.SameKeyword(word, "commands"):
		return l.list(), nil
	case tree.SameKeyword(word, GlossaryWord) || tree.SameKeyword(word, "terms"):
		return listTerms(), nil
	case verb != nil && isTerm:
		return verb.explain().Add(explainTerm(term).Children...), nil
	case verb != nil:
		return verb.explain(), nil
	case isTerm:
		return explainTerm(term), nil
	case top != nil && top.Node(word) != nil:
		return l.Help(string(top.Node(word).Type), nil)
	case top != nil && top.Cell(word) != nil:
		return l.Help("cell", nil)
	}
	reason := fmt.Sprintf("there is no command or term %.40q", word)
	if known := slices.Concat(l.Names(), explain.Names()); tree.Nearest(word, known) != "" {
		return nil, errors.New(reason + tree.Hint(word, known))
	}
	return nil, fmt.Errorf(`%s; "help" lists the commands, and "help %s" the terms`, reason, GlossaryWord)
}

func (l Language) list() *tree.Node {
	areas := tree.NewMap("")
	for _, v := range l {
		area := areas.Get(string(v.Area))
		if area == nil {
			area = tree.NewMap(string(v.Area))
			areas.Add(area)
		}
		area.Add(tree.NewString(v.Name, v.Usage()).Noted(v.Summary))
	}
	return areas
}

func (v *Verb) explain() *tree.Node {
	text := tree.NewMap("", tree.NewString("usage", v.Usage()), tree.NewString("does", v.Summary))
	for _, p := range slices.Concat(v.Args, v.Options) {
		text.Add(tree.NewStringIfAny(p.Name, p.Help))
	}
	return text
}

func explainTerm(t explain.Term) *tree.Node {
	return tree.NewMap("", tree.NewString("term", t.Name), tree.NewStringIfAny("also", t.Long),
		tree.NewString("means", t.Text), tree.NewStringIfAny("see", t.Clause))
}

func listTerms() *tree.Node {
	sections := tree.NewMap("")
	for _, t := range explain.Glossary() {
		if section := sections.Get(string(t.Section)); section == nil {
			sections.Add(tree.NewString(string(t.Section), t.Name))
		} else {
			section.Text += ", " + t.Name
		}
	}
	return sections
}
