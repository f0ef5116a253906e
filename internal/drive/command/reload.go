package command

import (
	"errors"

	"coresim/internal/kernel/tree"
	"coresim/internal/network"
)

var reloadVerbs = []*Verb{{
	Name: "reload", Area: Operator, Summary: "under serve, apply what has changed in the network file, and reopen the capture",
	Run: func(c *Call) error {
		done, err := c.Net.Reload(c.Scope)
		if errors.Is(err, network.ErrNotReloaded) {
			return usagef(nil, "%v", err) // the file is wrong, not the command
		}
		c.Value = tree.NewMap("", tree.NewStrings("applied", done.Applied), tree.NewStrings("needs_restart", done.Restart))
		if err == nil {
			c.Detailf("%s", done.Summary())
		}
		return err
	},
}}
