package sms

import (
	"bytes"
	"slices"
	"time"
)

// maxAssemblies is the most concatenated messages that a Reassembler remembers at once.
const maxAssemblies = 32

// maxPartSpread is how far apart the time stamps of one message's parts may lie. Beyond it a
// sender's reference is taken to have come round again.
const maxPartSpread = 24 * time.Hour

// Message is a whole message, as an inbox holds it.
type Message struct {
	From   Address
	Time   time.Time // the service centre's stamp on the first part
	Coding Coding    // of the first part
	Text   string    // of the parts that are text
	Data   []byte    // of those that are not
	Parts  int
}

// Reassembler joins the parts of concatenated messages for one recipient. Parts may come in any
// order and more than once. The zero value is ready.
type Reassembler struct {
	assemblies []*assembly // oldest first
}

// assembly outlives its completion, so that a late duplicate is known as one.
type assembly struct {
	from      Address
	reference uint16
	stamp     time.Time
	parts     []*Deliver
	missing   int
}

// Add takes a delivery, and returns the message if that completes one. It keeps d, which must not
// change afterwards. A delivery that is no part of another is complete at once.
func (r *Reassembler) Add(d *Deliver) (Message, bool) {
	part, ok := d.UserData.Part()
	if !ok || part.Total == 1 {
		return join([]*Deliver{d}), true
	}
	var open *assembly
	for _, a := range r.assemblies {
		if a.from != d.From || a.reference != part.Reference || len(a.parts) != int(part.Total) ||
			d.Time.Sub(a.stamp).Abs() > maxPartSpread {
			continue
		}
		switch have := a.parts[part.Number-1]; {
		case have == nil:
			open = a
		case bytes.Equal(have.UserData.Payload, d.UserData.Payload) && (a.missing > 0 || have.Time.Equal(d.Time)):
			return Message{}, false
		}
	}
	if open == nil {
		open = r.start(d, part)
	}
	open.parts[part.Number-1] = d
	if open.missing--; open.missing > 0 {
		return Message{}, false
	}
	return join(open.parts), true
}

// start makes room by forgetting the oldest complete message, or else the oldest of all.
func (r *Reassembler) start(d *Deliver, part Part) *assembly {
	if len(r.assemblies) == maxAssemblies {
		oldest := max(0, slices.IndexFunc(r.assemblies, func(a *assembly) bool { return a.missing == 0 }))
		r.assemblies = slices.Delete(r.assemblies, oldest, oldest+1)
	}
	a := &assembly{d.From, part.Reference, d.Time, make([]*Deliver, part.Total), int(part.Total)}
	r.assemblies = append(r.assemblies, a)
	return a
}

// Pending returns the number of messages that lack parts.
func (r *Reassembler) Pending() int {
	n := 0
	for _, a := range r.assemblies {
		if a.missing > 0 {
			n++
		}
	}
	return n
}

// join reads neighbours of one coding and language as one payload, since other senders do divide characters.
func join(parts []*Deliver) Message {
	first := parts[0]
	m := Message{From: first.From, Time: first.Time, Coding: first.UserData.Coding, Parts: len(parts)}
	for len(parts) > 0 {
		run := UserData{Coding: parts[0].UserData.Coding, Header: parts[0].UserData.Header}
		for ; len(parts) > 0 && run.readsLike(parts[0].UserData); parts = parts[1:] {
			run.Payload = append(run.Payload, parts[0].UserData.Payload...)
		}
		if text, ok := run.Text(); ok {
			m.Text += text
		} else {
			m.Data = append(m.Data, run.Payload...)
		}
	}
	return m
}

func (u UserData) readsLike(other UserData) bool {
	own, _ := u.shifts()
	others, _ := other.shifts()
	return u.Coding == other.Coding && own == others
}
