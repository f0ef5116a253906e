package gsup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/facility"
	"coresim/internal/stack/framed"
	"coresim/stack/bssap"
	"coresim/stack/sms"
)

// Protocol is GSUP for the capture, the decoder, expectations and faults.
var Protocol = &framed.Protocol{
	Name: "gsup", Length: length, CouldStart: couldStart, Read: read, Refuse: refuse, Outline: sync.OnceValue(outline),
	Operations: operationNames(), Errors: errorNames(),
	RequestSuffix: suffixes[Request], AnswerSuffix: suffixes[Result], ErrorSuffix: suffixes[Error],
}

func operationNames() []string {
	names := slices.Collect(maps.Values(controlNames))
	for t := range typeNames {
		names = append(names, t.String())
	}
	slices.Sort(names)
	return names
}

// The causes have seven bits.
const causeCount = 128

func errorNames() []string {
	names := []string{NetworkFailure.Error()}
	for code := range causeCount {
		for _, name := range []string{causeNames[Cause(code)], bssap.RPCause(code).String()} {
			if name > "9" && !slices.Contains(names, name) { // and so not a mere number
				names = append(names, name)
			}
		}
	}
	return names
}

func refuse(request []byte, failure string) []byte {
	m, _ := Decode(request)
	if m == nil || m.Type.Kind() != Request {
		return nil
	}
	cause := NetworkFailure
	for code := range causeCount {
		if relay := bssap.RPCause(code); m.Type.IsShortMessage() && relay.String() == failure {
			return m.RelayRefusal(relay).Encode()
		} else if causeNames[Cause(code)] == failure {
			cause = Cause(code)
		}
	}
	return m.Refusal(cause).Encode()
}

func couldStart(b []byte) bool {
	start := [...]byte{0, 1, streamOsmocom, extensionGSUP, 0, byte(TagIMSI)}
	if len(b) == headerLength && b[2] == streamControl {
		start[headerLength] = byte(Ping)
	}
	copy(start[:], b)
	if n, _ := length(start[:]); n <= headerLength {
		return false
	}
	if c, ok := ControlIn(start[:]); ok {
		return controlNames[c] != ""
	}
	return start[2] == streamOsmocom && start[headerLength] == extensionGSUP && Tag(start[5]) == TagIMSI
}

func read(b []byte) framed.Reading {
	r := framed.Reading{Title: "frame", Fields: tree.NewMap("")}
	m, fault := decode(b, r.Fields)
	c, isControl := ControlIn(b)
	switch {
	case m != nil:
		r.Title, r.Operation, r.IMSI, r.Error = m.Type.String(), m.Type.Operation().String(), m.IMSI, m.Failure()
		r.Answer, r.MSISDN = m.Type != m.Type.Operation(), NumberIn(m.Get(TagMSISDN))
		r.Gist = m.describe(r.Fields)
	case isControl:
		r.Title, r.Operation, r.Upkeep, r.Gist = c.String(), c.String(), c != IDResp, NameIn(b)
		r.Fields.Add(tree.NewStringer("type", c).At(headerLength, 1))
		eachIdentity(b, func(tag uint8, text string, offset, length int) {
			r.Fields.Add(tree.NewString(nameOf(tag, identityNames), text).At(offset, length))
		})
	case len(b) >= headerLength:
		r.Title = fmt.Sprintf("frame of stream %#02x", b[2])
	}
	if err := CheckFrame(b); err != nil {
		fault = &framed.Fault{Field: "length", Reason: err.Error()}
	}
	if r.Fault = fault; fault != nil || m == nil && !isControl {
		at := min(headerLength, len(b))
		r.Fields.Walk(func(n *tree.Node) {
			if n.IsScalar() {
				at = max(at, n.Offset+n.Length)
			}
		})
		if at < len(b) {
			r.Fields.Add(tree.NewString("unread", framed.Hidden).At(at, len(b)-at)) // it may hold a key
		}
	}
	return r
}

// describe adds what a short message or a facility holds to the fields, and returns the gist of the message.
func (m *Message) describe(shown *tree.Node) string {
	var decoded *tree.Node
	var err error
	name := "decoded"
	at := cmp.Or(shown.Get(elements[TagSSInfo].name), shown.Get(elements[TagTPDU].name))
	switch {
	case at == nil:
	case m.Get(TagSSInfo) != nil:
		name = "components"
		decoded, err = facility.Tree(m.Get(TagSSInfo))
	case (m.Type.Operation() == MOForwardSM) == (m.Type.Kind() == Request):
		decoded, err = sms.Tree(m.Get(TagTPDU), sms.FromMobile)
	default:
		decoded, err = sms.Tree(m.Get(TagTPDU), sms.ToMobile)
	}
	if err != nil {
		at.Note = err.Error() // which is no fault of GSUP's
	} else if decoded != nil {
		shown.Add(decoded.Named(name).Moved(at.Offset+2, at.Length-2))
	}
	var words []string
	if tuples := shown.Get(elements[TagAuthTuple].name); tuples != nil {
		words = append(words, tree.Count(len(tuples.Children), "tuple"))
	}
	var screen *tree.Node
	shown.Walk(func(n *tree.Node) {
		switch n.Name {
		case "cn_domain", "session_state", "cancel_type", "imei_result", "alert_reason", "operation", "error", "problem":
			words = append(words, n.Text)
		case "text", "decoded":
			if n.IsScalar() {
				screen = n
			}
		}
	})
	if screen != nil {
		shown.Add(screen.Named("text"))
		words = append(words, fmt.Sprintf("%.40q", screen.Text))
	}
	return strings.Join(words, " ")
}

func outline() *tree.Node {
	scalars := func(names ...string) *tree.Node {
		n := tree.NewMap("")
		for _, name := range names {
			n.Add(tree.NewString(name, "x"))
		}
		return n
	}
	fields := scalars(append(slices.Sorted(maps.Values(identityNames)), "type", "text")...)
	group := tree.NewMap("")
	for _, e := range elements {
		if e.show != nil {
			field := e.show(make([]byte, 16)).Named(e.name)
			fields.Add(field)
			group.Add(field)
		} else if e.name != "" {
			fields.Add(tree.NewList(e.name, group))
		}
	}
	// A null takes any fields, which a short message and a parameter need.
	component := scalars("component", "invoke_id", "operation", "error", "problem").Add(tree.NewNull("parameter"))
	return fields.Add(tree.NewList(deletedContexts, tree.NewInt("", 1)), tree.NewNull("decoded"), tree.NewList("components", component))
}
