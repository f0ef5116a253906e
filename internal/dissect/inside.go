package dissect

import (
	"slices"

	"coresim/internal/tree"
	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
	"coresim/stack/tcap"
)

// decodeInside puts a field "decoded" after each string of octets in a MAP value that holds a short
// message, USSD text or BSSAP. What cannot be read stays bytes with a remark, and is no fault of MAP's.
func (c *Component) decodeInside(holder *tree.Node) {
	for i := 0; i < len(holder.Children); i++ {
		n := holder.Children[i]
		if !n.IsScalar() {
			c.decodeInside(n)
			continue
		}
		read := c.readerOf(holder, n)
		if read == nil {
			continue
		}
		b, err := n.AsHex()
		if err != nil {
			continue
		}
		decoded, err := read(b)
		if err != nil {
			n.Note = err.Error()
			continue
		}
		decoded = moved(decoded.Named(fieldDecoded), place{n.Offset, n.Length})
		i++
		holder.Children = slices.Insert(holder.Children, i, decoded)
	}
}

// readerOf returns what decodes a field, or nil.
func (c *Component) readerOf(holder, n *tree.Node) func([]byte) (*tree.Node, error) {
	switch n.Name {
	case "sm-RP-UI", "diagnosticInfo":
		return func(b []byte) (*tree.Node, error) { return c.tpdu(holder, b) }
	case "ussd-String", "nameString", "requestorIDString", "lcsCodewordString":
		return func(b []byte) (*tree.Node, error) { return ussdText(holder, b) }
	case "signalInfo":
		switch holder.Children[0].Text {
		case "ts3G-48006", "gsm-0806":
			return func(b []byte) (*tree.Node, error) { return bssap.Tree(b, bssapPayloads) }
		case "ts3G-25413":
			n.Note = "RANAP"
		}
	}
	return nil
}

// tpdu decodes a short message or a report on one, which needs its direction (TS 23.040, 9.2.3.1).
func (c *Component) tpdu(holder *tree.Node, b []byte) (*tree.Node, error) {
	var fromMobile bool
	switch c.Operation {
	case gsmmap.OpMOForwardSM.String():
		fromMobile = true
	case gsmmap.OpMTForwardSM.String():
	default: // forwardSM serves both directions, and an error may come without its invoke
		if c.Type == tcap.ReturnError {
			if report, err := sms.Tree(b, sms.ToMobile); err == nil {
				return report, nil
			}
		}
		fromMobile = holder.Lookup("sm-RP-DA.serviceCentreAddressDA") != nil || holder.Lookup("sm-RP-OA.msisdn") != nil
	}
	// A Continue with no context in sight may be forwardSM too, and then its addresses tell.
	if holder.Lookup("sm-RP-OA.serviceCentreAddressOA") != nil {
		fromMobile = false
	}
	if fromMobile == (c.Type == tcap.Invoke) {
		return sms.Tree(b, sms.FromMobile)
	}
	return sms.Tree(b, sms.ToMobile)
}

func ussdText(holder *tree.Node, b []byte) (*tree.Node, error) {
	coding := sms.USSDGSM7
	for _, name := range []string{"ussd-DataCodingScheme", "dataCodingScheme"} {
		if scheme, err := holder.Get(name).AsHex(); err == nil && len(scheme) == 1 {
			coding = sms.USSDCoding(scheme[0])
		}
	}
	text, err := sms.DecodeUSSD(coding, b)
	return tree.NewString("", text), err
}

var bssapPayloads = bssap.Payloads{
	Shape: gad.Tree,
	TPDU: func(b []byte, toMobile bool) *tree.Node {
		direction := sms.FromMobile
		if toMobile {
			direction = sms.ToMobile
		}
		n, _ := sms.Tree(b, direction) // without a tree it is shown as bytes
		return n
	},
}

// bssapTree returns the data of an SCCP message in its parts, or nil.
func bssapTree(b []byte, p Protocol) *tree.Node {
	read := bssap.Tree
	if p == bssapLE {
		read = bssap.TreeLE
	}
	n, _ := read(b, bssapPayloads) // without a tree it is shown as bytes
	return n
}

// withoutDecoded returns a copy of a value without what decodeInside has added.
func withoutDecoded(n *tree.Node) *tree.Node {
	c := *n
	c.Children = nil
	for _, child := range n.Children {
		if child.Name != fieldDecoded {
			c.Add(withoutDecoded(child))
		}
	}
	return &c
}
