package hlr

import (
	"bytes"
	"cmp"

	"coresim/internal/kernel/lazy"
	"coresim/internal/ran"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// optional holds what most records do without, so that a million of them stay small. Only this file knows it.
type optional struct {
	changes      uint32
	imeisv       topology.IMEISV
	lmsi         gsmmap.LMSI
	pagingArea   gsmmap.PagingArea
	trace        *gsmmap.ActivateTraceModeArg
	authFailures int
	gateways     []topology.E164
	unsupported  [len(ran.Domains)][]string
	backlog      [len(ran.Domains)]backlog
	ggsns        []ggsn
	waiting      *waitingData
}

// unused is what a record without optional parts reads.
var unused optional

func (r *record) read() *optional  { return cmp.Or(r.optional, &unused) }
func (r *record) write() *optional { return lazy.Ensure(&r.optional) }

// setList makes no optional parts for the sake of an empty list.
func setList[L ~[]E, E any](r *record, field func(*optional) *L, list L) {
	if len(list) > 0 {
		*field(r.write()) = list
	} else if r.optional != nil {
		*field(r.optional) = nil
	}
}

// age tells one state of the subscriber's data from the next, for the Super-Charger.
func (r *record) age() uint32 { return r.read().changes }
func (r *record) advanceAge() { r.write().changes++ }

// forgetAllButAge is for a subscriber that is withdrawn.
func (r *record) forgetAllButAge() { r.optional = &optional{changes: r.age()} }

func (r *record) imeisv() topology.IMEISV                     { return r.read().imeisv }
func (r *record) setIMEISV(imeisv topology.IMEISV)            { r.write().imeisv = imeisv }
func (r *record) trace() *gsmmap.ActivateTraceModeArg         { return r.read().trace }
func (r *record) setTrace(order *gsmmap.ActivateTraceModeArg) { r.write().trace = order }
func (r *record) authFailures() int                           { return r.read().authFailures }
func (r *record) countAuthFailure()                           { r.write().authFailures++ }
func (r *record) pagingArea() gsmmap.PagingArea               { return r.read().pagingArea }

func (r *record) setPagingArea(area gsmmap.PagingArea) {
	setList(r, func(o *optional) *gsmmap.PagingArea { return &o.pagingArea }, area)
}

// lmsi returns what the node of a domain wants beside the IMSI, or nil (TS 29.002, 8.1.2.3).
func (r *record) lmsi(domain ran.Domain) gsmmap.LMSI {
	if domain != ran.Circuit {
		return nil
	}
	return r.read().lmsi
}

// setLMSI takes the VLR's latest word. One of another length could not be sent back, and counts as none.
func (r *record) setLMSI(lmsi gsmmap.LMSI) {
	const octets = 4
	if len(lmsi) != octets {
		lmsi = nil
	}
	setList(r, func(o *optional) *gsmmap.LMSI { return &o.lmsi }, bytes.Clone(lmsi))
}

// gateways are the last MSCs that were told to supervise the subscriber's incoming calls.
func (r *record) gateways() *[]topology.E164 { return &r.write().gateways }

// ggsns are those that wait for the phone.
func (r *record) ggsns() []ggsn { return r.read().ggsns }
func (r *record) setGGSNs(list []ggsn) {
	setList(r, func(o *optional) *[]ggsn { return &o.ggsns }, list)
}

// unsupported names what the node of a domain has turned down; nil if nothing.
func (r *record) unsupported(domain ran.Domain) []string { return r.read().unsupported[domain] }

func (r *record) setUnsupported(domain ran.Domain, names []string) {
	setList(r, func(o *optional) *[]string { return &o.unsupported[domain] }, names)
}

func (r *record) backlog(domain ran.Domain) *backlog { return &r.write().backlog[domain] }

// isOutdated reports whether the node of a domain holds data that has changed since, and hasBacklog whether it may.
func (r *record) isOutdated(domain ran.Domain) bool { return r.read().backlog[domain].held != nil }
func (r *record) hasBacklog(domain ran.Domain) bool { return r.read().backlog[domain].pending() }

func (r *record) hasWaitingData() bool  { return r.read().waiting != nil }
func (r *record) waiting() *waitingData { return lazy.Ensure(&r.write().waiting) }

// notReachable returns MNRF or MNRG.
func (r *record) notReachable(domain ran.Domain) bool {
	return r.hasWaitingData() && r.waiting().flags[domain].set
}

// newData returns an empty argument, which may be one that has been through recycle.
func (h *hlr) newData() *isd {
	data := h.spareData.Take()
	*data = isd{}
	return data
}

// recycle takes an argument to which nothing refers any more.
func (h *hlr) recycle(data *isd) { h.spareData.Give(data) }
