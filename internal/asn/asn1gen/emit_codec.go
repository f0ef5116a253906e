package asn1gen

import (
	"fmt"
	"strings"
)

// valueTemplate has the methods of gsmmap.Value. The encoder and decoder stay on the stack.
const valueTemplate = `// Schema implements [%[5]s].
func (*%[1]s) Schema() asn.Ref { return asn.RefTo(&%[2]s) }

// AppendBER implements [%[5]s].
func (v *%[1]s) AppendBER(dst []byte) ([]byte, error) {
	e := new(asn.Encoder)
	e.Start(&%[2]s, dst)
	%[3]s
	return e.Finish()
}

// DecodeBER implements [%[5]s].
func (v *%[1]s) DecodeBER(b []byte) ([]%[6]s, error) {
	d := new(asn.Decoder)
	if d.Start(&%[2]s, b) {
		%[4]s
	}
	return d.Finish()
}
`

func (e *emitter) valueMethods(t *typ) {
	encode, decode := "v.encode(e)", "v.decode(d)"
	switch t.kind {
	case kindSequence, kindChoice:
		decode = fmt.Sprintf("*v = %s{}\n%s", t.goName, decode)
	case kindList:
	default:
		encode, decode = encodeCall(t, "*v", "e"), "*v = "+e.decodeValue(t)
	}
	e.printf(valueTemplate, t.goName, e.schema+"."+t.goName, encode, decode, e.shared("Value"), e.shared("Breach"))
}

func (e *emitter) structMethods(t *typ) {
	e.printf("func (v *%s) encode(e *asn.Encoder) {\ne.Open()", t.goName)
	for i, f := range t.fields {
		e.encodeField(f, "v."+goName(f.name), fmt.Sprintf("e.Field(%d)", i))
	}
	e.printf("e.Close()\n}\n")
	e.printf("func (v *%s) decode(d *asn.Decoder) {\nfor d.Open(); d.Next(); {\nswitch d.Index() {", t.goName)
	for i, f := range t.fields {
		e.printf("case %d:", i)
		e.decodeField(f, "v."+goName(f.name))
	}
	e.printf("}\n}\n}\n")
}

func (e *emitter) encodeField(f *field, x, encoder string) {
	switch {
	case f.typ.constructed() && e.isForeign(f.typ): // all of which are optional
		e.printf("if %s != nil {\n%s.Foreign(%[1]s)\n}", x, encoder)
	case !f.optional:
		e.printf("%s", encodeCall(f.typ, x, encoder))
	case !f.isPointer():
		e.printf("if %s {\n%s\n}", strings.ReplaceAll(f.typ.form().present, "X", x), encodeCall(f.typ, x, encoder))
	case f.typ.constructed():
		e.printf("if %s != nil {\n%s\n}", x, encodeCall(f.typ, x, encoder))
	default:
		e.printf("if %s != nil {\n%s\n}", x, encodeCall(f.typ, "*"+x, encoder))
	}
}

func (e *emitter) decodeField(f *field, x string) {
	switch {
	case f.typ.constructed() && e.isForeign(f.typ):
		e.printf("%s = new(%s)\nd.Foreign(%[1]s)", x, e.goType(f.typ))
	case f.typ.constructed() && f.isPointer():
		e.printf("%s = new(%s)\n%[1]s.decode(d)", x, e.goType(f.typ))
	case f.typ.constructed():
		e.printf("%s.decode(d)", x)
	case f.isPointer():
		e.printf("%s = new(%s)", x, e.decodeValue(f.typ))
	default:
		e.printf("%s = %s", x, e.decodeValue(f.typ))
	}
}

func (e *emitter) listMethods(t *typ) {
	item := t.fields[0]
	e.printf("func (v %s) encode(e *asn.Encoder) {\ne.Open()\nfor i := range v {", t.goName)
	e.encodeField(item, "v[i]", "e.Field(0)")
	e.printf("}\ne.Close()\n}\n")
	e.printf("func (v *%s) decode(d *asn.Decoder) {\nd.Open()\nitems := make(%[1]s, d.Count())\nfor i := 0; d.Next(); i++ {", t.goName)
	e.decodeField(item, "items[i]")
	e.printf("}\n*v = items\n}\n")
}
