package asn

import (
	"cmp"
	"fmt"
	"strings"

	"coresim/internal/kernel/tree"
)

// Natures and Plans name the two parts of an address's first octet (TS 29.002, 17.7.8).
var (
	Natures = Type{Names: []Name{
		{0, "unknown"}, {1, "international"}, {2, "national"}, {3, "networkSpecific"}, {4, "subscriber"}, {6, "abbreviated"},
	}}
	Plans = Type{Names: []Name{
		{0, "unknown"}, {1, "isdn"}, {3, "data"}, {4, "telex"}, {6, "landMobile"}, {8, "national"}, {9, "private"},
	}}
)

const international, isdn, landMobile = 1, 1, 6

func addressTree(t *Type, b []byte) *tree.Node {
	n := tree.NewMap("",
		tree.NewString("nature", Natures.Text(int64(b[0]>>4&7))),
		tree.NewString("plan", Plans.Text(int64(b[0]&0xf))),
		principal(tree.NewString("digits", digitsOf(t, b[1:]))))
	if b[0]&noExtension == 0 {
		n.Add(tree.NewBool("extended", true))
	}
	return n
}

// addressOf takes what is not said to be international E.164.
func addressOf(t *Type, n *tree.Node) ([]byte, error) {
	if n.IsScalar() && n.Text != "" {
		return appendDigits([]byte{noExtension | international<<4 | isdn}, t, strings.TrimPrefix(n.Text, "+"))
	}
	if imsi := n.Get("imsi"); imsi != nil && len(n.Children) == 1 { // see isBareIMSI
		return appendDigits(nil, t, imsi.Text)
	}
	p := partsOf(n, "nature", "plan", "digits", "extended")
	var top, nature, plan int64 = noExtension, international, isdn
	if p.has("nature") {
		nature = p.number("nature", 7, Natures.Names...)
	}
	if p.has("plan") {
		plan = p.number("plan", 15, Plans.Names...)
	}
	if p.has("extended") {
		extended, err := p.get("extended").AsBool()
		if p.err = cmp.Or(p.err, err); extended {
			top = 0
		}
	}
	digits := p.get("digits")
	if !digits.IsScalar() || p.err != nil {
		return nil, cmp.Or(p.err, fmt.Errorf("digits: expected a single value, found %s", digits.Brief()))
	}
	return appendDigits([]byte{byte(top | nature<<4 | plan)}, t, digits.Text)
}
