package asn1gen

import "strings"

// form is how the values of a type look in Go. In the patterns, X is a value and T its Go type;
// E is an encoder and d a decoder that stand at the value.
type form struct {
	underlying string
	plain      bool   // the type has no Go name of its own
	present    string // tests an optional value; empty where that takes a pointer
	encode     string
	decode     string // an expression; empty where the type has a decode method
}

var (
	nullForm      = form{"bool", true, "X", "E.Null()", "d.Null()"}
	booleanForm   = form{"bool", false, "", "E.Bool(bool(X))", "T(d.Bool())"}
	integerForm   = form{"int", false, "", "E.Int(int64(X))", "T(d.Int())"}
	flagsForm     = form{"uint64", false, "", "E.Flags(uint64(X))", "T(d.Flags())"}
	octetForm     = form{"uint8", false, "", "E.Octet(uint8(X))", "T(d.Octet())"}
	octetsForm    = form{"[]byte", false, "len(X) > 0", "E.Octets(X)", "d.Octets()"}
	digitsForm    = form{"string", false, `X != ""`, "E.Digits(string(X))", "T(d.Digits())"}
	textForm      = form{"string", false, `X != ""`, "E.Text(string(X))", "T(d.Text())"}
	addressForm   = form{"Address", true, "!X.IsZero()", "E.Address(uint8(X.Nature), uint8(X.Plan), X.Digits)", "address(d.Address())"}
	bitsForm      = form{"BitString", true, "X.Len > 0", "E.Bits(X.Octets, X.Len)", "bitString(d.Bits())"}
	oidForm       = form{"ber.OID", true, `X != ""`, "E.OID(X)", "d.OID()"}
	anyForm       = form{"[]byte", true, "len(X) > 0", "E.Any(X)", "d.Any()"}
	structForm    = form{encode: "X.encode(E)"}
	listForm      = form{present: "len(X) > 0", encode: "X.encode(E)"}
	emptiableForm = form{present: "X != nil", encode: "X.encode(E)"}
)

var formsByKind = map[kind]form{
	kindNull: nullForm, kindBoolean: booleanForm, kindInteger: integerForm, kindEnumerated: integerForm,
	kindFlags: flagsForm, kindBits: bitsForm, kindOID: oidForm, kindAny: anyForm,
	kindSequence: structForm, kindChoice: structForm, kindList: listForm, kindOctets: octetsForm,
}

var formsByFormat = map[string]form{
	"Digits": digitsForm, "Decimal": digitsForm, "PaddedDigits": digitsForm,
	"Text": textForm, "Numeric": textForm, "Address": addressForm,
}

func (t *typ) form() form {
	if t.sameAs != nil {
		return t.sameAs.form()
	}
	if f, ok := formsByFormat[t.format]; ok {
		return f
	}
	switch {
	case t.kind == kindOctets && t.min == 1 && t.max == 1:
		return octetForm
	case t.kind == kindList && t.min == 0:
		return emptiableForm
	}
	return formsByKind[t.kind]
}

// goType returns the Go type of t's values, as the file being written spells it.
func (e *emitter) goType(t *typ) string {
	f := t.form()
	switch {
	case f == addressForm || f == bitsForm:
		return e.shared(f.underlying)
	case t.sameAs != nil:
		return e.goType(t.sameAs)
	case f.plain || t.name == "":
		return f.underlying
	case e.isForeign(t):
		return e.shared(t.goName)
	}
	return t.goName
}

// shared spells a name of package gsmmap.
func (e *emitter) shared(name string) string {
	if e.newer != nil {
		return "gsmmap." + name
	}
	return name
}

// encodeCall returns the statement that writes the value x with the encoder named.
func encodeCall(t *typ, x, encoder string) string {
	return strings.NewReplacer("X", x, "E", encoder).Replace(t.form().encode)
}

// decodeValue returns the expression that reads a value of a type without a decode method.
func (e *emitter) decodeValue(t *typ) string {
	if call, ok := strings.CutPrefix(t.form().decode, "T("); ok {
		return e.goType(t) + "(" + call
	}
	return t.form().decode
}
