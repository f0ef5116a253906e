package notation

import (
	"cmp"
	"errors"
	"fmt"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/maptree"
	"coresim/stack/sms"
)

const (
	ussdScheme, ussdString = "ussd-DataCodingScheme", "ussd-String"
	messageField           = "sm-RP-UI"
	// textField is a USSD string or a short message in the clear. Decoded messages call it decodedField.
	textField, decodedField = "text", "decoded"
)

// withOctets returns a map in which the text of a USSD string or a short message has become its octets.
func (r Reader) withOctets(fields []maptree.Field, n *tree.Node, path string) (*tree.Node, error) {
	isUSSD := fieldNamed(fields, ussdString) != nil
	out := like(n, tree.NewMap(""))
	for _, child := range n.Children {
		octets, err := []*tree.Node{child}, error(nil)
		switch {
		case child.Name == decodedField && (n.Lookup(ussdString) != nil || n.Lookup(messageField) != nil):
			continue // pasted from a decoded message, whose octets count
		case isUSSD && isText(n, child):
			octets, err = ussdOctets(n, child)
		case tree.SameKeyword(child.Name, messageField) && child.Kind == tree.Map:
			octets[0], err = r.tpdu(child)
		}
		if err != nil {
			return nil, fault(child, path+"."+child.Name, err)
		}
		out.Add(octets...)
	}
	return out, nil
}

// isText tells text from hex, which needs a coding scheme beside it: "10" may be either.
func isText(holder, child *tree.Node) bool {
	if !tree.SameKeyword(child.Name, ussdString) {
		return tree.SameKeyword(child.Name, textField) || child.Name == decodedField
	}
	_, notHex := child.AsHex()
	return child.IsScalar() && child.Note != anything && (notHex != nil || holder.Lookup(ussdScheme) == nil)
}

func ussdOctets(holder, text *tree.Node) ([]*tree.Node, error) {
	if !text.IsScalar() {
		return nil, fmt.Errorf("expected a text, found %s", text.Brief())
	}
	coding, b, err := sms.EncodeUSSD(text.Text)
	if err != nil {
		return nil, err
	}
	octets := like(text.Named(ussdString), tree.NewHex("", b))
	given := holder.Lookup(ussdScheme)
	if given == nil {
		return []*tree.Node{tree.NewHex(ussdScheme, []byte{byte(coding)}), octets}, nil
	}
	if scheme, err := given.AsHex(); err == nil && len(scheme) == 1 && given.Note != anything {
		if back, _ := sms.DecodeUSSD(sms.USSDCoding(scheme[0]), b); back != text.Text { // an error gives no text
			return nil, fmt.Errorf("this text would be sent in scheme %02x, not %02x; leave out %s, or give the octets in hex", byte(coding), scheme[0], ussdScheme)
		}
	}
	return []*tree.Node{octets}, nil
}

// tpdu makes an SMS-DELIVER of {from, text}, and an SMS-SUBMIT of {to, text}.
func (r Reader) tpdu(n *tree.Node) (*tree.Node, error) {
	text, from, to := n.Lookup(textField), n.Lookup("from"), n.Lookup("to")
	other := cmp.Or(from, to)
	if len(n.Children) != 2 || !text.IsScalar() || other == nil {
		return nil, errors.New("expected hex, {from: ..., text: ...} for a message to a phone, or {to: ..., text: ...} for one from a phone")
	}
	parts, err := sms.Split(text.Text, 0)
	if err != nil {
		return nil, err
	}
	if len(parts) != 1 {
		return nil, fmt.Errorf("the text needs %d messages, and an operation carries one", len(parts))
	}
	number, err := r.number(maptree.ShapeAddress, other)
	digits, isNumber := input.CleanDigits(Plain(number))
	address := sms.International(digits)
	switch {
	case isNumber:
	case from != nil:
		address = sms.Alphanumeric(from.Text)
	default:
		return nil, cmp.Or(err, fmt.Errorf("%s is not a number", to.Brief()))
	}
	var message sms.TPDU = &sms.Submit{To: address, UserData: parts[0]}
	if from != nil {
		message = &sms.Deliver{From: address, UserData: parts[0], Time: r.Now}
	}
	b, err := sms.Encode(message)
	return like(n, tree.NewHex("", b)), err
}

// Plain returns a value as it reads in a sentence: of an address, the digits.
func Plain(n *tree.Node) string {
	if n == nil || n.Kind == tree.Null {
		return ""
	}
	for _, child := range n.Children {
		if child.Principal {
			return Plain(child)
		}
	}
	if n.IsScalar() {
		return n.Text
	}
	return n.Flow()
}
