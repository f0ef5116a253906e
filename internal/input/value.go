package input

import (
	"strings"
	"unicode"

	"coresim/internal/kernel/tree"
)

// Value is a node of a file, with the words that name it in a message. Its readers record a problem
// and return a zero value where the node is not what they read, so a caller just goes on to the
// next; Check tells whether they did.
type Value struct {
	Node *tree.Node

	problems     *Problems
	parent, name string // joined only for a message
}

// Value returns node as a value whose problems go to p, where name stands for it.
func (p *Problems) Value(name string, node *tree.Node) Value {
	return Value{Node: node, problems: p, name: name}
}

// Problems returns the collector that v reports to.
func (v Value) Problems() *Problems { return v.problems }

// Line returns the line of the value, or of its key.
func (v Value) Line() int { return v.Node.Line }

// Name returns the value's key as it was typed.
func (v Value) Name() string { return v.Node.Name }

// Path returns what messages call the value, such as "msc2.timers.paging".
func (v Value) Path() string {
	if v.parent == "" || v.name == "" {
		return v.parent + v.name
	}
	return v.parent + "." + v.name
}

// Parent returns the path of the map that holds the value.
func (v Value) Parent() string { return v.parent }

// Called returns the value under another name in messages; the empty name leaves it out.
func (v Value) Called(name string) Value { return v.problems.Value(name, v.Node) }

// Errorf records a problem at the value's line, after its path.
func (v Value) Errorf(format string, args ...any) {
	if path := v.Path(); path != "" {
		format, args = "%s: "+format, append([]any{path}, args...)
	}
	v.problems.Add(v.Line(), format, args...)
}

// Check runs read, and reports whether that found no problem, not even one that was known already.
func (v Value) Check(read func()) bool {
	before := v.problems.added
	read()
	return v.problems.added == before
}

// Cut returns the comment, from its "#" on, that follows an unquoted or missing value on its line.
// YAML cuts `ussd alice #21#` short that way, and only the reader can tell whether that was meant.
func (v Value) Cut() string { return v.problems.cuts[v.Node] }

// IsNull reports whether the value is absent, empty or null.
func (v Value) IsNull() bool { return v.Node.Kind == tree.Null }

// IsMap reports whether the value is a map.
func (v Value) IsMap() bool { return v.Node.Kind == tree.Map }

// Is reports whether the value is that keyword, in any letter case.
func (v Value) Is(keyword string) bool {
	text := v.trimmed()
	if len(text) > 2*len(keyword) {
		return false
	}
	if keyword == "" || !unicode.IsLetter(rune(keyword[0])) {
		return v.Node.IsScalar() && text == keyword // so that -1 is not 1
	}
	return v.Node.IsScalar() && tree.SameKeyword(text, keyword)
}

// Get returns the field of a map whose key is that keyword, in any letter case.
func (v Value) Get(keyword string) (Value, bool) {
	if v.IsMap() {
		for _, c := range v.Node.Children {
			if tree.SameKeyword(c.Name, keyword) {
				return Value{c, v.problems, v.Path(), c.Name}, true
			}
		}
	}
	return Value{}, false
}

// Fields returns the fields of a map, in file order. A null has none.
func (v Value) Fields() []Value {
	if !v.IsMap() && !v.IsNull() {
		v.mismatch(`a map of "key: value"`)
		return nil
	}
	return v.children()
}

// Items returns the items of a list. A null has none, and any other value is a list of one.
func (v Value) Items() []Value {
	if v.Node.Kind != tree.List && !v.IsNull() {
		return []Value{v}
	}
	return v.children()
}

// Words is Items for a list of single words, which may also be one scalar with commas, as on a
// command line.
func (v Value) Words() []Value {
	if !v.Node.IsScalar() {
		return v.Items()
	}
	var words []Value
	for word := range strings.SplitSeq(v.Node.Text, ",") {
		if word = strings.TrimSpace(word); word != "" {
			words = append(words, v.With(word))
		}
	}
	return words
}

// With returns a scalar in the place of v, for reading a part of its text.
func (v Value) With(text string) Value {
	v.Node = &tree.Node{Name: v.Node.Name, Kind: tree.String, Text: text, Line: v.Node.Line}
	return v
}

func (v Value) children() []Value {
	values, path := make([]Value, len(v.Node.Children)), v.Path()
	for i, c := range v.Node.Children {
		values[i] = Value{c, v.problems, path, c.Name}
		if !v.IsMap() {
			values[i].parent, values[i].name = v.parent, v.name // an item goes by its list's name
		}
	}
	return values
}

// Each returns what read makes of each value.
func Each[V, T any](values []V, read func(V) T) []T {
	out := make([]T, len(values))
	for i, v := range values {
		out[i] = read(v)
	}
	return out
}

// mismatch records that the value is not what was wanted. It never quotes a map or a list, which
// may hold anything.
func (v Value) mismatch(want string) {
	var found string
	switch v.Node.Kind {
	case tree.Null:
		found = "nothing"
		if v.Cut() != "" {
			found = `only a comment; put text that starts with "#" in quotes`
		}
	case tree.List:
		found = "a list"
	case tree.Map:
		found = "a map"
	default:
		v.Errorf("expected %s, found %.80q", want, v.Node.Text)
		return
	}
	v.Errorf("expected %s, found %s", want, found)
}
