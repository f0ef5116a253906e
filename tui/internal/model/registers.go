package model

import (
	"slices"
	"strconv"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/internal/stack/maptree"
	"coresim/topology"
)

// Bounds on the subscribers that are listed, and on those whose changes are marked.
const (
	maxListed  = 500
	maxWatched = 8
)

// Registers tells what the nodes hold on a subscriber, and what the last command has changed.
type Registers struct {
	Since string // the command that changes are counted from; empty before the first
	Last  string // the subscriber that the newest command named first

	net      *network.Network
	named    []topology.Subscriber // by commands
	watched  []topology.Subscriber // the newest last
	baseline map[topology.Subscriber]records
}

// records has the fields that each node holds, flat and in order, by the node's name.
type records map[string][]*tree.Node

func newRegisters(n *network.Network) *Registers {
	return &Registers{net: n, baseline: map[topology.Subscriber]records{}}
}

// Subscribers lists the first of each range of the network file, and those that commands have named.
func (r *Registers) Subscribers() []topology.Subscriber {
	var all []topology.Subscriber
	for _, entry := range r.net.Topology.Ranges[:min(len(r.net.Topology.Ranges), maxListed)] {
		all = append(all, entry.At(0))
	}
	listed := len(all)
	for _, who := range r.named {
		if !slices.Contains(all[:listed], who) {
			all = append(all, who)
		}
	}
	return all
}

// before takes the state that a command's changes are measured against.
func (r *Registers) before(c *command.Command) {
	r.note(c)
	if c.Verb.Name == "show" {
		return
	}
	r.Since = c.String()
	clear(r.baseline)
	for _, who := range r.watched {
		r.baseline[who] = r.read(who)
	}
}

// after finds the subscribers that a command has made, of whom no node held anything before.
func (r *Registers) after(c *command.Command) {
	for _, who := range r.note(c) {
		if _, known := r.baseline[who]; !known && c.Verb.Name != "show" {
			r.baseline[who] = nil
		}
	}
}

// note remembers and returns the subscribers that a command names.
func (r *Registers) note(c *command.Command) []topology.Subscriber {
	named := r.namedBy(c)
	for _, who := range named {
		r.Last = who.Name()
		r.watch(who)
		if !slices.Contains(r.named, who) {
			r.named, _ = keep(r.named, who, maxListed)
		}
	}
	return named
}

// Names reports whether a command names any subscriber.
func (r *Registers) Names(c *command.Command) bool { return len(r.namedBy(c)) > 0 }

// namedBy returns the subscribers of a command, from the last to the first.
func (r *Registers) namedBy(c *command.Command) (named []topology.Subscriber) {
	for _, p := range slices.Backward(c.Verb.Args) {
		var words []string
		switch text := c.Text(p.Name); p.Type {
		case command.Subscriber, command.NewSubscriber, command.NodeOrSubscriber:
			words = []string{text}
		case command.Path:
			words = strings.SplitN(text, ".", 3)
		}
		for _, word := range words {
			if who, err := r.net.Directory.Find(word); err == nil {
				named = append(named, who)
			}
		}
	}
	return named
}

func (r *Registers) watch(who topology.Subscriber) {
	r.watched, _ = keep(slices.DeleteFunc(r.watched, func(other topology.Subscriber) bool { return other == who }), who, maxWatched)
}

func (r *Registers) read(who topology.Subscriber) records {
	all := records{}
	for _, n := range r.net.Nodes() {
		if state, held := n.StateOf(r.net.Directory.Identity(who)); state != nil && held && n.Common().Node.Type != topology.GMLC { // its estimate is on the map
			all[n.Common().Node.Name] = flatten(nil, "", maptree.Masked(state))
		}
	}
	return all
}

// flatten appends a field for each value under n that is set, named by its path.
func flatten(fields []*tree.Node, path string, n *tree.Node) []*tree.Node {
	nested := n.Kind == tree.Map || slices.ContainsFunc(n.Children, func(c *tree.Node) bool { return !c.IsScalar() })
	switch {
	case n.IsScalar():
		return append(fields, tree.NewString(path, n.Text))
	case !nested && len(n.Children) > 0:
		return append(fields, tree.NewString(path, n.Flow()))
	}
	for i, child := range n.Children {
		name := ChildName(n, i)
		if path != "" {
			name = path + "." + name
		}
		fields = flatten(fields, name, child)
	}
	return fields
}

// ChildName returns what to call a child: its name, or in a list its place.
func ChildName(parent *tree.Node, i int) string {
	if parent.Kind == tree.List {
		return strconv.Itoa(i)
	}
	return parent.Children[i].Name
}

// Table sets the records of one subscriber side by side.
type Table struct {
	Nodes  []Holder
	Fields []Field // those that have changed come first
}

// Holder is a node that has a record, or had one.
type Holder struct {
	Name         string
	New, Deleted bool
}

// Field is one row of a table, with a value for each node. A value that is not set is empty.
type Field struct {
	Name     string
	Now, Was []string
}

// Table returns what is held on a subscriber, whose changes are marked from now on if they were not yet.
func (r *Registers) Table(who topology.Subscriber) Table {
	now := r.read(who)
	was, known := r.baseline[who]
	if r.watch(who); !known {
		if len(r.baseline) >= maxListed {
			clear(r.baseline)
		}
		was, r.baseline[who] = now, now
	}
	var t Table
	for _, n := range r.net.Nodes() {
		name := n.Common().Node.Name
		if has, had := now[name], was[name]; has != nil || had != nil {
			t.Nodes = append(t.Nodes, Holder{name, had == nil, has == nil})
		}
	}
	for i, holder := range t.Nodes {
		for _, n := range now[holder.Name] {
			t.field(n.Name).Now[i] = n.Text
		}
		for _, n := range was[holder.Name] {
			t.field(n.Name).Was[i] = n.Text
		}
	}
	altered := slices.DeleteFunc(slices.Clone(t.Fields), func(f Field) bool { return !t.Altered(f) })
	t.Fields = slices.Concat(altered, slices.DeleteFunc(t.Fields, t.Altered))
	return t
}

// Altered reports whether a field has changed in a record that has neither come nor gone as a whole.
func (t *Table) Altered(f Field) bool {
	for i, holder := range t.Nodes {
		if f.Now[i] != f.Was[i] && !holder.New && !holder.Deleted {
			return true
		}
	}
	return false
}

func (t *Table) field(name string) *Field {
	i := slices.IndexFunc(t.Fields, func(f Field) bool { return f.Name == name })
	if i < 0 {
		i, t.Fields = len(t.Fields), append(t.Fields, Field{name, make([]string, len(t.Nodes)), make([]string, len(t.Nodes))})
	}
	return &t.Fields[i]
}
