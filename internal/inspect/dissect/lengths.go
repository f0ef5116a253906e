package dissect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/ber"
)

// lengthForms records the elements of a BER value whose length is not in the definite, shortest
// form (X.690, 8.1.3), so that encoding can give back a sender's own bytes. An element is named by
// its position: 1.3.2 is the second element in the third element of the outermost one. After an edit
// a position may name another element or none, and the result is good BER all the same.
type lengthForms []lengthForm

type lengthForm struct {
	position string
	first    byte // the first length octet
}

const (
	lengthFormsField = "lengthForms"
	indefinite       = 0x80
	maxLengthOctets  = 0x7e
)

func findLengthForms(b []byte) lengthForms {
	var forms lengthForms
	forms.find(ber.NewReader(b), "")
	return forms
}

func (forms *lengthForms) find(r ber.Reader, parent string) {
	for i := 1; r.More(); i++ {
		e, err := r.Next()
		if err != nil {
			return
		}
		position := parent + strconv.Itoa(i)
		first := e.Raw[len(identifier(e.Tag))]
		if first >= indefinite && len(e.Raw) != len(ber.AppendHeader(nil, e.Tag, len(e.Content)))+len(e.Content) || first == indefinite {
			*forms = append(*forms, lengthForm{position, first})
		}
		if e.Tag.IsConstructed() {
			forms.find(e.Children(), position+".")
		}
	}
}

func identifier(tag ber.Tag) []byte {
	header := ber.AppendHeader(nil, tag, 0)
	return header[:len(header)-1]
}

// apply returns a BER value with its lengths in these forms.
func (forms lengthForms) apply(b []byte) []byte {
	if len(forms) == 0 {
		return b
	}
	byPosition := map[string]byte{}
	for _, form := range forms {
		byPosition[form.position] = form.first
	}
	return rewriteLengths(ber.NewReader(b), "", byPosition)
}

func rewriteLengths(r ber.Reader, parent string, forms map[string]byte) []byte {
	var b []byte
	for i := 1; r.More(); i++ {
		e, err := r.Next()
		if err != nil {
			return append(b, r.Rest()...) // a broken parameter, which is kept as bytes
		}
		position, content := parent+strconv.Itoa(i), e.Content
		if e.Tag.IsConstructed() {
			content = rewriteLengths(e.Children(), position+".", forms)
		}
		first := forms[position]
		switch octets := int(first) - indefinite; {
		case first == indefinite && e.Tag.IsConstructed():
			b = append(b, slices.Concat(identifier(e.Tag), []byte{first}, content, []byte{0, 0})...)
		case octets > 0 && len(content)>>(8*octets) == 0:
			b = append(append(b, identifier(e.Tag)...), first)
			for ; octets > 0; octets-- {
				b = append(b, byte(len(content)>>(8*(octets-1))))
			}
			b = append(b, content...)
		default:
			b = ber.Append(b, e.Tag, content)
		}
	}
	return b
}

// field is {indefinite: "1 1.3", long2: "1.3.1"}, where long2 is the long form with two octets.
func (forms *lengthForms) field(f *form) {
	if f.has(lengthFormsField, len(*forms) > 0) {
		f.field(lengthFormsField, forms.tree, forms.read).Noted("for encode: lengths that are not in their shortest form")
	}
}

func (forms *lengthForms) tree() *tree.Node {
	positions := map[string][]string{}
	n := tree.NewMap("")
	for _, form := range *forms {
		name := "indefinite"
		if form.first != indefinite {
			name = fmt.Sprint("long", form.first-indefinite)
		}
		if positions[name] == nil {
			n.Add(tree.NewString(name, ""))
		}
		positions[name] = append(positions[name], form.position)
	}
	for _, c := range n.Children {
		c.Text = strings.Join(positions[c.Name], " ")
	}
	return n
}

func (forms *lengthForms) read(n *tree.Node) error {
	if n.Kind != tree.Map {
		return fmt.Errorf("%s is not an object", n.Brief())
	}
	for _, c := range n.Children {
		digits, long := strings.CutPrefix(c.Name, "long")
		octets, _ := strconv.Atoi(digits)
		if c.Name != "indefinite" && (!long || octets < 1 || octets > maxLengthOctets) {
			return fmt.Errorf("%s is no form of length; there are indefinite, long1, long2 and so on", quote(c.Name))
		}
		for position := range strings.FieldsSeq(c.Text) {
			*forms = append(*forms, lengthForm{position, indefinite + byte(octets)})
		}
	}
	return nil
}
