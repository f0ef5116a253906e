package ran

import (
	"fmt"

	"coresim/stack/gsmmap"
	"coresim/topology"
)

// TMSI is a temporary identity of either domain (TS 23.003, 2.4 and 2.7). Zero stands for none.
type TMSI uint32

// String returns the eight hex digits, or nothing for none.
func (t TMSI) String() string {
	if t == 0 {
		return ""
	}
	return fmt.Sprintf("%08x", uint32(t))
}

// KeyNumber tells which authentication a phone's cipher key comes from (TS 24.008, 10.5.1.2). It is the
// ciphering key sequence number plus one, so that zero stands for no key.
type KeyNumber uint8

// Next returns the number for the key after k.
func (k KeyNumber) Next() KeyNumber { return k%7 + 1 }

// Identity is how a phone names itself in its first message: by TMSI if it has one, or else by IMSI.
type Identity struct {
	IMSI topology.IMSI
	TMSI TMSI
	Key  KeyNumber
}

func (id Identity) String() string {
	if id.TMSI != 0 {
		return "TMSI " + id.TMSI.String()
	}
	return "IMSI " + string(id.IMSI)
}

// CGI returns a cell's global identity, which holds that of its location area.
func CGI(cell *topology.Cell) gsmmap.CGI {
	plmn := gsmmap.PLMN{MCC: cell.PLMN.MCC, MNC: cell.PLMN.MNC}
	return gsmmap.CGI{LAI: gsmmap.LAI{PLMN: plmn, LAC: cell.LAC}, CI: cell.CI}
}

// RAI returns the identity of a cell's routing area.
func RAI(cell *topology.Cell) gsmmap.RAI { return gsmmap.RAI{LAI: CGI(cell).LAI, RAC: cell.RAC} }

// AreaName returns the identity of a cell's location area or routing area as text; for no cell, nothing.
func (d Domain) AreaName(cell *topology.Cell) string {
	switch {
	case cell == nil:
		return ""
	case d == Packet:
		return RAI(cell).String()
	}
	return CGI(cell).LAI.String()
}
