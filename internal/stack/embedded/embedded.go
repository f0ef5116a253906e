// Package embedded decodes what the octet strings of a MAP value hold: short messages, USSD text and BSSAP.
package embedded

import (
	"cmp"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
	"coresim/stack/tcap"
)

// The names of fields.
const (
	Decoded    = "decoded"
	USSDScheme = "ussd-DataCodingScheme"
	USSDString = "ussd-String"
)

// Carrier is the component that a value travels in.
type Carrier struct {
	Operation string
	Type      tcap.ComponentType
}

// Explain puts a field "decoded" after each string of octets in a MAP value that holds a short
// message, USSD text or BSSAP. What cannot be read stays bytes with a remark, and is no fault of MAP's.
func (c Carrier) Explain(holder *tree.Node) {
	for i := 0; holder != nil && i < len(holder.Children); i++ {
		n := holder.Children[i]
		if !n.IsScalar() {
			c.Explain(n)
			continue
		}
		read := c.ReaderOf(holder, n)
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
		decoded = decoded.Named(Decoded).Moved(n.Offset, n.Length)
		i++
		holder.Children = slices.Insert(holder.Children, i, decoded)
	}
}

// ReaderOf returns what decodes a field, or nil.
func (c Carrier) ReaderOf(holder, n *tree.Node) func([]byte) (*tree.Node, error) {
	switch n.Name {
	case "sm-RP-UI", "diagnosticInfo":
		return func(b []byte) (*tree.Node, error) { return c.tpdu(holder, b) }
	case USSDString, "nameString", "requestorIDString", "lcsCodewordString":
		return func(b []byte) (*tree.Node, error) { return USSDText(holder, b) }
	case "signalInfo":
		switch cmp.Or(holder.Get("accessNetworkProtocolId"), holder.Get("protocolId"), n).Text {
		case "ts3G-48006", "gsm-0806":
			return func(b []byte) (*tree.Node, error) { return bssap.Tree(b, InBSSAP) }
		case "ts3G-25413":
			n.Note = "RANAP"
		}
	}
	return nil
}

// tpdu decodes a short message or a report on one, which needs its direction (TS 23.040, 9.2.3.1).
func (c Carrier) tpdu(holder *tree.Node, b []byte) (*tree.Node, error) {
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

// USSDText decodes a USSD string by the coding scheme that stands beside it.
func USSDText(holder *tree.Node, b []byte) (*tree.Node, error) {
	coding := sms.USSDGSM7
	for _, name := range []string{USSDScheme, "dataCodingScheme"} {
		if scheme, err := holder.Get(name).AsHex(); err == nil && len(scheme) == 1 {
			coding = sms.USSDCoding(scheme[0])
		}
	}
	text, err := sms.DecodeUSSD(coding, b)
	return tree.NewString("", text), err
}

// InBSSAP decodes what BSSAP carries.
var InBSSAP = bssap.Payloads{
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
