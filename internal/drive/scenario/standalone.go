package scenario

import (
	"fmt"
	"slices"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// Standalone returns the content of a file that has this variant alone, with its network inline.
func (s *Scenario) Standalone() (*tree.Node, error) {
	root, _ := (&input.Problems{File: s.File}).YAML(s.data) // it has been read before
	(&loader{Scenario: &Scenario{Variants: 1, options: s.options}}).chooseVariant(root)
	network, _ := root.Get("network")
	file := root.Node
	file.Children = slices.DeleteFunc(file.Children, func(field *tree.Node) bool {
		return tree.SameKeyword(field.Name, "variants") || tree.SameKeyword(field.Name, "network")
	})
	if s.Network.File == topology.Builtin().File {
		return file, nil
	}
	if s.Network.File != s.File {
		data, err := input.ReadFile(s.Network.File, input.MaxYAMLSize)
		if err != nil {
			return nil, err
		}
		network, _ = (&input.Problems{File: s.Network.File}).YAML(data)
		if inline, ok := network.Get("network"); ok {
			network = inline
		}
	}
	err := includeTables(network, s.Network.CSVFiles)
	return file.Add(network.Node.Named("network")), err
}

// includeTables puts the text of each of a network's CSV files in the place of its path.
func includeTables(network input.Value, paths []string) error {
	subscribers, ok := network.Get("subscribers")
	if !ok {
		return nil
	}
	for _, entry := range subscribers.Items() {
		csv, ok := entry.Get("csv")
		if !ok || !slices.Contains(paths, csv.File()) {
			continue
		}
		data, err := input.ReadFile(csv.File(), input.MaxYAMLSize)
		if err != nil {
			return err
		}
		if data, err = input.Text(data); err != nil {
			return fmt.Errorf("%s: %w", tree.Printable(csv.File()), err)
		}
		csv.Node.Text = string(data) + "\n\n" // so that a table of one line is not taken for a path
	}
	return nil
}
