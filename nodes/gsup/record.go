package gsup

import (
	"cmp"
	"fmt"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/nodes/internal/visited"
	"coresim/topology"
)

// recordRow says which client serves a subscriber in a domain, and has the data that GSUP cannot give it.
type recordRow struct {
	IMSI   topology.IMSI         `column:"imsi,key"`
	Domain ran.Domain            `column:"domain,key"`
	Client clientName            `column:"client"`
	Number topology.E164         `column:"number"` // under which the HLR knows the client
	MSISDN topology.E164         `column:"msisdn"`
	Data   *visited.Subscription `column:"data"`
	Missed bool                  `column:"not_reachable"` // a short message has not reached the phone
}

type record struct {
	recordRow
	cancelling bool // its client is being told
}

type recordKey struct {
	imsi   topology.IMSI
	domain ran.Domain
}

// record returns nil for a subscriber that no client has registered.
func (n *node) record(imsi topology.IMSI, domain ran.Domain) *record {
	return n.records[domain].Get(imsi)
}

func (n *node) save(rec *record) { n.shelf.Save(recordKey{rec.IMSI, rec.Domain}) }

// remove deletes a record, unless a later update has replaced it.
func (n *node) remove(rec *record) {
	if n.record(rec.IMSI, rec.Domain) == rec {
		n.records[rec.Domain].Delete(rec.IMSI)
		n.save(rec)
	}
}

// Restore implements element.Keeper.
func (n *node) Restore() (err error) {
	rowOf := func(key recordKey) (recordRow, bool) {
		if rec := n.record(key.imsi, key.domain); rec != nil {
			return rec.recordRow, true
		}
		return recordRow{IMSI: key.imsi, Domain: key.domain}, false
	}
	n.shelf, err = store.OpenShelf(n.Disk, "gsup_subscribers", n.Node.Name, rowOf, func(row *recordRow) error {
		if int(row.Domain) >= len(ran.Domains) || !isIMSI(string(row.IMSI)) {
			return fmt.Errorf("%.20q is no IMSI, or %d no domain", row.IMSI, row.Domain)
		}
		row.Data = cmp.Or(row.Data, noData)
		n.records[row.Domain].Put(row.IMSI, &record{recordRow: *row})
		return nil
	})
	return err
}

// noData is what a record starts with.
var noData = new(visited.Subscription)

// StateOf names the clients that serve a subscriber.
func (n *node) StateOf(who element.Identity) (state *tree.Node, held bool) {
	state = tree.NewMap("")
	var msisdn topology.E164
	for domain, field := range [...]string{ran.Circuit: "cs", ran.Packet: "ps"} {
		var label string
		if rec := n.records[domain].Get(who.IMSI); rec != nil {
			held, label, msisdn = true, n.label(string(rec.Client)), rec.MSISDN
		}
		state.Add(tree.NewName(field, label))
	}
	return state.Add(tree.NewStringOrNull("msisdn", msisdn)), held
}
