package hlr

import (
	"fmt"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/topology"
)

// LeaveRoomForRetries has an HLR act as if all its room for retries but so many were taken.
func LeaveRoomForRetries(n element.Node, room int) {
	if h, ok := n.(*hlr); ok {
		h.waitingRetries = maxWaitingRetries - room
	}
}

// copyingTable keeps a copy of each record that is added or saved, as a disk would.
type copyingTable struct {
	store.Table[topology.Subscriber, record]
	written map[topology.Subscriber]string
}

func (t *copyingTable) Add(who topology.Subscriber, r record) *record {
	t.Save(&r)
	return t.Table.Add(who, r)
}

func (t *copyingTable) Save(r *record) { t.written[r.who] = lasting(r) }

// lasting words a record's sequence number, locations, waiting data and trace order.
func lasting(r *record) string {
	text := fmt.Sprint(r.sqn, r.ggsns(), r.trace() != nil)
	for _, at := range r.at {
		text += fmt.Sprint(" ", at.server(), at.purged, at.restricted())
	}
	if w := r.read().waiting; w != nil && (w.memoryFull || w.flags[0].set || w.flags[1].set || len(w.centres) > 0) {
		text += fmt.Sprint(" ", w.flags, w.memoryFull, w.centres)
	}
	return text
}

// WatchStore returns a function that describes the records of an HLR that have changed without a word to its store.
func WatchStore(n element.Node) (unsaved func() []string) {
	h, ok := n.(*hlr)
	if !ok {
		return func() []string { return nil }
	}
	table := &copyingTable{h.records, map[topology.Subscriber]string{}}
	h.records = table
	return func() (found []string) {
		for r := range table.All() {
			if now := lasting(r); now != table.written[r.who] {
				found = append(found, fmt.Sprintf("%s is %s, and was saved as %s", r.who.Name(), now, table.written[r.who]))
			}
		}
		return found
	}
}
