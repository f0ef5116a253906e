package hlr

import (
	"fmt"
	"reflect"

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

// copyingTable keeps the row of each record that is added or saved, as a disk would.
type copyingTable struct {
	store.Table[topology.Subscriber, record]
	hlr     *hlr
	written map[topology.Subscriber]recordRow
}

func (t *copyingTable) Add(who topology.Subscriber, r record) *record {
	t.Save(&r)
	return t.Table.Add(who, r)
}

func (t *copyingTable) Save(r *record) { t.written[r.who], _ = t.hlr.rowOf(r) }

// WatchStore returns a function that describes the records of an HLR that have changed without a word to its store, or
// that would not come back from their rows.
func WatchStore(n element.Node) (unsaved func() []string) {
	h, ok := n.(*hlr)
	if !ok {
		return func() []string { return nil }
	}
	table := &copyingTable{h.records, h, map[topology.Subscriber]recordRow{}}
	h.records = table
	return func() (found []string) {
		for r := range table.All() {
			now, _ := h.rowOf(r)
			if !reflect.DeepEqual(now, table.written[r.who]) {
				found = append(found, fmt.Sprintf("%s is %+v, and was saved as %+v", r.who.Name(), now, table.written[r.who]))
			}
			restored := h.resumed(r.who, sequence{now.SQN, now.FirstSQN, now.Outages})
			h.restoreRecord(&restored, &now)
			if again, _ := h.rowOf(&restored); !reflect.DeepEqual(again, now) || restored.at[0].node != r.at[0].node || restored.at[1].node != r.at[1].node {
				found = append(found, fmt.Sprintf("%s is %+v, and comes back as %+v", r.who.Name(), now, again))
			}
		}
		return found
	}
}
