package model

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/drive/load"
	"coresim/internal/input"
	"coresim/internal/inspect/explain"
	"coresim/internal/kernel/tree"
	"coresim/internal/network/operator"
	"coresim/internal/stack/catalogue"
	"coresim/labs"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Completion is what may stand at the end of an unfinished line.
type Completion struct {
	Verb  *command.Verb  // nil until the line has one
	Param *command.Param // that is being typed; may be nil
	Stem  string         // the end of the line, which a word would replace
	Words []string       // in quotes where they need them
}

// Completer finishes lines.
type Completer struct {
	Language command.Language
	Session  *Session // nil beside a capture
	// Words, if it returns any, knows better than the grammar what a parameter may be.
	Words func(*command.Verb, *command.Param) []string
}

// Complete returns the words that fit at the end of a line.
func (c *Completer) Complete(line string) Completion {
	cut := lastWord(line)
	before, _ := command.Split(line[:cut]) // its quotes are closed
	done, language := Completion{Stem: line[cut:]}, c.Language
	if len(before) >= 2 && tree.SameKeyword(before[0].Text, "after") { // a duration, and then a whole command
		before, language = before[2:], slices.DeleteFunc(slices.Clone(language), func(v *command.Verb) bool { return v.Run == nil })
	}
	if len(before) == 0 {
		done.Words = language.Names()
	} else if done.Verb = language.Lookup(before[0].Text); done.Verb != nil {
		c.completeParam(&done, before[1:])
	}
	stem := strings.ToLower(unquote(done.Stem))
	fitting := slices.DeleteFunc(slices.Clone(done.Words), func(word string) bool { return !strings.HasPrefix(strings.ToLower(word), stem) })
	done.Words = input.Each(fitting, quote)
	return done
}

// lastWord returns where the word starts that a line ends in, which may be inside quotes.
func lastWord(line string) (start int) {
	var open byte
	for i := 0; i < len(line); i++ {
		switch b := line[i]; {
		case b == '\\' && open != '\'':
			i++
		case open == 0 && b == ' ':
			start = i + 1
		case open == 0 && (b == '"' || b == '\''):
			open = b
		case b == open:
			open = 0
		}
	}
	return start
}

// unquote returns what has been typed of a word.
func unquote(stem string) string {
	for _, closing := range []string{"", "'", `"`} {
		if words, err := command.Split(stem + closing); err == nil && len(words) == 1 {
			return words[0].Text
		}
	}
	return stem
}

// quote writes a word so that a command takes it for one.
func quote(word string) string {
	return strings.TrimPrefix(command.Join([]string{"verb", word}), "verb ")
}

func (c *Completer) completeParam(done *Completion, before []command.Word) {
	v := done.Verb
	if key, value, ok := strings.Cut(done.Stem, "="); ok {
		if i := slices.IndexFunc(v.Options, func(p command.Param) bool { return tree.SameKeyword(p.Name, key) }); i >= 0 {
			done.Param, done.Stem = &v.Options[i], value[strings.LastIndexByte(value, ',')+1:]
			done.Words = c.values(v, done.Param, unquote(done.Stem))
		}
		return
	}
	args := slices.DeleteFunc(slices.Clone(before), func(w command.Word) bool { return w.Key != "" })
	if n := len(v.Args); len(args) < n || n > 0 && v.Args[n-1].Type == command.Rest {
		done.Param = &v.Args[min(len(args), n-1)]
		if done.Words = c.values(v, done.Param, unquote(done.Stem)); !done.Param.Optional {
			return
		}
	}
	for _, key := range c.keys(v, args) {
		if !slices.ContainsFunc(before, func(w command.Word) bool { return tree.SameKeyword(w.Key, key) }) {
			done.Words = append(slices.Clip(done.Words), key+"=")
		}
	}
}

// keys returns the options of a verb, with those of the network file where it takes them.
func (c *Completer) keys(v *command.Verb, args []command.Word) []string {
	switch {
	case v.Name == "set" && len(args) > 0 && c.Session.Network.Node(args[0].Text) != nil:
		return topology.ChangeKeys(c.Session.Network.Node(args[0].Text))
	case v.Name == "set" && len(args) > 0 && c.Session.Network.Cell(args[0].Text) != nil:
		return []string{"capacity"}
	case v.Name == "set":
		return append([]string{"msisdn", "imei"}, topology.ChangeKeys(nil)...)
	case v.Name == "provision":
		return append([]string{"imsi", "msisdn"}, topology.ChangeKeys(nil)...)
	}
	return input.Each(v.Options, func(p command.Param) string { return p.Name })
}

func (c *Completer) values(v *command.Verb, p *command.Param, stem string) []string {
	if words := c.Words(v, p); words != nil {
		return words
	}
	switch name := strings.ToLower(p.Name); {
	case p.Type == command.Choice:
		return p.Words
	case name == "command":
		return c.Language.Names()
	case v.Name == "help":
		return slices.Concat(c.Language.Names(), []string{command.GlossaryWord}, explain.Names())
	case v.Name == "lab":
		return append(labs.Names(), files(stem)...)
	case name == "file":
		return files(stem)
	case c.Session == nil:
		return nil
	case p.Type == command.Subscriber || name == "subscriber" || name == "subscribers":
		return c.Session.SubscriberNames()
	case p.Type == command.Cell || name == "cells":
		return c.Session.cellNames()
	case p.Type == command.Node:
		return c.Session.nodeNames()
	case p.Type == command.NodeOrSubscriber:
		return c.Session.Names()
	case p.Type == command.Settable:
		return append(c.Session.Names(), c.Session.cellNames()...)
	case name == "client":
		return input.Each(c.Session.clients(), func(c *topology.Client) string { return c.Name })
	case name == "link":
		return append(input.Each(c.Session.Network.Links, func(l *topology.Link) string { return l.Name }), c.Session.nodeNames()...)
	case name == "mix":
		return load.Names()
	case p.Type == command.Path:
		return c.Session.paths(stem)
	case p.Type == command.Duration:
		return []string{"30s", "5m", "1h", "1d"}
	case name == "operation":
		return input.Each(catalogue.Operations(newestMAP), (*gsmmap.Operation).Name)
	}
	return nil
}

const newestMAP gsmmap.Version = 4

// Names returns those of the subscribers that are listed, and of the nodes.
func (s *Session) Names() []string { return append(s.SubscriberNames(), s.nodeNames()...) }

// SubscriberNames returns the names of the subscribers that are listed, in their order.
func (s *Session) SubscriberNames() []string {
	return input.Each(s.Registers.Subscribers(), topology.Subscriber.Name)
}

func (s *Session) nodeNames() []string {
	return input.Each(s.Nodes(), func(n *topology.Node) string { return n.Name })
}

// Nodes returns the nodes of the network file, and then the STPs.
func (s *Session) Nodes() []*topology.Node {
	nodes := slices.Clone(s.Network.Nodes)
	for _, plmn := range s.Network.PLMNs {
		nodes = append(nodes, plmn.STP)
	}
	return nodes
}

// paths returns the paths of show that are one step longer than the whole steps of stem.
func (s *Session) paths(stem string) []string {
	dot := strings.LastIndexByte(stem, '.')
	if dot < 0 {
		return slices.Concat(s.Names(), s.cellNames(), operator.Subjects())
	}
	value, err := s.Net.Show(stem[:dot])
	if err != nil {
		return nil
	}
	steps := value.Names()
	if value.Kind == tree.List {
		steps = []string{"count", "first", "last"}
	}
	if n, err := s.Net.Node(stem[:dot]); err == nil && len(s.Network.Ranges) > 0 {
		if record, _ := n.StateOf(s.Net.Directory.Identity(s.Network.Ranges[0].At(0))); record != nil {
			steps = append(s.SubscriberNames(), steps...)
		}
	}
	return input.Each(steps, func(step string) string { return stem[:dot+1] + step })
}

// files returns what is in the folder that stem has reached.
func files(stem string) (names []string) {
	const most = 1000
	folder, start := filepath.Split(stem)
	dir, err := os.Open(filepath.Join(folder, "."))
	if err != nil {
		return nil
	}
	entries, _ := dir.ReadDir(most) // what was read will do
	_ = dir.Close()                 // it was only read
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() {
			name += "/"
		}
		if (name[0] != '.' || start != "") && !strings.ContainsAny(name, ` '"\`) {
			names = append(names, folder+name)
		}
	}
	slices.Sort(names)
	return names
}

func (s *Session) cellNames() []string {
	return input.Each(s.Network.Cells, func(cell *topology.Cell) string { return cell.Name })
}
