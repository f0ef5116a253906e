package model

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"coresim/internal/command"
	"coresim/internal/load"
	"coresim/internal/network"
	"coresim/internal/tree"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Completion is what may stand at the end of an unfinished line.
type Completion struct {
	Verb  *command.Verb  // nil until the line has one
	Param *command.Param // that is being typed; may be nil
	Stem  string         // the end of the line, which a word would replace
	Words []string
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
	cut := strings.LastIndexByte(line, ' ') + 1
	before, err := command.Split(line[:cut])
	if err != nil { // the line ends inside quotes
		first, _, _ := strings.Cut(strings.TrimSpace(line), " ")
		return Completion{Verb: c.Language.Lookup(first)}
	}
	done := Completion{Stem: line[cut:]}
	if len(before) >= 2 && tree.SameName(before[0].Text, "after") { // a duration, and then a whole command
		before = before[2:]
	}
	if len(before) == 0 {
		done.Words = c.verbs()
	} else if done.Verb = c.Language.Lookup(before[0].Text); done.Verb != nil {
		c.completeParam(&done, before[1:])
	}
	fits := func(word string) bool { return strings.HasPrefix(strings.ToLower(word), strings.ToLower(done.Stem)) }
	done.Words = slices.DeleteFunc(slices.Clone(done.Words), func(word string) bool { return !fits(word) })
	return done
}

func (c *Completer) verbs() (names []string) {
	for _, v := range c.Language {
		names = append(names, v.Name)
	}
	return names
}

func (c *Completer) completeParam(done *Completion, before []command.Word) {
	v := done.Verb
	if key, value, ok := strings.Cut(done.Stem, "="); ok {
		if i := slices.IndexFunc(v.Options, func(p command.Param) bool { return tree.SameName(p.Name, key) }); i >= 0 {
			done.Param, done.Stem = &v.Options[i], value[strings.LastIndexByte(value, ',')+1:]
			done.Words = c.values(v, done.Param, done.Stem)
		}
		return
	}
	args := slices.DeleteFunc(slices.Clone(before), func(w command.Word) bool { return w.Key != "" })
	if n := len(v.Args); len(args) < n || n > 0 && v.Args[n-1].Type == command.Rest {
		done.Param = &v.Args[min(len(args), n-1)]
		if done.Words = c.values(v, done.Param, done.Stem); !done.Param.Optional {
			return
		}
	}
	for _, key := range c.keys(v, args) {
		if !slices.ContainsFunc(before, func(w command.Word) bool { return tree.SameName(w.Key, key) }) {
			done.Words = append(slices.Clip(done.Words), key+"=")
		}
	}
}

// keys returns the options of a verb, with those of the network file where it takes them.
func (c *Completer) keys(v *command.Verb, args []command.Word) (keys []string) {
	for _, option := range v.Options {
		keys = append(keys, option.Name)
	}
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
	return keys
}

func (c *Completer) values(v *command.Verb, p *command.Param, stem string) []string {
	if words := c.Words(v, p); words != nil {
		return words
	}
	switch name := strings.ToLower(p.Name); {
	case p.Type == command.Choice:
		return p.Words
	case name == "command":
		return c.verbs()
	case name == "file":
		return files(stem)
	case c.Session == nil:
		return nil
	case p.Type == command.Subscriber || name == "subscriber" || name == "subscribers":
		return c.Session.subscriberNames()
	case p.Type == command.Cell || name == "cells":
		return c.Session.cellNames()
	case p.Type == command.Node:
		return c.Session.nodeNames()
	case p.Type == command.NodeOrSubscriber:
		return c.Session.Names()
	case p.Type == command.Settable:
		return append(c.Session.Names(), c.Session.cellNames()...)
	case name == "client":
		return namesOf(c.Session.clients(), func(c *topology.Client) string { return c.Name })
	case name == "link":
		return append(namesOf(c.Session.Network.Links, func(l *topology.Link) string { return l.Name }), c.Session.nodeNames()...)
	case name == "mix":
		return load.Names()
	case p.Type == command.Path:
		return c.Session.paths(stem)
	case p.Type == command.Duration:
		return []string{"30s", "5m", "1h", "1d"}
	case name == "operation":
		return namesOf(gsmmap.Operations(newestMAP), (*gsmmap.Operation).Name)
	}
	return nil
}

const newestMAP gsmmap.Version = 4

func namesOf[T any](things []T, name func(T) string) []string {
	names := make([]string, len(things))
	for i, thing := range things {
		names[i] = name(thing)
	}
	return names
}

// Names returns those of the subscribers that are listed, and of the nodes.
func (s *Session) Names() []string { return append(s.subscriberNames(), s.nodeNames()...) }

func (s *Session) subscriberNames() []string {
	return namesOf(s.Registers.Subscribers(), topology.Subscriber.Name)
}

func (s *Session) nodeNames() []string {
	return namesOf(s.Nodes(), func(n *topology.Node) string { return n.Name })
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
		return slices.Concat(s.Names(), s.cellNames(), network.Subjects())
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
		if record, _ := n.StateOf(s.Network.Ranges[0].At(0)); record != nil {
			steps = append(s.subscriberNames(), steps...)
		}
	}
	return namesOf(steps, func(step string) string { return stem[:dot+1] + step })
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

// FirstCommand returns one that should work on a fresh network, or "" if it has no phone to attach.
func (s *Session) FirstCommand() string {
	for _, who := range s.Registers.Subscribers() {
		if cell := s.CellFor(who); cell != nil && who.Range.Profile.Provisioned {
			return command.Join([]string{"attach", who.Name(), cell.Name})
		}
	}
	return ""
}

// CellFor returns where a phone is, or else a cell where it could be switched on, at home if there is one.
func (s *Session) CellFor(who topology.Subscriber) (found *topology.Cell) {
	if cell := s.Net.Air.Peek(who).Cell(); cell != nil {
		return cell
	}
	for _, cell := range s.Network.Cells {
		if cell.MSC == nil {
			continue
		}
		if _, err := s.Net.Node(cell.MSC.Name); err == nil && cell.PLMN == who.Range.PLMN {
			return cell
		} else if err == nil && found == nil {
			found = cell
		}
	}
	return found
}

// LocateCommand returns the words of a command that asks where a phone is. It prefers an emergency
// client, which no privacy setting turns away.
func (s *Session) LocateCommand(who topology.Subscriber) []string {
	clients := s.clients()
	if len(clients) == 0 {
		return []string{"locate-self", who.Name()}
	}
	best := max(slices.IndexFunc(clients, func(c *topology.Client) bool { return c.Type == gsmmap.LCSClientTypeEmergencyServices }), 0)
	return []string{"locate", who.Name(), "client=" + clients[best].Name}
}

func (s *Session) clients() (all []*topology.Client) {
	for _, n := range s.Network.Nodes {
		all = append(all, n.Clients...)
	}
	return all
}

func (s *Session) cellNames() []string {
	return namesOf(s.Network.Cells, func(cell *topology.Cell) string { return cell.Name })
}
