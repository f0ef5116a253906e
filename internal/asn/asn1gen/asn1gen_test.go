package asn1gen

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge"
)

func TestGeneratedCodeIsCurrent(t *testing.T) {
	fixture.Long(t)
	const repository, advice = "../../..", "run: go run ./internal/asn/asn1gen/cmd $" + judge.SharedEnv + "/asn1"
	files, err := Generate(judge.Shared(t, "asn1"))
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range files {
		if got, _ := os.ReadFile(filepath.Join(repository, file)); !bytes.Equal(got, want) {
			t.Errorf("%s is stale; %s", file, advice)
		}
	}
	if existing, err := Existing(repository); err != nil || len(existing) != len(files) {
		t.Errorf("%d generated files, want %d (%v); %s", len(existing), len(files), err, advice)
	}
}

const sample = `
Max INTEGER ::= { 1 }
limit INTEGER ::= 4 -- a comment -- Code ::= OCTET STRING (SIZE (1))
first Code ::= '00000011'B
Either ::= CHOICE { code Code, none NULL }
Head ::= SEQUENCE { count INTEGER (-1..limit) }
Arg ::= [3] SEQUENCE { COMPONENTS OF Head, either [1] Either OPTIONAL, ..., later [2] BOOLEAN }
try OPERATION ::= { --Timer ml
	ARGUMENT Arg -- optional
	RETURN RESULT TRUE ERRORS { oops } CODE local:7 }
oops ERROR ::= { PARAMETER Code CODE local:9 }
`

func compile(body string) (*release, error) {
	m, err := parse("test.asn", "MAP-Test { x (1) } DEFINITIONS IMPLICIT TAGS ::= BEGIN "+body+" END")
	if err != nil {
		return nil, err
	}
	r := &release{modules: []*module{m}, schema: "schema"}
	return r, r.resolve()
}

func TestEmitters(t *testing.T) {
	r, err := compile(sample)
	if err != nil {
		t.Fatal(err)
	}
	e := &emitter{release: r, module: r.modules[0]}
	e.tables()
	e.declarations(r)
	for _, want := range []string{
		`Name: "Arg", Kind: asn.Sequence, Tag: ber.Context | 3 | ber.Constructed, Extensible: true`,
		`{Name: "count", Tag: ber.Integer, Type: &asn.Type{Kind: asn.Integer, Tag: ber.Integer, Min: -1, Max: 4}},`,
		`{Name: "either", Tag: ber.Context | 1 | ber.Constructed, Type: &Either, Optional: true},`,
		`Name: "try", Code: 7, Timer: "ml", ReturnsResult: true,`,
		`Argument: asn.Parameter{Type: &Arg, Optional: true},`,
		`Errors: []int{9},`, `CodeFirst Code = 0x03`, `Later *bool // later`, `var Try = Op[Arg, None]`,
	} {
		if !strings.Contains(e.body.String(), want) {
			t.Errorf("the code lacks %s", want)
		}
	}
}

func TestWhatIsNotUnderstoodIsRefused(t *testing.T) {
	for body, want := range map[string]string{
		"\nA ::= SEQUENCE { b B }":                  "test.asn:2: the type B is not defined",
		"A ::= INTEGER (0..top)":                    "test.asn:1: the value top is not defined",
		"A ::= SEQUENCE { a A OPTIONAL }":           "test.asn:1: A contains itself",
		"A ::= SEQUENCE { b BOOLEAN DEFAULT TRUE }": `test.asn:1: "DEFAULT" is not supported after the field b`,
		"A ::= SEQUENCE { b CHOICE { c NULL } }":    "test.asn:1: a type of kind Choice needs a name of its own",
		"A ::= BIT STRING { b (0) }":                "test.asn:1: A may have more than 64 named bits",
		"a OPERATION ::= { CODE local:1 }":          "test.asn:1: a has no timer",
		"\n\nA ::= %":                               `test.asn:3: unexpected character "%"`,
	} {
		if _, err := compile(body); err == nil || err.Error() != want {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

func TestGoNames(t *testing.T) {
	for name, want := range map[string]string{
		"vlr-Number": "VLRNumber", "updateGprsLocation": "UpdateGPRSLocation", "HLR-Id": "HLRID", "kc": "Kc",
		"offeredCamel4CSIs": "OfferedCamel4CSIs", "ts3G-48006": "Ts3G48006",
	} {
		if got := goName(name); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func FuzzCompile(f *testing.F) {
	f.Add(sample)
	f.Add(`IMPORTS A, b FROM M { c }; L ::= SEQUENCE SIZE (1..2) OF INTEGER F ::= BIT STRING { a (0) } (SIZE (8)) o OBJECT IDENTIFIER ::= { a b (1) }`)
	f.Fuzz(func(t *testing.T, body string) {
		if _, err := compile(body); err != nil && !strings.HasPrefix(err.Error(), "test.asn:") {
			t.Errorf("the error has no place: %v", err)
		}
	})
}
