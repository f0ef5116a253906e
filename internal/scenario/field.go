package scenario

import (
	"fmt"
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/notation"
	"coresim/internal/trace"
	"coresim/internal/tree"
	"coresim/stack/gsmmap"
)

// alwaysKnown are fields that the ASN.1 does not have: a short message or a USSD text in the clear,
// and the parts of an address.
var alwaysKnown = []string{"decoded", "text", "digits"}

// addField checks a field's name, since a slip in one would make a "never" hold for ever.
func (l *loader) addField(e *entry, field *tree.Node) error {
	first, _, _ := strings.Cut(field.Name, ".")
	switch {
	case e.operations == nil && e.leg != "":
		return fmt.Errorf("%s is not on the wire, so it has no fields", e.leg)
	case tree.SameName(field.Name, "version"):
		v, err := field.AsInt()
		if err != nil || v < 1 || v > int64(gsmmap.NewestVersion) {
			return fmt.Errorf("version is that of MAP in the dialogue, from 1 to %d", gsmmap.NewestVersion)
		}
		e.version = gsmmap.Version(v)
		return nil
	case e.kind == abort || e.kind == trace.Reject:
		return fmt.Errorf("an abort or a reject has no field %.40q", first)
	}
	known := e.fieldNames()
	if !slices.ContainsFunc(slices.Concat(known, alwaysKnown), func(name string) bool { return tree.SameName(name, first) }) {
		return fmt.Errorf("this message has no field %.40q%s", first, tree.Hint(first, known))
	}
	e.fields = append(e.fields, l.withNumber(field))
	return nil
}

// fieldNames returns what the entry's message can hold, in any version of MAP.
func (e *entry) fieldNames() []string {
	var names []string
	seen, read := map[string]bool{}, map[*gsmmap.Parameter]bool{}
	for _, form := range e.forms() {
		if read[form] {
			continue
		}
		read[form] = true
		for _, name := range append(form.FieldNames(), bareName(form)...) {
			if !seen[name] {
				seen[name], names = true, append(names, name)
			}
		}
	}
	return names
}

func (e *entry) forms() []*gsmmap.Parameter {
	var forms []*gsmmap.Parameter
	for _, v := range versions {
		for _, op := range gsmmap.Operations(v) {
			switch {
			case !allows(e.operations, op.Name()):
			case e.kind == trace.Invoke:
				forms = append(forms, op.Argument())
			case e.kind == trace.Result:
				forms = append(forms, op.Result())
			}
		}
		for _, failure := range gsmmap.Errors(v) {
			if e.kind == trace.Error && allows(e.errors, failure.Name()) {
				forms = append(forms, failure.Parameter())
			}
		}
	}
	return forms
}

// bareName returns what people call a parameter that is one identity, with no field around it.
func bareName(form *gsmmap.Parameter) []string {
	if shape := form.Shape(); shape == gsmmap.ShapeIMSI || shape == gsmmap.ShapeAddress {
		return []string{notation.BareName(form)}
	}
	return nil
}

// withNumber replaces the name of a subscriber or a node by the digits that a message has for it.
func (l *loader) withNumber(field *tree.Node) *tree.Node {
	if l.names == nil || !field.IsScalar() {
		return field
	}
	key := strings.ToLower(field.Name)
	isIMSI := strings.Contains(key, "imsi")
	if !isIMSI && !strings.Contains(key, "isdn") && !strings.Contains(key, "number") && !strings.Contains(key, "address") {
		return field
	}
	if digits, ok := input.CleanDigits(field.Text); ok {
		return tree.NewString(field.Name, digits)
	}
	if node := l.Network.Node(field.Text); node != nil {
		return tree.NewString(field.Name, node.GT)
	}
	switch sub, ok := l.Network.SubscriberByName(field.Text); {
	case ok && isIMSI:
		return tree.NewString(field.Name, sub.IMSI())
	case ok:
		return tree.NewString(field.Name, sub.MSISDN())
	}
	return field
}

// matchField looks for want at the top of a parameter, and if it has no such field, further in.
func matchField(want, parameter *tree.Node) error {
	holders := notation.Holders(parameter, want.Name)
	if holders == nil {
		holders = []*tree.Node{tree.NewMap("")}
	}
	var err error
	for _, holder := range holders {
		if err = tree.Match(tree.NewMap("", want), holder); err == nil {
			break
		}
	}
	return err
}
