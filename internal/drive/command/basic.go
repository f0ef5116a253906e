package command

import (
	"cmp"
	"slices"

	"coresim/internal/kernel/tree"
)

var basicVerbs = []*Verb{
	{
		Name: "wait", Area: Anything, Summary: "let time pass, so that retries and periodic timers fire",
		Args: []Param{{Name: "DURATION", Type: Duration, Help: "such as 30s, 5m or 1d12h"}},
		Run: func(c *Call) error {
			c.Scope.Sleep(c.Duration("DURATION"))
			return nil
		},
	},
	{
		Name: "show", Area: Anything, Summary: "print what a node or a phone holds",
		Args: []Param{{Name: "PATH", Type: Path, Optional: true, Help: "such as hlr1.alice.vlr; without it, the whole network"}},
		Run:  show,
	},
	{
		Name: "help", Area: Anything, Summary: "list the commands, or explain one",
		Args: []Param{{Name: "COMMAND", Optional: true}},
		Check: func(c *Command, _ *Names) error {
			if name := c.Text("COMMAND"); c.Has("COMMAND") && c.language.Lookup(name) == nil {
				return c.language.unknownVerb(name)
			}
			return nil
		},
		Run: help,
	},
}

func show(c *Call) error {
	value, err := c.Net.Show(c.Text("PATH"))
	if err != nil {
		return c.asUsage(err)
	}
	c.Value = cmp.Or(value, tree.NewNull(""))
	return nil
}

func help(c *Call) error {
	if c.Has("COMMAND") {
		c.Value = c.language.Lookup(c.Text("COMMAND")).explain()
		return nil
	}
	c.Value = tree.NewMap("")
	for _, v := range c.language {
		area := c.Value.Get(string(v.Area))
		if area == nil {
			area = tree.NewMap(string(v.Area))
			c.Value.Add(area)
		}
		area.Add(tree.NewString(v.Name, v.Usage()).Noted(v.Summary))
	}
	return nil
}

func (v *Verb) explain() *tree.Node {
	text := tree.NewMap("", tree.NewString("usage", v.Usage()), tree.NewString("does", v.Summary))
	for _, p := range slices.Concat(v.Args, v.Options) {
		text.Add(tree.NewStringIfAny(p.Name, p.Help))
	}
	return text
}
