package input

import (
	"fmt"
	"strings"
	"testing"
)

func TestYAMLKeepsWhatWasTyped(t *testing.T) {
	for text, want := range map[string]string{
		"a: 00101\nb: 1e3\nc: no\nd:\ne: ''\nf: ~":         `{"a":"00101","b":"1e3","c":"no","d":null,"e":"","f":null}`,
		"x: &x {a: 1, b: 2}\ny: {b: 3, <<: *x}":            `{"x":{"a":"1","b":"2"},"y":{"b":"3","a":"1"}}`,
		"- &x {a: 1}\n- &y {a: 2, b: 2}\n- {<<: [*x, *y]}": `[{"a":"1"},{"a":"2","b":"2"},{"a":"1","b":"2"}]`,
		"---\na: 1\n---\n":                                 `{"a":"1"}`,
		"a:\n\t\n\t# remark\n  b: 1\n":                     `{"a":{"b":"1"}}`,
		"# nothing\n":                                      `null`,
	} {
		n, err := ParseYAML(text)
		if got := string(n.AppendJSON(nil)); err != nil || got != want {
			t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestYAMLRefusals(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 10))
	}
	for _, c := range [][2]string{
		{"a:\n  b: 1\n\tc: 2\n", "f:3: this line is indented with a tab"},
		{"a:\n\tb: 1\n", "f:2: this line is indented with a tab"},
		{"a: 1\nb: 2\na: 3\n", `f:3: "a" is given twice; the first is on line 1`},
		{"a: 1\n---\nb: 2\n", "f:2: a second YAML document"},
		{"x: 1\na:\n  b: {}\n  c: {}\n d: 3\n", "f:5: not valid YAML: did not find expected key; check the indentation"},
		{"x: 1\na: {b: 1\nc: 2\nd: 3\n", "f:2: not valid YAML: did not find expected ',' or '}'"},
		{"x: 1\ny: 1\na: *21\nb: 1\n", "f:3: not valid YAML: unknown anchor; put text that starts with * in quotes"},
		{"a: &x [*x]", "f:1: the alias *x is inside its own anchor"},
		{"a: !secret b", "f:1: YAML takes text that starts with ! for a tag"},
		{"? [a]\n: b", "f:1: a key must be a name"},
		{"<<: 1", `f:1: "<<" merges a map`},
		{"- &a " + strings.Repeat("x", 1<<20) + strings.Repeat("\n- *a", 40), "aliases expand the file beyond the limit of 32 MiB"},
		{bomb, "more than the limit of 1000000 values"},
		{"[" + strings.Repeat("1,", 3*maxValues) + "]", "f: the file holds more than the limit"},
		{strings.Repeat("[", 200) + strings.Repeat("]", 200), "f:1: values are nested deeper than the limit of 100"},
		{strings.Repeat("#", MaxYAMLSize+1), "f: the file is larger than the limit of 16 MiB"},
	} {
		p := Problems{File: "f"}
		p.YAML([]byte(c[0]))
		if err := p.Err(); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.40q: got %v, want %s", c[0], err, c[1])
		}
	}
}

func TestCutAndLines(t *testing.T) {
	var p Problems
	root, _ := p.YAML([]byte("a: ussd alice #21#\nb: #31#\nc: 'x' # remark\nd: ussd alice *#21#\ne:\n  - ussd bob ##002#\n"))
	fields := root.Fields()
	fields[4] = fields[4].Items()[0]
	var got []string
	for _, v := range fields {
		got = append(got, fmt.Sprintf("%d %s|%s", v.Line(), v.Node.Text, v.Cut()))
	}
	if want := "1 ussd alice|#21#, 2 |#31#, 3 x|, 4 ussd alice *#21#|, 6 ussd bob|##002#"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func FuzzYAML(f *testing.F) {
	f.Add([]byte("a: &x {b: [1, 2], c: 'd'} # e\nf: {<<: *x}\n"))
	f.Add([]byte("\xff\xfea\x00:\x00 \x001\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var p Problems
		if root, ok := p.YAML(data); root.Node == nil || !ok && p.Err() == nil {
			t.Error("a failure with no reason")
		}
	})
}
