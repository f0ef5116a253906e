package scenario

import (
	"slices"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// Ban is an entry of "forbid": a verb, and perhaps words that a command must also have to be meant.
type Ban struct {
	Verb  *command.Verb
	Words []string
}

func (b Ban) String() string { return strings.Join(append([]string{b.Verb.Name}, b.Words...), " ") }

func (l *loader) readBans(v input.Value) {
	for _, item := range v.Words() {
		words := strings.Fields(item.Word())
		if len(words) == 0 {
			continue
		}
		if verb := l.language.Lookup(words[0]); verb != nil {
			l.step.Forbid = append(l.step.Forbid, Ban{verb, words[1:]})
		} else {
			item.Errorf("there is no command %.40q%s", words[0], tree.Hint(words[0], l.language.Names()))
		}
	}
	for _, action := range l.step.Do {
		if ban := l.step.Bans(action.Command, l.Network); ban != nil && l.step.Task != "" {
			v.Errorf("the solution itself uses %v", ban)
		}
	}
}

// Bans returns the entry of "forbid" that a command falls under, now or when "after" carries it out, or nil.
// top may be nil.
func (s *Step) Bans(c *command.Command, top *topology.Network) *Ban {
	for i, ban := range s.Forbid {
		if ban.covers(c, top) || ban.covers(c.Later(), top) {
			return &s.Forbid[i]
		}
	}
	return nil
}

func (b Ban) covers(c *command.Command, top *topology.Network) bool {
	if c.Verb != b.Verb {
		return false
	}
	typed, err := command.Split(c.Source())
	if err != nil { // the rest of a line need not close its quotes
		typed = input.Each(strings.Fields(c.Source()), func(text string) command.Word { return command.Word{Text: text} })
	}
	return !slices.ContainsFunc(b.Words, func(banned string) bool {
		return !slices.ContainsFunc(typed[1:], func(w command.Word) bool { return standsFor(w.Text, banned, top) })
	})
}

// standsFor reports whether a typed word is the banned one, another name of that subscriber, or an option
// with that key or value.
func standsFor(typed, banned string, top *topology.Network) bool {
	key, value, isOption := strings.Cut(typed, "=")
	switch head, _, _ := strings.Cut(key, "."); {
	case tree.SameKeyword(typed, banned), tree.SameKeyword(key, banned), tree.SameKeyword(head, banned):
		return true
	case isOption:
		return standsFor(value, banned, top)
	case top == nil:
		return false
	}
	who, err := top.FindSubscriber(typed)
	other, otherErr := top.FindSubscriber(banned)
	return err == nil && otherErr == nil && who == other
}
