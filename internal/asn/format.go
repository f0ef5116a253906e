package asn

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"net/netip"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/gad"
)

// Format is the inner structure of a string of octets, which the standard gives in words alone.
type Format uint8

// The formats.
const (
	Hex          Format = iota
	Digits              // TBCD
	Decimal             // TBCD without * # a b c
	PaddedDigits        // TBCD, filled up to a fixed size
	Address
	Text
	Numeric
	Code   // one octet with a name
	Status // of a supplementary service
	Shape  // TS 23.032
	IP     // a GSN address (TS 23.003, 5.1)
	Labels // an access point name (TS 23.003, 9.1)
	Host   // a domain name in plain characters
	BareIP
	PDPType
	Forwarding // options
	LocationNumber
	Geodetic
	CalledNumber // of ISUP, as are the next three
	CallingNumber
	RedirectingNumber
	Cause
	LAC
	PLMN
	LAI
	RAI
	CGI
	TAI
	ECGI
	NRTAI
	NRCGI
)

// octetsTree shows a string in its format if that gives the same octets back, and else as 0x and hex.
func octetsTree(t *Type, b []byte) *tree.Node {
	if t.Format == Hex {
		return tree.NewHex("", b)
	}
	n := formatted(t, b)
	if n == nil {
		return escapedHex(b)
	}
	if again, err := octetsOf(t, n); err != nil || !bytes.Equal(again, b) {
		return escapedHex(b).Noted("reads as " + n.Brief())
	}
	return n
}

func escapedHex(b []byte) *tree.Node { return tree.NewString("", "0x"+hex.EncodeToString(b)) }

func isEscapedHex(n *tree.Node) bool { return strings.HasPrefix(n.Text, "0x") }

// formatted returns b in the type's format, or nil.
func formatted(t *Type, b []byte) *tree.Node {
	if len(b) == 0 {
		return nil
	}
	switch t.Format {
	case Digits, Decimal, PaddedDigits:
		return tree.NewString("", digitsOf(t, b))
	case Address:
		return addressTree(t, b)
	case Text, Numeric:
		return textTree(b)
	case Code:
		if name, ok := t.NameOf(int64(b[0])); ok {
			return tree.NewString("", name)
		}
	case Status:
		return statusTree(b[0])
	case Shape:
		return gad.Tree(b)
	case IP:
		return bareIPTree(b[1:])
	case Labels:
		return labelsTree(b)
	case Host:
		return hostTree(b)
	case BareIP:
		return bareIPTree(b)
	case PDPType:
		return pdpTypeTree(b)
	case Forwarding:
		return fieldsTree(forwardingFields, b)
	case LocationNumber:
		return locationNumberTree(t, b)
	case Geodetic:
		return geodeticTree(b)
	case CalledNumber, CallingNumber, RedirectingNumber:
		return partyNumberTree(t.Format, b)
	case Cause:
		return causeTree(b)
	case LAC:
		return tree.NewInt("", bigEndian(b))
	default:
		return areaTree(t.Format, b)
	}
	return nil
}

// octetsOf reads a string in its format. Hex after 0x always does, and bare hex where it can be
// nothing else.
func octetsOf(t *Type, n *tree.Node) ([]byte, error) {
	if t.Format == Hex || isEscapedHex(n) {
		return n.AsHex()
	}
	switch t.Format {
	case Address:
		return addressOf(t, n)
	case Status:
		return statusOf(n)
	case Shape:
		return gad.FromTree(n)
	case Forwarding, LocationNumber, Geodetic:
		return partedOf(t, n)
	case CalledNumber, CallingNumber, RedirectingNumber:
		return partyNumberOf(t.Format, n)
	case Cause:
		return causeOf(n)
	}
	switch {
	case t.Format >= PLMN:
		return areaOf(t.Format, n)
	case !n.IsScalar():
		return nil, fmt.Errorf("expected a single value, found %s", n.Brief())
	}
	return scalarOf(t, n)
}

func partedOf(t *Type, n *tree.Node) ([]byte, error) {
	switch {
	case n.IsScalar():
		return n.AsHex()
	case t.Format == Forwarding:
		return forwardingOf(n)
	case t.Format == Geodetic:
		return geodeticOf(n)
	}
	return locationNumberOf(t, n)
}

func scalarOf(t *Type, n *tree.Node) ([]byte, error) {
	switch t.Format {
	case Text, Numeric, Host:
		return []byte(n.Text), nil
	case BareIP:
		return bareIPOf(n)
	case PDPType:
		return codeOf(n, pdpTypes.Names, 2)
	case LAC:
		return lacOf(n)
	case Code:
		return codeOf(n, t.Names, 1)
	case IP:
		return ipOf(n)
	case Labels:
		return labelsOf(n.Text)
	}
	return appendDigits(nil, t, n.Text)
}

// codeOf reads a code of size octets, by its name or in hex.
func codeOf(n *tree.Node, names []Name, size int) ([]byte, error) {
	if v, ok := byName(n, names); ok {
		return appendBigEndian(nil, v, size), nil
	}
	if b, err := n.AsHex(); err == nil {
		return b, nil
	}
	return nil, unknownValue(n, names)
}

func textTree(b []byte) *tree.Node {
	if checkCharacters(b, 0, 0x7f) != "" {
		return nil
	}
	return tree.NewString("", string(b))
}

// statusBits are the P, R, A and Q bits of TS 23.011, 2.1.4.
var statusBits = []Name{{2, "provisioned"}, {1, "registered"}, {0, "active"}, {3, "quiescent"}}

func statusTree(status byte) *tree.Node {
	list := tree.NewList("")
	for _, bit := range statusBits {
		if status>>bit.Value&1 != 0 {
			list.Add(tree.NewString("", bit.Text))
		}
	}
	return list
}

func statusOf(n *tree.Node) ([]byte, error) {
	if b, err := n.AsHex(); err == nil {
		return b, nil
	}
	var status byte
	for _, item := range itemsOf(n) {
		bit, ok := byName(item, statusBits)
		if !ok {
			return nil, unknownValue(item, statusBits)
		}
		status |= 1 << bit
	}
	return []byte{status}, nil
}

// ipOf writes the address's type in two bits and its length in six, and then the address.
func ipOf(n *tree.Node) ([]byte, error) {
	ip, err := netip.ParseAddr(n.Text)
	switch {
	case err == nil && ip.Is4():
		return append([]byte{0<<6 | 4}, ip.AsSlice()...), nil
	case err == nil:
		return append([]byte{1<<6 | 16}, ip.AsSlice()...), nil
	}
	return bareIPOf(n) // which can then only be hex
}

func labelsTree(b []byte) *tree.Node {
	var labels [][]byte
	for len(b) > 0 {
		end := 1 + int(b[0])
		if end > len(b) {
			return nil
		}
		labels, b = append(labels, b[1:end]), b[end:]
	}
	return textTree(bytes.Join(labels, []byte(".")))
}

func labelsOf(name string) ([]byte, error) {
	const maxLabel = 63
	var b []byte
	for label := range strings.SplitSeq(name, ".") {
		if label == "" || len(label) > maxLabel {
			return nil, fmt.Errorf("each label of %.80q must have 1 to %d characters", name, maxLabel)
		}
		b = append(append(b, byte(len(label))), label...)
	}
	return b, nil
}
