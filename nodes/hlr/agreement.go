package hlr

import (
	"coresim/internal/node"
	"coresim/internal/radio"
	"coresim/topology"
)

// Registration returns where the HLR has a subscriber in a domain, and what it wants that node to hold.
func (h *hlr) Registration(who topology.Subscriber, domain radio.Domain) node.Registration {
	r := h.records.Get(who)
	if r == nil || !r.at[domain].serves() {
		return node.Registration{}
	}
	at := &r.at[domain]
	return node.Registration{
		Register: at.server().number, MSC: at.server().msc, Data: h.dataFor(r, at.server()),
		Partial: r.rare != nil && r.rare.unsupported[domain] != nil,
	}
}
