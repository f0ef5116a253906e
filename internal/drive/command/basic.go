package command

import (
	"cmp"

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
		Args: []Param{{Name: "PATH", Type: Path, Optional: true, Help: "such as hlr1.alice.vlr, or cells; without it, the whole network"}},
		Run:  show,
	},
	helpVerb,
}

func show(c *Call) error {
	value, err := c.Net.Show(c.Text("PATH"))
	if err != nil {
		return c.asUsage(err)
	}
	c.Value = cmp.Or(value, tree.NewNull(""))
	return nil
}
