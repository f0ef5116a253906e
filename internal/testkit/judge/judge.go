// Package judge gives tests the outside tools and material that check our bytes. Where one is
// missing a test is skipped, so that a fresh clone passes; with CI=true it fails instead.
package judge

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// SharedEnv names the environment variable that holds the folder with asn1/ and corpus/.
const SharedEnv = "CORESIM_SHARED"

// Tool returns the path of a program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name+" is not installed")
	}
	return path
}

// Shared returns the path of a file or folder of the reference material.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	root := os.Getenv(SharedEnv)
	if root == "" {
		missing(t, SharedEnv+" is not set")
	}
	path := filepath.Join(root, filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("%s: %v", SharedEnv, err)
	}
	return path
}

// Corpus returns the rows of a JSON Lines file in corpus/, such as "tcap.jsonl".
func Corpus[Row any](t testing.TB, name string) []Row {
	t.Helper()
	f, err := os.Open(Shared(t, "corpus", name))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close() //nolint:errcheck // only read
	var rows []Row
	for dec := json.NewDecoder(bufio.NewReader(f)); dec.More(); {
		var row Row
		if err := dec.Decode(&row); err != nil {
			t.Fatalf("%s, row %d: %v", name, len(rows)+1, err)
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no rows", name)
	}
	return rows
}

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(what)
	}
	t.Skip(what)
}
