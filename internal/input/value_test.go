package input

import (
	"fmt"
	"strings"
	"testing"

	"coresim/internal/kernel/tree"
)

func TestScalars(t *testing.T) {
	const refused = "refused"
	for name, c := range map[string]struct {
		read  func(Value) any
		cases map[string]string
	}{
		"bool": {func(v Value) any { return v.Bool() }, map[string]string{"YES": "true", "Off": "false", "1": "true", "-1": refused, "maybe": refused}},
		"int": {func(v Value) any { return v.Int(0, 2_000_000) }, map[string]string{
			"010": "10", "0X1f": "31", "1_000_000": "1000000", "1 000": "1000", "1,000": "1000",
			"1.000": refused, "1,5": refused, "-1": refused, "2000001": refused, "": refused,
		}},
		"float": {func(v Value) any { return v.Float(-90, 90) }, map[string]string{"-52.5": "-52.5", "\u22121": "-1", "91": refused, "NaN": refused}},
		"duration": {func(v Value) any { return v.Duration() }, map[string]string{
			"0": "0s", "1d12h": "36h0m0s", "1.5H": "1h30m0s", "5 mins": "5m0s", "2 days": "48h0m0s", "0.3s": "300ms",
			"30": refused, "-1s": refused, "1s5": refused, "1mss": refused, "99999999999999999999d": refused, "": refused,
		}},
		"digits": {func(v Value) any { return v.Digits(3, 15) }, map[string]string{
			"00101": "00101", "+999 10-100": "99910100", "(+999) 10": "99910", "\u202a+999\u00a010\u202c": "99910",
			"+49 (0) 30": refused, "-123": refused, "12": refused, "1.01E+12": refused, "12a4": refused, "1+23": refused,
		}},
		"hex": {func(v Value) any { var b [2]byte; v.Hex(b[:]); return b }, map[string]string{
			"0xB9b9": "[185 185]", "00:01": "[0 1]", "00 01": "[0 1]", "001": refused, "00g1": refused,
		}},
		"enum": {func(v Value) any { return Enum(v, "load_share", "override") }, map[string]string{"Load-Share": "load_share", "over": refused}},
	} {
		for text, want := range c.cases {
			var p Problems
			got := fmt.Sprint(c.read(p.Value("k", tree.NewString("", text))))
			if p.Err() != nil {
				got = refused
			}
			if got != want {
				t.Errorf("%s %q: got %s (%v), want %s", name, text, got, p.Err(), want)
			}
		}
	}
}

func TestTable(t *testing.T) {
	table := Table[*[]string]{
		Required("first_key", "the first", func(got *[]string, v Value) { *got = append(*got, v.Text()) }),
		Optional("second", "the second", func(got *[]string, v Value) { *got = append(*got, Each(v.Words(), Value.Word)...) }),
	}
	for text, want := range map[string]string{
		"SECOND: b, c\nFirst-Key: a":       "[a b c]",
		"second: [b]":                      `f:1: x: "first_key" is missing (the first)`,
		"frist_key: a":                     `f:1: x: unknown key "frist_key"; did you mean "first_key"?`,
		"first_key: a\nFIRST_KEY: b":       "f:2: x.FIRST_KEY: given twice",
		"{first_key: a, second:b}":         `f:1: x: write a colon and a space after "second"`,
		"{first_key: 52,5}":                `f:1: x: a comma stands before "5"; write numbers with a decimal point and no commas`,
		"[a]":                              `f:1: x: expected a map of "key: value", found a list`,
		"second: [{a: b}]\nfirst_key: #21": "f:1: x.second: expected a word, found a map\n" + `f:2: x.first_key: expected text, found only a comment; put text that starts with "#" in quotes`,
	} {
		p := Problems{File: "f"}
		root, _ := p.YAML([]byte(text))
		var values []string
		table.Decode(root.Called("x"), &values)
		got := fmt.Sprint(values)
		if err := p.Err(); err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestProblemsAreOrderedCappedAndSafe(t *testing.T) {
	p := Problems{File: "f"}
	p.Include("g").Add(0, "last")
	for line := 100; line > 1; line-- {
		p.Add(line, "bad")
	}
	p.Add(2, "bad")
	p.Add(1, "%s", "\x1b[2J\n465b5ce8b199b49faa5f0a2ee238a6bc")
	lines := strings.Split(p.Err().Error(), "\n")
	got := strings.Join(append(lines[:2:2], lines[maxProblems-1:]...), "|")
	if want := `f:1: \x1b[2J\n(hidden)|f:2: bad|f:50: bad|f: and 50 more|g: last`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
