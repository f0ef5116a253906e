package gsmmap

import (
	"encoding/binary"
	"fmt"

	"coresim/internal/asn"
)

// PLMN identifies a network (TS 23.003, 12.1). The MCC has three digits and the MNC two or three;
// 01 and 001 are different networks.
type PLMN struct{ MCC, MNC string }

// LAI identifies a location area (TS 23.003, 4.1).
type LAI struct {
	PLMN
	LAC uint16
}

// RAI identifies a routing area (TS 23.003, 4.2).
type RAI struct {
	LAI
	RAC uint8
}

// CGI identifies a cell (TS 23.003, 4.3.1), or with a service area code for CI a service area.
type CGI struct {
	LAI
	CI uint16
}

const (
	laiSize = asn.PLMNSize + 2
	raiSize = laiSize + 1
	cgiSize = laiSize + 2
)

// Octets returns the coded form, for a [PLMNID]. If the digits are wrong it is a single octet, which
// [Append] refuses in any field; so it is for the other identities.
func (p PLMN) Octets() []byte { return p.followedBy() }

// Octets returns the coded form, for an [LAIFixedLength].
func (a LAI) Octets() []byte { return a.followedBy(byte(a.LAC>>8), byte(a.LAC)) }

// Octets returns the coded form, for an [RAIdentity].
func (a RAI) Octets() []byte { return a.followedBy(byte(a.LAC>>8), byte(a.LAC), a.RAC) }

// Octets returns the coded form, for a [GlobalCellID] or [CellGlobalIDOrServiceAreaIDFixedLength].
func (c CGI) Octets() []byte {
	return c.followedBy(byte(c.LAC>>8), byte(c.LAC), byte(c.CI>>8), byte(c.CI))
}

func (p PLMN) followedBy(rest ...byte) []byte {
	b, err := asn.AppendPLMN(make([]byte, 0, asn.PLMNSize+len(rest)), p.MCC, p.MNC)
	if err != nil {
		return []byte{0xff} // not empty, which in an optional field would pass for absent
	}
	return append(b, rest...)
}

// ParsePLMN splits a coded PLMN identity.
func ParsePLMN(b []byte) (PLMN, error) { return leadingPLMN(b, asn.PLMNSize, "PLMN") }

// ParseLAI splits a coded location area identity.
func ParseLAI(b []byte) (LAI, error) { return leadingLAI(b, laiSize, "location area") }

// ParseRAI splits a coded routing area identity.
func ParseRAI(b []byte) (RAI, error) {
	lai, err := leadingLAI(b, raiSize, "routing area")
	if err != nil {
		return RAI{}, err
	}
	return RAI{lai, b[laiSize]}, nil
}

// ParseCGI splits a coded cell global identity.
func ParseCGI(b []byte) (CGI, error) {
	lai, err := leadingLAI(b, cgiSize, "cell")
	if err != nil {
		return CGI{}, err
	}
	return CGI{lai, binary.BigEndian.Uint16(b[laiSize:])}, nil
}

func leadingLAI(b []byte, size int, what string) (LAI, error) {
	plmn, err := leadingPLMN(b, size, what)
	if err != nil {
		return LAI{}, err
	}
	return LAI{plmn, binary.BigEndian.Uint16(b[asn.PLMNSize:])}, nil
}

func leadingPLMN(b []byte, size int, what string) (PLMN, error) {
	if len(b) != size {
		return PLMN{}, fmt.Errorf("a %s identity has %d octets, not %d", what, size, len(b))
	}
	mcc, mnc, ok := asn.SplitPLMN(b)
	if !ok {
		return PLMN{}, fmt.Errorf("the %s identity %x has an MCC or MNC that is not decimal", what, b)
	}
	return PLMN{mcc, mnc}, nil
}

// String returns MCC-MNC.
func (p PLMN) String() string { return p.MCC + "-" + p.MNC }

// String returns MCC-MNC-LAC.
func (a LAI) String() string { return fmt.Sprintf("%v-%d", a.PLMN, a.LAC) }

// String returns MCC-MNC-LAC-RAC.
func (a RAI) String() string { return fmt.Sprintf("%v-%d", a.LAI, a.RAC) }

// String returns MCC-MNC-LAC-CI.
func (c CGI) String() string { return fmt.Sprintf("%v-%d", c.LAI, c.CI) }
