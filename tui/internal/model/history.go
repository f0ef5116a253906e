package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/inspect/dissect"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

// Bounds on what a session remembers.
const (
	MaxRows     = 10_000
	maxCaptured = 50_000 // messages kept as bytes, for export
	maxCauses   = 1024
)

// History is the rows of the ladder, oldest first.
type History struct {
	Rows      []*Row
	Forgotten int // how many older ones have made room

	limit       int
	decoder     *trace.Decoder
	threads     *recent.Map[int, *Thread]
	connections *recent.Map[connectionEnd, *Thread]
	connected   int // how many connections have been numbered
	causes      *recent.Map[*sim.Activity, *cause]
	nameOf      func(imsi, msisdn string) string
}

// cause is whom the legs of one activity have been about.
type cause struct {
	who     string
	several bool
}

func newHistory(limit int, nameOf func(imsi, msisdn string) string) *History {
	return &History{
		limit: limit, nameOf: nameOf, decoder: trace.NewDecoder(),
		connections: recent.New[connectionEnd, *Thread](limit),
		threads:     recent.New[int, *Thread](limit), causes: recent.New[*sim.Activity, *cause](maxCauses),
	}
}

// keep appends an item to a list of at most limit. It drops a tenth at a time, so that few appends copy.
func keep[T any](list []T, item T, limit int) (kept []T, dropped int) {
	if len(list) >= limit {
		dropped = max(limit/10, 1)
		list = slices.Delete(list, 0, dropped)
	}
	return append(list, item), dropped
}

func (h *History) add(r *Row) {
	if len(h.Rows) >= h.limit {
		h.makeRoom()
	}
	h.Rows = append(h.Rows, r)
}

// makeRoom forgets a tenth of the rows: the oldest of a load if it has many, so that it does not
// wash away what the user has done.
func (h *History) makeRoom() {
	ofLoad, left := 0, h.limit/10
	for _, r := range h.Rows {
		if r.OfLoad {
			ofLoad++
		}
	}
	h.Forgotten += left
	h.Rows = slices.DeleteFunc(h.Rows, func(r *Row) bool {
		goes := left > 0 && (r.OfLoad || ofLoad < h.limit/2)
		if goes {
			left--
		}
		return goes
	})
}

// Last returns the newest row, or nil.
func (h *History) Last() *Row {
	if len(h.Rows) == 0 {
		return nil
	}
	return h.Rows[len(h.Rows)-1]
}

// read decodes an event of a network. It returns nil for a segment that a later row will stand for.
func (h *History) read(e *event.Event, activity *sim.Activity) *Row {
	m := h.decoder.Dissect(e)
	if m != nil && m.IsSegment() && m.Err == nil && e.Lost == "" && !m.Returned() {
		return nil
	}
	r := h.newRow(e, m)
	if h.attribute(r, activity); e.Kind == event.Note {
		h.findDialogue(r)
	}
	return r
}

// findDialogue puts a note into the dialogue that it is about, if its subscriber tells which that is.
func (h *History) findDialogue(note *Row) {
	const near = 200 // rows
	if note.Record.Context == "" || note.Thread.Who == "" {
		return
	}
	for _, r := range slices.Backward(h.Rows[max(len(h.Rows)-near, 0):]) {
		if r.Message != nil && r.Record.Context == note.Record.Context && r.Thread.Who == note.Thread.Who &&
			(r.Record.From == note.Record.From || r.Record.To == note.Record.From) {
			note.Thread = r.Thread
			return
		}
	}
}

func (h *History) newRow(e *event.Event, m *dissect.Message) *Row {
	r := &Row{Record: trace.NewRecord(e, m), Message: m}
	if m == nil {
		r.Thread = &Thread{Who: e.Subscriber}
	} else {
		r.Thread = h.threadOf(m)
	}
	r.caption()
	if m != nil && m.Reassembled != nil {
		r.Aside = strings.TrimPrefix(r.Aside+", in segments", ", ")
	}
	return r
}

// connectionEnd is a node and its reference for an SCCP connection.
type connectionEnd struct {
	pc        mtp.PointCode
	reference sccp.Reference
}

func inConnection(m *dissect.Message) bool {
	return m.Label != nil && m.SCCP != nil && !m.SCCP.Type.IsUnitdata() && !m.Returned()
}

func (h *History) connectionOf(m *dissect.Message) *Thread {
	t, known := h.connections.Get(connectionEnd{m.Label.DPC, m.SCCP.Destination})
	if !known || m.SCCP.Type == sccp.CR {
		h.connected++
		t = &Thread{Dialogue: -h.connected}
	}
	if m.SCCP.Type == sccp.CR || m.SCCP.Type == sccp.CC {
		h.connections.Put(connectionEnd{m.Label.OPC, m.SCCP.Source}, t, 1)
	}
	return t
}

func (h *History) threadOf(m *dissect.Message) *Thread {
	if inConnection(m) {
		return h.connectionOf(m)
	}
	t, known := h.threads.Get(m.Dialogue)
	if !known {
		if t = (&Thread{Dialogue: m.Dialogue}); m.Dialogue != 0 {
			h.threads.Put(m.Dialogue, t, 1)
		}
	}
	if t.imsi != m.IMSI || t.msisdn != m.MSISDN {
		t.imsi, t.msisdn = m.IMSI, m.MSISDN
		t.Who = cmp.Or(h.nameOf(m.IMSI, m.MSISDN), t.Who, m.IMSI, m.MSISDN)
	}
	return t
}

// attribute names the subscriber of an event that does not say, as checkIMEI and timeouts do not,
// where all the legs with the same cause were about one.
func (h *History) attribute(r *Row, activity *sim.Activity) {
	c, known := h.causes.Get(activity)
	switch who := r.Record.Subscriber; {
	case activity == nil:
	case who != "" && !known:
		h.causes.Put(activity, &cause{who: who}, 1)
	case who != "":
		c.several = c.several || c.who != who
	case known && !c.several && r.Thread.Who == "":
		r.Thread.Who = c.who
	}
}

// noteGap counts an event that gets no row.
func (h *History) noteGap(missed, position int, e *event.Event) {
	if missed == 1 {
		h.add(&Row{Kind: Heading})
	}
	gap := h.Last()
	gap.Position, gap.At, gap.Label = position, e.At, fmt.Sprintf("%d events came too fast to draw", missed)
}

// Words returns the lanes and the operations of the newest rows, which a filter might ask for.
func (h *History) Words() []string {
	const newest = 500
	var words []string
	for _, r := range h.Rows[max(len(h.Rows)-newest, 0):] {
		if r.Kind == Event {
			words = append(words, r.Record.From, r.Record.To, r.Thread.Who)
			for _, c := range r.Record.Components {
				words = append(words, c.Operation)
			}
		}
	}
	slices.Sort(words)
	return slices.DeleteFunc(slices.Compact(words), func(word string) bool { return word == "" || strings.Contains(word, " ") })
}
