package hlr

import (
	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/topology"
)

// Registration returns where the HLR has a subscriber in a domain, and what it wants that node to hold.
func (h *hlr) Registration(who topology.Subscriber, domain ran.Domain) element.Registration {
	r := h.records.Get(who)
	if r == nil || !r.at[domain].serves() {
		return element.Registration{}
	}
	at := &r.at[domain]
	return element.Registration{
		Register: at.server().number, MSC: at.server().msc, Data: h.dataFor(r, at.server()),
		Partial: r.unsupported(domain) != nil,
	}
}
