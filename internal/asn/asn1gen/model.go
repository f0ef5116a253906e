package asn1gen

// module is one ASN.1 module, with its assignments in order.
type module struct {
	name       string
	file       string
	imports    map[string]string // a name to the module that it comes from
	types      []*typ
	values     []*value
	operations []*operation
	errors     []*errorType
}

// kind is the built-in type that a type rests on, spelt as package asn spells it.
type kind string

const (
	kindReference  kind = ""
	kindNull       kind = "Null"
	kindBoolean    kind = "Boolean"
	kindInteger    kind = "Integer"
	kindEnumerated kind = "Enumerated"
	kindOctets     kind = "Octets"
	kindFlags      kind = "Flags"
	kindBits       kind = "Bits"
	kindOID        kind = "OID"
	kindAny        kind = "Any"
	kindSequence   kind = "Sequence"
	kindChoice     kind = "Choice"
	kindList       kind = "List"
)

// typ is a type: an assignment, or what is written in place after a field's name.
type typ struct {
	// From the parser.
	name       string // empty in place
	module     *module
	line       int
	kind       kind
	reference  string
	tag        string // as a Go expression; empty for a choice and an open type
	format     string // as package asn spells it
	low, high  string // bounds: numbers, or names of values
	extensible bool
	names      []namedValue
	fields     []*field

	// From the resolver.
	state    resolveState
	base     *typ // what a reference refers to
	min, max int64
	goName   string
	sameAs   *typ // the type whose Go type this one shares
}

type field struct {
	name         string
	tag          string // as a Go expression
	typ          *typ
	optional     bool
	componentsOf bool
}

type namedValue struct {
	name   string
	number int64
}

// value is a number, one octet, or an object identifier's arcs as far as they are numbers.
type value struct {
	name     string
	typeName string
	number   int64
	arcs     []int64
}

type parameter struct {
	typ      *typ
	optional bool
}

type operation struct {
	name             string
	code             int64
	timer            string
	argument, result parameter
	returnsResult    bool
	errors, linked   []string
}

type errorType struct {
	name      string
	code      int64
	parameter parameter
}

// constructed reports whether t's own encoding holds other elements.
func (t *typ) constructed() bool {
	return t.kind == kindSequence || t.kind == kindChoice || t.kind == kindList
}
