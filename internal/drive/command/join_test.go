package command_test

import (
	"testing"

	"coresim/internal/drive/command"
)

func TestJoinKeepsWordsApart(t *testing.T) {
	args := []string{"sms", "", "it's a \"test\"", `a\b`, "-33.9", "text=two words"}
	words, err := command.Split(command.Join(args))
	if err != nil || len(words) != len(args) || words[5].Key != "text" {
		t.Fatalf("got %+v, %v", words, err)
	}
	for i, w := range words {
		if w.Text != args[i] {
			t.Errorf("%q became %q", args[i], w.Text)
		}
	}
}
