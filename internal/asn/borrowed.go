package asn

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/gad"
)

// This file has the formats that MAP takes from ISUP and GTP, and others that are fields of bits.

// bitField is some bits of a string of octets, counted from the low end of one octet.
type bitField struct {
	name                string
	octet, shift, width int
	names               []Name // nil for a flag, which is shown only when it is set
}

var forwardingFields = []bitField{
	{"reason", 0, 2, 2, []Name{{0, "notReachable"}, {1, "busy"}, {2, "noReply"}, {3, "unconditional"}}},
	{"notifyForwardingParty", 0, 7, 1, nil},
	{"redirectingPresentation", 0, 6, 1, nil},
	{"notifyCallingParty", 0, 5, 1, nil},
}

// locationNumberFields follows Q.763, 3.30. The top bit of the first octet says that the digits are odd.
var locationNumberFields = []bitField{
	{"nature", 0, 0, 7, []Name{{1, "subscriber"}, {2, "unknown"}, {3, "national"}, {4, "international"}}},
	{"plan", 1, 4, 3, []Name{{1, "isdn"}, {3, "data"}, {4, "telex"}, {5, "private"}}},
	{"presentation", 1, 2, 2, []Name{{0, "allowed"}, {1, "restricted"}, {2, "unavailable"}}},
	{"screening", 1, 0, 2, []Name{{1, "userProvided"}, {3, "networkProvided"}}},
	{"internalRoutingBarred", 1, 7, 1, nil},
}

const oddDigits = 0x80

func fieldsTree(fields []bitField, b []byte) *tree.Node {
	n := tree.NewMap("")
	for _, f := range fields {
		switch v := int64(b[f.octet] >> f.shift & (1<<f.width - 1)); {
		case f.names != nil:
			n.Add(tree.NewString(f.name, (&Type{Names: f.names}).Text(v)))
		case v != 0:
			n.Add(tree.NewBool(f.name, true))
		}
	}
	return n
}

// fieldsOf sets the bits of b, and returns the parts for the caller to read the others that it names.
func fieldsOf(fields []bitField, n *tree.Node, b []byte, others ...string) *parts {
	for _, f := range fields {
		others = append(others, f.name)
	}
	p := partsOf(n, others...)
	for _, f := range fields {
		if f.names != nil {
			b[f.octet] |= byte(p.number(f.name, 1<<f.width-1, f.names...)) << f.shift
		} else if p.has(f.name) {
			set, err := p.get(f.name).AsBool()
			if p.err = cmp.Or(p.err, err); set {
				b[f.octet] |= 1 << f.shift
			}
		}
	}
	return p
}

func forwardingOf(n *tree.Node) ([]byte, error) {
	b := make([]byte, 1)
	return b, fieldsOf(forwardingFields, n, b).err
}

func locationNumberTree(t *Type, b []byte) *tree.Node {
	if len(b) < 2 {
		return nil
	}
	digits := slices.Clone(b[2:])
	if b[0]&oddDigits != 0 && len(digits) > 0 {
		digits[len(digits)-1] |= filler << 4
	}
	return fieldsTree(locationNumberFields, b).Add(principal(tree.NewString("digits", digitsOf(t, digits))))
}

func locationNumberOf(t *Type, n *tree.Node) ([]byte, error) {
	b := make([]byte, 2)
	p := fieldsOf(locationNumberFields, n, b, "digits")
	digits := p.get("digits").Text
	b, err := appendDigits(b, t, digits)
	if err == nil && len(digits)%2 != 0 {
		b[0] |= oddDigits
		b[len(b)-1] &= 0xf // ISUP fills with zero
	}
	return b, cmp.Or(p.err, err)
}

// A geodetic location (Q.763, 3.88) is two octets of indicators, the octets of a circle of TS 23.032
// after its type, and a confidence.
const (
	geodeticSize = 10
	circleType   = 0x10
)

var geodeticParts = []string{"latitude", "longitude", "uncertainty"}

func geodeticTree(b []byte) *tree.Node {
	if len(b) != geodeticSize {
		return nil
	}
	n := tree.NewMap("", tree.NewHex("indicators", b[:2]).Noted("screening, presentation and type of shape"))
	circle := gad.Tree(append([]byte{circleType}, b[2:9]...))
	for _, name := range geodeticParts {
		n.Add(circle.Get(name))
	}
	return n.Add(tree.NewInt("confidence", b[9]))
}

func geodeticOf(n *tree.Node) ([]byte, error) {
	p := partsOf(n, append([]string{"indicators", "confidence"}, geodeticParts...)...)
	shape := tree.NewMap("", tree.NewString("shape", gad.TypeCircle.String()))
	for _, name := range geodeticParts {
		shape.Add(p.get(name))
	}
	indicators, notHex := p.get("indicators").AsHex()
	confidence := p.number("confidence", 0xff)
	circle, err := gad.FromTree(shape)
	if err = cmp.Or(p.err, notHex, err); err != nil {
		return nil, err
	}
	return slices.Concat(indicators, circle[1:], []byte{byte(confidence)}), nil
}

// pdpTypes follows TS 29.060, 7.7.27: four spare bits that are set, the organisation, the number.
var pdpTypes = Type{Names: []Name{{0xf001, "ppp"}, {0xf002, "nonIP"}, {0xf121, "ipv4"}, {0xf157, "ipv6"}, {0xf18d, "ipv4v6"}}}

func pdpTypeTree(b []byte) *tree.Node {
	if name, ok := pdpTypes.NameOf(bigEndian(b)); ok {
		return tree.NewString("", name)
	}
	return nil
}

func bareIPTree(b []byte) *tree.Node {
	if ip, ok := netip.AddrFromSlice(b); ok {
		return tree.NewString("", ip.String())
	}
	return nil
}

func bareIPOf(n *tree.Node) ([]byte, error) {
	if ip, err := netip.ParseAddr(n.Text); err == nil {
		return ip.AsSlice(), nil
	}
	if b, err := n.AsHex(); err == nil {
		return b, nil
	}
	return nil, fmt.Errorf("%s is neither an IP address nor hex", n.Brief())
}

// hostTree shows a domain name, unless it has characters that none has.
func hostTree(b []byte) *tree.Node {
	if strings.ContainsFunc(string(b), func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil
	}
	return tree.NewString("", string(b))
}

func lacOf(n *tree.Node) ([]byte, error) {
	p := &parts{node: tree.NewMap("", n.Named("lac"))}
	lac := p.number("lac", 0xffff)
	return []byte{byte(lac >> 8), byte(lac)}, p.err
}

func bigEndian(b []byte) (v int64) {
	for _, c := range b {
		v = v<<8 | int64(c)
	}
	return v
}

func appendBigEndian(b []byte, v int64, size int) []byte {
	for i := size - 1; i >= 0; i-- {
		b = append(b, byte(v>>(8*i)))
	}
	return b
}
