package main

import (
	"encoding/json"
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/drive/server/api"
)

func TestCtlPrintsALoneValueAsItIs(t *testing.T) {
	for _, c := range []struct{ detail, value, text, want string }{
		{"", "", "", "ok"},
		{"", `"a: \"b\""`, `"a: \"b\""`, `a: "b"`},
		{"", `""`, `""`, ""},
		{"", "null", "null", "null"},
		{"", `{"a":1,"b":2}`, "a: 1\nb: 2", "a: 1\nb: 2"},
		{"Balance: 5", `"Balance: 5"`, `"Balance: 5"`, "ok: Balance: 5"},
	} {
		r := api.Result{Result: command.OK, Detail: c.detail, Text: c.text}
		if c.value != "" {
			r.Value = json.RawMessage(c.value)
		}
		if got := strings.Join(resultLines(r), "\n"); got != c.want {
			t.Errorf("%s is printed as %q, want %q", c.value, got, c.want)
		}
	}
}
