package visited

import (
	"encoding/binary"
	"time"

	"coresim/internal/kernel/paged"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// A TMSI is a count, scattered over the low 30 bits. The top two tell the domains apart (TS 23.003, 2.4).
const (
	lowBits = 1<<30 - 1
	scatter = 0x2545f491 // an odd factor visits every value once
	gather  = 0x1444c71  // its inverse
)

// tmsis has the TMSIs that are taken. It keeps them in the order of their counts, which is that of the
// records in memory: a million pointers in scattered order would double the garbage collector's work.
type tmsis struct {
	table  paged.ByNumber[Record]
	frozen int
}

// frozenTMSI stands in the table for the record of a frozen TMSI.
var frozenTMSI = new(Record)

func countOf(tmsi ran.TMSI) uint32 { return uint32(tmsi&^lowBits | tmsi*gather&lowBits) }

func (t *tmsis) taken(tmsi ran.TMSI) bool       { return t.table.Get(countOf(tmsi)) != nil }
func (t *tmsis) put(tmsi ran.TMSI, rec *Record) { t.table.Put(countOf(tmsi), rec) }
func (t *tmsis) release(tmsi ran.TMSI)          { t.table.Delete(countOf(tmsi)) }

// RecordByTMSI returns the record that has a TMSI, or nil.
func (r *Register) RecordByTMSI(tmsi ran.TMSI) *Record {
	if rec := r.tmsis.table.Get(countOf(tmsi)); rec != frozenTMSI {
		return rec
	}
	return nil
}

// allocateTMSI gives a record a new TMSI.
func (r *Register) allocateTMSI(rec *Record) {
	r.tmsis.release(rec.tmsi)
	for {
		r.allocated++
		low := ran.TMSI(r.allocated * scatter & lowBits)
		if rec.tmsi = low | r.tmsiMark(); !r.tmsis.taken(rec.tmsi) && low != 0 && low != lowBits {
			break
		}
	}
	r.tmsis.put(rec.tmsi, rec)
}

func (r *Register) tmsiMark() ran.TMSI {
	if r.Domain == ran.Packet {
		return 3 << 30
	}
	return 0
}

// freeze keeps a TMSI from use while its phone may still turn up with it (TS 23.012, 3.6.1.4).
func (r *Register) freeze(tmsi ran.TMSI) {
	duration := r.Settings.Timers.Get(topology.TimerTMSIFreeze, 24*time.Hour)
	if r.tmsis.taken(tmsi) || tmsi == 0 || duration == 0 {
		return
	}
	r.tmsis.put(tmsi, frozenTMSI)
	r.tmsis.frozen++
	r.timers.StartLong(new(sim.Timer), duration, func() {
		r.tmsis.release(tmsi)
		r.tmsis.frozen--
	})
}

// TMSIOctets returns a TMSI as MAP carries it.
func TMSIOctets(tmsi ran.TMSI) gsmmap.TMSI { return binary.BigEndian.AppendUint32(nil, uint32(tmsi)) }

// ReadTMSI is the reverse of TMSIOctets. It takes fewer than four octets as the low ones.
func ReadTMSI(octets gsmmap.TMSI) ran.TMSI { return number[ran.TMSI](octets) }
