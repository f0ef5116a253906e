package dissect

import (
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/bssmap"
	"coresim/internal/stack/embedded"
	"coresim/stack/bssap"
	"coresim/stack/sms"
)

// bssapTree returns the data of an SCCP message in its parts, or nil.
func bssapTree(b []byte, p Protocol) *tree.Node {
	read := bssmap.Tree
	if p == bssapLE {
		read = func(b []byte) (*tree.Node, error) { return bssap.TreeLE(b, embedded.InBSSAP) }
	}
	n, _ := read(b) // without a tree it is shown as bytes
	return n
}

// AccessMessage names the message of BSSAP or BSSAP-LE that SCCP carries, or the one inside that; or nothing.
func (m *Message) AccessMessage() string {
	if m.Protocol == BSSAP && m.SCCP != nil {
		return bssmap.Name(m.SCCP.Data)
	}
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

// AccessFields returns what a message of the A interface holds, with each element of BSSMAP under its own name and the
// words of USSD as text; or nil.
func (m *Message) AccessFields() *tree.Node {
	if m.Protocol != BSSAP || m.SCCP == nil {
		return nil
	}
	fields := bssapTree(m.SCCP.Data, BSSAP)
	if elements := fields.Get("elements"); elements != nil {
		for _, e := range elements.Children {
			if name, value := e.Get("element"), e.Get("value"); name != nil && value != nil && fields.Get(name.Text) == nil {
				fields.Add(value.Named(name.Text))
			}
		}
	}
	if text := fields.Lookup("facility.0.parameter." + fieldDecoded); text.IsScalar() {
		fields.Add(text.Named("text"))
	}
	return fields
}

// withoutDecoded returns a copy of a value without what Explain has added. The octets are what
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
		if read := c.carrier().ReaderOf(holder, n); decoded != nil && read != nil {
			explained = true
			b, _ := n.AsHex() // encoding reports it
			if now, err := read(b); err != nil || tree.Match(decoded, now) != nil {
				f.warnf("%s is encoded as it stands, and %q does not agree with it%s", n.Name, fieldDecoded, adviceOn(n.Name))
			}
		}
	}
	switch {
	case decoded == nil || explained:
	case decoded.IsScalar() && holder.Get(embedded.USSDScheme) != nil:
		f.fail(fieldDecoded, setUSSD(&out, decoded.Text))
	default:
		f.warnf("%q is not encoded", fieldDecoded)
	}
	return &out
}

func adviceOn(field string) string {
	if field == embedded.USSDString {
		return "; remove " + field + " to encode the text"
	}
	return ""
}

// setUSSD adds a text's octets. It changes the coding scheme only if that would not give the text back.
func setUSSD(holder *tree.Node, text string) error {
	coding, b, err := sms.EncodeUSSD(text)
	if err != nil {
		return fmt.Errorf("as %s: %w", embedded.USSDString, err)
	}
	if same, err := embedded.USSDText(holder, b); err != nil || same.Text != text {
		*holder.Get(embedded.USSDScheme) = *tree.NewHex(embedded.USSDScheme, []byte{byte(coding)})
	}
	holder.Add(tree.NewHex(embedded.USSDString, b))
	return nil
}

func (c *Component) carrier() embedded.Carrier {
	return embedded.Carrier{Operation: c.Operation, Type: c.Type}
}
