package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"coresim/internal/drive/coursework"
	"coresim/internal/drive/scenario"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/labs"
	"coresim/topology"
)

// networkFlag is -t, the network file.
type networkFlag string

func (f *networkFlag) register(cmd *cobra.Command) {
	cmd.Flags().VarP(f, "topology", "t", "the network `FILE`, in place of the built-in one or a scenario's own")
	_ = cmd.MarkFlagFilename("topology", "yaml", "yml") // the flag exists
}

func (f *networkFlag) String() string { return string(*f) }
func (*networkFlag) Type() string     { return "string" }

// Set refuses what a script's unset variable gives, which would put the built-in network under test.
func (f *networkFlag) Set(path string) error {
	if path == "" {
		return errors.New("name a network file")
	}
	*f = networkFlag(path)
	return nil
}

// load returns nil if the flag was not given.
func (f networkFlag) load() (*topology.Network, error) {
	if f == "" {
		return nil, nil
	}
	return topology.Load(string(f))
}

func (f networkFlag) loadOrBuiltin() (*topology.Network, error) {
	if f == "" {
		return topology.Builtin(), nil
	}
	return f.load()
}

// readFileOrLab returns what to call a file or a built-in lab, and its text. A file comes first.
func readFileOrLab(arg string) (name string, data []byte, err error) {
	info, err := os.Stat(arg)
	isFile := err == nil && !info.IsDir()
	if text, isLab := labs.Text(strings.ToLower(arg)); isLab && !isFile {
		return strings.ToLower(arg) + ".yaml", text, nil
	}
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(arg, `/\`) {
		return arg, nil, fmt.Errorf("%s: there is no such file or lab%s", arg, labHint(strings.TrimSuffix(arg, ".yaml")))
	}
	data, err = input.ReadFile(arg, input.MaxYAMLSize)
	return arg, data, err
}

func labHint(name string) string {
	if tree.Nearest(name, labs.Names()) == "" {
		return `; "coresim labs" lists the labs`
	}
	return tree.Hint(name, labs.Names())
}

// loadScenarios reads files and labs, and returns the problems of them all.
func loadScenarios(args []string, override networkFlag) ([]*scenario.Scenario, error) {
	top, err := override.load()
	if err != nil {
		return nil, err
	}
	scenarios, errs := make([]*scenario.Scenario, len(args)), make([]error, len(args))
	for i, arg := range args {
		name, data, err := readFileOrLab(arg)
		if errs[i] = err; err != nil {
			continue
		}
		var work *coursework.Work
		if work, scenarios[i], errs[i] = coursework.Parse(name, data, scenario.Options{Network: top}); work != nil {
			scenarios[i], errs[i] = work.AsScenario(context.Background(), scenarios[i])
		}
	}
	return scenarios, joinLines(errs)
}

// joinLines is errors.Join without repeats, which scenarios that share a bad network would give.
func joinLines(errs []error) error {
	joined := errors.Join(errs...)
	if joined == nil {
		return nil
	}
	seen := map[string]bool{}
	lines := slices.DeleteFunc(strings.Split(joined.Error(), "\n"), func(line string) bool {
		repeated := seen[line]
		seen[line] = true
		return repeated
	})
	return errors.New(strings.Join(lines, "\n"))
}

// completeScenario offers the labs that fit, or else leaves it to the shell to offer files.
func completeScenario(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	names, _ := completeLab(cmd, args, typed)
	return names, cobra.ShellCompDirectiveDefault
}
