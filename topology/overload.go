package topology

import (
	"slices"

	"coresim/internal/input"
)

const maxCapacity = 10_000_000

// Class is a kind of traffic, which an overloaded node keeps or sheds as a whole (TS 29.002, 5.1.2).
type Class uint8

// The classes.
const (
	ClassHandover      Class = iota
	ClassMobility            // and the management of registers
	ClassSMS                 // short messages
	ClassCalls               // terminating calls; at an MSC and a VLR, originating ones too
	ClassLocation            // location services
	ClassSupplementary       // supplementary services and USSD
	ClassEnquiries           // for an IMSI, or for GPRS routing
	ClassPDP                 // network-requested PDP context activation
	ClassLMUControl
	ClassLMUData
	ClassPositioning
	// Classes is how many there are.
	Classes
)

var classNames = [Classes]string{
	"handover", "mobility", "sms", "calls", "location", "supplementary", "enquiries", "pdp", "lmu-control", "lmu-data", "positioning",
}

// String returns the class as the file spells it.
func (c Class) String() string { return classNames[c] }

// Overload says how much a node can do, and what it gives up first.
type Overload struct {
	Capacity   int     // new dialogues a second; 0 for no limit
	Priorities []Class // all that the node serves, highest first
	Unranked   bool    // it sheds without regard to class, and tells nobody
}

func (d *nodeDraft) readCapacity(v input.Value) {
	if d.Overload.Capacity = 0; !v.Is("none") {
		d.Overload.Capacity = v.Int(0, maxCapacity)
	}
}

// readPriorities puts the classes that the list leaves out below it, in their usual order.
func (d *nodeDraft) readPriorities(v input.Value) {
	kind := kindOf(d.Type)
	if kind == nil {
		return
	}
	usual := slices.Clone(kind.classes)
	d.Overload.Priorities, d.Overload.Unranked = usual, v.Is("none")
	if v.Is("none") || v.Is("default") {
		return
	}
	names := input.Each(usual, Class.String)
	var listed []Class
	words := v.Words()
	for _, word := range words {
		switch i := word.Choice(names...); {
		case i < 0:
		case slices.Contains(listed, usual[i]):
			word.Errorf("%s is listed twice", usual[i])
		default:
			listed = append(listed, usual[i])
		}
	}
	d.Overload.Unranked = len(words) == 0
	d.Overload.Priorities = slices.Concat(listed, slices.DeleteFunc(usual, func(c Class) bool { return slices.Contains(listed, c) }))
}
