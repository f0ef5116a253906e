package gsmmap_test

import (
	"encoding/hex"
	"regexp"
	"testing"

	"coresim/internal/input"
	"coresim/internal/tree"
)

var notHex = regexp.MustCompile(`//.*|\s`)

// unhex reads hex with white space and // comments.
func unhex(t testing.TB, s string) []byte {
	t.Helper()
	b, err := hex.DecodeString(notHex.ReplaceAllString(s, ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func parseYAML(t testing.TB, text string) *tree.Node {
	t.Helper()
	n, err := input.ParseYAML(text)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return n
}

func viaJSON(t testing.TB, n *tree.Node) *tree.Node {
	t.Helper()
	copied := new(tree.Node)
	if err := copied.UnmarshalJSON(n.AppendJSON(nil)); err != nil {
		t.Fatal(err)
	}
	return copied
}
