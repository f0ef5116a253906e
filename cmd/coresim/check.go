package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"coresim/internal/drive/scenario"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/topology"
)

// checked is what check found in one file.
type checked struct {
	File     string   `json:"file"`
	Kind     string   `json:"kind,omitempty"`
	OK       bool     `json:"ok"`
	Summary  string   `json:"summary,omitempty"`
	Problems []string `json:"problems,omitempty"`
}

func newCheckCommand() *cobra.Command {
	var override networkFlag
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Validate networks, scenarios and CSV files without running them",
		Long: `Check reports every problem in each file, with its line. It tells a network from a scenario by what
the file holds. A network is checked with the CSV files that it names, and a scenario with its
network, its commands and the names in its expectations. A file that ends in .csv or .tsv is checked as
subscribers of the network that -t gives, or else of any operator.`,
		Example: `  coresim check network.yaml labs/*.yaml
  coresim check -t other.yaml scenario.yaml`,
		Args: withUsage(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			top, err := override.load()
			if err != nil {
				return err
			}
			results, errs := make([]checked, len(args)), make([]error, len(args))
			for i, arg := range args {
				c := &results[i]
				errs[i] = c.check(arg, top)
				if c.File, c.OK = arg, errs[i] == nil; !c.OK {
					c.Summary, c.Problems = "", strings.Split(errs[i].Error(), "\n")
				} else if !asJSON {
					fmt.Fprintf(cmd.OutOrStdout(), "%s: ok, a %s of %s\n", tree.Printable(arg), c.Kind, c.Summary)
				}
			}
			if asJSON {
				errs = append(errs, printJSON(cmd.OutOrStdout(), results))
			}
			return joinLines(errs)
		},
	}
	override.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON list, with an object for each file")
	return cmd
}

func (c *checked) check(arg string, override *topology.Network) error {
	if ext := filepath.Ext(arg); strings.EqualFold(ext, ".csv") || strings.EqualFold(ext, ".tsv") {
		return c.checkCSV(arg, override)
	}
	name, data, err := readFileOrLab(arg)
	if err != nil {
		return err
	}
	if scenario.Recognise(data) {
		c.Kind = "scenario"
		s, err := scenario.Parse(name, data, scenario.Options{Network: override})
		if err != nil {
			return err
		}
		c.Summary = tree.Count(len(s.Steps), "step")
		return tryToBuild(s.Network)
	}
	c.Kind = "network"
	top, err := topology.Parse(name, data)
	if err != nil {
		if _, unreadable := input.ParseYAML(string(data)); unreadable != nil {
			c.Kind = "" // it may as well be a scenario
		}
		return err
	}
	subscribers := 0
	for _, r := range top.Ranges {
		subscribers += r.Count
	}
	c.Summary = fmt.Sprintf("%s, %s, %s and %s", tree.Count(len(top.PLMNs), "PLMN"), tree.Count(len(top.Nodes), "node"),
		tree.Count(len(top.Cells), "cell"), tree.Count(subscribers, "subscriber"))
	return tryToBuild(top)
}

func (c *checked) checkCSV(path string, top *topology.Network) error {
	count, err := topology.CheckCSV(path, top)
	c.Kind, c.Summary = "table", tree.Count(count, "subscriber")
	if top == nil && err != nil && strings.Contains(err.Error(), "does not exist") {
		return fmt.Errorf("%w\n%s: names were looked for in the built-in network; give yours with -t", err, path)
	}
	return err
}

// tryToBuild finds the problems that only a node can see in its own settings.
func tryToBuild(top *topology.Network) error {
	n, err := network.New(top, network.Options{})
	if err == nil {
		n.Close()
	}
	return err
}
