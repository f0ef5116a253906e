package asn1gen

import (
	"fmt"
	"strings"
)

// declarations writes the module's public Go. old is the release with the operations of version 1.
func (e *emitter) declarations(old *release) {
	for _, t := range e.module.types {
		if t.sameAs == nil && !t.form().plain && t.name != digitsType {
			e.typeDeclaration(t)
		}
	}
	e.contexts()
	for _, op := range e.module.operations {
		e.operationVariable(op)
	}
	for _, err := range e.module.errors {
		e.errorVariable(err)
	}
	if e.newer == nil && e.module.isProtocol() {
		e.protocol(old)
	}
}

func (e *emitter) typeDeclaration(t *typ) {
	e.printf("// %s is the ASN.1 type %s%s.", t.goName, t.name, summary(t))
	switch t.kind {
	case kindSequence, kindChoice:
		e.structType(t)
		e.structMethods(t)
	case kindList:
		e.printf("type %s []%s\n", t.goName, e.goType(t.fields[0].typ))
		e.listMethods(t)
	default:
		e.printf("type %s %s\n", t.goName, t.form().underlying)
		e.constants(t)
	}
	e.valueMethods(t)
}

// summary words what a user must know to fill a value in.
func summary(t *typ) string {
	unit := map[kind]string{kindOctets: " octets", kindList: " items", kindFlags: " bits", kindBits: " bits"}[t.kind]
	switch {
	case t.kind == kindChoice:
		return ", a choice: exactly one member is set"
	case t.max == 0 || t.form() == octetForm:
		return ""
	case t.min == t.max:
		return fmt.Sprintf(", %d%s", t.min, unit)
	}
	return fmt.Sprintf(", %d to %d%s", t.min, t.max, unit)
}

func (f *field) isPointer() bool { return f.optional && f.typ.form().present == "" }

func (e *emitter) structType(t *typ) {
	e.printf("type %s struct {", t.goName)
	for _, f := range t.fields {
		goType, comment := e.goType(f.typ), f.name
		if f.isPointer() {
			goType = "*" + goType
		}
		if !f.optional {
			comment += ", mandatory"
		}
		e.printf("%s %s // %s", goName(f.name), goType, comment)
	}
	e.printf("}\n")
}

func (e *emitter) constants(t *typ) {
	if len(t.names) == 0 {
		return
	}
	pattern := map[kind]string{kindFlags: "1 << %d", kindOctets: "%#02x", kindEnumerated: "%d", kindInteger: "%d"}[t.kind]
	e.printf("// The values that the standard names.\nconst (")
	for _, n := range t.names {
		e.printf("%s%s %s = "+pattern, t.goName, goName(n.name), t.goName, n.number)
	}
	e.printf(")\n")
	table := e.schema + "." + t.goName
	if t.kind != kindFlags {
		e.printf("// String returns the standard's name, or else the number.")
		e.printf("func (v %s) String() string { return %s.Text(int64(v)) }\n", t.goName, table)
		return
	}
	e.printf(strings.TrimSpace(flagsMethods)+"\n", t.goName, table)
}

const flagsMethods = `
// Has reports whether all the given bits are set.
func (v %[1]s) Has(bits %[1]s) bool { return v&bits == bits }

// Set sets the given bits.
func (v *%[1]s) Set(bits %[1]s) { *v |= bits }

// String returns the names of the bits that are set.
func (v %[1]s) String() string { return %[2]s.FlagsText(uint64(v)) }
`
