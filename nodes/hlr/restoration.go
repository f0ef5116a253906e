package hlr

import (
	"cmp"
	"maps"
	"slices"
	"unique"

	"coresim/internal/radio"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// Recovered follows a restart (TS 23.007, 5). The records come back from the HLR's backup, so no location
// can be trusted: each serving node is told to have its subscribers update theirs.
func (h *hlr) Recovered(restarted bool) {
	if !restarted {
		return
	}
	nodes := map[servingNode]bool{}
	for _, r := range h.records.All() {
		for domain := range r.at {
			if at := &r.at[domain]; at.known() {
				at.unconfirmed = true
				nodes[servingNode{domain: at.server().domain, number: at.server().number}] = true
			}
		}
	}
	for _, n := range slices.SortedFunc(maps.Keys(nodes), func(a, b servingNode) int {
		return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.domain, b.domain))
	}) {
		h.Scope.Go(func() { _ = h.persist(func() error { return h.reset(n) }) })
	}
}

func (h *hlr) reset(to servingNode) error {
	_, err := dialogue.Call(h.MAP, h.addressOf(to), gsmmap.ResetContext, gsmmap.Reset,
		&gsmmap.ResetArg{SendingNodenumber: gsmmap.SendingNodeNumber{HLRNumber: h.Number}})
	return err
}

// restoreData gives a VLR that has restarted a subscriber's data again (TS 29.002, 8.10.3 and 19.3.3). The
// location stays as it is.
func (h *hlr) restoreData(d *dialogue.Dialogue, arg *gsmmap.RestoreDataArg) (*gsmmap.RestoreDataRes, error) {
	r, err := h.byIMSI(arg.IMSI)
	if err != nil {
		return nil, err
	}
	at, s := &r.at[radio.Circuit], h.profile(r).Subscription
	old := at.server()
	if !at.known() {
		return nil, gsmmap.ErrUnexpectedDataValue // no VLR can have been asked for a roaming number
	}
	vlr := h.describeVLR(old.number, old.msc, arg.VLRCapability, d.Context().Version)
	at.node = unique.Make(vlr)
	data := h.dataFor(r, vlr)
	data.NetworkAccessMode = new(accessModes[s.NetworkAccess])
	if arg.RestorationIndicator {
		data.SGSNNumber = r.sgsnNumber()
	}
	if err := h.download(d, r, vlr, data); err != nil {
		return nil, err
	}
	return &gsmmap.RestoreDataRes{HLRNumber: h.Number, MSNotReachable: r.notReachable(radio.Circuit)}, nil
}
