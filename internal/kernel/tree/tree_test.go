package tree

import (
	"encoding/json"
	"strings"
	"testing"
)

func parse(t *testing.T, text string) *Node {
	t.Helper()
	n := new(Node)
	if err := json.Unmarshal([]byte(text), n); err != nil {
		t.Fatal(err)
	}
	return n
}

const sample = `{"imsi":"00101","vlr-Number":{"plan":"isdn","digits":"999"},"on":true,"n":5,"none":null,"list":["a",{"b":1,"c":[]}]}`

func TestJSONKeepsOrderAndEscapes(t *testing.T) {
	if got := string(parse(t, sample).AppendJSON(nil)); got != sample {
		t.Errorf("got %s", got)
	}
	if got := string(NewString("", "é\"\x1b\u009b\u202e\n").AppendJSON(nil)); got != `"é\"\u001b\u009b\u202e\n"` {
		t.Errorf("got %s", got)
	}
	if err := json.Unmarshal([]byte(strings.Repeat("[", 500)+strings.Repeat("]", 500)), new(Node)); err == nil {
		t.Error("deep nesting was read")
	}
}

func TestText(t *testing.T) {
	n := parse(t, sample).Add(NewString("text", "a: \x1b[2J").Noted("be\aware"))
	want := `imsi: 00101
vlr-Number:
  plan: isdn
  digits: 999
on: true
n: 5
none: null
list:
  - a
  - b: 1
    c: []
text: "a: \x1b[2J"  # be\aware`
	if got := n.String(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestMatch(t *testing.T) {
	got := parse(t, sample)
	got.Lookup("vlr-Number.digits").Principal = true
	for pattern, want := range map[string]string{
		`{"imsi":"00101","on":"yes","n":"5.0"}`:                "",
		`{"vlrNumber":"999","list":"a","list.count":"2"}`:      "",
		`{"none":null,"absent":null,"list.last.c":null}`:       "",
		`{"list":["a",{"b":"1"}],"vlr_number.plan":"isdn"}`:    "",
		`{"n":">= 5","list.count":">1, <2.5","imsi":"!= 101"}`: "",
		`{"none":"none","absent":"","n":"!= none"}`:            "",
		`{"n":"> 1, < 5"}`:           `n: expected "> 1, < 5", found 5`,
		`{"n":"!=5"}`:                `n: expected "!=5", found 5`,
		`{"absent":"< 1"}`:           `absent: expected "< 1", found nothing`,
		`{"absent":"!= none"}`:       `absent: expected "!= none", found nothing`,
		`{"imsi":"101"}`:             "imsi: expected 101, found 00101",
		`{"vlr-Number":"isdn"}`:      "vlr-Number: expected isdn, found {plan: isdn, digits: 999}",
		`{"list":["a"]}`:             "list: expected [a], found [a, {b: 1, c: []}]",
		`{"n":null}`:                 "n: expected nothing, found 5",
		`{"vlr-Number":{"nai":"1"}}`: "vlr-Number.nai: expected 1, found nothing",
	} {
		text := ""
		if err := Match(parse(t, pattern), got); err != nil {
			text = err.Error()
		}
		if text != want {
			t.Errorf("%s: got %q, want %q", pattern, text, want)
		}
	}
}

func TestHint(t *testing.T) {
	names := []string{"vlr1", "vlr2", "hlr1"}
	for word, want := range map[string]string{
		"vrl2":    `; did you mean "vlr2"?`,
		"HLR1":    `; did you mean "hlr1"?`,
		"gateway": "; choose from vlr1, vlr2, hlr1",
	} {
		if got := Hint(word, names); got != want {
			t.Errorf("%s: got %s", word, got)
		}
	}
}
