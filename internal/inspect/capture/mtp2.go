package capture

import "encoding/binary"

// Sizes in a signal unit (Q.703, 2.2 and annex A).
const (
	SignalUnitHeader = 3
	LongSignalUnit   = 63 // the length indicator says no more than this

	extendedHeader = 6
	checkOctets    = 2
)

// SignalUnit says where the parts of an MTP2 signal unit are.
type SignalUnit struct {
	Start, End int  // of what it carries
	Length     int  // as its indicator has it
	Fits       bool // there is that much
	Exact      bool // and no more, besides check bits
	Checked    bool // it ends in check bits, which only some probes keep
}

// IsMessage reports whether the unit carries MTP3, and is not a fill-in or a link status.
func (u SignalUnit) IsMessage() bool { return u.Length > 2 }

// ReadSignalUnit reads a signal unit, with the longer sequence numbers of annex A if only those fit.
func ReadSignalUnit(b []byte) SignalUnit {
	basic, extended := signalUnit(b, false), signalUnit(b, true)
	if !basic.Exact && extended.Exact {
		return extended
	}
	return basic
}

func signalUnit(b []byte, extended bool) SignalUnit {
	u := SignalUnit{Start: SignalUnitHeader}
	switch {
	case extended && len(b) >= extendedHeader:
		u.Start, u.Length = extendedHeader, int(binary.LittleEndian.Uint16(b[4:])&0x1ff)
	case !extended && len(b) >= SignalUnitHeader:
		u.Length = int(b[2] & 0x3f)
	default:
		return SignalUnit{Start: len(b), End: len(b)}
	}
	u.Fits, u.End = u.Start+u.Length <= len(b), min(u.Start+u.Length, len(b))
	const goodRemainder = 0xf0b8
	u.Checked = len(b) >= u.End+checkOctets && remainder(b) == goodRemainder
	if u.Length == LongSignalUnit && !extended {
		if u.End = len(b); u.Checked {
			u.End -= checkOctets
		}
	}
	u.Checked = u.Checked && len(b) == u.End+checkOctets
	u.Exact = u.Fits && (len(b) == u.End || u.Checked)
	return u
}

// mtp2 reads a signal unit. Once one has been extended, that is tried first, since its length can fit both forms.
func (r *Reader) mtp2(b []byte, extended bool) {
	u := signalUnit(b, true)
	if !extended && (!r.extendedUnits || !u.Exact) {
		u = ReadSignalUnit(b)
	}
	if r.extendedUnits = u.Start == extendedHeader; u.IsMessage() {
		r.emit(MTP2, b[u.Start:u.End], nil)
	}
}

// AppendCheckBits adds its CRC to a signal unit (Q.703, 4.2).
func AppendCheckBits(b []byte) []byte { return binary.LittleEndian.AppendUint16(b, ^remainder(b)) }

func remainder(b []byte) uint16 {
	const polynomial = 0x8408
	crc := uint16(0xffff)
	for _, octet := range b {
		crc ^= uint16(octet)
		for range 8 {
			crc = crc>>1 ^ crc&1*polynomial
		}
	}
	return crc
}
