package model

import (
	"cmp"
	"slices"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/input"
	"coresim/internal/inspect/explain"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// Filter picks rows. The zero value picks all.
type Filter struct {
	Text     string
	Dialogue int // if not 0, the one dialogue to show, whatever the text says

	terms []term
}

// term holds if any of its words fits, or with not, if none does.
type term struct {
	words []word
	not   bool
}

type word struct {
	text string
	name bool // of a node or a subscriber, and so no part of an operation's name
}

// The words that stand for a class of rows.
const (
	WordErrors = "errors"
	WordWire   = "wire"
	WordLoad   = "load"
)

// NewFilter reads terms with spaces between them, all of which must hold. A term is words with commas
// between them, after "!" if it is to exclude. A name with spaces is in quotes, or else the whole text.
// resolve returns the name of the node or subscriber that a word stands for, or "".
func NewFilter(text string, resolve func(string) string) Filter {
	if text = strings.TrimSpace(text); resolve(text) != "" {
		text = quote(text)
	}
	f := Filter{Text: text}
	for _, field := range splitLoosely(text) {
		var t term
		field, t.not = strings.CutPrefix(field, "!")
		alternatives := []string{field}
		if resolve(field) == "" { // a name may have a comma
			alternatives = strings.Split(field, ",")
		}
		for _, text := range alternatives {
			if name := resolve(text); name != "" {
				t.words = append(t.words, word{name, true})
			} else if text != "" {
				t.words = append(t.words, word{text: strings.ToLower(strings.TrimPrefix(text, "+"))})
			}
		}
		if len(t.words) > 0 {
			f.terms = append(f.terms, t)
		}
	}
	return f
}

// splitLoosely returns the words of a line, in which a quote that is not closed is an ordinary character.
func splitLoosely(line string) []string {
	words, err := command.Split(line)
	if err != nil {
		return strings.Fields(line)
	}
	return input.Each(words, func(w command.Word) string { return w.Text })
}

// resolve returns the name of the node of a network, or else of the subscriber, that a word stands for.
func resolve(top *topology.Network, find func(string) (topology.Subscriber, error), word string) string {
	if n := cmp.Or(top.Node(word), top.NodeByTitle(topology.E164(word))); n != nil {
		return n.Name
	}
	if who, err := find(word); err == nil {
		return who.Name()
	}
	return ""
}

// Active reports whether the filter can leave anything out.
func (f *Filter) Active() bool { return f.Dialogue != 0 || len(f.terms) > 0 }

// Apply returns the rows that pass. The result may share its array with rows.
func (f *Filter) Apply(rows []*Row) []*Row {
	if !f.Active() {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), func(r *Row) bool { return !f.Passes(r) })
}

// Passes reports whether the filter picks a row.
func (f *Filter) Passes(r *Row) bool {
	switch {
	case !f.Active():
		return true
	case r.Kind != Event: // commands stay while the filter only leaves things out
		return f.Dialogue == 0 && !slices.ContainsFunc(f.terms, func(t term) bool { return !t.not })
	case f.Dialogue != 0:
		return r.Thread.Dialogue == f.Dialogue
	}
	return !slices.ContainsFunc(f.terms, func(t term) bool { return slices.ContainsFunc(t.words, r.fits) == t.not })
}

func (r *Row) fits(w word) bool {
	is := func(name string) bool { return tree.SameName(name, w.text) }
	switch t := r.Thread; {
	case is(t.Who) || is(r.Record.From) || is(r.Record.To) || slices.ContainsFunc(r.Record.Via, is):
		return true
	case w.name:
		return false
	case w.text == WordErrors:
		return r.Bad
	case w.text == WordLoad:
		return r.OfLoad
	case w.text == WordWire:
		return r.Message != nil
	case slices.Contains(explain.Procedures, explain.Procedure(w.text)):
		return is(string(t.Procedure))
	case strings.HasPrefix(t.imsi, w.text) || strings.HasPrefix(t.msisdn, w.text):
		return true
	case r.Message != nil:
		if from, to := r.Message.Ends(); is(from) || is(to) {
			return true
		}
	}
	return strings.Contains(r.words, w.text)
}
