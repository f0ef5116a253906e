package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/inspect/dissect"
	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/judge"
	"coresim/stack/m3ua"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// pipeThrough runs the program in this process, and returns its standard output.
func pipeThrough(t *testing.T, stdin string, args ...string) (string, error) {
	var out bytes.Buffer
	root := newRootCommand()
	root.SetArgs(args)
	root.SetIn(strings.NewReader(stdin))
	root.SetOut(&out)
	root.SetErr(new(bytes.Buffer))
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

func printedTrees(t *testing.T, printed string) (messages []*tree.Node) {
	t.Helper()
	for n, err := range dissect.Trees(strings.NewReader(printed)) {
		if err != nil {
			t.Fatal(err)
		}
		messages = append(messages, n)
	}
	return messages
}

type corpusRow struct {
	ID, Hex, Origin, Kind, Inside string
	Opcode, Version               int
	Departs, Segments             []string
	Expect                        corpusFacts
}

// corpusFacts is what a row expects, in the form that encoding/json gives it.
type corpusFacts map[string]any

func jsonValue(n *tree.Node) (v any) {
	_ = json.Unmarshal(n.AppendJSON(nil), &v) // a tree is always JSON
	return v
}

// codeNamed returns the number that is shown as a name.
func codeNamed[T interface {
	~uint8 | ~uint16
	fmt.Stringer
}](name string) T {
	var v T
	for v.String() != name && v+1 != 0 {
		v++
	}
	return v
}

func m3uaFacts(n *tree.Node) corpusFacts {
	kind := codeNamed[m3ua.Kind](n.Get("type").Text)
	facts := corpusFacts{"class": float64(kind.Class()), "type": float64(kind.Type())}
	for _, name := range []string{"opc", "dpc", "si", "ni", "sls"} {
		facts[name] = jsonValue(n.Get("protocolData").Get(name))
	}
	return facts
}

func sccpFacts(n *tree.Node) corpusFacts {
	name := n.Get("type").Text
	facts := corpusFacts{"name": name, "type": float64(codeNamed[sccp.Type](name)), "return_cause": jsonValue(n.Get("returnCause"))}
	pick := func(fact string, from *tree.Node, names ...string) {
		if from != nil {
			picked := map[string]any{}
			for _, name := range names {
				picked[name] = jsonValue(from.Get(name))
			}
			facts[fact] = picked
		}
	}
	pick("called", n.Get("called"), "ssn", "pc", "digits", "gti")
	pick("calling", n.Get("calling"), "ssn", "pc", "digits", "gti")
	pick("segment", n.Get("segmentation"), "first", "remaining")
	return facts
}

func tcapFacts(n *tree.Node) corpusFacts {
	facts := mapFacts(n)
	for fact, path := range map[string]string{"type": "type", "otid": "otid", "dtid": "dtid", "acn": "dialogue.application-context-name"} {
		facts[fact] = jsonValue(n.Lookup(path))
	}
	if cause := n.Get("p-abortCause"); cause != nil {
		facts["p_abort_cause"] = float64(codeNamed[tcap.AbortCause](cause.Text))
	}
	for fact, field := range map[string]string{"components": "type", "opcodes": "opcode", "errors": "errorCode"} {
		list := tree.NewList("")
		for _, c := range componentsOf(n) {
			list.Add(c.Get(field))
		}
		facts[fact] = jsonValue(list)
	}
	return facts
}

func componentsOf(tcap *tree.Node) []*tree.Node {
	if list := tcap.Get("components"); list != nil {
		return list.Children
	}
	return nil
}

var notDecimal = strings.NewReplacer("*", "?", "#", "?", "a", "?", "b", "?", "c", "?", "f", "?")

// mapFacts lists the distinct numbers in a tree, in order.
func mapFacts(root *tree.Node) corpusFacts {
	facts := corpusFacts{"imsi": []any{}, "e164": []any{}}
	add := func(fact string, digits *tree.Node) {
		if list, _ := facts[fact].([]any); !slices.Contains(list, any(notDecimal.Replace(digits.Text))) {
			facts[fact] = append(list, notDecimal.Replace(digits.Text))
		}
	}
	var visit func(holder *tree.Node)
	visit = func(holder *tree.Node) {
		operation := holder.Get("operation").Flow()
		for _, n := range holder.Children {
			bareIMSI := (operation == "sendAuthenticationInfo" || operation == "noteSubscriberPresent") && n.Name == "argument" ||
				operation == "sendIMSI" && n.Name == "result"
			switch plan := n.Get("plan").Flow(); {
			case n.Name == "decoded" || n.Name == "locationNumber": // the corpus leaves these out
			case plan == "landMobile":
				add("imsi", n.Get("digits"))
			case plan == "isdn" && n.Get("nature").Text == "international":
				add("e164", n.Get("digits"))
			case n.Get("plan") != nil:
				add("other_digits", n.Get("digits"))
			case n.Kind == tree.String && (bareIMSI || strings.Contains(strings.ToLower(n.Name), "imsi") || n.Name == "hlr-id" || holder.Name == "hlr-List"):
				add("imsi", n)
			default:
				visit(n)
			}
		}
	}
	visit(root)
	return facts
}

func TestCorpusDecodesAndEncodes(t *testing.T) {
	t.Parallel()
	departs := map[string]bool{}
	for _, row := range judge.Corpus[corpusRow](t, "map.jsonl") {
		if row.Departs != nil && row.Origin == "vector" {
			departs[row.ID], departs[row.Inside] = true, true
		}
	}
	for layer, factsOf := range map[string]func(*tree.Node) corpusFacts{"m3ua": m3uaFacts, "sccp": sccpFacts, "tcap": tcapFacts, "map": mapFacts} {
		for _, row := range judge.Corpus[corpusRow](t, layer+".jsonl") {
			t.Run(row.ID, func(t *testing.T) {
				args := []string{"decode", "--json", row.Hex, "--layer", layer}
				if layer == "map" {
					args = append(args, "--opcode", strconv.Itoa(row.Opcode), "--kind", row.Kind, "--map-version", strconv.Itoa(row.Version))
				}
				printed, err := pipeThrough(t, "", args...)
				if again, err := pipeThrough(t, printed, "encode", "-"); err != nil || again != row.Hex+"\n" {
					t.Errorf("encoded as %s, %v", again, err)
				}
				if guessed, _ := pipeThrough(t, "", args[:3]...); guessed != printed && layer != "map" {
					t.Errorf("without --layer it reads as %s", guessed)
				}
				if err != nil && departs[row.ID] && strings.Contains(err.Error(), " at offset ") {
					t.Log("refused:", err)
					return
				}
				n := printedTrees(t, printed)[0]
				if err != nil || row.Origin == "capture" && n.Get("error") != nil {
					t.Fatal(err, n)
				}
				checkFacts(t, row, factsOf(n.Get(layer)), n)
			})
		}
	}
}

func checkFacts(t *testing.T, row corpusRow, got corpusFacts, n *tree.Node) {
	t.Helper()
	if imsi, _ := row.Expect["imsi"].([]any); n.Lookup("map.result.hlr-Number") != nil && len(imsi) > 0 {
		// The corpus takes the bare hlr-Number of version 1 for an IMSI, as tshark does: the
		// nibbles of its first octet, 91, and then its digits. GSM 09.02 has it as an address.
		row.Expect = corpusFacts{"imsi": []any{}, "e164": []any{strings.TrimPrefix(imsi[0].(string), "19")}}
	}
	for fact, value := range got {
		if _, expected := row.Expect[fact]; value == nil && !expected {
			delete(got, fact)
		}
	}
	if diff := cmp.Diff(row.Expect, got); diff != "" {
		t.Errorf("%s in\n%v", diff, n)
	}
}

func TestCorpusSegmentsAreReassembled(t *testing.T) {
	t.Parallel()
	segments := map[string]string{}
	for _, row := range judge.Corpus[corpusRow](t, "sccp.jsonl") {
		segments[row.ID] = row.Hex
	}
	rows := slices.DeleteFunc(judge.Corpus[corpusRow](t, "tcap.jsonl"), func(r corpusRow) bool { return r.Segments == nil })
	if len(rows) == 0 {
		t.Fatal("no row has segments")
	}
	for _, row := range rows {
		var lines string
		for _, id := range row.Segments {
			lines += segments[id] + "\n"
		}
		printed, err := pipeThrough(t, lines, "decode", "--json", "-")
		if err != nil {
			t.Fatal(row.ID, err)
		}
		last := printedTrees(t, printed)[len(row.Segments)-1]
		checkFacts(t, row, tcapFacts(last.Lookup("reassembled.tcap")), last)
		for layer, want := range map[string]string{"sccp": lines, "tcap": row.Hex + "\n"} {
			if again, err := pipeThrough(t, printed, "encode", "--layer", layer, "-"); again != want {
				t.Errorf("%s as %s: %s, %v", row.ID, layer, again, err)
			}
		}
	}
}
