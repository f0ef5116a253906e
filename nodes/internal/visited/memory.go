package visited

import (
	"cmp"
	"time"
	"unique"

	"coresim/internal/kernel/lazy"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/topology"
)

// optional holds what most records do without, so that a million of them stay small. Only this file knows it.
type optional struct {
	imeisv     topology.IMEISV
	told       topology.IMEISV // the one that the HLR has
	pagingArea []*topology.Cell
	trace      *trace
	lcsData    *lcsData
	cipherKey  ran.CipherKey
}

// unused is what a record without optional parts reads.
var unused optional

func (rec *Record) read() *optional { return cmp.Or(rec.optional, &unused) }

func (rec *Record) write() *optional { return lazy.Ensure(&rec.optional) }

func (rec *Record) imeisv() topology.IMEISV          { return rec.read().imeisv }
func (rec *Record) setIMEISV(imeisv topology.IMEISV) { rec.write().imeisv = imeisv }
func (rec *Record) trace() *trace                    { return rec.read().trace }
func (rec *Record) setTrace(t *trace)                { rec.write().trace = t }

func (rec *Record) cipherKey() *ran.CipherKey { return &rec.write().cipherKey }

func (rec *Record) forgetCipherKey() {
	if rec.optional != nil {
		rec.optional.cipherKey = ran.CipherKey{}
	}
}

// hlrHasIMEISV reports whether the HLR has been told of the present phone.
func (rec *Record) hlrHasIMEISV() bool { return rec.read().told == rec.imeisv() }

func (rec *Record) noteHLRHasIMEISV() {
	if !rec.hlrHasIMEISV() {
		rec.write().told = rec.imeisv()
	}
}

// PagingArea returns a cell of each location area that the HLR has been told of.
func (rec *Record) PagingArea() []*topology.Cell { return rec.read().pagingArea }

// SetPagingArea replaces that, unless there is none to put in its place.
func (rec *Record) SetPagingArea(area []*topology.Cell) {
	if area != nil {
		rec.write().pagingArea = area
	}
}

func (rec *Record) lcsData() *lcsData { return lazy.Ensure(&rec.write().lcsData) }

func (rec *Record) deferredRequests() []deferred {
	if w := rec.read().lcsData; w != nil {
		return w.deferred
	}
	return nil
}

// lastEstimate returns the last estimate with its age; the zero value if there has been none.
func (rec *Record) lastEstimate(now time.Duration) (e positioning.Estimate) {
	if w := rec.read().lcsData; w != nil {
		e = w.last
		e.Age = now - w.lastAt
	}
	return e
}

// HLR returns the subscriber's HLR, or the zero value if that has not answered yet.
func (rec *Record) HLR() HLRInfo {
	if rec.hlr == (unique.Handle[HLRInfo]{}) {
		return HLRInfo{}
	}
	return rec.hlr.Value()
}

// SetHLR stores what the subscriber's HLR has said of itself.
func (rec *Record) SetHLR(home HLRInfo) { rec.hlr = unique.Make(home) }
