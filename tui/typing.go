package tui

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/drive/command"
	"coresim/tui/internal/model"
)

// opening is a letter that was taken for a key, and may yet turn out to be the first of a command, as the
// D of "Detach bob" does. So a letter does only what can be taken back: it moves the view, or it puts a
// command into the prompt for Enter to run.
type opening struct {
	word     string // the letter, and those typed since
	proposal string // what the key has put into the prompt
	takeBack func()
}

// awaitsEnter reports whether the key has proposed a whole command.
func (o *opening) awaitsEnter() bool {
	return o != nil && strings.TrimRight(o.proposal, " =") == o.proposal && o.proposal != ""
}

// suggest puts a whole command into the prompt on behalf of a key.
func (u *ui) suggest(words ...string) { u.prompt.offer(command.Join(words)) }

// propose starts a command in the prompt, for the user to finish.
func (u *ui) propose(words ...string) { u.prompt.offer(command.Join(words) + " ") }

func isLetter(e *tcell.EventKey) bool { return e.Key() == tcell.KeyRune && unicode.IsLetter(e.Rune()) }

// actOnLetter does what a letter is the key for.
func (u *ui) actOnLetter(letter string, act func()) {
	ladder, selected, filter := u.ladder, u.ladder.selected, u.ladder.filter
	sheet, chosen, status := u.sheet, u.chosen, u.status
	unzoom := func() {}
	if p, onMap := u.current.(*mapPanel); onMap {
		before := *p
		unzoom = func() { *p = before }
	}
	act()
	u.opening = &opening{letter, string(u.prompt.text), func() {
		ladder.selected, ladder.filter, u.sheet, u.chosen, u.status = selected, filter, sheet, chosen, status
		unzoom()
	}}
}

// continueWord looks at the key after an opening, and reports whether it has dealt with it.
func (u *ui) continueWord(e *tcell.EventKey) bool {
	o := u.opening
	if u.opening = nil; o == nil {
		return false
	}
	language := u.language(u.ownVerbs())
	verbs := append(command.Synonyms(), language.Names()...)
	if !isLetter(e) {
		if key := keyName(e); (key == "Space" || key == "Enter") && slices.Contains(verbs, strings.ToLower(o.word)) {
			o.takeBack()
			u.prompt.offer(o.word)
		}
		return false
	}
	o.word += string(e.Rune())
	completer := model.Completer{Language: language, Session: u.session, Words: u.wordsFor}
	switch starts := func(verb string) bool { return strings.HasPrefix(verb, strings.ToLower(o.word)) }; {
	case o.awaitsEnter():
	case !slices.ContainsFunc(verbs, starts):
		return false
	case len(completer.Complete(o.proposal+o.word[1:]).Words) > 0: // after S, an a may be for alice or for save
		u.opening = o
		u.prompt.insert(string(e.Rune()))
		return true
	}
	o.takeBack()
	u.prompt.offer(o.word)
	return true
}
