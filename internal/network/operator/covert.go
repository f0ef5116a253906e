package operator

import (
	"errors"
	"strings"

	"coresim/internal/kernel/event"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Secrecy is what a lab's setup needs, so that a learner sees the symptoms of what it has done and not their cause.
type Secrecy struct {
	// SettingUp is set while a setup runs.
	SettingUp bool
	// Secretive is set for good by the first command of a setup.
	Secretive bool
	// Covert is set while the command that began last is one of a setup, or was put off by one.
	Covert bool

	unreported map[*topology.Node]bool // those that a setup has taken down
}

// noteState says that a node has gone down or come back, unless a setup has done it.
func (o *Operator) noteState(n *topology.Node, what string) {
	if o.unreported == nil {
		o.unreported = map[*topology.Node]bool{}
	}
	if o.unreported[n] = o.Covert; !o.Covert {
		o.Events.Notef(n.Name, event.NodeState, "%s %s", n.Name, what)
	}
}

// Discreet returns the words on how a command has ended, or others if they would tell that a setup has taken a
// node down. After a setup, it also leaves it to the learner why an authentication has failed.
func (o *Operator) Discreet(detail string, err error) string {
	if o.Secretive && errors.Is(err, gsmmap.ErrIllegalSubscriber) {
		return "authentication has failed"
	}
	for n, hidden := range o.unreported {
		if hidden && (strings.Contains(" "+detail, " "+n.Name+" is down") || strings.Contains(" "+detail, " "+n.Name+" went down")) {
			return "there is no answer"
		}
	}
	return detail
}

// Symptom returns an event without what it says of causes that a setup may be behind.
func (o *Operator) Symptom(e *event.Event) *event.Event {
	if !o.Secretive || e.Lost == "" && e.Advice == "" && e.Topic != event.NoRoute {
		return e
	}
	plain := *e
	if plain.Advice = ""; o.unreported[o.Topology.Node(e.To)] {
		plain.Lost = ""
	}
	if e.Topic == event.NoRoute { // the advice comes after the problem
		plain.Text, _, _ = strings.Cut(e.Text, "; ")
	}
	return &plain
}
