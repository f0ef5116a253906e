package notation

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/maptree"
	"coresim/stack/gsmmap"
)

// Condition is what one field of a value must be.
type Condition struct {
	path     string
	anyOf    []*tree.Node // patterns for tree.Match
	prefixes []string
	negated  bool
}

// Holds reports whether a value, which may be nil, meets the condition.
func (c *Condition) Holds(value *tree.Node) bool {
	fields := []*tree.Node{nil}
	for i, holder := range Holders(value, c.path) {
		fields = append(fields[:i], holder.Lookup(c.path))
	}
	return c.negated != slices.ContainsFunc(fields, func(got *tree.Node) bool {
		return slices.ContainsFunc(c.anyOf, func(want *tree.Node) bool { return tree.Match(want, got) == nil }) ||
			slices.ContainsFunc(c.prefixes, func(prefix string) bool { return got != nil && strings.HasPrefix(Plain(got), prefix) })
	})
}

// Conditions reads one field of a pattern for values of any of the forms. It is the pattern of a scenario,
// in which a list also means any of its items, and a value may be only a start: "00101*" or "Hello...".
func (r Reader) Conditions(forms []*gsmmap.Parameter, field *tree.Node) (conditions []*Condition, err error) {
	if field.Kind == tree.Map {
		for _, inner := range field.Children {
			more, err := r.Conditions(forms, inner.Named(field.Name+"."+inner.Name))
			if err != nil {
				return nil, err
			}
			conditions = append(conditions, more...)
		}
		return conditions, nil
	}
	form, err := FormAt(forms, field.Name)
	if err != nil {
		return nil, err
	}
	c := &Condition{path: field.Name}
	if other, negated := strings.CutPrefix(field.Text, "!="); negated {
		c.negated, field = true, tree.NewString(field.Name, strings.TrimSpace(other))
	}
	for _, item := range itemsOf(field) {
		if err := r.allow(c, form, item); err != nil {
			return nil, err
		}
	}
	return []*Condition{c}, nil
}

// allow adds one value to those that meet c, in the spelling that a decoded value has.
func (r Reader) allow(c *Condition, form *maptree.Form, want *tree.Node) error {
	for form.Shape() == maptree.ShapeList {
		form = form.Fields()[0].Form
	}
	isNumber := isIdentity(maptree.Field{Form: form}) || form.Shape() == maptree.ShapeChoice && slices.ContainsFunc(form.Fields(), isIdentity)
	digits, hasDigits := input.CleanDigits(strings.TrimSuffix(want.Text, "*"))
	switch flag := asFlags(form.Fields(), want); {
	case strings.HasSuffix(want.Text, "..."):
		c.prefixes = append(c.prefixes, strings.TrimSuffix(want.Text, "..."))
	case form != nil && hasDigits && strings.HasSuffix(want.Text, "*"):
		c.prefixes = append(c.prefixes, digits)
	case form == nil || !want.IsScalar() || strings.EqualFold(want.Text, "none") || strings.IndexAny(want.Text, "<>") == 0:
		c.anyOf = append(c.anyOf, want)
	case flag != nil:
		c.anyOf = append(c.anyOf, flag)
	case isNumber && hasDigits:
		c.anyOf = append(c.anyOf, tree.NewString("", digits))
	case isNumber:
		party, err := r.Party(want.Text)
		for _, number := range []string{party.IMSI, party.Number} {
			if number != "" {
				c.anyOf = append(c.anyOf, tree.NewString("", number))
			}
		}
		return err
	case form.Shape() == maptree.ShapeNull: // which is absent, never false
		present, err := want.AsBool()
		c.anyOf = append(c.anyOf, map[bool]*tree.Node{true: want, false: nil}[present])
		return err
	default:
		b, _, err := form.BuildLenient(want.Named(""))
		if err != nil {
			return err
		}
		decoded, _, _ := form.Tree(b, 0) // it has just been built
		if decoded.Kind == tree.List && len(decoded.Children) == 1 {
			decoded = decoded.Children[0] // one flag among any others
		}
		c.anyOf = append(c.anyOf, decoded)
	}
	return nil
}

// FormAt returns the type at a dotted path, which may start at any depth of any of the forms. It is nil
// for what lies inside a string of octets.
func FormAt(forms []*gsmmap.Parameter, path string) (*maptree.Form, error) {
	steps := strings.Split(path, ".")
	if steps[0] == textField || steps[0] == decodedField {
		return nil, nil
	}
	var names []string
	for _, parameter := range forms {
		form := maptree.FormOf(parameter)
		if isIdentity(maptree.Field{Form: form}) && steps[0] == bareName(form) {
			return form, nil
		}
		for level := form.Fields(); len(level) > 0; {
			if field := fieldNamed(level, steps[0]); field != nil {
				return follow(field.Form, steps[1:])
			}
			var next []maptree.Field
			for _, field := range level {
				next = append(next, field.Form.Fields()...)
			}
			level = next
		}
		names = append(names, form.FieldNames()...)
	}
	return nil, fmt.Errorf("there is no field %.64q%s", steps[0], tree.Hint(steps[0], names))
}

func follow(form *maptree.Form, steps []string) (*maptree.Form, error) {
	for _, step := range steps {
		fields := form.Fields()
		switch field := fieldNamed(fields, step); {
		case len(fields) == 0 || step == decodedField || step == "count":
			return nil, nil
		case form.Shape() == maptree.ShapeList:
			if _, err := strconv.Atoi(step); err != nil && step != "first" && step != "last" {
				return nil, fmt.Errorf("%s is a list, so an index, first or last must come before %.64q; a field named by itself is found in any item", form.Name(), step)
			}
			form = fields[0].Form
		case field == nil:
			return nil, fmt.Errorf("%s has no field %.64q%s", form.Name(), step, tree.Hint(step, form.FieldNames()))
		default:
			form = field.Form
		}
	}
	return form, nil
}
