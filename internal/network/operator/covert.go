package operator

import (
	"strings"

	"coresim/internal/kernel/event"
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

// wrongKey is the diagnosis that comes with a failed authentication.
const wrongKey = "the card's key is not the one that the HLR has"

// Discreet returns a text as it is, or the other if it would tell that a setup has taken a node down. After a
// setup, it also leaves the diagnosis of a wrong key to the learner.
func (o *Operator) Discreet(text, instead string) string {
	for n, hidden := range o.unreported {
		if hidden && (strings.Contains(" "+text, " "+n.Name+" is down") || strings.Contains(" "+text, " "+n.Name+" went down")) {
			return instead
		}
	}
	if o.Secretive {
		return strings.Replace(text, wrongKey, "authentication has failed", 1)
	}
	return text
}

// Symptom returns an event without what it says of causes that a setup may be behind.
func (o *Operator) Symptom(e *event.Event) *event.Event {
	if !o.Secretive || e.Lost == "" && e.Advice == "" && e.Topic != event.NoRoute {
		return e
	}
	plain := *e
	plain.Lost, plain.Advice = o.Discreet(e.Lost, ""), ""
	if e.Topic == event.NoRoute { // the advice comes after the problem
		plain.Text, _, _ = strings.Cut(e.Text, "; ")
	}
	return &plain
}
