package visited

import (
	"cmp"
	"slices"

	"coresim/internal/kernel/paged"
	"coresim/internal/kernel/recent"
	"coresim/topology"
)

// maxSharing bounds the records that are remembered under one number, beside the latest.
const maxSharing = 8

// msisdnIndex finds records by number. Two may have the same one, for a moment or through an HLR's fault. The
// latest then counts, and the others wait behind it.
type msisdnIndex struct {
	latest paged.ByDigits[topology.E164, Record]
	behind map[topology.E164][]*Record
}

// recordByMSISDN returns the record that has a number, or nil. Few peers ask so, and the index is made when one
// first does.
func (r *Register) recordByMSISDN(msisdn topology.E164) *Record {
	if r.numbers == nil {
		r.numbers = &msisdnIndex{behind: map[topology.E164][]*Record{}}
		for _, rec := range slices.SortedFunc(r.records.All(), func(a, b *Record) int { return cmp.Or(cmp.Compare(a.Seen, b.Seen), cmp.Compare(a.IMSI, b.IMSI)) }) {
			r.numbers.add(rec)
		}
	}
	return r.numbers.latest.Get(msisdn)
}

func (r *Register) setMSISDN(rec *Record, msisdn topology.E164) {
	r.numbers.remove(rec)
	if rec.MSISDN = msisdn; r.numbers != nil && r.Holds(rec) {
		r.numbers.add(rec)
	}
}

func (x *msisdnIndex) add(rec *Record) {
	if rec.MSISDN == "" {
		return
	}
	if other := x.latest.Get(rec.MSISDN); other != nil {
		x.behind[rec.MSISDN] = recent.Append(x.behind[rec.MSISDN], other, maxSharing)
	}
	x.latest.Put(rec.MSISDN, rec)
}

// remove may be called before there is an index.
func (x *msisdnIndex) remove(rec *Record) {
	if x == nil || x.latest.Get(rec.MSISDN) == nil {
		return
	}
	number := rec.MSISDN
	sharing := x.behind[number]
	sharing = append(sharing, x.latest.Get(number))
	x.latest.Delete(number)
	delete(x.behind, number)
	for _, other := range sharing {
		if other != rec {
			x.add(other)
		}
	}
}
