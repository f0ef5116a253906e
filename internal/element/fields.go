package element

import (
	"fmt"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/gsmmap"
)

// Names returns a field that lists values by their names.
func Names[T fmt.Stringer](field string, values []T) *tree.Node {
	list := tree.NewList(field)
	for _, v := range values {
		list.Add(tree.NewString("", v.String()))
	}
	return list
}

// Numbers returns a field that lists numbers.
func Numbers[T ~uint16 | ~uint32](field string, values []T) *tree.Node {
	list := tree.NewList(field)
	for _, v := range values {
		list.Add(tree.NewInt("", v))
	}
	return list
}

// Words returns a field that lists the words of a text with commas.
func Words(field, text string) *tree.Node {
	return tree.NewStrings(field, strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }))
}

// PrivacyField returns a field that lists privacy classes by their names in MAP.
func PrivacyField(classes []gsmmap.LCSPrivacyClass) *tree.Node {
	list := tree.NewList("privacy")
	for _, class := range classes {
		list.Add(tree.NewString("", class.SSCode.String()))
	}
	return list
}
