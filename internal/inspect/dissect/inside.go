package dissect

import (
	"cmp"
	"fmt"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
	"coresim/stack/tcap"
)

// Explain adds to the tree of a MAP value what a decoded message would show beside its octets.
func Explain(value *tree.Node, operation string, kind tcap.ComponentType) {
	c := Component{Operation: operation}
	if c.Type = kind; value != nil {
		c.decodeInside(value)
	}
}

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
	case ussdString, "nameString", "requestorIDString", "lcsCodewordString":
		return func(b []byte) (*tree.Node, error) { return ussdText(holder, b) }
	case "signalInfo":
		switch cmp.Or(holder.Get("accessNetworkProtocolId"), holder.Get("protocolId"), n).Text {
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
	for _, name := range []string{ussdScheme, "dataCodingScheme"} {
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

// AccessMessage names the BSSAP-LE message that SCCP carries, or the BSSLAP message inside that; or nothing.
func (m *Message) AccessMessage() string {
	if m.Protocol != bssapLE || m.SCCP == nil {
		return ""
	}
	message, err := bssap.DecodeLE(m.SCCP.Data)
	if err != nil {
		return ""
	}
	if carrier, ok := message.(*bssap.ConnectionOrientedInformation); ok {
		if inner, err := carrier.APDU.Message(); err == nil {
			message = inner
		}
	}
	return bssap.Name(message)
}

// withoutDecoded returns a copy of a value without what decodeInside has added. The octets are what
// counts, so it warns where the two differ. USSD text alone can stand in for its octets.
func (c *Component) withoutDecoded(f *form, holder *tree.Node) *tree.Node {
	out := *holder
	out.Children = nil
	decoded, explained := holder.Get(fieldDecoded), false
	for _, n := range holder.Children {
		if n == decoded {
			continue
		}
		out.Add(c.withoutDecoded(f, n))
		if read := c.readerOf(holder, n); decoded != nil && read != nil {
			explained = true
			b, _ := n.AsHex() // encoding reports it
			if now, err := read(b); err != nil || tree.Match(decoded, now) != nil {
				f.warnf("%s is encoded as it stands, and %q does not agree with it%s", n.Name, fieldDecoded, adviceOn(n.Name))
			}
		}
	}
	switch {
	case decoded == nil || explained:
	case decoded.IsScalar() && holder.Get(ussdScheme) != nil:
		f.fail(fieldDecoded, setUSSD(&out, decoded.Text))
	default:
		f.warnf("%q is not encoded", fieldDecoded)
	}
	return &out
}

const ussdScheme, ussdString = "ussd-DataCodingScheme", "ussd-String"

func adviceOn(field string) string {
	if field == ussdString {
		return "; remove " + field + " to encode the text"
	}
	return ""
}

// setUSSD adds a text's octets. It changes the coding scheme only if that would not give the text back.
func setUSSD(holder *tree.Node, text string) error {
	coding, b, err := sms.EncodeUSSD(text)
	if err != nil {
		return fmt.Errorf("as %s: %w", ussdString, err)
	}
	if same, err := ussdText(holder, b); err != nil || same.Text != text {
		*holder.Get(ussdScheme) = *tree.NewHex(ussdScheme, []byte{byte(coding)})
	}
	holder.Add(tree.NewHex(ussdString, b))
	return nil
}
