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
	if len(s.Network.CSVFiles) > 0 {
		return nil, fmt.Errorf("%s: a copy cannot hold %s; list those subscribers in the network file", s.File, s.Network.CSVFiles[0])
	}
	root, _ := new(input.Problems).YAML(s.data) // it has been read before
	(&loader{Scenario: &Scenario{Variants: 1, options: s.options}}).chooseVariant(root)
	file := root.Node
	file.Children = slices.DeleteFunc(file.Children, func(field *tree.Node) bool {
		return tree.SameKeyword(field.Name, "variants") || tree.SameKeyword(field.Name, "network") && s.Network.File != s.File
	})
	if s.Network.File == s.File || s.Network.File == topology.Builtin().File {
		return file, nil
	}
	data, err := input.ReadFile(s.Network.File, input.MaxYAMLSize)
	if err != nil {
		return nil, err
	}
	network, _ := new(input.Problems).YAML(data)
	if inline, ok := network.Get("network"); ok {
		network = inline
	}
	return file.Add(network.Node.Named("network")), nil
}
