package gsmmap_test

import (
	"bytes"
	"slices"
	"testing"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/maptree"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge"
	"coresim/stack/ber"
	"coresim/stack/gsmmap"
)

type corpusRow struct {
	ID, Hex, Origin, Kind string
	Opcode                int
	Version               gsmmap.Version
	Departs               []string
}

func (r corpusRow) parameter() *gsmmap.Parameter {
	switch r.Kind {
	case "err":
		return gsmmap.ErrorByCode(gsmmap.ErrorCode(r.Opcode), r.Version).Parameter()
	case "res":
		return gsmmap.OperationByCode(gsmmap.OpCode(r.Opcode), r.Version).Result()
	}
	return gsmmap.OperationByCode(gsmmap.OpCode(r.Opcode), r.Version).Argument()
}

// shortest rewrites elements with definite lengths of the shortest form.
func shortest(t *testing.T, r ber.Reader) []byte {
	var out []byte
	for r.More() {
		e, err := r.Next()
		if err != nil {
			t.Fatal(err)
		}
		if e.Tag.IsConstructed() {
			e.Content = shortest(t, e.Children())
		}
		out = ber.Append(out, e.Tag, e.Content)
	}
	return out
}

// TestCorpus leaves the rows' expected numbers to the test of the decode command.
func TestCorpus(t *testing.T) {
	for _, row := range judge.Corpus[corpusRow](t, "map.jsonl") {
		t.Run(row.ID, func(t *testing.T) {
			b, p := fixture.Hex(row.Hex), row.parameter()
			n, breaches, err := maptree.FormOf(p).Tree(b, 0)
			if typed, typedErr := gsmmap.Decode(b, p.New()); (typedErr == nil) != (err == nil) || !slices.Equal(typed, breaches) {
				t.Errorf("as a struct: %v, %v; as a tree: %v, %v", typed, typedErr, breaches, err)
			}
			if err != nil && row.Origin == "vector" && row.Departs != nil {
				t.Log("refused:", err)
				return
			}
			if err != nil || (breaches == nil) != (row.Departs == nil) {
				t.Fatalf("got %v, %v; want the breaches %q", breaches, err, row.Departs)
			}
			for _, copied := range []*tree.Node{fixture.ViaJSON(t, n), fixture.YAML(t, n.String())} {
				again, _, err := maptree.FormOf(p).BuildLenient(copied)
				if want := shortest(t, ber.NewReader(b)); err != nil || !bytes.Equal(again, want) {
					t.Errorf("encoded as %x, %v; want %x from\n%v", again, err, want, n)
				}
			}
		})
	}
}
