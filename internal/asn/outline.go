package asn

import (
	"coresim/internal/kernel/tree"
	"coresim/stack/gad"
)

// Outline returns a tree with every field that Tree may give for a type. Each list has one item.
func Outline(t *Type) *tree.Node {
	switch t.Kind {
	case Sequence, Choice:
		n := tree.NewMap("")
		for _, f := range t.Fields {
			n.Add(Outline(f.Type).Named(f.Name))
		}
		return n.Add(tree.NewString(unknownName, ""))
	case List:
		return tree.NewList("", Outline(t.Fields[0].Type))
	case Flags:
		return tree.NewList("", tree.NewString("", ""))
	case Octets:
		return outlineOctets(t.Format)
	}
	return tree.NewString("", "")
}

func outlineOctets(format Format) *tree.Node {
	var names []string
	var fields []bitField
	switch format {
	case Status:
		return tree.NewList("", tree.NewString("", ""))
	case Shape:
		return gad.Outline()
	case Address:
		names = []string{"nature", "plan", "digits", "extended"}
	case Forwarding:
		fields = forwardingFields
	case LocationNumber:
		names, fields = []string{"digits"}, locationNumberFields
	case CalledNumber, CallingNumber, RedirectingNumber:
		names, fields = []string{"digits", "filler"}, partyNumberFields[format]
	case Cause:
		fields = causeFields
	case Geodetic:
		names = append([]string{"indicators", "confidence"}, geodeticParts...)
	default:
		if format < PLMN {
			return tree.NewString("", "")
		}
		names = []string{"mcc", "mnc"}
		for _, part := range areaParts[format] {
			names = append(names, part.name)
		}
	}
	n := tree.NewMap("")
	for _, name := range names {
		n.Add(tree.NewString(name, ""))
	}
	for _, f := range fields {
		n.Add(tree.NewString(f.name, ""))
	}
	return n
}
