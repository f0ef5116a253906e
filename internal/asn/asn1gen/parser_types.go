package asn1gen

import "fmt"

// tag reads [n], if that comes next.
func (p *parser) tag() string {
	if !p.accept("[") {
		return ""
	}
	if !p.implicit {
		p.fail("tags are supported under IMPLICIT TAGS only")
	}
	n := p.number()
	p.expect("]")
	return fmt.Sprintf("ber.Context | %d", n)
}

func (p *parser) taggedType() *typ {
	tag := p.tag()
	t := p.bareType()
	if tag != "" {
		if t.kind != kindSequence {
			p.fail("only a SEQUENCE may be assigned with a tag")
		}
		t.tag = tag + " | ber.Constructed"
	}
	return t
}

func (p *parser) bareType() *typ {
	t := &typ{module: p.module, line: p.tokens[p.at].line}
	switch word := p.next(); word {
	case "NULL":
		t.kind, t.tag = kindNull, "ber.Null"
	case "BOOLEAN":
		t.kind, t.tag = kindBoolean, "ber.Boolean"
	case "INTEGER":
		t.kind, t.tag = kindInteger, "ber.Integer"
	case "ENUMERATED":
		t.kind, t.tag = kindEnumerated, "ber.Enumerated"
		p.namedValues(t)
	case "OCTET":
		p.expect("STRING")
		t.kind, t.tag = kindOctets, "ber.OctetString"
	case "IA5String":
		t.kind, t.tag, t.format = kindOctets, "ber.IA5String", "Text"
	case "NumericString":
		t.kind, t.tag, t.format = kindOctets, "ber.NumericString", "Numeric"
	case "BIT":
		p.expect("STRING")
		if t.kind, t.tag = kindBits, "ber.BitString"; p.peek() == "{" {
			t.kind = kindFlags
			p.namedValues(t)
		}
	case "OBJECT":
		p.expect("IDENTIFIER")
		t.kind, t.tag = kindOID, "ber.ObjectIdentifier"
	case "CHOICE":
		t.kind = kindChoice
		p.fields(t)
	case "SEQUENCE":
		p.sequence(t)
		return t
	case "MAP-EXTENSION":
		p.classField(t)
		return t
	default:
		t.reference = word
	}
	for p.accept("(") {
		p.constraint(t)
		p.expect(")")
	}
	return t
}

// classField reads the two fields of MAP's one information object class.
func (p *parser) classField(t *typ) {
	p.expect(".")
	if t.kind = kindAny; p.next() == "&extensionId" {
		t.kind, t.tag = kindOID, "ber.ObjectIdentifier"
	}
	p.skipGroup("(", ")")
}

func (p *parser) sequence(t *typ) {
	if t.kind, t.tag = kindSequence, "ber.Sequence"; p.peek() == "{" {
		p.fields(t)
		return
	}
	p.constraint(t)
	p.expect("OF")
	t.kind, t.fields = kindList, []*field{{typ: p.bareType()}}
}

func (p *parser) constraint(t *typ) {
	switch {
	case p.accept("SIZE"):
		p.expect("(")
		p.constraint(t)
		p.expect(")")
	case t.format == "Numeric" && p.accept("FROM"): // the ten digits, which the format checks
		p.skipGroup("(", ")")
	default:
		t.low = p.next()
		if t.high = t.low; p.accept("..") {
			t.high = p.next()
		}
	}
}

func (p *parser) namedValues(t *typ) {
	for p.expect("{"); p.until("}"); p.accept(",") {
		if p.accept("...") {
			t.extensible = true
			continue
		}
		name := p.next()
		p.expect("(")
		t.names = append(t.names, namedValue{name, p.number()})
		p.expect(")")
	}
}

func (p *parser) fields(t *typ) {
	for p.expect("{"); p.until("}"); p.accept(",") {
		f := new(field)
		switch {
		case p.accept("..."):
			t.extensible = true
			continue
		case p.accept("COMPONENTS"):
			p.expect("OF")
			f.componentsOf = true
		default:
			f.name, f.tag = p.next(), p.tag()
		}
		f.typ = p.bareType()
		// A peer of an earlier release leaves out whatever follows the extension marker.
		f.optional = p.accept("OPTIONAL") || t.extensible || t.kind == kindChoice
		if next := p.peek(); next != "," && next != "}" {
			p.fail("%q is not supported after the field %s", next, f.name)
		}
		t.fields = append(t.fields, f)
	}
}
