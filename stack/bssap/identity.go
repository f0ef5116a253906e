package bssap

import (
	"cmp"
	"encoding/binary"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/internal/enum"
)

const filler = 0xf

// appendNibbles packs hex digits two to an octet, the first in the low half, with a filler at the end.
func appendNibbles(b []byte, digits string) []byte {
	for i := range len(digits) {
		d := byte(strings.IndexByte("0123456789abcdef", digits[i]))
		if i%2 == 0 {
			b = append(b, filler<<4|d)
		} else {
			b[len(b)-1] &= d<<4 | 0x0f
		}
	}
	return b
}

// nibbles undoes appendNibbles, and leaves a filler in as "f".
func nibbles(b []byte) string {
	const hex = "0123456789abcdef"
	digits := make([]byte, 0, 2*len(b))
	for _, octet := range b {
		digits = append(digits, hex[octet&0x0f], hex[octet>>4])
	}
	return string(digits)
}

func checkDigits(what, digits string, least, most int) error {
	if len(digits) < least || len(digits) > most || strings.Trim(digits, "0123456789") != "" {
		return invalid("%s %q is not %d to %d digits", what, digits, least, most)
	}
	return nil
}

// IMSI is a subscriber's identity in digits (TS 24.008, 10.5.1.4).
type IMSI string

func (i IMSI) check() error { return checkDigits("IMSI", string(i), 6, 15) }

func (i IMSI) octets() ([]byte, error) {
	// The first half octet has the type of identity, 1, and a bit for an odd number of digits.
	kind := [2]string{"1", "9"}[len(i)%2]
	return appendNibbles(nil, kind+string(i)), i.check()
}

func (i *IMSI) parse(b []byte) error {
	if err := atLeast(b, 1); err != nil {
		return err
	}
	*i = IMSI(strings.TrimRight(nibbles(b)[1:], "f"))
	return i.check()
}

func (i IMSI) node(Payloads) *tree.Node { return tree.NewString("", i) }

// CellForm says which parts of a Cell are given (TS 48.008, 3.2.2.17 and 3.2.2.27).
type CellForm uint8

// The forms of cell identifier.
const (
	CellGlobal      CellForm = 0 // MCC, MNC, LAC and cell identity
	CellInArea      CellForm = 1 // LAC and cell identity
	CellAlone       CellForm = 2 // cell identity
	CellNone        CellForm = 3
	CellGlobalArea  CellForm = 4 // MCC, MNC and LAC
	CellArea        CellForm = 5 // LAC
	CellAll         CellForm = 6
	CellGlobalRNC   CellForm = 8  // MCC, MNC, LAC and RNC
	CellRNC         CellForm = 9  // RNC
	CellRNCInArea   CellForm = 10 // LAC and RNC
	CellServiceArea CellForm = 11 // MCC, MNC, LAC and service area code
)

// cellParts is what a form holds.
type cellParts struct {
	name      string
	plmn, lac bool
	id        string // what the last number is, if there is one
}

var cellForms = map[CellForm]cellParts{
	CellGlobal: {"global", true, true, "ci"}, CellInArea: {"inArea", false, true, "ci"}, CellAlone: {"alone", false, false, "ci"},
	CellNone: {name: "none"}, CellGlobalArea: {"globalArea", true, true, ""}, CellArea: {"area", false, true, ""},
	CellAll: {name: "all"}, CellGlobalRNC: {"globalRNC", true, true, "rnc"}, CellRNC: {"rnc", false, false, "rnc"},
	CellRNCInArea: {"rncInArea", false, true, "rnc"}, CellServiceArea: {"serviceArea", true, true, "sac"},
}

func (f CellForm) parts() (cellParts, error) {
	parts, ok := cellForms[f]
	if !ok {
		return parts, invalid("no cell identifier has the form %d", f)
	}
	return parts, nil
}

func (p cellParts) size() int {
	return int(enum.Flag(p.plmn, 3) + enum.Flag(p.lac, 2) + enum.Flag(p.id != "", 2))
}

// Cell names a cell, or an area or controller in its place. It is comparable.
type Cell struct {
	Form     CellForm
	MCC, MNC string
	LAC      uint16
	ID       uint16 // the cell identity, the RNC or the service area code
}

func (c Cell) checkPLMN() error {
	return cmp.Or(checkDigits("MCC", c.MCC, 3, 3), checkDigits("MNC", c.MNC, 2, 3))
}

func (c Cell) octets() ([]byte, error) {
	parts, err := c.Form.parts()
	if err != nil {
		return nil, err
	}
	b := []byte{byte(c.Form)}
	if parts.plmn {
		if err := c.checkPLMN(); err != nil {
			return nil, err
		}
		b = appendNibbles(b, c.MCC+(c.MNC + "f")[2:3]+c.MNC[:2])
	}
	if parts.lac {
		b = binary.BigEndian.AppendUint16(b, c.LAC)
	}
	if parts.id != "" {
		b = binary.BigEndian.AppendUint16(b, c.ID)
	}
	return b, nil
}

func (c *Cell) parse(b []byte) error {
	if err := atLeast(b, 1); err != nil {
		return err
	}
	*c = Cell{Form: CellForm(b[0] & 0x0f)}
	parts, err := c.Form.parts()
	if err != nil {
		return err
	}
	if err := atLeast(b, 1+parts.size()); err != nil {
		return err
	}
	return c.read(parts, b[1:])
}

func (c *Cell) read(parts cellParts, b []byte) error {
	if parts.plmn {
		// The third digit of the MNC comes before its first two (TS 24.008, 10.5.1.3).
		digits := nibbles(b[:3])
		c.MCC, c.MNC, b = digits[:3], strings.TrimSuffix(digits[4:]+digits[3:4], "f"), b[3:]
		if err := c.checkPLMN(); err != nil {
			return err
		}
	}
	if parts.lac {
		c.LAC, b = binary.BigEndian.Uint16(b), b[2:]
	}
	if parts.id != "" {
		c.ID = binary.BigEndian.Uint16(b)
	}
	return nil
}

func (c Cell) node(Payloads) *tree.Node {
	parts := cellForms[c.Form]
	if parts.size() == 0 {
		return tree.NewString("", parts.name)
	}
	n := tree.NewMap("")
	if parts.plmn {
		n.Add(tree.NewString("mcc", c.MCC), tree.NewString("mnc", c.MNC))
	}
	if parts.lac {
		n.Add(tree.NewInt("lac", c.LAC))
	}
	if parts.id != "" {
		n.Add(tree.NewInt(parts.id, c.ID))
	}
	return n
}

// cellList is one or more cells, all in one form.
type cellList []Cell

func (cells *cellList) parse(b []byte) error {
	var c Cell
	if err := c.parse(b); err != nil {
		return err
	}
	*cells = cellList{c}
	parts := cellForms[c.Form]
	size := parts.size()
	for b = b[1+size:]; size > 0 && len(b) > 0; b = b[size:] {
		if len(b) < size {
			return invalid("the last cell has %d of its %d octets", len(b), size)
		}
		if err := c.read(parts, b); err != nil {
			return err
		}
		*cells = append(*cells, c)
	}
	return nil
}

func (cells cellList) node(p Payloads) *tree.Node {
	list := tree.NewList("")
	for _, c := range cells {
		list.Add(c.node(p))
	}
	return list
}
