package command

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"coresim/internal/inspect/explain"
	"coresim/internal/kernel/tree"
	"coresim/internal/network/operator"
)

// synonyms has, for a verb, what people try in its place. Some verbs are only the UI's.
var synonyms = map[string]string{
	"attach": "register connect join on", "detach": "deregister disconnect off", "move": "go goto handover roam",
	"call": "dial ring", "hangup": "hang end release", "sms": "text message", "locate": "where",
	"provision": "add create new", "withdraw": "delete remove rm", "set": "change config configure edit",
	"fail": "kill stop crash down shutdown", "recover": "start up fix repair restore", "restart": "reboot",
	"wait": "sleep", "show": "list ls get print display cat status", "help": "man what whatis explain define info",
	"quit": "bye logout close leave", "lab": "open run play", "undo": "back", "save": "write",
}

// Synonyms returns the words that are no verbs, but that are answered with the verb that was meant.
func Synonyms() []string {
	return strings.Fields(strings.Join(slices.Sorted(maps.Values(synonyms)), " "))
}

// verbMeantBy returns the verb of the language that a word is a synonym of, or nil.
func (l Language) verbMeantBy(word string) *Verb {
	for _, v := range l {
		if slices.Contains(strings.Fields(synonyms[v.Name]), strings.ToLower(word)) {
			return v
		}
	}
	return nil
}

var (
	filler       = regexp.MustCompile(`(?i)\s+(to|in|at|on|from|is|an?|the|all|cell|node|phone|subscriber)\s+`)
	spacedEquals = regexp.MustCompile(`\s*(=|:\s)\s*`)
)

// maxGuessed is the most words of a line that is worth guessing at.
const maxGuessed = 12

// guess returns the command that a line which does not parse is most likely meant as, or nil.
func (l Language) guess(line string) *Command {
	words := strings.Fields(line)
	if len(words) > maxGuessed {
		return nil
	}
	if l.Lookup(words[0]) == nil {
		_, isTerm := explain.Lookup(line)
		switch meant := l.verbMeantBy(words[0]); {
		case meant != nil:
			words[0] = meant.Name
		case len(words) > 1 && l.Lookup(words[1]) != nil: // alice attach a1
			words[0], words[1] = words[1], words[0]
		case operator.IsSubject(line):
			words = []string{"show", line}
		case isTerm || tree.SameKeyword(line, GlossaryWord):
			words = []string{"help", line}
		}
	}
	verb := l.Lookup(words[0])
	if verb == nil {
		return nil
	}
	for _, line := range rewrite(verb, words) {
		if c, err := l.parse(line); err == nil {
			return c
		}
	}
	return nil
}

// rewrite returns a line as it is, and then with each common slip mended.
func rewrite(verb *Verb, words []string) []string {
	typed := strings.Join(words, " ")
	bare := filler.ReplaceAllString(filler.ReplaceAllString(typed, " "), " ") // two may stand side by side
	lines := []string{typed, bare}
	if verb.Name == "help" { // which takes any words
		lines = lines[1:]
	}
	bare = spacedEquals.ReplaceAllString(bare, "=")
	if words = strings.Fields(bare); len(words) < 2 {
		return lines
	}
	lines = append(lines, bare)
	switch last := len(words) - 1; {
	case verb.Name == "show": // show hlr1 alice
		lines = append(lines, "show "+strings.Join(words[1:], "."))
	case verb.Name == "wait": // wait 5 minutes
		lines = append(lines, "wait "+strings.Join(words[1:], ""))
	case verb.Name == "set" && strings.Contains(words[1], "."): // set carol.roaming true
		words = strings.Fields(strings.Replace(bare, ".", " ", 1))
	case len(verb.Options) > 0 && verb.Options[0].Required: // locate alice psap
		lines = append(lines, fmt.Sprintf("%s %s=%s", strings.Join(words[:last], " "), verb.Options[0].Name, words[last]))
	}
	for i := 2; i+1 < len(words); i++ { // set carol roaming true
		if !strings.Contains(words[i]+words[i+1], "=") && (verb.FreeOptions || verb.option(words[i]) != nil) {
			words = slices.Replace(words, i, i+2, words[i]+"="+words[i+1])
		}
	}
	return append(lines, strings.Join(words, " "))
}
